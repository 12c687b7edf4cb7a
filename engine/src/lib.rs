//! Foveated rendering on wgpu: fine shading where the viewer looks, coarse shading elsewhere.
//!
//! The engine draws with the host's device into the host's textures. Give a [`Renderer`] some [`Content`] and an
//! [`Environment`], and then in each frame the [`Settings`] and one [`View`] for each eye.
//!
//! | To draw | Read it as | Put it on the device as |
//! |---|---|---|
//! | A glTF scene, rasterised or ray traced | [`Scene`] | [`GpuScene`] |
//! | Your own shading code | [`Shader`] | [`GpuShader`] |
//! | A grid of views | [`LightField`] | [`GpuLightField`] |
//!
//! [`GazeFilter`] steadies a tracker's readings, and [`SigmaGovernor`] holds a frame time. The crate's `examples` folder
//! has two whole programs.
//!
//! ```
//! use foveal_engine::*;
//!
//! # let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
//! # let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
//! # let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
//! # let glb = foveal_assets::demo_glb();
//! let gpu = Gpu::new(device, queue);
//! let scene = Scene::from_bytes("demo", &glb, &LoadOptions::default(), &LoadProgress::default())?;
//! let format = wgpu::TextureFormat::Rgba8Unorm;
//! let mut renderer = Renderer::new(&gpu, format, GpuScene::new(&gpu, &scene)?, Environment::sky(&gpu));
//!
//! let mut settings = Settings::default();
//! settings.foveation.method = Method::Balanced;
//! settings.foveation.sigma = 3.0;
//!
//! let size = Size::new(320, 180);
//! let target = gpu.create_target(size, format)?;
//! let camera = Camera::framing(scene.bounds(), Camera::DEFAULT_FOV, size.aspect());
//! let report = renderer.render(&settings, &[View::new(&target, camera, Gaze::CENTRE, None)])?;
//! assert!(report.shaded_samples <= 320 * 180 / 8);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The features `draco`, `exr`, `ktx2`, `meshopt` and `webp` each add that decoder, and are all on by default.
//! A file that needs one that is off is refused with its name. Without `meshopt`, meshes have no levels of detail.

#![deny(missing_docs, missing_debug_implementations)]

// The tests include the examples, which name this crate.
#[cfg(test)]
extern crate self as foveal_engine;

mod bounds;
mod camera;
mod display;
mod environment;
mod error;
mod foveation;
mod gaze;
mod gpu;
mod light_field;
mod renderer;
mod resolve;
mod samples;
mod scene;
mod settings;
mod source;
#[cfg(test)]
mod tests;
mod units;
mod view;
mod view_pipeline;

pub use {glam, wgpu};

pub use bounds::Bounds;
pub use camera::{Camera, Lens};
pub use display::{Display, DisplayError};
pub use environment::{Environment, EnvironmentError};
pub use error::RenderError;
pub use foveation::SigmaGovernor;
pub use gaze::{GazeFilter, GazeReading, SteadyGaze};
pub use gpu::{FrameTimes, Gpu, Image, Pass, PassTimes, Timing};
pub use light_field::{Directions, DirectionsError, LightField, LightFieldError, LightFieldOptions, ViewGrid};
pub use renderer::{FrameReport, Renderer};
pub use scene::{
    Animation, Clip, Clips, LoadOptions, LoadProgress, NamedCamera, Playhead, Scene, SceneCounts, SceneError,
};
pub use settings::{
    Background, Choice, Eye, Filters, FovealRegion, Foveation, GazeSettings, KernelFamily, LightFieldSettings,
    Lighting, Method, Output, Pacing, Poisson, Reconstruction, Reproject, Settings, SettingsError, Show, Sparse,
    Stereo, Technique, ToneMap, Tracing, ranges,
};
pub use source::{Content, ContentKind, GpuLightField, GpuScene, GpuShader, Shader, ShaderError};
pub use units::{Degrees, Gaze, Size};
pub use view::View;
