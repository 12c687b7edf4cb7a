//! Copies a texture from the device into memory, blocking until it arrives.

use std::sync::mpsc;

use super::{Gpu, size_of_view};
use crate::error::RenderError;
use crate::units::Size;

/// Pixels read back from the device.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// Its columns and rows.
    pub size: Size,
    /// Rows from the top, tightly packed, in the texture's own format.
    pub bytes: Vec<u8>,
}

impl Gpu {
    /// Waits for the device and copies a target made by [`Gpu::create_target`] into memory.
    pub fn read(&self, target: &wgpu::TextureView) -> Result<Image, RenderError> {
        let (texture, size) = (target.texture(), size_of_view(target));
        if !texture.usage().contains(wgpu::TextureUsages::COPY_SRC) || texture.sample_count() != 1 {
            return Err(RenderError::Unreadable);
        }
        let row_bytes = size.width * texture.format().block_copy_size(None).unwrap_or(4);
        let stride = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        // A band at a time, since the largest texture does not fit the largest buffer.
        let band_rows = ((64 << 20) / stride).min(size.height);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("read-back"),
            size: u64::from(stride * band_rows),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });

        let mut bytes = Vec::with_capacity(row_bytes as usize * size.height as usize);
        for y in (0..size.height).step_by(band_rows as usize) {
            let height = band_rows.min(size.height - y);
            let mut encoder = self.device.create_command_encoder(&Default::default());
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
            encoder.copy_texture_to_buffer(
                wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x: 0, y, z: 0 }, ..texture.as_image_copy() },
                wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
                wgpu::Extent3d { width: size.width, height, depth_or_array_layers: 1 },
            );
            self.queue.submit([encoder.finish()]);
            for row in self.map(&buffer)?.chunks(stride as usize).take(height as usize) {
                bytes.extend_from_slice(&row[..row_bytes as usize]);
            }
            buffer.unmap();
        }
        Ok(Image { size, bytes })
    }

    pub(crate) fn map(&self, buffer: &wgpu::Buffer) -> Result<wgpu::BufferView, RenderError> {
        let failed = |error: &dyn std::error::Error| RenderError::Device(error.to_string());
        let (sender, mapped) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.wait()?;
        mapped.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
        buffer.get_mapped_range(..).map_err(|error| failed(&error))
    }
}
