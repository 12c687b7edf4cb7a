//! The report as a self-contained HTML page.

use maud::{Markup, html};

use super::chart::{self, Measure};
use super::experiment::{Experiment, Participant};
use super::shares::Share;
use super::significance::Test;
use super::{Report, SIMULATED};
use crate::report::page::document;
use crate::study::plan::{Protocol, Scale};
use crate::study::threshold::{Threshold, needed_share};
use crate::study::trial::Step;
use crate::study::word;

pub fn render(report: &Report) -> String {
    let mark = if report.simulated { " (simulated)" } else { "" };
    let title = format!("Foveal study{mark}");
    let body = html! {
        h1 { (title) }
        @if report.simulated { p.banner { (SIMULATED) } }
        @if let Some(headline) = report.headline() { p { b { (headline) } } }
        p {
            "Bars and ± are one standard error: over participants where there are several, and else over trials. "
            "A score of 4 or 5 counts as identical, as does any agreement that a sequence was free of artefacts. "
            "† marks a threshold that met an end of the levels, so the true one may lie beyond."
        }
        @for experiment in &report.experiments { (section(experiment, mark)) }
        @if !report.tests.is_empty() {
            h2 { "Between protocols" (mark) }
            (tests(&report.tests))
        }
    };
    document(&title, body)
}

pub fn threshold(Threshold { value, at_limit }: Threshold, error: Option<f64>) -> String {
    format!("{}{}", with_error(Some(value), error, 2), if at_limit { " †" } else { "" })
}

fn with_error(value: Option<f64>, error: Option<f64>, decimals: usize) -> String {
    let error = error.map(|error| format!(" ± {error:.decimals$}")).unwrap_or_default();
    value.map_or("–".into(), |value| format!("{value:.decimals$}{error}"))
}

fn step_name(step: Step) -> &'static str {
    if step == Step::BothEyes { "Both eyes" } else { "Non-dominant eye" }
}

/// The first `words` columns are text, and the rest figures.
fn table<const N: usize>(headings: [&str; N], words: usize, rows: impl Iterator<Item = [String; N]>) -> Markup {
    html! {
        div.scrolls { table {
            thead { tr { @for (index, heading) in headings.iter().enumerate() { th.words[index < words] { (heading) } } } }
            tbody {
                @for row in rows { tr { @for (index, cell) in row.iter().enumerate() { td.words[index < words] { (cell) } } } }
            }
        } }
    }
}

fn section(experiment: &Experiment, mark: &str) -> Markup {
    let thresholds = experiment.thresholds.iter().map(|found| {
        [
            found.series.to_string(),
            step_name(found.step).into(),
            found.participants.to_string(),
            threshold(found.threshold, found.standard_error),
            found.by_pooled_share.map_or("–".into(), |found| threshold(found, None)),
        ]
    });
    let by_share = format!("highest level at {:.0}% identical", 100.0 * needed_share(&experiment.plan));
    html! {
        h2 { (experiment.name()) (mark) }
        p {
            (experiment.attendance()) ". Scenes: "
            @for (index, scene) in experiment.plan.scenes.iter().enumerate() { @if index > 0 { "; " } bdi { (scene.name) } }
            "."
            @if let Some(rule) = experiment.rule { " The threshold is " (rule) "." }
        }
        @for warning in &experiment.warnings { p.banner { "Warning: " (warning) "." } }
        (plots(experiment, &experiment.shares, mark))
        @if !experiment.thresholds.is_empty() {
            h3 { "Thresholds" }
            (table(["method", "step", "participants", "threshold", &by_share], 2, thresholds))
        }
        @if !experiment.tests.is_empty() {
            h3 { "Tests" }
            (tests(&experiment.tests))
        }
        h3 { "Participants" }
        (table(
            ["code", "pooled", "thresholds", "dominant eye", "trials", "validation failed"],
            3,
            experiment.participants.iter().map(participant_row),
        ))
        h3 { "Shares" }
        details { summary { "Pooled" } (shares(&experiment.shares)) }
        @for participant in &experiment.participants {
            details {
                summary { (participant.code) }
                (plots(experiment, &participant.shares, mark))
                (shares(&participant.shares))
            }
        }
    }
}

