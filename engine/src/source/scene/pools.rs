//! Packs a scene's images into at most eight texture arrays ("pools"), so that one shader can sample any of them
//! without bindless textures.
//!
//! The layers of an array share a size and a colour space. Images start in one pool for each size, and pools are merged
//! greedily, cheapest first, by enlarging their images to a common size.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use crate::error::RenderError;
use crate::gpu::{Gpu, linear_sampler, sampled_texture};
use crate::scene::{Sampling, Scene, TextureRef, TextureSlot};
use crate::source::mipmaps::{self, Content};
use crate::units::Size;

pub(super) const POOL_COUNT: usize = 8;
/// Pools are merged when that enlarges their images by no more texels than this: one pool is a faster shader than two.
const CHEAP_MERGE: u64 = 2 << 20;
/// With its mipmaps such a pool takes 2 GB, the most that many drivers allocate at once.
const MAX_TEXELS: u64 = 352 << 20;
/// Uploads are waited for after about this many texels, so that staging never holds a second copy of the scene.
const BATCH_TEXELS: u64 = 8 << 20;
/// One image of this side nearly fills a pool.
const LONGEST_SIDE: u32 = 1 << 14;
/// The most that a texture record's layer field can hold.
const LARGEST_FIELD: u32 = 1 << 15;

/// One layer of a pool. An image that materials use in different ways can need more than one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Layer {
    image: usize,
    content: Content,
    sampling: Sampling,
}

impl Layer {
    fn of(texture: TextureRef, slot: TextureSlot) -> Self {
        let content = match slot {
            _ if slot.holds_normals() => Content::Normals,
            _ if slot.is_srgb() => Content::Colour,
            _ => Content::Data,
        };
        Self { image: texture.image, content, sampling: texture.sampling }
    }
}

#[derive(Debug)]
struct Pool {
    size: Size,
    is_srgb: bool,
    layers: Vec<Layer>,
}

impl Pool {
    fn texels(&self) -> u64 {
        self.size.area() * self.layers.len() as u64
    }

    fn common_size(&self, other: &Self) -> Size {
        Size::new(self.size.width.max(other.size.width), self.size.height.max(other.size.height))
    }

