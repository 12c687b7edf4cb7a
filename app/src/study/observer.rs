//! A simulated observer, for checking a plan and its analysis. It sees no picture, only the levels.
//!
//! It notices a level that exceeds its criterion, which is drawn afresh for each look from a normal distribution. That
//! gives a cumulative Gaussian psychometric function, placed so that a level at the threshold passes 84% of looks. It
//! also has a lapse rate: a share of its answers are random. `--simulate` uses a standard deviation of 0.03 and 0.5%
//! lapses, and `--simulate random` always guesses.
//!
//! In the recovery test (`tests.rs`), the careless observer has a deviation of 0.1 and 2% lapses. Each seed draws its
//! own threshold from 1.4 to 2.4, and 0.2 to 1.2 more for the non-dominant eye.

use std::fmt;
use std::str::FromStr;

use fastrand::Rng;
use foveal_engine::Eye;
use statrs::distribution::{ContinuousCDF, Normal};

use super::level::Level;
use super::plan::Plan;
use super::trial::{Answer, Mark, Task, Trial};

/// The rise in strength that lowers a score by one point.
const STRENGTH_A_POINT: f64 = 0.2;

/// The value of `--simulate`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SimulatedThresholds {
    Thresholds { dominant: Level, non_dominant: Option<Level> },
    Guesses,
}

#[derive(Clone, Copy, Debug)]
pub struct ObserverNoise {
    /// The standard deviation of its criterion from look to look, in units of strength.
    pub noise: f64,
    /// The lapse rate: the share of its answers that are random.
    pub lapses: f64,
}

impl ObserverNoise {
    pub const CAREFUL: Self = Self { noise: 0.03, lapses: 0.005 };
}

pub struct Observer {
    pub sight: SimulatedThresholds,
    pub dominant_eye: Eye,
    pub habits: ObserverNoise,
    pub seed: u64,
}

impl Observer {
    /// The trial's `number` seeds the answer, so that a resumed session answers as an uninterrupted one does.
    pub fn answer(&self, plan: &Plan, trial: &Trial, number: usize) -> Answer {
        let mut random = Rng::with_seed(Rng::with_seed(!self.seed).u64(..).wrapping_add(number as u64)).fork();
        let (is_lapse, levels) = (random.f64() < self.habits.lapses, plan.levels_from(trial.held));
        let threshold = match (self.sight, trial.task) {
            (_, Task::Dominance) => return Answer::Dominant(self.dominant_eye),
            (_, Task::CheckLeftEye | Task::CheckRightEye) => return Answer::Saw(Mark::Own),
            (_, Task::Preview) => return Answer::Seen,
            (SimulatedThresholds::Thresholds { dominant, non_dominant }, _) if !is_lapse => {
                trial.held.and(non_dominant).unwrap_or(dominant)
            }
            _ => return guess(trial.task, &levels, &mut random),
        };
        let mut points_lost = |level: Option<Level>| {
            level.filter(|level| Some(*level) != trial.held).map_or(0, |level| self.look(level, threshold, &mut random))
        };
        match trial.task {
            Task::Score => Answer::Score(5 - points_lost(trial.level)),
            Task::Rate => {
                let is_clean = [3_i8, 1, -1, -2, -3][usize::from(points_lost(trial.level))];
                Answer::Rating { is_clean, is_sure: is_clean.abs() }
            }
            Task::Adjust => {
                let is_same = |level: &&Level| points_lost(Some(**level)) < 2;
                let chosen = if trial.held.is_some() {
                    levels.iter().take_while(is_same).last()
                } else {
                    levels.iter().rfind(is_same)
                };
                Answer::Chosen(*chosen.unwrap_or(&levels[0]))
            }
            _ if points_lost(trial.level) < 2 => Answer::Same,
            _ => Answer::Different,
        }
    }

    /// How visible the difference is, from 0 to 4. Under 2 it goes unnoticed.
    fn look(&self, level: Level, threshold: Level, random: &mut Rng) -> u8 {
        // The criterion is centred one deviation up, so a level right at the threshold passes 84% of looks.
        let criterion = threshold.value() + self.habits.noise * (1.0 + Normal::standard().inverse_cdf(random.f64()));
        ((level.value() - criterion) / STRENGTH_A_POINT + 2.0).clamp(0.0, 4.0) as u8
    }
}

fn guess(task: Task, levels: &[Level], random: &mut Rng) -> Answer {
    match task {
        Task::Score => Answer::Score(random.u8(1..=5)),
        Task::Rate => Answer::Rating { is_clean: random.i8(-3..=3), is_sure: random.i8(-3..=3) },
        Task::Adjust => Answer::Chosen(levels[random.usize(..levels.len())]),
        _ if random.bool() => Answer::Same,
        _ => Answer::Different,
    }
}

impl SimulatedThresholds {
    pub fn has_two_eyes(self) -> bool {
        matches!(self, Self::Thresholds { non_dominant: Some(_), .. })
    }
}

impl FromStr for SimulatedThresholds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let level = |part: &str| part.trim().parse::<f64>().ok().and_then(|value| Level::try_from(value).ok());
        match text.split('/').map(level).collect::<Vec<_>>()[..] {
            _ if text == "random" => Ok(Self::Guesses),
            [Some(dominant)] => Ok(Self::Thresholds { dominant, non_dominant: None }),
            [Some(dominant), Some(other)] if other >= dominant => {
                Ok(Self::Thresholds { dominant, non_dominant: Some(other) })
            }
            [Some(_), Some(_)] => Err("the non-dominant eye's threshold comes second, and cannot be the lower"),
            _ => Err("expected a threshold such as 1.8, one for each eye such as 2/3, or `random`"),
        }
    }
}

impl fmt::Display for SimulatedThresholds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Thresholds { dominant, non_dominant: Some(other) } => write!(f, "{dominant}/{other}"),
            Self::Thresholds { dominant, .. } => dominant.fmt(f),
            Self::Guesses => f.write_str("random"),
        }
    }
}
