//! One view's layout for one frame: a mapping between the screen and the sample buffer, with its gaze and jitter.
//!
//! The layout also decides how the history is stored. Under `uniform` and `balanced` the history uses the samples' own
//! mapping, 1.5 times finer, so the cost of accumulating falls with σ. It has a texel for each pixel under `full`,
//! `kfr` and the sparse methods, and wherever that is cheaper: under `uniform` below σ 1.73, and under `balanced` when
//! the history's texture would exceed 1.5 times the screen.

use foveal_shaders::constants::layouts_features::{MODULE_SHIFT, VARIANT_SHIFT};
use glam::Vec2;

use super::layouts::Native;
use super::{Feature, GeometryLayer, GeometryLayers, Jitter, Shape};
use crate::units::{Rect, ScreenPoint, Size};

/// History texels for each sample, along each axis. Temporal upsampling recovers no finer detail than about this.
const HISTORY_REFINEMENT: f32 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    pub screen: Size,
    pub buffer: Size,
    pub gaze: ScreenPoint,
    pub shape: Shape,
    pub jitter: Jitter,
}

impl Layout {
    /// One sample for each pixel, with no jitter.
    pub fn native(screen: Size, gaze: ScreenPoint) -> Self {
        Self { screen, buffer: screen, gaze, shape: Native { screen }.into(), jitter: Jitter::default() }
    }

    pub(super) fn with_shape(self, shape: Shape) -> Self {
        Self { buffer: shape.buffer(), shape, ..self }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.shape.features().contains(&feature)
    }

    /// Whether the last row is followed by the first.
    pub fn wraps(&self) -> bool {
        self.has(Feature::WrappingRows)
    }

    /// Where the samples are finest, if they are foveated.
    pub fn centre(&self) -> Option<ScreenPoint> {
        self.shape.centre()
    }

    /// What is compiled into a pipeline: the features, and the shader module with its variant.
    pub fn shader_kind(&self) -> u32 {
        let features = self.shape.features().iter().fold(0, |bits, &feature| bits | feature as u32);
        let module = self.shape.shader_inputs().map(|it| it.module << MODULE_SHIFT | it.variant << VARIANT_SHIFT);
        features | module.unwrap_or(0)
    }

    /// Replaces `strips` with disjoint rectangles of the buffer that hold every texel worth shading.
    pub fn cover(&self, strips: &mut Vec<Rect>) {
        strips.clear();
        self.shape.cover(strips);
    }

    /// The layout of these samples' history, in textures with no side over `longest_side`.
    ///
    /// It is the samples' own layout made finer, so that accumulating shrinks with σ as shading does, or else native.
    /// Its gaze is where the samples are finest, even if its own texels are all alike.
    pub fn history(&self, longest_side: u32) -> Self {
        let native = Self::native(self.screen, self.centre().unwrap_or(self.gaze));
        let fits = |shape: &Shape| shape.buffer().width.max(shape.buffer().height) <= longest_side;
        self.shape.refined(HISTORY_REFINEMENT).filter(fits).map_or(native, |shape| native.with_shape(shape))
    }

    /// The same layout with texels `ratio` times as large and no jitter, if it has such a form.
    pub fn coarser(&self, ratio: f32) -> Option<Self> {
        Some(Self { jitter: Jitter::default(), ..self.with_shape(self.shape.coarser(ratio)?) })
    }

    pub fn geometry_layers(&self) -> GeometryLayers {
        let base = GeometryLayer::native(Vec2::ZERO, self.screen, &self.jitter);
        self.shape.geometry_layers(&self.jitter).unwrap_or(GeometryLayers { base, inset: None })
    }

    /// The bounding rectangle of the full-resolution disc and its fade. With no disc it is the whole screen.
    pub fn foveal_area(&self) -> Rect {
        let Some((disc, centre)) = self.shape.disc().zip(self.centre()) else { return self.screen.into() };
        let reach = disc.faded_radius + 1.0;
        let (start, end) = ((centre.0 - reach).max(Vec2::ZERO).floor(), (centre.0 + reach).min(self.screen.as_vec2()));
        Rect { x: start.x as u32, y: start.y as u32, size: Size::enclosing(end - start) }
    }

    /// Whether a strip of the buffer lies beyond a native disc.
    pub fn is_peripheral(&self, strip: Rect) -> bool {
        self.shape.disc().is_some_and(|disc| strip.x >= disc.columns)
    }

    /// A typical texel's side far from the gaze, in pixels.
    pub fn peripheral_texel(&self) -> f32 {
        self.shape.texel_side(self.screen.as_vec2().length() / 2.0, 1.0)
    }
}