    /// How many extra texels merging the two pools would cost, or `None` if they cannot be merged.
    fn cost_of_merging(&self, other: &Self, max_layers: usize) -> Option<u64> {
        let layers = self.layers.len() + other.layers.len();
        let texels = self.common_size(other).area() * layers as u64;
        (self.is_srgb == other.is_srgb && layers <= max_layers && texels <= MAX_TEXELS)
            .then(|| texels - self.texels() - other.texels())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Place {
    pub pool: u32,
    pub layer: u32,
    pub size: Size,
}

pub(super) struct Pools {
    pools: Vec<Pool>,
    places: BTreeMap<Layer, Place>,
}

impl Pools {
    pub fn plan(scene: &Scene, limits: &wgpu::Limits) -> Result<Self, RenderError> {
        let uses = scene.materials.iter().flat_map(|material| {
            TextureSlot::ALL.into_iter().filter_map(|slot| Some(Layer::of(material.texture(slot)?, slot)))
        });
        let longest = limits.max_texture_dimension_2d.min(LONGEST_SIDE);
        let sized = uses.collect::<BTreeSet<_>>().into_iter().map(|layer| {
            let (width, height) = scene.images[layer.image].dimensions();
            (layer, Size::new(width.min(longest), height.min(longest)))
        });
        let pools = group(sized.collect(), limits.max_texture_array_layers.min(LARGEST_FIELD) as usize)?;
        let places = (0..).zip(&pools).flat_map(|(pool, Pool { size, layers, .. })| {
            (0..).zip(layers).map(move |(layer, key)| (*key, Place { pool, layer, size: *size }))
        });
        Ok(Self { places: places.collect(), pools })
    }

    pub fn place(&self, texture: TextureRef, slot: TextureSlot) -> Place {
        self.places[&Layer::of(texture, slot)]
    }

    /// One array for each of the shader's pools, used or not.
    pub fn upload(&self, gpu: &Gpu, scene: &Scene) -> Result<Vec<wgpu::TextureView>, RenderError> {
        let unused = Pool { size: Size::new(1, 1), is_srgb: false, layers: Vec::new() };
        (0..POOL_COUNT).map(|index| upload_pool(gpu, scene, self.pools.get(index).unwrap_or(&unused))).collect()
    }
}

/// Starts with a pool for each size, then merges the cheapest pair for as long as it must or it is cheap.
fn group(layers: Vec<(Layer, Size)>, max_layers: usize) -> Result<Vec<Pool>, RenderError> {
    let count = layers.len() as u64;
    let distinct_sizes = layers.iter().map(|(_, size)| (size.width, size.height)).collect::<BTreeSet<_>>().len();
    let mut pools: Vec<Pool> = Vec::new();
    for (layer, size) in layers {
        // The search below is cubic, so a scene of many odd sizes starts from coarser classes.
        let class = |length: u32| if distinct_sizes > 64 { length.next_power_of_two() } else { length };
        let is_srgb = layer.content == Content::Colour;
        let same_class =
            |other: Size| (class(other.width), class(other.height)) == (class(size.width), class(size.height));
        let alone = Pool { size, is_srgb, layers: vec![layer] };
        match pools.iter_mut().find(|pool| same_class(pool.size) && pool.cost_of_merging(&alone, max_layers).is_some())
        {
            Some(pool) => absorb(pool, alone),
            None => pools.push(alone),
        }
    }
    loop {
        let pairs = (0..pools.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let cheapest = pairs.filter_map(|(a, b)| Some((pools[a].cost_of_merging(&pools[b], max_layers)?, a, b))).min();
        match cheapest {
            Some((cost, first, second)) if cost <= CHEAP_MERGE || pools.len() > POOL_COUNT => {
                let merged = pools.remove(second);
                absorb(&mut pools[first], merged);
            }
            _ if pools.len() <= POOL_COUNT => return Ok(pools),
            _ => {
                pools.sort_by_key(|pool| std::cmp::Reverse(pool.layers.len()));
                let limit = pools.iter().take(POOL_COUNT).map(|pool| pool.layers.len() as u64).sum();
                return Err(RenderError::DeviceLimit { what: "textures of these sizes", needed: count, limit });
            }
        }
    }
}

fn absorb(pool: &mut Pool, other: Pool) {
    pool.size = pool.common_size(&other);
    pool.layers.extend(other.layers);
}

fn upload_pool(gpu: &Gpu, scene: &Scene, pool: &Pool) -> Result<wgpu::TextureView, RenderError> {
    let format = if pool.is_srgb { wgpu::TextureFormat::Rgba8UnormSrgb } else { wgpu::TextureFormat::Rgba8Unorm };
    let mut descriptor = sampled_texture("texture pool", pool.size, format);
    descriptor.mip_level_count = descriptor.size.max_mips(wgpu::TextureDimension::D2);
    descriptor.size.depth_or_array_layers = pool.layers.len().max(1) as u32;
    let texture = gpu.device.create_texture(&descriptor);

    let numbered: Vec<_> = (0..).zip(&pool.layers).collect();
    for batch in numbered.chunks((BATCH_TEXELS / pool.size.area()).max(2) as usize) {
        batch.par_iter().for_each(|&(index, layer)| {
            mipmaps::build(&scene.images[layer.image], pool.size, layer.content, layer.sampling, |level, texels| {
                gpu.write_level(&texture, index, level, texels);
            });
        });
        gpu.queue.submit([]);
        gpu.wait()?;
    }
    let dimension = Some(wgpu::TextureViewDimension::D2Array);
    Ok(texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() }))
}

pub(super) fn sampler(gpu: &Gpu, is_anisotropic: bool) -> wgpu::Sampler {
    gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        address_mode_u: wgpu::AddressMode::Repeat,
        address_mode_v: wgpu::AddressMode::Repeat,
        mipmap_filter: wgpu::MipmapFilterMode::Linear,
        anisotropy_clamp: if is_anisotropic { 16 } else { 1 },
        ..linear_sampler("materials")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layers(sizes: impl IntoIterator<Item = (u32, Content)>) -> Vec<(Layer, Size)> {
        let layer =
            |(image, (side, content))| (Layer { image, content, sampling: Sampling::default() }, Size::new(side, side));
        sizes.into_iter().enumerate().map(layer).collect()
    }

    #[test]
    fn a_tiny_image_joins_a_pool_and_a_large_one_does_not_swell_it() {
        let sides = [1024, 1024, 1024, 4, 4096].map(|side| (side, Content::Colour));
        let pools = group(layers(sides), 256).unwrap();
        let found: Vec<_> = pools.iter().map(|pool| (pool.size.width, pool.layers.len())).collect();
        assert_eq!(found, [(1024, 4), (4096, 1)]);
    }

    #[test]
    fn many_sizes_fit_the_pools_without_shrinking_or_mixing_colour_spaces() {
        let mut random = fastrand::Rng::with_seed(5);
        let input = layers((0..600).map(|index| (random.u32(1..1000), [Content::Colour, Content::Data][index % 2])));
        let pools = group(input.clone(), 256).unwrap();
        assert!(pools.len() <= POOL_COUNT && pools.iter().all(|pool| pool.layers.len() <= 256));
        for (layer, size) in input {
            let pool = pools.iter().find(|pool| pool.layers.contains(&layer)).unwrap();
            assert!(pool.size.width >= size.width && pool.is_srgb == (layer.content == Content::Colour));
        }
    }

    #[test]
    fn more_images_than_the_pools_hold_are_refused() {
        let error = group(layers([(8, Content::Data); 33]), 4).unwrap_err();
        assert_eq!(error.to_string(), "the scene needs 33 textures of these sizes, but this device allows 32");
    }
}
