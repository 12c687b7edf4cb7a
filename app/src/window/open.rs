//! Opens the window at a size that suits the image and the monitor.

use anyhow::{Context, Result};
use foveal_engine::Size;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window};

use super::stereo_output::{Packing, StereoOutput};

const USUAL_SIZE: LogicalSize<f64> = LogicalSize::new(1280.0, 720.0);

#[derive(Clone)]
pub struct WindowOptions {
    pub stereo: StereoOutput,
    pub fullscreen: bool,
    /// The monitor to fill, by its number or part of its name.
    pub monitor: Option<String>,
}

impl WindowOptions {
    pub fn fills_monitor(&self) -> bool {
        self.fullscreen || self.monitor.is_some()
    }
}

/// What the window must make room for.
pub struct Contents {
    /// One eye's size, if the user chose it.
    pub image: Option<Size>,
    pub is_stereo: bool,
    /// In points. Without a panel, the window is kept wide enough for instructions.
    pub panel_width: Option<f32>,
}

pub fn open(event_loop: &ActiveEventLoop, options: &WindowOptions, contents: &Contents) -> Result<Window> {
    let monitors: Vec<_> = event_loop.available_monitors().collect();
    let chosen = options.monitor.as_deref().map(|wanted| find(&monitor_names(monitors.iter().cloned()), wanted));
    let chosen = chosen.transpose()?.map(|index| monitors[index].clone());
    let monitor = chosen.clone().or_else(|| event_loop.primary_monitor()).or(monitors.first().cloned());
    let fills_monitor = options.fills_monitor();

    let scale = monitor.as_ref().map_or(1.0, |monitor| monitor.scale_factor());
    let usual = USUAL_SIZE.to_physical::<f64>(scale);
    let images_across = if contents.is_stereo && options.stereo.packing == Packing::SideBySide { 2.0 } else { 1.0 };
    let mut size = contents.image.map_or(usual, |image| {
        let images = f64::from(image.width) * images_across;
        let width =
            contents.panel_width.map_or(images.max(usual.width), |panel| images + (f64::from(panel) * scale).ceil());
        PhysicalSize::new(width, usual.height.max(image.height.into()))
    });
    let mut attributes = Window::default_attributes().with_title("foveal");
    if let Some(monitor) = monitor.filter(|monitor| monitor.size().width > 1 && monitor.size().height > 1) {
        let room = monitor.size().cast::<f64>();
        size = PhysicalSize::new(size.width.min(room.width), size.height.min(room.height));
        // With no window manager, as in a kiosk, nothing else would make it fill the monitor.
        if fills_monitor {
            (size, attributes) = (room, attributes.with_position(monitor.position()));
        }
    }
    let attributes =
        attributes.with_inner_size(size).with_fullscreen(fills_monitor.then_some(Fullscreen::Borderless(chosen)));
    event_loop.create_window(attributes).context("cannot open a window")
}

pub fn set_fullscreen(window: &Window, fullscreen: bool) {
    window.set_fullscreen(fullscreen.then_some(Fullscreen::Borderless(None)));
}

/// `index` is an index into [`monitor_names`].
pub fn fill_monitor(window: &Window, index: usize) -> Result<()> {
    let monitor = window.available_monitors().nth(index).context("that monitor is no longer connected")?;
    window.set_fullscreen(Some(Fullscreen::Borderless(Some(monitor))));
    Ok(())
}

pub fn monitor_names(monitors: impl Iterator<Item = MonitorHandle>) -> Vec<String> {
    let name = |monitor: MonitorHandle| {
        let PhysicalSize { width, height } = monitor.size();
        format!("{} ({width}x{height})", monitor.name().unwrap_or("unnamed".into()))
    };
    monitors.map(name).collect()
}

fn find(names: &[String], wanted: &str) -> Result<usize> {
    let index = match wanted.parse() {
        Ok(number) => Some(number).filter(|number| *number < names.len()),
        Err(_) => names.iter().position(|name| name.to_lowercase().contains(&wanted.to_lowercase())),
    };
    let numbered: Vec<_> = names.iter().enumerate().map(|(number, name)| format!("{number}: {name}")).collect();
    index.with_context(|| format!("no monitor matches {wanted:?}; there is {}", crate::files::listed(&numbered)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_monitor_is_found_by_number_or_name() {
        let names = ["eDP-1 (1920x1200)", "HDMI-2 (3840x1080)"].map(String::from);
        assert_eq!(["1", "hdmi", "0"].map(|wanted| super::find(&names, wanted).unwrap()), [1, 1, 0]);
        assert!(super::find(&names, "2").unwrap_err().to_string().contains("1: HDMI-2"));
    }
}
