//! The window's surface (swapchain), which is reconfigured after a resize and recreated if it is lost.
//!
//! To keep gaze latency low, at most one frame is queued, and input is read after the wait for the display.

use std::sync::Arc;

use anyhow::{Context, Result, bail};
use clap::ValueEnum;
use foveal_engine::Size;
use wgpu::{CurrentSurfaceTexture, TextureFormat};
use winit::window::Window;

use crate::device::{self, Device, PresentMode};

/// A surface may fail for a moment while the window changes, but not for this many tries in a row.
const MAX_FAILURES: u32 = 100;

pub struct Screen {
    /// Declared first, so that it is dropped before its surface.
    next_image: Option<wgpu::SurfaceTexture>,
    surface: wgpu::Surface<'static>,
    instance: wgpu::Instance,
    configuration: wgpu::SurfaceConfiguration,
    health: SurfaceState,
    failures: u32,
    pub window: Arc<Window>,
    pub present_modes: Vec<PresentMode>,
    pub is_occluded: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum SurfaceState {
    Good,
    Outdated,
    Lost,
}

impl Screen {
    /// Opens a device that can draw to `window`. `adapter` is the text of `--adapter`.
    pub fn open(window: Window, adapter: Option<&str>) -> Result<(Self, Device)> {
        let (window, instance) = (Arc::new(window), device::instance());
        if device::adapters(&instance).is_empty() {
            bail!(device::NO_ADAPTER);
        }
        let surface = instance.create_surface(Arc::clone(&window)).context("cannot draw to the window")?;
        let device = Device::open(&instance, adapter, Some(&surface))?;
        let offered = surface.get_capabilities(&device.adapter);
        let mut configuration =
            surface.get_default_config(&device.adapter, 1, 1).context("the adapter cannot draw to the window")?;
        // Prefer a non-sRGB format, because egui and the engine both output colours that are already sRGB-encoded.
        let is_plain = |format: &_| matches!(format, TextureFormat::Bgra8Unorm | TextureFormat::Rgba8Unorm);
        configuration.format = offered.formats.into_iter().find(is_plain).unwrap_or(configuration.format);
        configuration.desired_maximum_frame_latency = 1;
        let present_modes = PresentMode::value_variants().iter().copied();
        let screen = Self {
            present_modes: present_modes.filter(|mode| offered.present_modes.contains(&for_wgpu(*mode))).collect(),
            next_image: None,
            health: SurfaceState::Outdated,
            failures: 0,
            is_occluded: false,
            surface,
            instance,
            configuration,
            window,
        };
        Ok((screen, device))
    }

    pub fn format(&self) -> TextureFormat {
        self.configuration.format
    }

    /// The image to draw the next frame into, or `None` while the window cannot show one.
    pub fn take_image(&mut self, device: &wgpu::Device, mode: PresentMode) -> Result<Option<wgpu::SurfaceTexture>> {
        let (inner, limit) = (self.window.inner_size(), device.limits().max_texture_dimension_2d);
        let size = Size::new(inner.width.min(limit), inner.height.min(limit));
        if size.area() == 0 || self.is_occluded || self.window.is_minimized() == Some(true) {
            return Ok(None);
        }
        let wgpu::SurfaceConfiguration { width, height, present_mode, .. } = &mut self.configuration;
        let wanted = (size.width, size.height, for_wgpu(mode));
        let has_changed = (*width, *height, *present_mode) != wanted;
        (*width, *height, *present_mode) = wanted;

        if has_changed || (self.health != SurfaceState::Good && self.next_image.is_none()) {
            if let Err(error) = self.configure(device) {
                self.health = SurfaceState::Lost;
                self.failures += 1;
                return if self.failures < MAX_FAILURES { Ok(None) } else { Err(error) };
            }
            self.failures = 0;
        }
        if self.next_image.is_none() {
            self.acquire(device);
        }
        Ok(self.next_image.take())
    }

    /// Presents `image` and acquires the next one at once. The wait for vsync then comes before input is read, which
    /// cuts the gaze's latency by up to one refresh.
    pub fn present(&mut self, device: &Device, image: wgpu::SurfaceTexture) {
        self.window.pre_present_notify();
        if caught(&device.gpu.device, || device.gpu.queue.present(image)).is_err() {
            self.health = SurfaceState::Lost;
        }
        if self.health == SurfaceState::Good {
            self.acquire(&device.gpu.device);
        }
    }

    fn configure(&mut self, device: &wgpu::Device) -> Result<()> {
        self.next_image = None;
        if self.health == SurfaceState::Lost {
            self.surface =
                self.instance.create_surface(Arc::clone(&self.window)).context("cannot draw to the window")?;
        }
        caught(device, || self.surface.configure(device, &self.configuration))?;
        self.health = SurfaceState::Good;
        Ok(())
    }

    fn acquire(&mut self, device: &wgpu::Device) {
        (self.next_image, self.health) = match caught(device, || self.surface.get_current_texture()) {
            Ok(CurrentSurfaceTexture::Success(image)) => (Some(image), SurfaceState::Good),
            Ok(CurrentSurfaceTexture::Suboptimal(image)) => (Some(image), SurfaceState::Outdated),
            Ok(CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded) => (None, SurfaceState::Good),
            Ok(CurrentSurfaceTexture::Outdated) => (None, SurfaceState::Outdated),
            Ok(CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation) | Err(_) => (None, SurfaceState::Lost),
        };
    }
}

/// Runs `call` in an error scope, so that a recoverable surface error is not recorded as a device failure.
fn caught<T>(device: &wgpu::Device, call: impl FnOnce() -> T) -> Result<T> {
    let scope = device.push_error_scope(wgpu::ErrorFilter::Validation);
    let value = call();
    match pollster::block_on(scope.pop()) {
        None => Ok(value),
        Some(error) => {
            bail!("cannot draw to the window: {}", error.to_string().split_whitespace().collect::<Vec<_>>().join(" "))
        }
    }
}

fn for_wgpu(mode: PresentMode) -> wgpu::PresentMode {
    match mode {
        PresentMode::Vsync => wgpu::PresentMode::Fifo,
        PresentMode::Mailbox => wgpu::PresentMode::Mailbox,
        PresentMode::Immediate => wgpu::PresentMode::Immediate,
    }
}

/// `wanted` if it is offered, else another mode that does not wait, else vsync, which every surface has.
pub fn nearest_mode(wanted: PresentMode, offered: &[PresentMode]) -> PresentMode {
    if wanted == PresentMode::Vsync || offered.contains(&wanted) {
        return wanted;
    }
    offered.iter().copied().find(|mode| *mode != PresentMode::Vsync).unwrap_or(PresentMode::Vsync)
}

#[cfg(test)]
mod tests {
    use super::PresentMode::{Immediate, Mailbox, Vsync};
    use super::nearest_mode;

    #[test]
    fn a_missing_mode_falls_back_to_vsync_last() {
        assert_eq!(nearest_mode(Immediate, &[Vsync, Mailbox, Immediate]), Immediate);
        assert_eq!(nearest_mode(Immediate, &[Vsync, Mailbox]), Mailbox);
        assert_eq!(nearest_mode(Mailbox, &[Vsync]), Vsync);
    }
}
