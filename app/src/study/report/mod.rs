//! Analyses a study's folder into a printed summary, `report.json` and `report.html`.

mod chart;
mod experiment;
mod page;
mod shares;
mod significance;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use serde::Serialize;

use super::level::{Level, Series};
use super::statistics::mean;
use super::store::Saved;
use super::trial::Step;
use super::word;
use crate::files::user_file;
use crate::report::{note, table};
use experiment::Experiment;
use significance::Test;

const FORMAT_VERSION: u32 = 1;
const SIMULATED: &str = "Simulated: these answers came from a model of an observer, and no person took part.";

#[derive(Serialize)]
pub struct Report {
    format_version: u32,
    simulated: bool,
    /// The method and α that the two headline figures are for.
    #[serde(flatten)]
    series: Option<Series>,
    /// Each is the mean over the protocols that found one, as Meng averages her slider and random tests.
    sigma_dominant: Option<f64>,
    sigma_non_dominant: Option<f64>,
    /// Whether either figure includes a threshold that reached an end of the levels.
    at_limit: bool,
    experiments: Vec<Experiment>,
    /// The significance tests that compare protocols.
    tests: Vec<Test>,
}

/// A report in the two forms that can be printed.
pub struct Printable {
    pub json: String,
    pub summary: String,
}

/// Analyses the sessions in `folder`, and writes `report.json` and `report.html` beside them.
pub fn write(folder: &Path) -> Result<Printable> {
    let sessions = Saved::all_in(folder)?;
    ensure!(!sessions.is_empty(), "{} holds no answers from `foveal study run`", folder.display());
    ensure!(
        sessions.iter().all(|saved| saved.record.simulated.is_some() == sessions[0].record.simulated.is_some()),
        "{} mixes simulated answers with people's, so move one kind out",
        folder.display()
    );
    let report = Report::of(&sessions);
    for experiment in &report.experiments {
        experiment.warnings.iter().for_each(|warning| note!("warning: {}: {warning}", experiment.name()));
    }
    let (text, page) = (serde_json::to_string_pretty(&report)?, folder.join("report.html"));
    user_file::replace(&folder.join("report.json"), text.as_bytes())?;
    user_file::replace(&page, page::render(&report).as_bytes())?;
    Ok(Printable { json: text, summary: format!("{}\n\nThe full report is {}", report.summary(), page.display()) })
}

impl Report {
    fn of(sessions: &[Saved]) -> Self {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for saved in sessions {
            groups.entry((saved.record.plan.protocol, saved.record.plan.scale)).or_default().push(saved);
        }
        let experiments: Vec<_> = groups.values().map(|sessions| Experiment::of(sessions)).collect();

        // The two eyes' figures are compared, so they come from the same experiments.
        let has_both =
            |experiment: &Experiment| experiment.thresholds.iter().any(|found| found.step == Step::NonDominantEye);
        let is_per_eye = experiments.iter().any(has_both);
        let pooled = || experiments.iter().filter(|it| has_both(it) == is_per_eye).flat_map(|it| &it.thresholds);
        // Take the most tested method and α. A tie, as in the pair test, goes to the highest α, which is Meng's choice.
        let times_tested = |series: &Series| pooled().filter(|found| found.series == *series).count();
        let series = pooled().map(|found| found.series).max_by_key(|series| (times_tested(series), series.alpha));
        let headline = |step| {
            let found = pooled().filter(|found| Some(found.series) == series && found.step == step);
            mean(found.map(|found| found.threshold.value)).map(|value| Level::near(value).value())
        };
        Self {
            format_version: FORMAT_VERSION,
            simulated: sessions.iter().any(|saved| saved.record.simulated.is_some()),
            series,
            sigma_dominant: headline(Step::BothEyes),
            sigma_non_dominant: headline(Step::NonDominantEye),
            at_limit: pooled().any(|found| Some(found.series) == series && found.threshold.at_limit),
            tests: significance::between_protocols(&experiments),
            experiments,
        }
    }

    fn headline(&self) -> Option<String> {
        let (series, dominant) = self.series.zip(self.sigma_dominant)?;
        let caveat = if self.at_limit { " An end of the levels was met (†), so it may lie beyond." } else { "" };
        let other = self.sigma_non_dominant.map(|other| format!(" for the dominant eye and {other:.2} for the other"));
        Some(format!(
            "The threshold of {series} is {} {dominant:.2}{}.{caveat}",
            series.method.strength_name(),
            other.unwrap_or_default()
        ))
    }

    fn summary(&self) -> String {
        let mut parts: Vec<_> =
            self.simulated.then(|| SIMULATED.to_owned()).into_iter().chain(self.headline()).collect();
        for experiment in &self.experiments {
            let mut lines = vec![format!("{}: {}", experiment.name(), experiment.attendance())];
            let left_out = |participant: &experiment::Participant| {
                Some(format!("{} is left out: {}", participant.code, participant.exclusion.as_ref()?))
            };
            lines.extend(experiment.participants.iter().filter_map(left_out));
            let row = |found: &experiment::Pooled| {
                vec![found.series.to_string(), word(found.step), page::threshold(found.threshold, found.standard_error)]
            };
            lines.push(table(&Vec::from_iter(experiment.thresholds.iter().map(row))));
            parts.push(lines.join("\n").trim_end().to_owned());
        }
        parts.join("\n\n")
    }
}
