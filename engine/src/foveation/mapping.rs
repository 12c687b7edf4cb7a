//! The traits that a layout implements.
//!
//! [`Plan`] builds a frame's mapping from the settings and the gaze, and [`Mapping`] describes it: the buffer's size,
//! the texels to shade and the shader's parameters. The rest of the engine branches on a mapping's [`Feature`] flags
//! and never on which layout it is, so a new layout needs no changes there.

use foveal_shaders::constants::layouts_features as bits;
use foveal_shaders::layouts::SLOT_BYTES;

use super::{GeometryLayers, Jitter, Shape};
use crate::settings::Settings;
#[cfg(test)]
use crate::units::BufferPoint;
use crate::units::{Rect, ScreenPoint, Size};

/// What the passes may rely on, or must allow for. The shaders test the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum Feature {
    /// Texels and pixels are one and the same.
    Native = bits::NATIVE,
    /// The samples are finest at a centre that follows the gaze.
    Foveated = bits::FOVEATED,
    /// The first columns of the buffer hold a [`Disc`].
    NativeDisc = bits::NATIVE_DISC,
    /// The last row is followed by the first.
    WrappingRows = bits::WRAPPING_ROWS,
    /// The history gathers detail finer than a texel (temporal upsampling).
    Upsampled = bits::UPSAMPLED,
    /// The samples get Meng's Gaussians, and after them plain temporal anti-aliasing.
    Gaussians = bits::GAUSSIANS,
    /// The geometry layers are finer than the samples, so their depths can guide upsampling.
    FinerDepths = bits::FINER_DEPTHS,
}

/// The pixels round the centre that each have a sample of their own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Disc {
    /// The screen position of the buffer's first texel.
    pub origin: ScreenPoint,
    /// In pixels. Between the two radii the disc fades into the periphery.
    pub radius: f32,
    pub faded_radius: f32,
    /// How many of the buffer's columns belong to it.
    pub columns: u32,
}

/// What a layout gives its module under `shaders/wgsl/layouts/mappings/`.
pub(crate) struct ShaderInputs {
    /// From [`foveal_shaders::layouts`].
    pub module: u32,
    /// Below 256, and compiled in, so that the module can have a special case at no cost.
    pub variant: u32,
    pub parameters: [u8; SLOT_BYTES],
}

impl ShaderInputs {
    /// `parameters` mirrors the struct that the module declares.
    pub fn new<T: bytemuck::Pod>(module: u32, variant: u32, parameters: &T) -> Self {
        const { assert!(size_of::<T>() <= SLOT_BYTES) };
        let mut slot = [0; SLOT_BYTES];
        slot[..size_of::<T>()].copy_from_slice(bytemuck::bytes_of(parameters));
        Self { module, variant, parameters: slot }
    }
}

/// What a frame's layout is made from.
pub(super) struct PlanRequest<'a> {
    pub settings: &'a Settings,
    /// This view's, which in stereo differs between the eyes.
    pub sigma: f32,
    pub screen: Size,
    pub gaze: ScreenPoint,
}

impl PlanRequest<'_> {
    /// The screen's size over σ.
    pub fn reduced_size(&self) -> Size {
        let reduce = |length: u32| ((length as f32 / self.sigma).round() as u32).max(1);
        Size::new(reduce(self.screen.width), reduce(self.screen.height))
    }
}

pub(super) trait Plan: Sized {
    /// What it keeps for one view from frame to frame.
    type State: Default;

    /// `None` if these settings leave nothing to save, so that every pixel is shaded.
    fn plan(state: &mut Self::State, request: &PlanRequest) -> Option<Self>;
}

/// A mapping between the screen and a buffer of samples. The methods with a body are optional.
pub(crate) trait Mapping {
    fn buffer(&self) -> Size;

    fn features(&self) -> &'static [Feature];

    /// `None` only for the native layout, which needs no shader module.
    fn shader_inputs(&self) -> Option<ShaderInputs>;

    /// The shorter side in pixels of the texels from `radius` to `radius + step` pixels from the centre.
    fn texel_side(&self, radius: f32, step: f32) -> f32;

    /// The mapping in both directions on the CPU, against which a test checks the shader.
    #[cfg(test)]
    fn to_buffer(&self, point: ScreenPoint) -> BufferPoint;
    #[cfg(test)]
    fn to_screen(&self, texel: BufferPoint) -> ScreenPoint;

    /// With [`Feature::Foveated`], where the samples are finest.
    fn centre(&self) -> Option<ScreenPoint> {
        None
    }

    /// With [`Feature::NativeDisc`], that disc.
    fn disc(&self) -> Option<Disc> {
        None
    }

    /// Appends disjoint rectangles of the buffer that hold every texel that a pixel reads.
    fn cover(&self, strips: &mut Vec<Rect>) {
        strips.push(self.buffer().into());
    }

    /// Adapts the frame's jitter to this layout, for instance by zeroing an offset that it does not use.
    fn jitter(&self, jitter: Jitter) -> Jitter {
        jitter
    }

    /// For the history: the same mapping with `factor` times as many texels each way, if that is cheaper than pixels.
    fn refined(&self, _factor: f32) -> Option<Shape> {
        None
    }

    /// For a light field's outer views: the mapping with texels `ratio` times as large. A place on screen must be at
    /// the same fractions of both buffers, and the rows of both must wrap.
    fn coarser(&self, _ratio: f32) -> Option<Shape> {
        None
    }

    /// `None` to rasterise every pixel.
    fn geometry_layers(&self, _jitter: &Jitter) -> Option<GeometryLayers> {
        None
    }

    /// For a buffer whose size follows the gaze: whether `other` has the same settings.
    fn differs_only_by_gaze(&self, _other: &Shape) -> bool {
        false
    }
}
