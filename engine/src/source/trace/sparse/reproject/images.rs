//! One view's textures at one size, and the groups that bind them.

use super::mesh;
use crate::gpu::{Binding, BindingLayout, Gpu, Resource, nearest_sampler};
use crate::samples::SampleBuffer;
use crate::units::Size;

/// Holds 32-bit floats by their bits. A float format is unfilterable, and would need another kind of binding.
pub(super) const BITS_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;
pub(super) const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub(super) struct Bindings {
    /// The uniform and one texture of `BITS_FORMAT`.
    pub integers: BindingLayout,
    /// The uniform, the motion vectors ("warps"), and a cache's colours and states.
    pub cache: BindingLayout,
    sampler: wgpu::Sampler,
}

impl Bindings {
    pub fn new(gpu: &Gpu) -> Self {
        let cache = [Binding::Uniform, Binding::Integers, Binding::Texture, Binding::Texture, Binding::Sampler];
        Self {
            integers: BindingLayout::new(gpu, "reprojection", &cache[..2]),
            cache: BindingLayout::new(gpu, "reprojection cache", &cache),
            sampler: gpu.device.create_sampler(&nearest_sampler("reprojection cache")),
        }
    }
}

pub(super) struct Images {
    pub support: wgpu::TextureView,
    pub indices: wgpu::Buffer,
    pub warps: wgpu::TextureView,
    pub depths: wgpu::TextureView,
    pub mesh_group: wgpu::BindGroup,
    pub select_group: wgpu::BindGroup,
    /// A ping-pong pair: each frame reads one and writes the other.
    pub caches: [Cache; 2],
}

pub(super) struct Cache {
    pub colours: wgpu::TextureView,
    pub states: wgpu::TextureView,
    pub group: wgpu::BindGroup,
    /// Binds the other cache, for merging into this one.
    pub merge_group: wgpu::BindGroup,
}

impl Images {
    pub fn new(gpu: &Gpu, bindings: &Bindings, uniform: &dyn Resource, screen: Size, support_size: Size) -> Self {
        let texture = |label, size, format| gpu.attachment(label, size, format, wgpu::TextureUsages::empty());
        let (support, warps) = (texture("support", support_size, BITS_FORMAT), texture("warps", screen, BITS_FORMAT));
        let caches =
            [(); 2].map(|()| [(); 2].map(|()| texture("reprojection cache", screen, SampleBuffer::COLOUR_FORMAT)));
        let groups = caches
            .each_ref()
            .map(|[colours, states]| bindings.cache.bind(gpu, &[uniform, &warps, colours, states, &bindings.sampler]));
        let cache = |turn: usize| {
            let [colours, states] = caches[turn].clone();
            Cache { colours, states, group: groups[turn].clone(), merge_group: groups[1 - turn].clone() }
        };
        Self {
            indices: gpu.buffer("depth mesh", &mesh::triangles(support_size), wgpu::BufferUsages::INDEX),
            depths: texture("depth mesh", screen, DEPTH_FORMAT),
            mesh_group: bindings.integers.bind(gpu, &[uniform, &support]),
            select_group: bindings.integers.bind(gpu, &[uniform, &warps]),
            caches: [0, 1].map(cache),
            support,
            warps,
        }
    }
}
