//! The values of a method's parameters, and the settings that they lead to.

use std::cmp::Ordering;
use std::fmt;
use std::ops::RangeInclusive;

use foveal_engine::{Choice, Method, Settings};
use serde::{Deserialize, Serialize};

/// A strength or an α, stored as whole thousandths so that levels still compare equal after being saved and read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(into = "f64", try_from = "f64")]
pub struct Level(u32);

impl Level {
    pub fn near(value: impl Into<f64>) -> Self {
        Self((value.into() * 1000.0).round() as u32)
    }

    pub fn value(self) -> f64 {
        f64::from(self.0) / 1000.0
    }

    pub fn steps(from: f64, to: f64, step: f64) -> Vec<Self> {
        (Self::near(from).0..=Self::near(to).0).step_by(Self::near(step).0.max(1) as usize).map(Self).collect()
    }

    pub fn is_in(self, range: &RangeInclusive<f32>) -> bool {
        range.contains(&(self.value() as f32))
    }
}

impl From<Level> for f64 {
    fn from(level: Level) -> Self {
        level.value()
    }
}

impl TryFrom<f64> for Level {
    type Error = String;

    fn try_from(value: f64) -> Result<Self, String> {
        let is_sane = (0.001..=100.0).contains(&value);
        is_sane.then(|| Self::near(value)).ok_or_else(|| format!("expected a number from 0.001 to 100, not {value}"))
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(f)
    }
}

/// The method and α, which stay fixed while the strength varies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Series {
    pub method: Method,
    /// `None` where α has no effect.
    pub alpha: Option<Level>,
}

impl Series {
    pub fn takes_alpha(method: Method, settings: &Settings) -> bool {
        crate::content::takes_alpha(method, settings.foveation.kernel)
    }

    /// `base` with this method and α, and each eye's strength. A single view takes `dominant`.
    pub fn settings(self, base: &Settings, dominant: Level, other: Level) -> Settings {
        let mut settings = *base;
        settings.foveation.method = self.method;
        settings.foveation.alpha = self.alpha.map_or(base.foveation.alpha, |alpha| alpha.value() as f32);
        for &eye in [None].iter().chain(base.eyes()) {
            let level = if eye.is_none_or(|eye| eye == base.stereo.dominant_eye) { dominant } else { other };
            settings.set_strength(eye, level.value() as f32);
        }
        settings
    }
}

impl Ord for Series {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.method.name(), self.alpha).cmp(&(other.method.name(), other.alpha))
    }
}

impl PartialOrd for Series {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.method.fmt(f)?;
        self.alpha.map_or(Ok(()), |alpha| write!(f, " α{alpha}"))
    }
}
