//! Chooses the significance tests for an experiment, and arranges their data into matched blocks.
//!
//! - Cochran's Q compares α and methods at each level. Trials are matched by participant, scene and repeat, so one
//!   person can count several times.
//! - Friedman's test compares levels, on each participant's mean scores or proportions.
//! - Paired t-tests, with Holm's adjustment, compare thresholds between the steps, methods and protocols, and ratings
//!   between levels and between fixations.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::experiment::{Experiment, ParticipantThreshold};
use super::shares::{Condition, Share};
use crate::study::level::Series;
use crate::study::plan::Protocol;
use crate::study::statistics::{self, Outcome, mean};
use crate::study::store::{Code, Saved};
use crate::study::trial::{Answered, Role, Step};
use crate::study::word;

const COCHRAN: &str = "Cochran's Q";
const FRIEDMAN: &str = "Friedman";
const PAIRED_T: &str = "paired t";

#[derive(Serialize)]
pub struct Test {
    pub test: &'static str,
    pub question: String,
    /// How many matched sets of figures it had.
    pub blocks: usize,
    /// `None` if there were too few, or no spread among them.
    pub outcome: Option<Outcome>,
    /// The p-value, adjusted by Holm's method over all pairwise comparisons of the same data.
    pub p_holm: Option<f64>,
}

/// For each treatment, a figure for each block.
type Figures<T, B> = BTreeMap<T, BTreeMap<B, f64>>;

pub fn within(experiment: &Experiment, sessions: &[&Saved]) -> Vec<Test> {
    let mut tests = Vec::new();
    if experiment.scale.is_some() {
        tests.extend(across_series(experiment, sessions));
    }
    let curves: BTreeSet<_> =
        experiment.shares.iter().map(|share| (share.condition.step, share.condition.series)).collect();
    for &(step, series) in &curves {
        let in_curve = |condition: Condition| (condition.step, condition.series) == (step, series);
        let by_level = scores(experiment, |condition| in_curve(condition).then_some(condition.level));
        if experiment.protocol == Protocol::Rating {
            let name = series.method.strength_name();
            let named = by_level.iter().map(|(level, figures)| {
                (level.map_or("full".into(), |level| format!("{name} {level}")), figures.clone())
            });
            tests.extend(pairwise(&format!("{series}, rating"), &named.collect()));
            let by_fixation = scores(experiment, |condition| in_curve(condition).then(|| word(condition.fixation)));
            tests.extend(pairwise(&format!("{series}, rating by fixation"), &by_fixation));
        }
        if experiment.scale.is_some() || experiment.protocol == Protocol::Rating {
            tests.push(across_levels(format!("{series}, {}: does the level matter?", word(step)), by_level));
        }
    }
    for series in curves.iter().map(|(_, series)| *series).collect::<BTreeSet<_>>() {
        let by_step = thresholds([experiment], |_, found| (found.series == series).then(|| word(found.step)));
        tests.extend(pairwise(&format!("{series}, threshold"), &by_step));
    }
    for step in [Step::BothEyes, Step::NonDominantEye] {
        // Different parameters' values cannot be compared.
        let names: BTreeSet<_> = curves.iter().map(|(_, series)| series.method.strength_name()).collect();
        for name in names {
            let is_wanted =
                |found: &ParticipantThreshold| found.step == step && found.series.method.strength_name() == name;
            let by_series = thresholds([experiment], |_, found| is_wanted(found).then(|| found.series.to_string()));
            tests.extend(pairwise(&format!("{}, threshold", word(step)), &by_series));
        }
    }
    tests
}

pub fn between_protocols(experiments: &[Experiment]) -> Vec<Test> {
    let pooled = experiments.iter().flat_map(|experiment| &experiment.thresholds);
    let kinds: BTreeSet<_> = pooled.map(|found| (found.step, found.series)).collect();
    let compare = |(step, series): (Step, Series)| {
        let by_protocol = thresholds(experiments, |experiment, found| {
            ((found.step, found.series) == (step, series)).then(|| experiment.name())
        });
        pairwise(&format!("{series}, {}, threshold", word(step)), &by_protocol)
    };
    kinds.into_iter().flat_map(compare).filter(|test| test.blocks > 0).collect()
}

