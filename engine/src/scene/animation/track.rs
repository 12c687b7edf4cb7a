//! The keyframes of one property in one clip, and the interpolation between them.
//!
//! The modes are glTF 2.0's: step, linear (spherical linear for rotations) and cubic Hermite spline. A time outside the
//! keys takes the nearest key's value.

use std::array;
use std::sync::Arc;

use glam::{DQuat, DVec3, DVec4};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::scene) enum Interpolation {
    Step,
    Linear,
    CubicSpline,
}

impl Interpolation {
    /// A spline's key is an in-tangent, a value and an out-tangent.
    pub fn elements_per_key(self) -> usize {
        if self == Self::CubicSpline { 3 } else { 1 }
    }
}

#[derive(Clone, Debug)]
pub(in crate::scene) struct Track {
    pub clip: usize,
    pub interpolation: Interpolation,
    /// Finite, never decreasing and never empty.
    pub times: Arc<[f32]>,
    /// Finite, with `width` numbers for each element of each key.
    pub values: Arc<[f32]>,
    pub width: usize,
}

impl Track {
    pub(super) fn sample(&self, time_s: f64) -> Sample<'_> {
        let next = self.times.partition_point(|&key_time| f64::from(key_time) <= time_s);
        if next == 0 || next == self.times.len() || self.interpolation == Interpolation::Step {
            return Sample { track: self, keys: [next.saturating_sub(1); 2], fraction: 0.0, span_s: 0.0 };
        }
        let start_s = f64::from(self.times[next - 1]);
        let span_s = f64::from(self.times[next]) - start_s;
        Sample { track: self, keys: [next - 1, next], fraction: (time_s - start_s) / span_s, span_s }
    }

    fn number(&self, key: usize, element: usize, component: usize) -> f64 {
        self.values[(key * self.interpolation.elements_per_key() + element) * self.width + component].into()
    }
}

/// A point between two of a track's keys.
pub(super) struct Sample<'a> {
    track: &'a Track,
    keys: [usize; 2],
    fraction: f64,
    span_s: f64,
}

impl Sample<'_> {
    pub fn components(&self) -> impl Iterator<Item = f64> {
        (0..self.track.width).map(|component| self.component(component))
    }

    pub fn vector(&self) -> DVec3 {
        array::from_fn(|component| self.component(component)).into()
    }

    /// `None` where the keys give a quaternion of no length.
    pub fn rotation(&self) -> Option<DQuat> {
        let unit = |components: [f64; 4]| DVec4::from(components).try_normalize().map(DQuat::from_vec4);
        if self.track.interpolation != Interpolation::Linear {
            return unit(array::from_fn(|component| self.component(component)));
        }
        let [from, to] = self.keys.map(|key| unit(array::from_fn(|component| self.track.number(key, 0, component))));
        Some(from?.slerp(to?, self.fraction).normalize())
    }

    fn component(&self, component: usize) -> f64 {
        let number = |key, element| self.track.number(key, element, component);
        let ([from, to], done, left) = (self.keys, self.fraction, 1.0 - self.fraction);
        if self.track.interpolation != Interpolation::CubicSpline {
            return number(from, 0) * left + number(to, 0) * done;
        }
        let eased = done * done * (3.0 - 2.0 * done);
        let bend = (number(from, 2) * left - number(to, 0) * done) * done * left * self.span_s;
        number(from, 1) * (1.0 - eased) + number(to, 1) * eased + bend
    }
}
