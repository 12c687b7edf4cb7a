//! Loads scenes and environments and uploads them to the GPU, and reads and writes presets.

mod alpha;
mod gltf;
mod light_field;
mod manifest;
mod preset;
mod shader;

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use foveal_engine::{
    Animation, Bounds, Clip, Content, ContentKind, Environment, Gpu, LightField, LightFieldOptions, LoadOptions,
    LoadProgress, NamedCamera, SceneCounts, Technique,
};
use glam::DVec3;

use crate::report::note;

pub use alpha::takes_alpha;
pub use manifest::{Capture, Manifest};
pub use preset::Preset;

pub const SHADER_EXTENSION: &str = "wgsl";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SceneSource {
    Demo,
    DemoMarch,
    File(PathBuf),
}

impl SceneSource {
    pub fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }

    pub fn kind(&self) -> ContentKind {
        let is_shader =
            |path: &Path| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case(SHADER_EXTENSION));
        match self {
            Self::DemoMarch => ContentKind::Shader,
            Self::File(path) if path.is_dir() => ContentKind::LightField,
            Self::File(path) if is_shader(path) => ContentKind::Shader,
            Self::Demo | Self::File(_) => ContentKind::Scene,
        }
    }

    /// The file, if it is a shader.
    pub fn shader_path(&self) -> Option<&Path> {
        self.path().filter(|_| self.kind() == ContentKind::Shader)
    }
}

impl From<OsString> for SceneSource {
    fn from(argument: OsString) -> Self {
        match argument.to_str() {
            Some("demo") => Self::Demo,
            Some("demo-march") => Self::DemoMarch,
            _ => Self::File(argument.into()),
        }
    }
}

impl fmt::Display for SceneSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Demo => f.write_str("demo"),
            Self::DemoMarch => f.write_str("demo-march"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

/// A scene's file, and how to read it.
#[derive(Clone, Debug, PartialEq)]
pub struct SceneRequest {
    pub source: SceneSource,
    pub options: LoadOptions,
    pub light_field: LightFieldOptions,
}

/// The metadata that stays on the CPU once a scene's geometry and images have been uploaded.
#[derive(Clone, Debug)]
pub struct SceneInfo {
    pub request: SceneRequest,
    pub kind: ContentKind,
    pub name: String,
    pub counts: SceneCounts,
    /// Where the origin of `bounds` and `cameras` is in the file's coordinates.
    pub origin: DVec3,
    pub bounds: Bounds,
    pub cameras: Vec<NamedCamera>,
    pub scene_names: Vec<String>,
    pub variants: Vec<String>,
    pub animation: Option<Arc<Animation>>,
    pub warnings: Vec<String>,
    /// The files that the scene was read from.
    pub files: Vec<PathBuf>,
    pub light_field: Option<Arc<LightField>>,
}

impl SceneInfo {
    pub fn warn_of_unused_settings(&self, Preset { settings, environment }: &Preset) {
        let is_scene = self.kind == ContentKind::Scene;
        let idle = [
            (!is_scene && environment.is_some(), "only a glTF scene is lit by the environment"),
            (!is_scene && settings.tracing.renderer == Technique::Ray, "only a glTF scene is ray traced"),
            (
                self.light_field.is_none() && settings.light_field != Default::default(),
                "only a light field has an aperture and a focus",
            ),
        ];
        for (_, reason) in idle.into_iter().filter(|(is_idle, _)| *is_idle) {
            note!("warning: {}: {reason}, so that setting has no effect", self.name);
        }
    }

    pub fn clips(&self) -> &[Clip] {
        self.animation.as_deref().map_or(&[], Animation::clips)
    }
}

impl From<SceneSource> for SceneRequest {
    fn from(source: SceneSource) -> Self {
        Self { source, options: Default::default(), light_field: Default::default() }
    }
}

impl SceneRequest {
    /// Reads the scene without a device.
    pub fn outline(&self) -> Result<SceneInfo> {
        Ok(match self.source.kind() {
            ContentKind::Shader => self.read_shader()?.1,
            ContentKind::LightField => self.read_light_field()?.1,
            _ => self.read_gltf(&LoadProgress::default())?.1,
        })
    }

    /// Reads and uploads the scene, and prints its warnings.
    pub fn load(&self, gpu: &Gpu, progress: &LoadProgress) -> Result<(Content, SceneInfo)> {
        let (content, outline) = match self.source.kind() {
            ContentKind::Shader => self.load_shader(gpu)?,
            ContentKind::LightField => self.load_light_field(gpu, progress)?,
            _ => self.load_gltf(gpu, progress)?,
        };
        for warning in &outline.warnings {
            note!("warning: {}: {warning}", outline.name);
        }
        Ok((content, outline))
    }

    /// An outline with nothing in it but its bounds.
    fn bare_outline(&self, bounds: Bounds) -> SceneInfo {
        SceneInfo {
            request: self.clone(),
            kind: self.source.kind(),
            name: self.source.to_string(),
            counts: SceneCounts::default(),
            origin: DVec3::ZERO,
            bounds,
            cameras: Vec::new(),
            scene_names: Vec::new(),
            variants: Vec::new(),
            animation: None,
            warnings: Vec::new(),
            files: self.source.path().map(Path::to_owned).into_iter().collect(),
            light_field: None,
        }
    }
}

/// The image at `path`, or the built-in sky.
pub fn load_environment(gpu: &Gpu, path: Option<&Path>) -> Result<Environment> {
    Ok(match path {
        Some(path) => Environment::load(gpu, path)?,
        None => Environment::sky(gpu),
    })
}