/// Meng's Table 2.1: at each level, are the kernels or methods judged identical equally often?
fn across_series(experiment: &Experiment, sessions: &[&Saved]) -> Vec<Test> {
    let mut levels = BTreeMap::<_, Figures<_, _>>::new();
    let is_included =
        |saved: &&&Saved| experiment.included().any(|participant| participant.code == saved.record.participant);
    for saved in sessions.iter().filter(is_included) {
        for Answered { trial, answer } in saved.answers() {
            let is_counted = trial.role == Role::Test && trial.step() == Step::BothEyes;
            if let Some((level, is_identical)) = trial.level.zip(answer.is_identical()).filter(|_| is_counted) {
                let block = (&saved.record.participant, trial.scene, trial.repeat);
                levels.entry(level).or_default().entry(trial.series).or_default().insert(block, is_identical.into());
            }
        }
    }
    let test = |(level, figures)| {
        let as_answers = |block: Vec<f64>| block.into_iter().map(|figure| figure > 0.0).collect();
        let blocks: Vec<_> = complete_blocks(&figures).into_iter().map(as_answers).collect();
        let question = format!("At {level}: does α or the method matter?");
        Test { test: COCHRAN, question, blocks: blocks.len(), outcome: statistics::cochran_q(&blocks), p_holm: None }
    };
    levels.into_iter().filter(|(_, figures)| figures.len() > 1).map(test).collect()
}

/// Friedman's test across levels. Participants start the second step at different levels, so only the levels that the
/// most participants share are kept.
fn across_levels<T: Ord>(question: String, mut figures: Figures<T, &Code>) -> Test {
    let most = figures.values().map(BTreeMap::len).max().unwrap_or(0);
    figures.retain(|_, participants| participants.len() == most);
    let blocks = complete_blocks(&figures);
    Test { test: FRIEDMAN, question, blocks: blocks.len(), outcome: statistics::friedman(&blocks), p_holm: None }
}

fn complete_blocks<T, B: Ord>(figures: &Figures<T, B>) -> Vec<Vec<f64>> {
    let blocks = figures.values().next().into_iter().flat_map(BTreeMap::keys);
    blocks.filter_map(|block| figures.values().map(|treatment| treatment.get(block).copied()).collect()).collect()
}

fn pairwise(subject: &str, figures: &Figures<String, &Code>) -> Vec<Test> {
    let mut tests = Vec::new();
    for (index, (first_name, first)) in figures.iter().enumerate() {
        for (second_name, second) in figures.iter().skip(index + 1) {
            let pairs: Vec<_> = second.iter().filter_map(|(code, figure)| Some((*figure, *first.get(code)?))).collect();
            let question = format!("{subject}: {second_name} minus {first_name}");
            tests.push(Test {
                test: PAIRED_T,
                question,
                blocks: pairs.len(),
                outcome: statistics::paired_t(&pairs),
                p_holm: None,
            });
        }
    }
    let family: Vec<_> = tests.iter().filter_map(|test| Some(test.outcome?.p)).collect();
    tests.iter_mut().for_each(|test| test.p_holm = test.outcome.map(|outcome| statistics::holm(outcome.p, &family)));
    tests
}

/// Each participant's mean score, or share judged identical, in the conditions that `treatment` puts together.
fn scores<T: Ord>(experiment: &Experiment, treatment: impl Fn(Condition) -> Option<T>) -> Figures<T, &Code> {
    let mut figures = Figures::new();
    for participant in experiment.included() {
        let mut groups = BTreeMap::<T, Vec<f64>>::new();
        for Share { condition, mean_score, identical, .. } in &participant.shares {
            if let Some(treatment) = treatment(*condition) {
                groups.entry(treatment).or_default().push(mean_score.unwrap_or(*identical));
            }
        }
        for (treatment, scores) in groups {
            figures.entry(treatment).or_default().extend(mean(scores).map(|score| (&participant.code, score)));
        }
    }
    figures
}

fn thresholds<'a>(
    experiments: impl IntoIterator<Item = &'a Experiment>,
    treatment: impl Fn(&Experiment, &ParticipantThreshold) -> Option<String>,
) -> Figures<String, &'a Code> {
    let mut figures = Figures::new();
    for experiment in experiments {
        for participant in experiment.included() {
            for (name, found) in
                participant.thresholds.iter().filter_map(|found| Some((treatment(experiment, found)?, found)))
            {
                figures.entry(name).or_default().insert(&participant.code, found.threshold.value);
            }
        }
    }
    figures
}
