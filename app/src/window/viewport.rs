//! Where the images lie on the monitor, which is what a screen-based tracker measures the gaze against.

use foveal_engine::Display;
use glam::Vec2;
use winit::window::Window;

use super::EyeRects;
use crate::gaze::trackers::{ScreenArea, Viewport};

/// Wayland does not report a window's position, so there it is assumed to be at the monitor's top left corner.
pub fn viewport(window: &Window, rects: &EyeRects, display: Display) -> Viewport {
    let monitor = window
        .current_monitor()
        .map(|monitor| (monitor.position(), monitor.size()))
        .filter(|(_, size)| size.width > 1 && size.height > 1);
    let (monitor_corner, monitor_size) =
        monitor.unwrap_or_else(|| (window.inner_position().unwrap_or_default(), window.inner_size()));
    let corner = window.inner_position().unwrap_or(monitor_corner);
    let corner = Vec2::new((corner.x - monitor_corner.x) as f32, (corner.y - monitor_corner.y) as f32);
    let extent = Vec2::new(monitor_size.width as f32, monitor_size.height as f32);
    let area = |image: egui::Rect| ScreenArea {
        origin: (corner + Vec2::new(image.left(), image.top()) * rects.pixels_per_point) / extent,
        extent: Vec2::new(image.width(), image.height()) * rects.pixels_per_point / extent,
    };
    Viewport { display, image: rects.image, on_screen: rects.eyes().map(area).collect() }
}