fn participant_row(participant: &Participant) -> [String; 6] {
    let Participant { code, simulated, exclusion, validation_failures, validation_trials, .. } = participant;
    let found = participant.thresholds.iter().map(|found| {
        let label = if found.step == Step::BothEyes {
            found.series.to_string()
        } else {
            format!("{}, other eye", found.series)
        };
        format!("{label}: {}", threshold(found.threshold, None))
    });
    [
        simulated.as_ref().map_or(code.to_string(), |sight| format!("{code} (simulated {sight})")),
        exclusion.as_ref().map_or("yes".into(), |reason| format!("no: {reason}")),
        Vec::from_iter(found.chain(participant.eye_check_fault.map(String::from))).join("; "),
        participant.dominant_eye.map_or("–".into(), word),
        participant.trials.to_string(),
        format!("{validation_failures} of {validation_trials}"),
    ]
}

fn plots(experiment: &Experiment, shares: &[Share], mark: &str) -> Markup {
    let share = Measure {
        title: "Judged identical, %",
        range: [0.0, 100.0],
        criterion: match experiment.protocol {
            Protocol::Staircase => Some(50.0),
            Protocol::Rating => None,
            _ => Some(100.0 * needed_share(&experiment.plan)),
        },
        of: |share| Some((100.0 * share.identical, share.standard_error.map(|error| 100.0 * error))),
    };
    let of: fn(&Share) -> _ = |share| Some((share.mean_score?, share.score_standard_error));
    let score = match (experiment.protocol, experiment.scale) {
        (Protocol::Rating, _) => {
            Some(Measure { title: "Free of artefacts", range: [-3.0, 3.0], criterion: Some(0.0), of })
        }
        (_, Some(Scale::Rated)) => Some(Measure { title: "Mean score", range: [1.0, 5.0], criterion: Some(4.0), of }),
        _ => None,
    };
    html! {
        div.plots {
            @for in_step in shares.chunk_by(|a, b| a.condition.step == b.condition.step) {
                @for measure in [&share].into_iter().chain(&score) {
                    (chart::render(in_step, &format!("{}{mark}", step_name(in_step[0].condition.step)), measure))
                }
            }
        }
    }
}

fn shares(shares: &[Share]) -> Markup {
    let row = |share: &Share| {
        [
            share.condition.series.to_string(),
            step_name(share.condition.step).into(),
            word(share.condition.fixation),
            share.condition.level.map_or("full".into(), |level| level.to_string()),
            share.trials.to_string(),
            with_error(Some(100.0 * share.identical), share.standard_error.map(|error| 100.0 * error), 0),
            with_error(share.mean_score, share.score_standard_error, 2),
        ]
    };
    table(["method", "step", "fixation", "level", "trials", "identical, %", "score"], 3, shares.iter().map(row))
}

fn tests(tests: &[Test]) -> Markup {
    let chance = |p: Option<f64>| match p {
        Some(p) if p < 0.001 => format!("{p:.1e}"),
        _ => with_error(p, None, 3),
    };
    let row = |Test { test, question, blocks, outcome, p_holm }: &Test| {
        let lack = if *blocks < 2 { "too few" } else { "no spread" };
        [
            (*test).into(),
            question.clone(),
            blocks.to_string(),
            outcome.map_or(lack.into(), |outcome| format!("{:.2}", outcome.statistic)),
            outcome.map_or("–".into(), |outcome| outcome.degrees_of_freedom.to_string()),
            chance(outcome.map(|outcome| outcome.p)),
            chance(*p_holm),
        ]
    };
    table(["test", "of", "matched sets", "statistic", "df", "p", "p, Holm"], 2, tests.iter().map(row))
}
