//! Groups of flags that commands share. Each turns into a plain value, so nothing below the commands reads a flag.

mod camera;
mod draw;
pub mod light_field;
mod output;
pub mod parse;
mod recording;
mod scene;
mod settings;
mod steering;
mod study;
mod tracing;

pub use camera::CameraArgs;
pub use draw::DrawArgs;
pub use output::OutputArgs;
pub use recording::RecordingArgs;
pub use scene::{AnimationArgs, SceneArgs};
pub use settings::SettingsArgs;
pub use study::SetupArgs;
