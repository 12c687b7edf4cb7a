//! Fits the `balanced` layout's disc and fall-off to a budget of W·H/σ² samples.
//!
//! The exponent is k = 1 − 1/√α, so α 1 is nearly log-polar and α 4 is a square root. The disc takes a fixed share of
//! the budget unless its radius is given. The size of the first peripheral texel is then solved so that a central gaze
//! uses the rest. If that would make texels finer than pixels, bisection widens the disc instead or, when the radius is
//! given, flattens the fall-off. The fit ignores the actual gaze, so the grid never rescales as the eye moves.

use std::f32::consts::{PI, TAU};

use glam::Vec2;

use super::Balanced;
use crate::foveation::mapping::Mapping;
use crate::units::{ScreenPoint, Size};

/// The share of the samples that goes to the disc, unless its radius is given.
const DISC_SHARE: f32 = 0.18;
/// The periphery keeps this share of the budget even when a given radius takes more than the rest.
const MIN_PERIPHERY_SHARE: f32 = 0.1;
/// The disc fades into the periphery between its radius and this multiple of it.
const FADE: f32 = 1.2;
/// In pixels. Round a smaller disc the fan would bend too much within one block of texels.
const MIN_RADIUS: f32 = 6.0;
/// k = 0 is the log-polar limit, which would put the fan's apex at infinity.
const MIN_EXPONENT: f32 = 0.05;
/// Leaves room for the count to wobble with the gaze, as the strips round to whole blocks.
const BUDGET_USED: f32 = 0.985;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct GridRequest {
    pub screen: Size,
    pub sigma: f32,
    pub alpha: f32,
    /// The native radius in pixels, if the user has set it.
    pub radius: Option<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Grid {
    pub screen: Size,
    /// Within it every pixel is its own sample.
    pub radius: f32,
    /// A peripheral texel's side at that radius, in pixels.
    pub first_texel: f32,
    /// k: texels grow as r^(1−k).
    pub exponent: f32,
    pub contents: Contents,
}

/// What a grid holds, which decides the margins that its readers need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Contents {
    Samples,
    History,
}

impl Contents {
    /// How far a reader's filter reaches along each axis, in texels: a bilinear tap with jitter, or Catmull-Rom.
    pub(super) fn tap_reach(self) -> f32 {
        match self {
            Self::Samples => 1.5,
            Self::History => 2.0,
        }
    }

    /// The pixels by which the disc may reach past the screen's edge.
    pub(super) fn border(self) -> f32 {
        match self {
            Self::Samples => 0.0,
            Self::History => self.tap_reach(),
        }
    }
}

impl Grid {
    /// `None` when the budget or the radius leaves nothing to foveate.
    pub fn fit(request: &GridRequest) -> Option<Self> {
        let half_diagonal = request.screen.as_vec2().length() / 2.0;
        if request.radius.unwrap_or(0.0).max(MIN_RADIUS) >= half_diagonal {
            return None;
        }
        let mut budget = BUDGET_USED * request.screen.area() as f32 / request.sigma.powi(2);
        let wanted = budget;
        let mut grid = Self::solve(request, budget);
        // The strips' margins are samples too, and the surest way to count them is to make the strips.
        for _ in 0..2 {
            budget = (budget + wanted - grid.central_samples()).max(wanted / 2.0);
            grid = Self::solve(request, budget);
        }
        let is_worthwhile = request.sigma > 1.0 && grid.central_samples() < request.screen.area() as f32;
        (is_worthwhile && grid.radius < half_diagonal).then_some(grid)
    }

    fn solve(request: &GridRequest, budget: f32) -> Self {
        let radius = request.radius.unwrap_or((DISC_SHARE * budget / PI).sqrt() / FADE).max(MIN_RADIUS);
        let exponent = (1.0 - 1.0 / request.alpha.sqrt()).max(MIN_EXPONENT);
        let finest = Self { screen: request.screen, radius, first_texel: 1.0, exponent, contents: Contents::Samples };
        let (disc, periphery) = finest.sample_counts();
        if disc + periphery >= budget {
            let left = (budget - disc).max(MIN_PERIPHERY_SHARE * budget);
            return Self { first_texel: (periphery / left).sqrt().max(1.0), ..finest };
        }

        // Texels finer than pixels would be wasted, so the rest buys a wider disc or, if that is set, a gentler fall-off.
        let widened = |share: f32| match request.radius {
            None => Self { radius: radius + share * request.screen.as_vec2().length() / 2.0, ..finest },
            Some(_) => Self { exponent: exponent + share * (0.95 - exponent), ..finest },
        };
        let halve = |(low, high): (f32, f32), _| {
            let (disc, periphery) = widened((low + high) / 2.0).sample_counts();
            if disc + periphery < budget { ((low + high) / 2.0, high) } else { (low, (low + high) / 2.0) }
        };
        widened((0..12).fold((0.0, 1.0), halve).0)
    }

    /// The areas of the disc and of the fan that are on screen when the gaze is central, in texels.
    fn sample_counts(&self) -> (f32, f32) {
        const SECTORS: u32 = 32;
        let sector = |index: u32| {
            let outward = Vec2::from_angle((index as f32 + 0.5) / SECTORS as f32 * TAU / 4.0);
            let edge = (self.screen.as_vec2() / 2.0 / outward).min_element();
            let fan = self.fan_radius(edge.max(self.radius)).powi(2) - self.fan_radius(self.radius).powi(2);
            Vec2::new(edge.min(self.faded_radius()).powi(2), fan * self.exponent)
        };
        ((0..SECTORS).map(sector).sum::<Vec2>() * PI / SECTORS as f32).into()
    }

    fn central_samples(self) -> f32 {
        let mut strips = Vec::new();
        Balanced::new(self, ScreenPoint(self.screen.as_vec2() / 2.0)).cover(&mut strips);
        strips.iter().map(|strip| strip.size.area() as f32).sum()
    }

    /// Where the disc has faded out.
    pub fn faded_radius(&self) -> f32 {
        match self.contents {
            Contents::Samples => self.radius * FADE,
            Contents::History => self.radius + self.contents.tap_reach() + 0.5,
        }
    }

    /// The grid of a history with `refinement` times as many texels each way, but none smaller than a pixel.
    ///
    /// Its disc contains this grid's disc and a filter's margin, so the history's fan reads only the samples' fan.
    pub fn refined(&self, refinement: f32) -> Self {
        let clear_of_disc = self.radius + 2.0 * Contents::History.tap_reach() * self.first_texel / refinement;
        let radius = self.radius_of_texel(refinement).max(self.faded_radius()).max(clear_of_disc);
        Self { radius, first_texel: self.texel_size(radius) / refinement, contents: Contents::History, ..*self }
    }

    /// A peripheral texel's side at this distance from the centre; both in pixels.
    pub fn texel_size(&self, radius: f32) -> f32 {
        self.first_texel * (radius / self.radius).powf(1.0 - self.exponent)
    }

    /// The inverse of [`Self::texel_size`].
    pub fn radius_of_texel(&self, texel: f32) -> f32 {
        self.radius * (texel / self.first_texel).powf((1.0 - self.exponent).recip())
    }

    /// The distance from the fan's apex, in texels, of what is `radius` pixels from the centre.
    pub fn fan_radius(&self, radius: f32) -> f32 {
        self.radius / (self.exponent * self.first_texel) * (radius / self.radius).powf(self.exponent)
    }

    pub fn screen_radius(&self, fan_radius: f32) -> f32 {
        self.radius * (fan_radius * self.exponent * self.first_texel / self.radius).powf(self.exponent.recip())
    }
}
