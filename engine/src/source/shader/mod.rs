//! A user's WGSL function as the source of colour: a ray marcher, or a host's own shading.

mod check;
mod error;
mod header;
mod link;
mod pass;
#[cfg(test)]
mod tests;
mod tokens;

use std::path::Path;

use crate::scene::{Bounds, NamedCamera};
pub use error::ShaderError;
use error::{Place, Text};
use header::Header;
pub use pass::GpuShader;
pub(super) use pass::ShaderSource;

/// Valid WGSL that defines `fn foveal_main(ray: FovealRay) -> FovealHit`, which gives the colour along a ray.
///
/// ```wgsl
/// struct FovealRay {
///     origin: vec3f,
///     direction: vec3f, // of length 1
///     width: f32,       // the sample is width + spread × distance across
///     spread: f32,
///     time: f32,        // the playhead's seconds
///     screen: vec2f,    // fractions of the image from its top left
/// }
/// struct FovealHit {
///     radiance: vec3f,  // linear, before exposure and tone mapping
///     distance: f32,    // along the ray, or FOVEAL_MISS
/// }
/// ```
///
/// [`GpuShader`] takes it to the device.
///
/// ```
/// use foveal_engine::Shader;
///
/// let sky = "fn foveal_main(ray: FovealRay) -> FovealHit { return FovealHit(abs(ray.direction), FOVEAL_MISS); }";
/// assert!(Shader::from_wgsl("sky.wgsl", sky).is_ok());
///
/// let error = Shader::from_wgsl("sky.wgsl", &sky.replace("abs", "ab")).unwrap_err();
/// assert!(error.to_string().starts_with("sky.wgsl:1:"));
/// ```
#[derive(Clone, Debug)]
pub struct Shader {
    text: Text,
    header: Header,
    /// With the pass that calls it.
    linked: String,
    /// Where the first resource that a host must supply is declared.
    first_binding: Option<Place>,
}

impl Shader {
    /// Reads and checks a `.wgsl` file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, ShaderError> {
        let name = path.as_ref().display().to_string();
        let bytes = std::fs::read(path).map_err(|error| ShaderError::new(&name, format!("cannot be read: {error}")))?;
        Self::from_wgsl(&name, &decode(&bytes))
    }

    /// Checks `wgsl`. Messages call it `name`.
    pub fn from_wgsl(name: &str, wgsl: &str) -> Result<Self, ShaderError> {
        let wgsl = wgsl.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let text = Text { name: name.to_owned(), wgsl };
        let header = Header::read(&text)?;
        let first_binding = check::check(&text)?;
        Ok(Self { first_binding, linked: link::link(&text)?, header, text })
    }

    /// The box that the file says its scene fills.
    pub fn bounds(&self) -> Bounds {
        self.header.bounds
    }

    /// The camera that the file states, or else one that sees all of [`Shader::bounds`].
    pub fn camera(&self) -> NamedCamera {
        NamedCamera { name: "default".into(), camera: self.header.camera }
    }

    /// The whole module that goes to the device.
    pub(crate) fn linked(&self) -> &str {
        &self.linked
    }

    /// Whether it reads the ray's time.
    pub(crate) fn is_animated(&self) -> bool {
        tokens::reads_member(&self.text.wgsl, "time")
    }
}

/// A byte that is not UTF-8 does no harm in a comment, and is reported with its line anywhere else.
fn decode(bytes: &[u8]) -> String {
    let unit = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}
