//! One question to a participant, and its answer.

use foveal_engine::{Eye, Method, Settings};
use serde::{Deserialize, Serialize};

use super::level::{Level, Series};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trial {
    pub task: Task,
    pub role: Role,
    /// Trials between two breaks share a number.
    pub block: u32,
    /// An index into the plan's scenes.
    pub scene: usize,
    pub series: Series,
    /// How many times this condition came before, from 0.
    pub repeat: u32,
    pub fixation: Fixation,
    /// The strength under test, or where an adjustment starts. With `None`, the test picture is the reference.
    pub level: Option<Level>,
    /// In the second step, the dominant eye's fixed level. The reference shows it to both eyes.
    pub held: Option<Level>,
    pub is_reference_first: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Task {
    /// The Miles test, which finds the dominant eye.
    Dominance,
    CheckLeftEye,
    CheckRightEye,
    /// The strongest level, shown so that the participant knows what to look for.
    Preview,
    SameDifferent,
    /// A pair, scored from 1 to 5.
    Score,
    Adjust,
    /// One picture: is anything wrong with it?
    Detect,
    /// One sequence, rated for freedom from artefacts and for confidence, as in Weier's study.
    Rate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    Setup,
    Practice,
    Test,
    /// A catch trial, which checks attention: there is no difference to see.
    Validation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Step {
    BothEyes,
    NonDominantEye,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Fixation {
    Fixed,
    Moving,
    Free,
}

/// One of a trial's two pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Reference,
    Test,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    Dominant(Eye),
    Saw(Mark),
    Seen,
    /// Also for a single picture in which nothing was noticed.
    Same,
    Different,
    /// From 1, a significant difference, to 5, identical.
    Score(u8),
    Chosen(Level),
    /// Each from -3, strongly disagree, to 3.
    Rating {
        is_clean: i8,
        is_sure: i8,
    },
}

/// What one open eye saw in the check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Own,
    Other,
    BothOrNeither,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Answered {
    pub trial: Trial,
    pub answer: Answer,
}

impl Trial {
    pub fn step(&self) -> Step {
        if self.held.is_some() { Step::NonDominantEye } else { Step::BothEyes }
    }

    /// What one of the pictures is drawn with.
    pub fn settings(&self, side: Side, base: &Settings) -> Settings {
        match (self.level.filter(|_| side == Side::Test).or(self.held), self.held) {
            (Some(level), held) => self.series.settings(base, held.unwrap_or(level), level),
            (None, _) => {
                let mut settings = *base;
                settings.foveation.method = Method::Full;
                settings
            }
        }
    }
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Test { Self::Reference } else { Self::Test }
    }
}

impl Answer {
    /// Meng counts a score of 4 or 5 as identical, and Weier any agreement as free of artefacts.
    pub fn is_identical(self) -> Option<bool> {
        match self {
            Self::Same => Some(true),
            Self::Different => Some(false),
            Self::Score(score) => Some(score >= 4),
            Self::Rating { is_clean, .. } => Some(is_clean > 0),
            _ => None,
        }
    }

    pub fn score(self) -> Option<f64> {
        match self {
            Self::Score(score) => Some(score.into()),
            Self::Rating { is_clean, .. } => Some(is_clean.into()),
            _ => None,
        }
    }
}

impl Answered {
    pub fn is_failed_validation(&self) -> bool {
        self.trial.role == Role::Validation && self.answer.is_identical() == Some(false)
    }

    pub fn counts_towards(&self, step: Step, series: Series) -> bool {
        self.trial.role == Role::Test && self.trial.step() == step && self.trial.series == series
    }
}

pub fn dominant_eye(answers: &[Answered]) -> Option<Eye> {
    answers.iter().find_map(|answered| if let Answer::Dominant(eye) = answered.answer { Some(eye) } else { None })
}

/// Why the step for the non-dominant eye is skipped, if the check has failed.
pub fn eye_check_fault(answers: &[Answered]) -> Option<&'static str> {
    let saw = |mark| answers.iter().filter(|answered| answered.answer == Answer::Saw(mark)).count();
    match (saw(Mark::Other), saw(Mark::BothOrNeither)) {
        (0, 0) => None,
        (2, _) => Some(
            "The step for the non-dominant eye was skipped, because each eye saw the other's mark. \
             Run it again with --swap-eyes; a study then needs another --out.",
        ),
        _ => Some(
            "The step for the non-dominant eye was skipped, because an eye did not see its own mark alone. \
             It needs a stereoscope, a headset or red-cyan glasses, and the --stereo-output that suits them.",
        ),
    }
}
