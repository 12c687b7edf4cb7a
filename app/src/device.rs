//! Chooses an adapter and opens its device.

use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, bail};
use foveal_engine::Gpu;

pub const NO_ADAPTER: &str = "no graphics adapter was found: install a Vulkan driver \
                              (on Debian or Ubuntu, mesa-vulkan-drivers has one that needs no GPU)";

/// Stops the panic hook from printing wgpu's panic on device loss. The engine catches that panic and returns an error,
/// which is the only message that the user should see.
pub fn silence_device_loss_panics() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.payload_as_str().is_some_and(|message| message.starts_with("Error in Device::poll")) {
            report(panic);
        }
    }));
}

pub fn instance() -> wgpu::Instance {
    wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env())
}

/// The fastest kinds first.
pub fn adapters(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
    use wgpu::DeviceType::{Cpu, DiscreteGpu, IntegratedGpu, Other, VirtualGpu};
    let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    let order = [DiscreteGpu, IntegratedGpu, VirtualGpu, Other, Cpu];
    adapters.sort_by_key(|adapter| order.iter().position(|kind| *kind == adapter.get_info().device_type));
    adapters
}

pub fn describe(info: &wgpu::AdapterInfo) -> String {
    format!("{} ({}, {})", info.name, info.backend, format!("{} {}", info.driver, info.driver_info).trim())
}

pub struct Device {
    pub adapter: wgpu::Adapter,
    pub gpu: Gpu,
    failure: Arc<OnceLock<String>>,
}

impl Device {
    /// `wanted` is the text of `--adapter`. With a `surface`, only adapters that can draw to it count.
    pub fn open(instance: &wgpu::Instance, wanted: Option<&str>, surface: Option<&wgpu::Surface>) -> Result<Self> {
        let adapters = adapters(instance);
        if adapters.is_empty() {
            bail!(NO_ADAPTER);
        }
        let is_wanted = |(number, adapter): &(usize, wgpu::Adapter)| match wanted
            .map(|text| text.parse::<usize>().map_err(|_| text))
        {
            None => true,
            Some(Ok(wanted_number)) => wanted_number == *number,
            Some(Err(name)) => describe(&adapter.get_info()).to_lowercase().contains(&name.to_lowercase()),
        };
        let mut candidates = adapters.into_iter().enumerate().filter(is_wanted).map(|(_, adapter)| adapter).peekable();
        candidates.peek().with_context(|| {
            format!("no adapter matches {:?}: `foveal adapters` lists them", wanted.unwrap_or_default())
        })?;
        let adapter = candidates
            .find(|adapter| surface.is_none_or(|surface| adapter.is_surface_supported(surface)))
            .context("no graphics adapter can draw to this window")?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Gpu::descriptor(&adapter)))
            .with_context(|| format!("cannot open {}", describe(&adapter.get_info())))?;

        // wgpu's default error handler panics, so record the error instead. Later errors follow from the first.
        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (Arc::clone(&failure), Arc::clone(&failure));
        device.on_uncaptured_error(Arc::new(move |error| _ = on_error.set(error.to_string())));
        device.set_device_lost_callback(move |_, message| _ = on_loss.set(format!("it was lost: {message}")));
        Ok(Self { adapter, gpu: Gpu::new(device, queue), failure })
    }

    pub fn name(&self) -> String {
        describe(&self.adapter.get_info())
    }

    /// Fails once the device has reported an error or been lost.
    pub fn check(&self) -> Result<()> {
        let one_line = |cause: &String| cause.split_whitespace().collect::<Vec<_>>().join(" ");
        self.failure.get().map_or(Ok(()), |cause| Err(anyhow!("the graphics device failed: {}", one_line(cause))))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum PresentMode {
    /// Wait for the display's refresh
    #[value(alias = "fifo")]
    Vsync,
    /// Do not wait, and show the newest frame at each refresh
    Mailbox,
    /// Do not wait; the image may tear
    Immediate,
}

impl PresentMode {
    pub fn name(self) -> &'static str {
        match self {
            Self::Vsync => "vsync",
            Self::Mailbox => "mailbox",
            Self::Immediate => "immediate",
        }
    }
}
