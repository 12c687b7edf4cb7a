//! What the viewer and a study share: the window, its surface and event loop, egui, and stereo output.

mod drag_pacing;
pub mod event_loop;
mod eye_rects;
mod eye_targets;
mod gui;
pub mod open;
pub mod screen;
mod stereo_output;
pub mod theme;
mod viewport;
mod widget_tree;

pub use event_loop::NextFrame;
pub use eye_rects::EyeRects;
pub use eye_targets::EyeTargets;
pub use gui::{Gui, GuiFrame};
pub use open::WindowOptions;
pub use screen::Screen;
pub use stereo_output::{Packing, StereoOutput};
pub use viewport::viewport;

use crate::device::Device;

/// An open window with everything that draws in it, as one front end lends it to another.
pub struct WindowParts<'a> {
    pub screen: &'a mut Screen,
    pub device: &'a Device,
    pub gui: &'a mut Gui,
    pub targets: &'a mut EyeTargets,
}
