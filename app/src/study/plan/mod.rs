//! What a study shows and asks. Its defaults are the papers'.
//!
//! | Protocol | Levels of σ | Order | Repeats | Practice trials |
//! |---|---|---|---|---|
//! | `pair` | 1.2 to 2.4 by 0.2, at α 1 to 4 | Shuffled | 1 | 5 |
//! | `pair`, rated | 1.2 to 3 by 0.2 | Up and then down | 1 | 5 |
//! | `random` | 1.2 to 3 by 0.2 | Shuffled | 3 | 5 |
//! | `slider` | 1.2 to 3 by 0.1, or by 0.2 with two steps | Down from 3 | 3 | 1 |
//! | `staircase` | 1 to 3 by 0.1 | Up from 1, after a preview of 3 | 1 | 0 |
//! | `rating` | 1.4, 2, 3 and `full`, under each kind of fixation | Shuffled | 2 | 6 |
//!
//! The second step, for the non-dominant eye, is on in stereo for `random` and `slider`, and goes up to 4 by 0.2. For
//! the sparse methods the levels start at 0.4, the staircase's still at 1. Their `rating` levels are 0.667, 1 and 2,
//! which give the radii of Weier's large, medium and small regions, with the same peripheral sampling rate for all.
//!
//! The method, α and scene are the command line's. The demo's three cameras count as three scenes, of which `staircase`
//! uses the first. Except in `rating`, fixation is fixed and the camera sways only with `--move`; a tracker makes
//! `staircase`'s fixation free.

mod file;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use foveal_engine::{Method, Settings, ranges};
use serde::{Deserialize, Serialize};

use super::level::{Level, Series};
use super::trial::{Fixation, Task};
pub use file::PlanOverrides;

