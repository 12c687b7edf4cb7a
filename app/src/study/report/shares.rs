//! The proportion of trials judged identical, for each level, method and α.
//!
//! One participant's standard error is binomial. A group's is taken over its participants' proportions.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::study::level::{Level, Series};
use crate::study::statistics::{mean, standard_error};
use crate::study::store::Saved;
use crate::study::trial::{Answer, Answered, Fixation, Role, Step};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Condition {
    pub step: Step,
    #[serde(flatten)]
    pub series: Series,
    pub fixation: Fixation,
    /// `None` is the rating test's control, `full`.
    pub level: Option<Level>,
}

#[derive(Serialize)]
pub struct Share {
    #[serde(flatten)]
    pub condition: Condition,
    pub participants: usize,
    pub trials: usize,
    pub identical: f64,
    pub standard_error: Option<f64>,
    pub mean_score: Option<f64>,
    pub score_standard_error: Option<f64>,
}

/// A level chosen on the slider counts as accepting each level up to it, as in Meng's histogram.
pub fn of_participant(saved: &Saved) -> Vec<Share> {
    let mut judged = BTreeMap::<Condition, Vec<Answer>>::new();
    for Answered { trial, answer } in saved.answers().into_iter().filter(|answered| answered.trial.role == Role::Test) {
        let mut add = |level, answer| {
            let condition = Condition { step: trial.step(), series: trial.series, fixation: trial.fixation, level };
            judged.entry(condition).or_default().push(answer);
        };
        // The second step starts at the participant's own threshold, which is the reference and no shared level.
        let is_shared = |level: Option<Level>| trial.held.is_none() || level != trial.held;
        match answer {
            Answer::Chosen(chosen) => {
                for level in
                    saved.record.plan.levels_from(trial.held).into_iter().filter(|level| is_shared(Some(*level)))
                {
                    add(Some(level), if level <= chosen { Answer::Same } else { Answer::Different });
                }
            }
            _ if is_shared(trial.level) => add(trial.level, answer),
            _ => {}
        }
    }
    let share = |(condition, answers): (Condition, Vec<Answer>)| {
        let identical = mean(answers.iter().filter_map(|answer| answer.is_identical()).map(f64::from))?;
        let scores: Vec<_> = answers.iter().filter_map(|answer| answer.score()).collect();
        Some(Share {
            condition,
            participants: 1,
            trials: answers.len(),
            identical,
            standard_error: Some((identical * (1.0 - identical) / answers.len() as f64).sqrt()),
            mean_score: mean(scores.iter().copied()),
            score_standard_error: standard_error(&scores),
        })
    };
    judged.into_iter().filter_map(share).collect()
}

/// One person's trials are not independent of each other, so means and errors are taken over participants.
pub fn pooled<'a>(shares: impl Iterator<Item = &'a Share>) -> Vec<Share> {
    let mut groups = BTreeMap::<Condition, Vec<&Share>>::new();
    shares.for_each(|share| groups.entry(share.condition).or_default().push(share));
    let pool = |(condition, shares): (Condition, Vec<&Share>)| {
        if let [only] = shares[..] {
            return Some(Share { ..*only });
        }
        let identical: Vec<_> = shares.iter().map(|share| share.identical).collect();
        let scores: Vec<_> = shares.iter().filter_map(|share| share.mean_score).collect();
        Some(Share {
            condition,
            participants: shares.len(),
            trials: shares.iter().map(|share| share.trials).sum(),
            standard_error: standard_error(&identical),
            identical: mean(identical)?,
            score_standard_error: standard_error(&scores),
            mean_score: mean(scores),
        })
    };
    groups.into_iter().filter_map(pool).collect()
}
