//! Helpers over wgpu that the sources and the resolve stage share: bind groups, cached targets and pipelines, pass
//! timing and read-back.
//!
//! Some take another path on a software driver, where that is faster and a GPU would gain nothing from it.

mod bindings;
mod cached;
mod counter;
mod pipelines;
mod readback;
mod recorder;
mod shader_struct;
mod specialisation;
mod table;
mod timer;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use crate::error::RenderError;
use crate::units::Size;
pub(crate) use bindings::{Binding, BindingLayout, Resource, Uniform};
pub(crate) use cached::{Cached, Layered, Target};
pub(crate) use counter::{Count, Counter};
pub(crate) use pipelines::{Constants, Kernel, Pipelines, ScreenPass, nearest_wins};
pub use readback::Image;
pub(crate) use recorder::{Recorder, attach, overwrite};
#[cfg(test)]
pub(crate) use shader_struct::assert_mirrors;
pub(crate) use shader_struct::{bit_flags, shader_struct};
pub(crate) use specialisation::{Specialisation, tone_curve};
pub(crate) use table::Table;
pub(crate) use timer::Timer;
pub use timer::{FrameTimes, Pass, PassTimes, Timing};

/// The host's device and queue. Clones share them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gpu {
    /// The device that everything is created on.
    pub device: wgpu::Device,
    /// The queue that frames and uploads go to.
    pub queue: wgpu::Queue,
    is_software: bool,
}

impl Gpu {
    /// The engine will draw with these.
    pub fn new(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self { is_software: device.adapter_info().device_type == wgpu::DeviceType::Cpu, device, queue }
    }

    /// What to ask `adapter` for: timestamps if it has them, and its own limits on sizes.
    /// The renderer also runs on a device with default limits and no features.
    pub fn descriptor(adapter: &wgpu::Adapter) -> wgpu::DeviceDescriptor<'static> {
        wgpu::DeviceDescriptor {
            label: Some("foveal"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: adapter.limits(),
            ..Default::default()
        }
    }

    /// A texture that a [`crate::View`] can draw into, a shader can sample and [`Gpu::read`] can copy.
    pub fn create_target(&self, size: Size, format: wgpu::TextureFormat) -> Result<wgpu::TextureView, RenderError> {
        self.check_size(size)?;
        Ok(self.attachment("target", size, format, wgpu::TextureUsages::COPY_SRC))
    }

    /// Whether the device can draw an image of this size.
    pub fn check_size(&self, size: Size) -> Result<(), RenderError> {
        let limit = self.device.limits().max_texture_dimension_2d;
        if size.area() == 0 || size.width.max(size.height) > limit {
            return Err(RenderError::Size { size, limit });
        }
        Ok(())
    }

    /// Blocks until the device has finished all that was submitted.
    pub fn wait(&self) -> Result<(), RenderError> {
        self.poll(wgpu::PollType::wait_indefinitely())
    }

    /// wgpu panics when it finds during a poll that the device is lost.
    pub(crate) fn poll(&self, how: wgpu::PollType) -> Result<(), RenderError> {
        match catch_unwind(AssertUnwindSafe(|| self.device.poll(how))) {
            Ok(status) => status.map(drop).map_err(|error| RenderError::Device(error.to_string())),
            Err(_) => Err(RenderError::Device("it was lost".into())),
        }
    }

    /// Runs `allocate`, and makes running out of memory its error and not the whole device's.
    pub(crate) fn within_memory<T>(&self, allocate: impl FnOnce() -> Result<T, RenderError>) -> Result<T, RenderError> {
        match self.contained(allocate) {
            Ok(result) => result,
            Err(wgpu::Error::OutOfMemory { .. }) => Err(RenderError::OutOfMemory),
            Err(error) => Err(RenderError::Device(error.to_string())),
        }
    }

    /// Runs `create`, and keeps its errors from the device's handler. Running out of memory is given first, since
    /// each use of what could not be made is a validation error too.
    pub(crate) fn contained<T>(&self, create: impl FnOnce() -> T) -> Result<T, wgpu::Error> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let scopes = [Validation, Internal, OutOfMemory].map(|filter| self.device.push_error_scope(filter));
        let mut outcome = Ok(create());
        for scope in scopes.into_iter().rev() {
            if let Poll::Ready(Some(error)) = pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
                outcome = outcome.and(Err(error));
            }
        }
        outcome
    }

    pub(crate) fn attachment(
        &self,
        label: &str,
        size: Size,
        format: wgpu::TextureFormat,
        extra_usage: wgpu::TextureUsages,
    ) -> wgpu::TextureView {
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING | extra_usage;
        let descriptor = wgpu::TextureDescriptor { usage, ..sampled_texture(label, size, format) };
        self.device.create_texture(&descriptor).create_view(&Default::default())
    }

    /// A buffer that holds `items`, or one zeroed item, since a binding cannot be empty.
    pub(crate) fn buffer<T: bytemuck::Pod>(&self, label: &str, items: &[T], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size: size_of_val(items).max(size_of::<T>()) as u64,
            usage: usage | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(items));
        buffer
    }

    /// Fills one level of one layer from tightly packed texels.
    pub(crate) fn write_level(&self, texture: &wgpu::Texture, layer: u32, level: u32, texels: &[u8]) {
        let size =
            wgpu::Extent3d { depth_or_array_layers: 1, ..texture.size().mip_level_size(level, texture.dimension()) };
        let origin = wgpu::Origin3d { x: 0, y: 0, z: layer };
        let bytes_per_row = Some(texels.len() as u32 / size.height);
        self.queue.write_texture(
            wgpu::TexelCopyTextureInfo { mip_level: level, origin, ..texture.as_image_copy() },
            texels,
            wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() },
            size,
        );
    }

    pub(crate) fn is_software(&self) -> bool {
        self.is_software
    }
}

/// One level and one layer, to be uploaded and sampled.
pub(crate) fn sampled_texture(label: &str, size: Size, format: wgpu::TextureFormat) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width: size.width, height: size.height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    }
}

/// Clamped at the edges.
pub(crate) fn nearest_sampler(label: &str) -> wgpu::SamplerDescriptor<'_> {
    wgpu::SamplerDescriptor { label: Some(label), ..Default::default() }
}

/// Bilinear, clamped at the edges.
pub(crate) fn linear_sampler(label: &str) -> wgpu::SamplerDescriptor<'_> {
    wgpu::SamplerDescriptor {
        label: Some(label),
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        ..Default::default()
    }
}

pub(crate) fn size_of_view(view: &wgpu::TextureView) -> Size {
    Size::new(view.texture().width(), view.texture().height())
}