/// More than anyone could sit through, and few enough to keep in memory.
const MAX_TRIALS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Protocol {
    /// Pairs judged same or different, or scored 1-5 as the strength rises and falls
    Pair,
    /// Pairs scored 1-5, at fixed strengths in a shuffled order
    Random,
    /// The participant adjusts the strength against a reference
    Slider,
    /// The strength rises until it is noticed, and falls until it is not
    Staircase,
    /// Sequences rated for artefacts, with a fixed, a moving and a free gaze
    Rating,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scale {
    /// Same or different
    SameDifferent,
    /// From 1, a significant difference, to 5, identical
    Rated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Order {
    Shuffled,
    UpDown,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scene {
    pub name: String,
    /// `None` is the command line's scene.
    pub file: Option<String>,
    /// `None` leaves it to the command line.
    pub camera: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub protocol: Protocol,
    /// For the protocols that show pairs.
    #[serde(rename = "answers")]
    pub scale: Option<Scale>,
    pub order: Order,
    /// Whether a second step finds the non-dominant eye's threshold.
    pub per_eye: bool,
    pub scenes: Vec<Scene>,
    pub series: Vec<Series>,
    /// In rising order, as are `levels_non_dominant`.
    pub levels: Vec<Level>,
    pub levels_non_dominant: Vec<Level>,
    pub repeats: u32,
    pub fixations: Vec<Fixation>,
    #[serde(rename = "move")]
    pub sways: bool,
    pub practice: u32,
    pub validation_share: f64,
    pub most_failures: usize,
    pub stimulus_s: f64,
    pub blank_s: f64,
    pub rest_s: f64,
    /// `None` is the rate that the slowest condition can keep.
    pub frame_rate: Option<f64>,
}

impl Plan {
    /// Fills in the papers' values wherever `choices` has none. `usual_scenes` must not be empty.
    pub fn new(
        protocol: Protocol,
        choices: PlanOverrides,
        settings: &Settings,
        usual_scenes: &[Scene],
    ) -> Result<Self> {
        use Protocol::{Pair, Random, Rating, Slider, Staircase};
        choices.check(protocol, settings)?;
        let usual_scale = if protocol == Pair { Scale::SameDifferent } else { Scale::Rated };
        let scale = matches!(protocol, Pair | Random).then(|| choices.scale.unwrap_or(usual_scale));
        let is_kernel_study = protocol == Pair && scale == Some(Scale::SameDifferent);
        let per_eye = choices.per_eye.unwrap_or(settings.stereo.enabled && matches!(protocol, Random | Slider));

        let methods = choices.methods.unwrap_or(vec![settings.foveation.method]);
        let usual_alphas =
            if is_kernel_study { Level::steps(1.0, 4.0, 1.0) } else { vec![Level::near(settings.foveation.alpha)] };
        let alphas = choices.alphas.unwrap_or(usual_alphas);
        let series_of = |&method: &Method| match Series::takes_alpha(method, settings) {
            true => alphas.iter().map(|alpha| Series { method, alpha: Some(*alpha) }).collect(),
            false => vec![Series { method, alpha: None }],
        };
        // A sparse method's scale of 1 is its paper's choice and may already be noticeable, so its levels start lower.
        let is_sparse = methods.iter().all(|method| method.is_sparse());
        let weakest = if is_sparse { 0.4 } else { 1.2 };
        let usual_levels = match protocol {
            Pair if is_kernel_study => Level::steps(weakest, 2.4, 0.2),
            Slider if !per_eye => Level::steps(weakest, 3.0, 0.1),
            Pair | Random | Slider => Level::steps(weakest, 3.0, 0.2),
            Staircase => Level::steps(1.0, 3.0, 0.1),
            // The radii of Weier's large, medium and small regions.
            Rating if is_sparse => [2.0 / 3.0, 1.0, 2.0].map(Level::near).into(),
            Rating => [1.4, 2.0, 3.0].map(Level::near).into(),
        };
        let levels = choices.levels.unwrap_or(usual_levels);
        let usual_second_levels = || Level::steps(weakest, 4.0, 0.2);

        let plan = Self {
            protocol,
            scale,
            order: choices.order.unwrap_or(if protocol == Pair && !is_kernel_study {
                Order::UpDown
            } else {
                Order::Shuffled
            }),
            per_eye,
            scenes: choices
                .scenes
                .unwrap_or_else(|| if protocol == Staircase { &usual_scenes[..1] } else { usual_scenes }.to_vec()),
            series: methods.iter().flat_map(series_of).collect(),
            levels,
            levels_non_dominant: choices
                .levels_non_dominant
                .or_else(|| per_eye.then(usual_second_levels))
                .unwrap_or_default(),
            repeats: choices.repeats.unwrap_or(match protocol {
                Pair | Staircase => 1,
                Rating => 2,
                Random | Slider => 3,
            }),
            fixations: choices.fixations.unwrap_or(match protocol {
                Rating => vec![Fixation::Fixed, Fixation::Moving, Fixation::Free],
                _ => vec![Fixation::Fixed],
            }),
            sways: choices.sways.unwrap_or(protocol == Rating),
            practice: choices.practice.unwrap_or(match protocol {
                Pair | Random => 5,
                Slider => 1,
                Staircase => 0,
                Rating => 6,
            }),
            validation_share: choices.validation_share.unwrap_or(if matches!(protocol, Slider | Rating) {
                0.0
            } else {
                0.3
            }),
            most_failures: choices.most_failures.unwrap_or(5),
            stimulus_s: choices.stimulus_s.unwrap_or(if protocol == Rating { 8.0 } else { 2.5 }),
            blank_s: choices.blank_s.unwrap_or(0.75),
            rest_s: choices.rest_s.unwrap_or(30.0),
            frame_rate: choices.frame_rate,
        };
        plan.check()?;
        Ok(plan)
    }

    fn check(&self) -> Result<()> {
        for Series { method, alpha } in &self.series {
            ensure!(*method != Method::Full, "full is the reference, so choose another method to test");
            let strengths = self.levels.iter().chain(&self.levels_non_dominant);
            let strengths = strengths.map(|level| (method.strength_name(), level, method.strength_range()));
            for (name, level, range) in strengths.chain(alpha.iter().map(|alpha| ("α", alpha, ranges::ALPHA))) {
                let (least, most) = (range.start(), range.end());
                ensure!(level.is_in(&range), "{method}'s {name} must be from {least} to {most}, not {level}");
            }
        }
        let is_walked = matches!(self.protocol, Protocol::Slider | Protocol::Staircase);
        ensure!(!is_walked || self.levels.len() > 1, "this protocol needs at least two levels");
        ensure!(
            !self.per_eye || self.levels_non_dominant.last() >= self.levels.last(),
            "levels_non_dominant must reach at least as high as levels"
        );
        let levels = self.levels.len() + self.levels_non_dominant.len();
        let factors = [self.scenes.len(), self.series.len(), levels, self.fixations.len(), self.repeats as usize];
        let trials = factors.into_iter().fold(1, usize::saturating_mul);
        ensure!(trials <= MAX_TRIALS, "this makes {trials} trials, and a session can have {MAX_TRIALS}");
        Ok(())
    }

    pub fn task(&self) -> Task {
        match (self.protocol, self.scale) {
            (Protocol::Slider, _) => Task::Adjust,
            (Protocol::Staircase, _) => Task::Detect,
            (Protocol::Rating, _) => Task::Rate,
            (_, Some(Scale::SameDifferent)) => Task::SameDifferent,
            _ => Task::Score,
        }
    }

    /// The first step's levels, or the second's when the dominant eye is `held` at a strength.
    pub fn levels_from(&self, held: Option<Level>) -> Vec<Level> {
        let Some(held) = held else { return self.levels.clone() };
        [held].into_iter().chain(self.levels_non_dominant.iter().copied().filter(|level| *level > held)).collect()
    }
}
