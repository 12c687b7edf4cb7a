//! The sampling pattern of the `poisson` method (Molenaar 2018, "Towards real-time ray tracing through foveated
//! rendering").
//!
//! It is a Poisson-disc point set whose spacing grows as contrast sensitivity falls with eccentricity (Geisler and
//! Perry 1998). The set is built once, on a canvas twice the screen's size each way, so that translating it to any gaze
//! on screen still covers the image.

mod neighbours;
mod scatter;
#[cfg(test)]
mod tests;

use std::f32::consts::PI;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use glam::Vec2;

use crate::units::Size;

/// Geisler and Perry's fit: the least contrast threshold, its growth with frequency, and the eccentricity in degrees
/// at which resolution has halved.
const MIN_THRESHOLD: f32 = 1.0 / 64.0;
const DECAY: f32 = 0.106;
const HALVING_ECCENTRICITY: f32 = 2.3;

/// All that a point set depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PointRequest {
    pub screen: Size,
    /// From the eye to the image, in pixels.
    pub viewing_distance: f32,
    /// Multiplies the eccentricity.
    pub scale: f32,
    /// How many of the nearest points each pixel is interpolated from.
    pub neighbours: u32,
}

impl PointRequest {
    pub fn canvas(&self) -> Size {
        Size::new(2 * self.screen.width, 2 * self.screen.height)
    }

    /// Equations 1 to 4: the least distance between points at a place on the canvas, in pixels.
    fn spacing_at(&self, position: Vec2) -> f32 {
        let eccentricity = (position.distance(self.screen.as_vec2()) / self.viewing_distance).atan().to_degrees();
        let cut_off =
            -HALVING_ECCENTRICITY * MIN_THRESHOLD.ln() / ((eccentricity * self.scale + HALVING_ECCENTRICITY) * DECAY);
        let nyquist = PI * self.viewing_distance / 360.0;
        nyquist / nyquist.min(cut_off) - (1.0 - PI.recip().sqrt())
    }
}

/// On the canvas, in pixels.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub(crate) struct Point {
    pub position: Vec2,
    pub spacing: f32,
    _end: f32,
}

pub(crate) struct PointSet {
    /// In Morton order.
    pub points: Vec<Point>,
    /// For each point in turn, as many of the others as `candidates_each`, nearest first.
    pub candidates: Vec<u32>,
    pub candidates_each: usize,
    /// For each pixel of the canvas: its nearest point, and a bit for each of that point's candidates that is among
    /// its other neighbours. At the paper's size that is a tenth of what a list for each pixel would take.
    pub pixels: Vec<[u32; 2]>,
}

/// Lets another thread watch a build, and call it off.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    thousandths: AtomicU32,
    is_cancelled: AtomicBool,
}

impl Progress {
    pub fn fraction(&self) -> f32 {
        self.thousandths.load(Ordering::Relaxed) as f32 / 1e3
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// `None` once it is cancelled.
    fn reach(&self, fraction: f32) -> Option<()> {
        self.thousandths.fetch_max((fraction * 1e3) as u32, Ordering::Relaxed);
        (!self.is_cancelled.load(Ordering::Relaxed)).then_some(())
    }
}

impl PointSet {
    /// The same request always gives the same set. `None` if it is cancelled.
    pub fn build(request: &PointRequest, progress: &Progress) -> Option<Self> {
        neighbours::link(scatter::throw_darts(request, progress)?, request, progress)
    }
}
