//! A long array that shaders read from an integer texture, through `table.wesl`.
//!
//! A texture uses none of the few storage buffer bindings, and can be larger than a storage buffer may be.

use super::{Gpu, sampled_texture};
use crate::error::RenderError;
use crate::units::Size;

const ROW_TEXELS: usize = 1 << foveal_shaders::constants::table::TABLE_ROW_BITS;
const TEXEL_BYTES: usize = 16;
const ROW_BYTES: usize = ROW_TEXELS * TEXEL_BYTES;

#[derive(Clone, Debug)]
pub(crate) struct Table(pub wgpu::TextureView);

impl Table {
    /// Whether the device can hold a table of `bytes`.
    pub fn check(gpu: &Gpu, what: &'static str, bytes: usize) -> Result<(), RenderError> {
        let limit = u64::from(gpu.device.limits().max_texture_dimension_2d) * ROW_BYTES as u64;
        if bytes as u64 > limit {
            return Err(RenderError::DeviceLimit { what, needed: bytes as u64, limit });
        }
        Ok(())
    }

    /// The size of a texture with a texel for each of `entries`, laid out as a table is.
    pub fn size_for(entries: usize) -> Size {
        Size::new(ROW_TEXELS as u32, entries.div_ceil(ROW_TEXELS).max(1) as u32)
    }

    /// With room for `bytes`, which start as zeros.
    pub fn new(gpu: &Gpu, what: &'static str, bytes: usize) -> Result<Self, RenderError> {
        Self::check(gpu, what, bytes)?;
        let size = Self::size_for(bytes.div_ceil(TEXEL_BYTES));
        let descriptor = sampled_texture(what.trim_start_matches("bytes of "), size, wgpu::TextureFormat::Rgba32Uint);
        Ok(Self(gpu.device.create_texture(&descriptor).create_view(&Default::default())))
    }

    /// `items` must be a whole number of texels.
    pub fn of<T: bytemuck::Pod>(gpu: &Gpu, what: &'static str, items: &[T]) -> Result<Self, RenderError> {
        let table = Self::new(gpu, what, size_of_val(items))?;
        table.write(gpu, 0, items);
        Ok(table)
    }

    /// From the place of the `first` item on.
    pub fn write<T: bytemuck::Pod>(&self, gpu: &Gpu, first: usize, items: &[T]) {
        let (mut at, mut rest) = (first * size_of::<T>() / TEXEL_BYTES, bytemuck::cast_slice::<_, u8>(items));
        while rest.len() >= TEXEL_BYTES {
            let (column, texels) = (at % ROW_TEXELS, rest.len() / TEXEL_BYTES);
            let width = texels.min(ROW_TEXELS - column);
            let height = if width == ROW_TEXELS { texels / ROW_TEXELS } else { 1 };
            let origin = wgpu::Origin3d { x: column as u32, y: (at / ROW_TEXELS) as u32, z: 0 };
            let (block, after) = rest.split_at(width * height * TEXEL_BYTES);
            gpu.queue.write_texture(
                wgpu::TexelCopyTextureInfo { origin, ..self.0.texture().as_image_copy() },
                block,
                wgpu::TexelCopyBufferLayout { bytes_per_row: Some((width * TEXEL_BYTES) as u32), ..Default::default() },
                wgpu::Extent3d { width: width as u32, height: height as u32, depth_or_array_layers: 1 },
            );
            (at, rest) = (at + width * height, after);
        }
    }
}
