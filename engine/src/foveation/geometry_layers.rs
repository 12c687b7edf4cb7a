//! The resolutions at which the visibility buffer is rasterised.
//!
//! Hardware rasterises only regular grids, so a layout asks for a base layer over the whole screen and, optionally, a
//! full-resolution inset round the gaze. A coarse base makes rasterising cheaper where the samples are sparse. The two
//! layers sit side by side in one atlas texture.

use glam::Vec2;

use super::Jitter;
use crate::units::{ScreenPoint, Size};

/// A regular grid of visibility texels, placed on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GeometryLayer {
    pub origin: ScreenPoint,
    /// In pixels.
    pub texel: Vec2,
    pub size: Size,
}

impl GeometryLayer {
    /// One texel for each pixel of a rectangle.
    pub(super) fn native(origin: Vec2, size: Size, jitter: &Jitter) -> Self {
        Self { origin: ScreenPoint(origin + jitter.pixel), texel: Vec2::ONE, size }
    }

    /// `size` texels over the whole screen, moved by `offset` texels.
    pub(super) fn coarse(screen: Size, size: Size, offset: Vec2) -> Self {
        let texel = screen.as_vec2() / size.as_vec2();
        Self { origin: ScreenPoint(offset * texel), texel, size }
    }
}

/// A layer over the whole screen, and perhaps a finer one over part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GeometryLayers {
    pub base: GeometryLayer,
    pub inset: Option<GeometryLayer>,
}

impl GeometryLayers {
    /// The size that holds the base with the inset to its right.
    pub fn atlas(&self) -> Size {
        let Size { width, height } = self.base.size;
        self.inset.map_or(self.base.size, |inset| Size::new(width + inset.size.width, height.max(inset.size.height)))
    }
}
