//! Each paper's rule for the threshold: the strongest level that goes unnoticed.
//!
//! [`rule`] states them. Meng's rules for pairs pick one of the levels tested and fit no psychometric function, so they
//! round down. Under `random`'s, one slip at a weak level caps that scene's threshold. If none of several levels
//! passes, the threshold is put one increment under the weakest and marked `at_limit`.

use std::collections::BTreeMap;

use serde::Serialize;

use super::level::{Level, Series};
use super::plan::{Plan, Protocol, Scale};
use super::session::staircase::Staircase;
use super::statistics::mean;
use super::trial::{Answer, Answered, Step};

/// Keeps a share that is exactly on a criterion from failing by rounding.
const SLACK: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Threshold {
    pub value: f64,
    /// Whether an end of the levels was reached, so that the true threshold may lie beyond.
    pub at_limit: bool,
}

/// The share judged identical that a level needs: Meng's 80% for same or different, and 90% for scores of 4 or 5.
pub fn needed_share(plan: &Plan) -> f64 {
    if plan.scale == Some(Scale::Rated) { 0.9 } else { 0.8 }
}

/// `None` for a protocol that has no threshold.
pub fn rule(plan: &Plan) -> Option<&'static str> {
    Some(match (plan.protocol, plan.scale == Some(Scale::Rated)) {
        (Protocol::Pair, false) => "the highest level judged the same in 80% of trials",
        (Protocol::Pair, true) => "the highest level scored 4 or 5 in 90% of trials",
        (Protocol::Random, true) => "the highest level up to which no mean score is under 4, averaged over scenes",
        (Protocol::Random, false) => "the highest level up to which each is 80% the same, averaged over scenes",
        (Protocol::Slider, _) => "the mean of the levels chosen",
        (Protocol::Staircase, _) => "the mean of four reversals, after the first",
        (Protocol::Rating, _) => return None,
    })
}

pub fn of_participant(plan: &Plan, answers: &[Answered], step: Step, series: Series) -> Option<Threshold> {
    if plan.protocol == Protocol::Pair {
        let tests: Vec<_> = answers.iter().filter(|answered| answered.counts_towards(step, series)).collect();
        let shares: Vec<_> = by_level(&tests).into_iter().map(|(level, answers)| (level, share(&answers))).collect();
        return highest_reaching(needed_share(plan), &shares, series);
    }
    average((0..plan.scenes.len()).map(|scene| in_scene(plan, answers, step, series, scene)))
}

pub fn in_scene(plan: &Plan, answers: &[Answered], step: Step, series: Series, scene: usize) -> Option<Threshold> {
    let is_wanted = |answered: &&Answered| answered.counts_towards(step, series) && answered.trial.scene == scene;
    let tests: Vec<_> = answers.iter().filter(is_wanted).collect();
    match plan.protocol {
        Protocol::Random => {
            let passes = |answers: &[Answer]| match mean(answers.iter().filter_map(|answer| answer.score())) {
                Some(score) => score >= 4.0,
                None => share(answers) + SLACK >= needed_share(plan),
            };
            let answers = by_level(&tests);
            let levels: Vec<_> = answers.keys().copied().collect();
            let last = answers.iter().take_while(|(_, answers)| passes(answers)).last().map(|(level, _)| *level);
            // The other eye is never given less than the dominant one.
            among(&levels, last.or(tests.first()?.trial.held), series)
        }
        Protocol::Slider => average(tests.iter().map(|answered| match answered.answer {
            Answer::Chosen(level) => {
                let levels = plan.levels_from(answered.trial.held);
                let is_weakest = step == Step::BothEyes && levels.first() == Some(&level);
                Some(Threshold { value: level.value(), at_limit: is_weakest || levels.last() == Some(&level) })
            }
            _ => None,
        })),
        Protocol::Staircase => average((0..plan.repeats).map(|repeat| {
            let climbed = tests.iter().copied().filter(|answered| answered.trial.repeat == repeat);
            let stairs = Staircase::after(&plan.levels, climbed);
            stairs.threshold().map(|value| Threshold { value, at_limit: stairs.has_met_limit })
        })),
        Protocol::Pair | Protocol::Rating => None,
    }
}

/// `shares` is in order of level.
pub fn highest_reaching(needed: f64, shares: &[(Level, f64)], series: Series) -> Option<Threshold> {
    let levels: Vec<_> = shares.iter().map(|(level, _)| *level).collect();
    among(&levels, shares.iter().rfind(|(_, share)| share + SLACK >= needed).map(|(level, _)| *level), series)
}

/// If no level `passed`, the threshold is put one increment under the weakest. A single level has no increment, and
/// then gives `None`.
fn among(levels: &[Level], passed: Option<Level>, series: Series) -> Option<Threshold> {
    let weakest = levels.first()?.value();
    let under = 2.0 * weakest - levels.get(1).or(passed.as_ref())?.value();
    let under = Level::near(under.max(f64::from(*series.method.strength_range().start())));
    let at_limit = passed.is_none() || passed.as_ref() == levels.last();
    Some(Threshold { value: passed.unwrap_or(under).value(), at_limit })
}

/// `None` if any is missing.
pub fn average(thresholds: impl Iterator<Item = Option<Threshold>>) -> Option<Threshold> {
    let thresholds: Vec<_> = thresholds.collect::<Option<_>>()?;
    let value = mean(thresholds.iter().map(|threshold| threshold.value))?;
    Some(Threshold { value: Level::near(value).value(), at_limit: thresholds.iter().any(|found| found.at_limit) })
}

fn by_level(tests: &[&Answered]) -> BTreeMap<Level, Vec<Answer>> {
    let mut answers = BTreeMap::<_, Vec<_>>::new();
    for (level, answer) in tests.iter().filter_map(|answered| Some((answered.trial.level?, answered.answer))) {
        answers.entry(level).or_default().push(answer);
    }
    answers
}

fn share(answers: &[Answer]) -> f64 {
    mean(answers.iter().filter_map(|answer| answer.is_identical()).map(f64::from)).unwrap_or(0.0)
}
