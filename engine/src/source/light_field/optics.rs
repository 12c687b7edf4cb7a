//! The synthetic lens in one frame: its viewpoint, aperture and focus, and where the picture lies on screen.
//!
//! Focus is given as a disparity, in the files' pixels for each step between views. It can follow the gaze, with
//! exponential smoothing. Comparing two frames' lenses gives the motion vector for temporal anti-aliasing, and a bound
//! on the error that reprojecting by it leaves.

use glam::Vec2;

use super::aperture::Aperture;
use crate::light_field::LightField;
use crate::settings::Settings;
use crate::units::{ScreenPoint, Size};

/// The share of the way to the gaze's depth that the focus goes in a frame.
const FOCUS_PULL: f32 = 0.35;
/// Within this disparity of its target, the focus snaps to it.
const FOCUS_REACHED: f32 = 0.005;

/// Where the views lie on screen: as large as fits, in the middle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Framing {
    pub origin: Vec2,
    pub extent: Vec2,
    /// Screen pixels to one of the files'.
    pub scale: f32,
}

impl Framing {
    pub fn new(view: Size, screen: Size) -> Self {
        let scale = (screen.as_vec2() / view.as_vec2()).min_element();
        let extent = (view.as_vec2() * scale).round().max(Vec2::ONE);
        Self { origin: ((screen.as_vec2() - extent) / 2.0).floor(), extent, scale }
    }

    /// The nearest place in the picture, as fractions of it.
    pub fn fractions(&self, point: ScreenPoint) -> Vec2 {
        ((point.0 - self.origin) / self.extent).clamp(Vec2::ZERO, Vec2::ONE)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Optics {
    pub viewpoint: Vec2,
    pub aperture: Aperture,
    pub focus: f32,
}

impl Optics {
    pub fn new(field: &LightField, settings: &Settings, viewpoint: Vec2, focus: f32) -> Self {
        // If both eyes used every view, they would see the same image and no depth.
        let of_one_eye = || field.eye_aperture(settings.stereo.eye_distance);
        let radius = settings.light_field.aperture.or_else(|| settings.stereo.enabled.then(of_one_eye));
        Self { viewpoint, aperture: Aperture::new(field.grid(), viewpoint, radius), focus }
    }

    /// The motion vector from a point in focus to where it was in `last`, in the files' pixels.
    pub fn motion_since(&self, last: &Self) -> Vec2 {
        (self.viewpoint - last.viewpoint) * self.focus
    }

    /// A bound on the reprojection error that remains in any view after `motion_since`, in the files' pixels.
    pub fn drift_since(&self, last: &Self, field: &LightField) -> f32 {
        let range = field.disparity_range();
        let defocus = (self.focus - range.start()).abs().max((self.focus - range.end()).abs());
        (self.focus - last.focus).abs() * (self.aperture.width() + 1.0) / 2.0
            + defocus * self.aperture.distance(&last.aperture)
    }
}

/// The focus that a frame's views share. The first of them decides it, so that two eyes never disagree.
#[derive(Default)]
pub(super) struct Focus {
    last_frame: Option<f32>,
    this_frame: Option<f32>,
}

impl Focus {
    pub fn begin_frame(&mut self) {
        self.last_frame = self.this_frame.take();
    }

    pub fn decide(&mut self, field: &LightField, settings: &Settings, viewpoint: Vec2, gaze: Vec2) -> f32 {
        *self.this_frame.get_or_insert_with(|| {
            if !settings.light_field.focus_on_gaze {
                return settings.light_field.focus.unwrap_or(field.typical_disparity());
            }
            let wanted = field.disparity_at(gaze, viewpoint);
            let lagging = self.last_frame.filter(|last| (wanted - last).abs() > FOCUS_REACHED);
            lagging.map_or(wanted, |last| last + (wanted - last) * FOCUS_PULL)
        })
    }
}
