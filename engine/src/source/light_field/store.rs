//! The views on the device, in as many texture arrays as its limits call for.

use std::sync::Arc;

use rayon::prelude::*;

use super::memory;
use crate::error::RenderError;
use crate::gpu::{Gpu, sampled_texture};
use crate::light_field::{LightField, LightFieldError};
use crate::scene::{LoadProgress, Sampling, Wrap};
use crate::source::mipmaps;
use crate::units::Size;

/// Each array is summed by a draw of its own, so this also bounds how long one draw takes.
pub(super) const MAX_VIEWS_A_BANK: usize = foveal_shaders::constants::light_field_sum::MAX_TAPS as usize;
/// Half of the largest allocation that every Vulkan driver must allow.
const MAX_BYTES_A_BANK: u64 = 512 << 20;

/// A [`LightField`] on the device. Clones share it.
#[derive(Clone, Debug)]
pub struct GpuLightField(pub(super) Arc<Store>);

#[derive(Debug)]
pub(super) struct Store {
    pub field: LightField,
    /// Of each view, once downscaled.
    pub size: Size,
    pub views_a_bank: usize,
    pub banks: Vec<wgpu::TextureView>,
}

impl GpuLightField {
    /// Decodes the views in parallel and uploads them a few at a time, so that memory never holds them twice.
    /// A field that cannot fit is refused before any is decoded.
    pub fn new(gpu: &Gpu, field: &LightField, progress: &LoadProgress) -> Result<Self, LightFieldError> {
        Self::within(gpu, field, progress, memory::available(gpu))
    }

    pub(crate) fn within(
        gpu: &Gpu,
        field: &LightField,
        progress: &LoadProgress,
        free_bytes: Option<u64>,
    ) -> Result<Self, LightFieldError> {
        let longest_side = gpu.device.limits().max_texture_dimension_2d;
        let objection = |downscale| {
            let size = reduced(field, downscale);
            if size.width.max(size.height) > longest_side {
                return Some(format!("it allows {longest_side} pixels a side and they are {size}"));
            }
            let free_bytes = free_bytes.filter(|free| bytes_of(size) * field.grid().views() > *free)?;
            Some(format!("{:.2} GB is free", free_bytes as f64 / 1e9))
        };
        let size = reduced(field, field.downscale);
        let too_large = |cause| LightFieldError::TooLarge {
            folder: field.folder.clone(),
            bytes: bytes_of(size) * field.grid().views(),
            cause,
            downscale: (field.downscale.saturating_add(1)..64).find(|next| objection(*next).is_none()).unwrap_or(64),
        };
        if let Some(cause) = objection(field.downscale) {
            return Err(too_large(cause));
        }

        let max_layers = MAX_VIEWS_A_BANK.min(gpu.device.limits().max_texture_array_layers as usize);
        let views_a_bank = ((MAX_BYTES_A_BANK / bytes_of(size)) as usize).clamp(1, max_layers);
        let allocate = || Ok(field.files.chunks(views_a_bank).map(|views| bank(gpu, size, views.len())).collect());
        let banks = gpu.within_memory(allocate).map_err(|error| match error {
            RenderError::OutOfMemory => too_large("it has less free".into()),
            error => error.into(),
        })?;
        let store = Store { field: field.clone(), size, views_a_bank, banks };
        store.upload(gpu, progress)?;
        Ok(Self(Arc::new(store)))
    }
}

impl Store {
    fn upload(&self, gpu: &Gpu, progress: &LoadProgress) -> Result<(), LightFieldError> {
        let indices: Vec<_> = (0..self.field.files.len()).collect();
        progress.reset();
        progress.plan(indices.len());
        for batch in indices.chunks(2 * rayon::current_num_threads()) {
            let decoded: Vec<_> = batch.par_iter().map(|&index| self.levels_of(index)).collect();
            for (index, levels) in batch.iter().zip(decoded) {
                let (texture, layer) = (self.banks[index / self.views_a_bank].texture(), index % self.views_a_bank);
                let levels = levels?;
                gpu.within_memory(|| {
                    (0..)
                        .zip(&levels)
                        .for_each(|(level, texels)| gpu.write_level(texture, layer as u32, level, texels));
                    Ok(())
                })?;
                progress.step();
            }
            // The queue keeps its own copy of each upload until the device has taken it.
            gpu.queue.submit([]);
            gpu.wait()?;
        }
        Ok(())
    }

    fn levels_of(&self, index: usize) -> Result<Vec<Vec<u8>>, LightFieldError> {
        let sampling = Sampling { wrap: [Wrap::Clamp; 2], ..Default::default() };
        let mut levels = Vec::new();
        let keep = |_, texels: &[u8]| levels.push(texels.to_vec());
        mipmaps::build(&self.field.decode(index)?, self.size, mipmaps::Content::Colour, sampling, keep);
        Ok(levels)
    }
}

fn reduced(field: &LightField, downscale: u32) -> Size {
    let Size { width, height } = field.view_size();
    Size::new(width.div_ceil(downscale), height.div_ceil(downscale))
}

/// Mipmaps add a third.
fn bytes_of(view: Size) -> u64 {
    view.area() * 4 * 4 / 3
}

fn bank(gpu: &Gpu, size: Size, views: usize) -> wgpu::TextureView {
    let mut descriptor = sampled_texture("light field views", size, wgpu::TextureFormat::Rgba8UnormSrgb);
    descriptor.mip_level_count = descriptor.size.max_mips(wgpu::TextureDimension::D2);
    descriptor.size.depth_or_array_layers = views as u32;
    let whole =
        wgpu::TextureViewDescriptor { dimension: Some(wgpu::TextureViewDimension::D2Array), ..Default::default() };
    gpu.device.create_texture(&descriptor).create_view(&whole)
}
