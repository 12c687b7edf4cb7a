//! Summarises a timing log, and exports it as a trace.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use serde::Serialize;

use crate::files::outputs;
use crate::report::{self, LoggedFrame, Summary, Trace};

#[derive(Args)]
#[group(id = "log summary")]
pub struct Arguments {
    /// A log that --timings or the window recorded
    #[arg(value_name = "LOG.csv")]
    log: PathBuf,
    /// Also write it as a trace, for Perfetto or Chrome
    #[arg(long, value_name = "OUT.json")]
    trace: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    all: Times<'a>,
    /// In the order of their first frames.
    results: Vec<Group<'a>>,
}

#[derive(Serialize)]
struct Group<'a> {
    #[serde(skip)]
    label: String,
    method: &'a str,
    sigma: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    sigma_non_dominant: Option<f64>,
    #[serde(flatten)]
    times: Times<'a>,
}

/// Times other than `frame_ms` are medians.
#[derive(Serialize)]
struct Times<'a> {
    frames: usize,
    frame_ms: Summary,
    low_1_percent_fps: f64,
    cpu_ms: Option<f64>,
    gpu_ms: Option<f64>,
    passes_ms: BTreeMap<&'a str, f64>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let frames = LoggedFrame::read_log(&arguments.log)?;
    if let Some(path) = &arguments.trace {
        outputs::check(&[("--trace", path.clone())], std::slice::from_ref(&arguments.log))?;
        export(&frames, path)?;
    }
    let report = Report::of(&frames).context("the log holds no frame")?;
    if arguments.json { report::print_json(&report) } else { report::print(&report.table()) }
}

fn export(frames: &[LoggedFrame], path: &Path) -> Result<()> {
    let written = Trace::begin(report::create_with_warning(path)?)
        .and_then(|mut trace| frames.iter().try_for_each(|frame| trace.add(frame)));
    written.with_context(|| format!("cannot write {}", path.display()))
}

impl<'a> Report<'a> {
    fn of(frames: &'a [LoggedFrame]) -> Option<Self> {
        let (mut places, mut groups) = (HashMap::new(), Vec::new());
        for frame in frames {
            let place = *places.entry(frame.label()).or_insert(groups.len());
            groups.resize_with(places.len(), Vec::new);
            groups[place].push(frame);
        }
        let group = |frames: &Vec<&'a LoggedFrame>| {
            let first = *frames.first()?;
            let (sigma, sigma_non_dominant) = (first.sigma, first.sigma_non_dominant);
            Some(Group {
                label: first.label(),
                method: &first.method,
                sigma,
                sigma_non_dominant,
                times: Times::of(frames)?,
            })
        };
        Some(Self { all: Times::of(&Vec::from_iter(frames))?, results: groups.iter().filter_map(group).collect() })
    }

    fn table(&self) -> String {
        let row = |label: &str, times: &Times| {
            let Summary { median, p95, p99, .. } = times.frame_ms;
            let cells = [Some(median), Some(p95), Some(p99), times.cpu_ms, times.gpu_ms].map(report::time_cell);
            let first = [label.to_owned(), times.frames.to_string(), format!("{:.1} fps", times.low_1_percent_fps)];
            [&first[..], &cells].concat()
        };
        let mut rows =
            vec![["method", "frames", "1% low", "median", "p95", "p99", "cpu", "gpu"].map(String::from).to_vec()];
        rows.extend(self.results.iter().map(|group| row(&group.label, &group.times)));
        rows.extend((self.results.len() > 1).then(|| row("all", &self.all)));
        format!("Milliseconds a frame; cpu and gpu are medians\n\n{}", report::table(&rows))
    }
}

impl<'a> Times<'a> {
    fn of(frames: &[&'a LoggedFrame]) -> Option<Self> {
        let frame_ms = Summary::of(frames.iter().map(|frame| frame.frame_ms))?;
        let median = |part: fn(&LoggedFrame) -> Option<f64>| {
            Some(Summary::of(frames.iter().filter_map(|frame| part(frame)))?.median)
        };
        let mut passes = BTreeMap::<_, Vec<_>>::new();
        for (pass, ms) in frames.iter().flat_map(|frame| &frame.passes_ms) {
            passes.entry(pass.as_str()).or_default().push(*ms);
        }
        Some(Self {
            frames: frames.len(),
            frame_ms,
            low_1_percent_fps: frame_ms.low_1_percent_fps(),
            cpu_ms: median(|frame| frame.cpu_ms),
            gpu_ms: median(|frame| frame.gpu_ms),
            passes_ms: passes
                .into_iter()
                .filter_map(|(pass, times)| Some((pass, Summary::of(times)?.median)))
                .collect(),
        })
    }
}
