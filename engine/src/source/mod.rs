//! The sources, which shade the samples: the rasteriser, the ray tracer, a user's shader and a light field.
//!
//! Each implements [`Source`]. It shades the positions that the layout gives it, without depending on which layout that
//! is, and writes a colour, a motion vector and a distance for each.

mod content;
mod light_field;
mod lighting;
mod mipmaps;
mod raster;
mod scene;
mod shader;
mod trace;
mod view_cameras;

use std::any::Any;

use glam::Vec3;

use crate::environment::Environment;
use crate::error::RenderError;
use crate::gpu::{Count, Gpu, Recorder};
use crate::samples::{ResolveHints, SampleBuffer};
use crate::scene::Playhead;
use crate::settings::{Eye, Settings};
use crate::units::Size;
pub use content::{Content, ContentKind};
pub use light_field::GpuLightField;
pub use scene::GpuScene;
pub use shader::{GpuShader, Shader, ShaderError};
pub(crate) use view_cameras::{ViewCameras, channel};

/// How far along the work is that a frame is waiting for, if there is any.
pub(crate) type Readiness = Result<Option<f32>, RenderError>;

pub(crate) trait Source: Send + Sync {
    /// Refuses what it cannot draw, and starts any slow work that views of these sizes and eyes need first.
    fn get_ready(
        &mut self,
        _gpu: &Gpu,
        _settings: &Settings,
        _views: &[(Size, Option<Eye>)],
        _waits: bool,
    ) -> Readiness {
        Ok(None)
    }

    /// Does the work that the views of a frame share.
    fn prepare(&mut self, _frame: &mut Recorder, _inputs: &FrameInputs) {}

    /// Fills `samples` for one view, and gives how many it shaded.
    fn shade(
        &mut self,
        frame: &mut Recorder,
        inputs: &FrameInputs,
        cameras: &ViewCameras,
        view_state: &mut PerViewState,
        samples: &SampleBuffer,
    ) -> Count;

    /// How to resolve the view that has just been shaded.
    fn hints(&self, view_state: &PerViewState) -> ResolveHints;

    /// Whether the image depends on the playhead.
    fn is_animated(&self) -> bool;

    /// Discards the last frame's state, so that the next frame's motion vectors do not span a cut.
    fn forget_motion(&mut self) {}

    fn writes_from_compute(&self) -> bool {
        false
    }
}

/// What the views of a frame share.
#[derive(Clone, Copy)]
pub(crate) struct FrameInputs<'a> {
    pub settings: &'a Settings,
    pub environment: &'a Environment,
    pub playhead: Playhead,
    /// Where the first view is taken from.
    pub viewer: Vec3,
}

/// Whatever a source keeps for one view from frame to frame. It is freed with the view.
#[derive(Default)]
pub(crate) struct PerViewState(Option<Box<dyn Any + Send + Sync>>);

impl PerViewState {
    pub fn get<T: Any>(&self) -> Option<&T> {
        self.0.as_deref()?.downcast_ref()
    }

    pub fn get_or<T: Any + Send + Sync>(&mut self, make: impl FnOnce() -> T) -> &mut T {
        self.0.take_if(|held| !held.is::<T>());
        self.0.get_or_insert_with(|| Box::new(make())).downcast_mut().expect("another type has just been dropped")
    }
}
