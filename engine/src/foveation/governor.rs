//! A feedback controller that holds a frame time by changing σ, as dynamic resolution scaling does with resolution.
//!
//! It takes the median time of a few frames. If that lies outside a dead band just below the target, it scales σ by the
//! square root of the ratio between that time and the middle of the band.

use std::time::Duration;

use crate::settings::{Method, Settings, ranges};

/// Frames judged together. Their median ignores a hitch, such as a shader being compiled.
const WINDOW: usize = 5;
/// The dead band: σ is left alone while a frame takes between this fraction of the target and all of it.
const REST: f32 = 0.82;
/// The fraction of the target that a correction aims for.
const AIM: f32 = 0.91;

/// Steers σ so that frames fit [`crate::Pacing::target_ms`].
///
/// Each step assumes that all of a frame's time falls as 1/σ². Some of it never does, so a step falls short of its aim
/// and never overshoots; with the band of rest, that keeps σ from oscillating.
///
/// ```
/// use std::time::Duration;
/// use foveal_engine::{Settings, SigmaGovernor};
///
/// let mut settings = Settings::default();
/// settings.pacing.target_ms = Some(10.0);
/// let mut governor = SigmaGovernor::default();
/// for _ in 0..30 {
///     let steered = governor.steer(&settings);
///     // Draw with `steered`, and report how long that took.
///     governor.observe(&steered, Duration::from_millis(20));
/// }
/// assert!(governor.steer(&settings).foveation.sigma > settings.foveation.sigma);
/// ```
#[derive(Clone, Debug, Default)]
pub struct SigmaGovernor {
    sigma: Option<f32>,
    times_ms: Vec<f32>,
}

impl SigmaGovernor {
    /// What to draw the next frame with. In stereo the dominant eye is steered and the other keeps its ratio to it.
    pub fn steer(&mut self, settings: &Settings) -> Settings {
        let Some((least, most)) = bounds(settings) else {
            *self = Self::default();
            return *settings;
        };
        let asked = leading_sigma(settings);
        let sigma = *self.sigma.insert(self.sigma.unwrap_or(asked).max(least).min(most));
        settings.with_sigmas(|own| {
            if own == asked { sigma } else { (own * sigma / asked).clamp(*ranges::SIGMA.start(), *ranges::SIGMA.end()) }
        })
    }

    /// Takes the time of a frame that was drawn with `drawn`. It may arrive some frames late.
    pub fn observe(&mut self, drawn: &Settings, time: Duration) {
        let (Some(target_ms), Some((least, most))) = (drawn.pacing.target_ms, bounds(drawn)) else { return };
        let Some(sigma) = self.sigma.filter(|sigma| *sigma == leading_sigma(drawn)) else { return };
        self.times_ms.push(time.as_secs_f32() * 1e3);
        if self.times_ms.len() == WINDOW {
            self.times_ms.sort_by(f32::total_cmp);
            let load = self.times_ms[WINDOW / 2] / target_ms;
            self.times_ms.clear();
            if !(REST..=1.0).contains(&load) {
                self.sigma = Some(((sigma * (load / AIM).sqrt() * 100.0).round() / 100.0).max(least).min(most));
            }
        }
    }
}

/// `None` when there is nothing to steer.
fn bounds(Settings { pacing, foveation, .. }: &Settings) -> Option<(f32, f32)> {
    (pacing.target_ms.is_some() && foveation.method != Method::Full && !foveation.method.is_sparse())
        .then_some((pacing.sigma_min, pacing.sigma_max))
}

fn leading_sigma(settings: &Settings) -> f32 {
    settings.strength(settings.stereo.enabled.then_some(settings.stereo.dominant_eye))
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use super::*;

    /// Each frame's σ, on a noisy device whose times arrive three frames late.
    fn sigmas(target_ms: f32, cost_ms: impl Fn(usize, f32) -> f32) -> Vec<f32> {
        let mut settings = Settings::default();
        (settings.pacing.target_ms, settings.pacing.sigma_min, settings.pacing.sigma_max) = (Some(target_ms), 1.2, 5.0);
        let (mut governor, mut in_flight, mut random) =
            (SigmaGovernor::default(), VecDeque::new(), fastrand::Rng::with_seed(1));
        let draw = |frame| {
            let drawn = governor.steer(&settings);
            let hitch = if frame % 37 == 0 { 20.0 } else { 1.0 };
            in_flight.push_back((drawn, cost_ms(frame, drawn.strength(None)) * (0.96 + 0.08 * random.f32()) * hitch));
            if let Some((drawn, time_ms)) = (in_flight.len() > 3).then(|| in_flight.pop_front()).flatten() {
                governor.observe(&drawn, Duration::from_secs_f32(time_ms / 1e3));
            }
            drawn.strength(None)
        };
        (0..600).map(draw).collect()
    }

    #[test]
    fn sigma_goes_one_way_to_the_target_and_stays_until_the_load_changes() {
        for fixed_ms in [0.0, 2.0, 6.0] {
            let cost_ms = |frame, sigma: f32| fixed_ms + if frame < 300 { 60.0 } else { 14.0 } / (sigma * sigma);
            let sigmas = sigmas(10.0, cost_ms);
            assert!(sigmas[..300].is_sorted() && sigmas[300..].is_sorted_by(|a, b| a >= b), "{sigmas:?}");
            for frame in [150, 299, 450, 599] {
                assert!((7.9..=10.2).contains(&cost_ms(frame, sigmas[frame])), "{} at frame {frame}", sigmas[frame]);
            }
        }
    }

    #[test]
    fn a_target_out_of_reach_leaves_sigma_at_its_bound() {
        assert_eq!(
            [0.1, 500.0].map(|target_ms| sigmas(target_ms, |_, sigma| 1.0 + 30.0 / (sigma * sigma))[599]),
            [5.0, 1.2]
        );
    }
}
