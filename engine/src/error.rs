use crate::settings::{Method, SettingsError, Show};
use crate::units::Size;

/// Why a scene cannot go to the device, or a frame cannot be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RenderError {
    /// A setting is out of range.
    #[error(transparent)]
    Settings(#[from] SettingsError),
    /// A sparse method was asked of something other than the ray tracer.
    #[error("{method} needs a glTF scene and the renderer `ray`; {drawn_by} works with {}", layout_names())]
    #[non_exhaustive]
    Method {
        /// The method asked for.
        method: Method,
        /// What would have drawn the frame.
        drawn_by: &'static str,
    },
    /// An image is empty, or larger than the device allows.
    #[error("the size {size} is outside what this device can draw: 1 to {limit} pixels each way")]
    #[non_exhaustive]
    Size {
        /// The size asked for.
        size: Size,
        /// The device's longest side.
        limit: u32,
    },
    /// The layout's buffer is longer than the image, and than the device allows.
    #[error(
        "at this size and σ the buffer is {needed} texels long, but this device allows {limit}: raise σ or lower the size"
    )]
    #[non_exhaustive]
    BufferTooLarge {
        /// The buffer's longer side.
        needed: u32,
        /// The device's longest side.
        limit: u32,
    },
    /// The scene needs more of something than the device has.
    #[error("the scene needs {needed} {what}, but this device allows {limit}")]
    #[non_exhaustive]
    DeviceLimit {
        /// What is counted.
        what: &'static str,
        /// The scene's count.
        needed: u64,
        /// The device's.
        limit: u64,
    },
    /// The scene is within the device's limits, but not its memory.
    #[error("the graphics device has too little memory for the scene")]
    OutOfMemory,
    /// A view cannot be drawn as given.
    #[error("view {index} {fault}")]
    #[non_exhaustive]
    View {
        /// Its place in the frame's views.
        index: usize,
        /// What is wrong with it.
        fault: &'static str,
    },
    /// The content has nothing to draw this view from.
    #[error("there is no `{show}` view of this: {content}")]
    #[non_exhaustive]
    Show {
        /// The view asked for.
        show: Show,
        /// What the content does hold.
        content: &'static str,
    },
    /// [`crate::Gpu::read`] was given a texture that cannot be copied.
    #[error("the texture cannot be read: it needs COPY_SRC and a single sample")]
    Unreadable,
    /// The device failed or was lost.
    #[error("the graphics device failed: {0}")]
    Device(String),
}

/// Such as "full, uniform and kfr".
fn layout_names() -> String {
    let mut names = Method::LAYOUTS.iter().map(Method::to_string).collect::<Vec<_>>();
    let last = names.pop().unwrap_or_default();
    format!("{} and {last}", names.join(", "))
}
