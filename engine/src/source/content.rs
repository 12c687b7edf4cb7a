use super::light_field::SyntheticAperture;
use super::raster::Raster;
use super::shader::ShaderSource;
use super::trace::Tracer;
use super::{GpuLightField, GpuScene, GpuShader, Source};
use crate::error::RenderError;
use crate::gpu::Gpu;
use crate::settings::{Method, Settings, Show, Technique};

/// What a [`crate::Renderer`] draws. Clones share it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Content {
    /// Triangles, materials and lights.
    Scene(GpuScene),
    /// A function that gives the colour along a ray.
    Shader(GpuShader),
    /// A grid of views.
    LightField(GpuLightField),
}

/// Which variant a [`Content`] is. That decides the methods and the views that it can be drawn with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ContentKind {
    /// [`Content::Scene`].
    Scene,
    /// [`Content::Shader`].
    Shader,
    /// [`Content::LightField`].
    LightField,
}

impl From<GpuScene> for Content {
    fn from(scene: GpuScene) -> Self {
        Self::Scene(scene)
    }
}

impl From<GpuShader> for Content {
    fn from(shader: GpuShader) -> Self {
        Self::Shader(shader)
    }
}

impl From<GpuLightField> for Content {
    fn from(field: GpuLightField) -> Self {
        Self::LightField(field)
    }
}

impl Content {
    /// Which variant it is.
    pub fn kind(&self) -> ContentKind {
        match self {
            Self::Scene(_) => ContentKind::Scene,
            Self::Shader(_) => ContentKind::Shader,
            Self::LightField(_) => ContentKind::LightField,
        }
    }

    /// Blocks until the levels of detail that `settings` would draw it with are built.
    ///
    /// Without this call they are built in the background from the first frame on, and full meshes are drawn
    /// meanwhile. Call it first where frames must be reproducible or are timed.
    pub fn wait_for_lod(&self, settings: &Settings) {
        if let Self::Scene(scene) = self
            && settings.foveation.lod
            && settings.tracing.renderer == Technique::Raster
        {
            scene.0.wait_for_lod();
        }
    }

    /// `None` where there is only one way to draw it.
    pub(crate) fn technique(&self, settings: &Settings) -> Option<Technique> {
        matches!(self, Self::Scene(_)).then_some(settings.tracing.renderer)
    }

    pub(crate) fn source(&self, gpu: &Gpu, settings: &Settings) -> Result<Box<dyn Source>, RenderError> {
        Ok(match self {
            Self::Scene(scene) => match settings.tracing.renderer {
                Technique::Raster => Box::new(Raster::new(gpu, scene.clone())),
                Technique::Ray => Box::new(Tracer::new(gpu, scene.clone())?),
            },
            Self::Shader(shader) => Box::new(ShaderSource::new(gpu, shader.clone())),
            Self::LightField(field) => Box::new(SyntheticAperture::new(gpu, field.clone())),
        })
    }
}

impl ContentKind {
    /// Refuses a sparse method unless the ray tracer would draw it.
    pub fn check_method(self, method: Method, renderer: Technique) -> Result<(), RenderError> {
        let drawn_by = match (self, renderer) {
            _ if !method.is_sparse() => return Ok(()),
            (Self::Scene, Technique::Ray) => return Ok(()),
            (Self::Scene, Technique::Raster) => "the rasteriser",
            (Self::Shader, _) => "a shader",
            (Self::LightField, _) => "a light field",
        };
        Err(RenderError::Method { method, drawn_by })
    }

    /// Refuses a view of something that it does not have.
    pub fn check_show(self, show: Show) -> Result<(), RenderError> {
        let needs_surface = matches!(show, Show::Albedo | Show::Normal | Show::Material | Show::Triangles);
        let content = match self {
            Self::Shader if needs_surface => "a shader gives only colour and distance",
            Self::LightField if super::view_cameras::channel(show).is_some() => {
                "a light field holds only colours, and no surfaces"
            }
            _ => return Ok(()),
        };
        Err(RenderError::Show { show, content })
    }
}
