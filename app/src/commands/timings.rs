//! Summarises a timing log, and exports it as a trace.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use foveal_engine::{Choice, KernelFamily, Method};
use serde::Serialize;

use crate::content::takes_alpha;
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

/// Cells of the log, by column.
type Conditions<'a> = BTreeMap<&'static str, &'a str>;

/// Frames that were drawn alike.
#[derive(Serialize)]
struct Group<'a> {
    #[serde(skip)]
    label: String,
    method: &'a str,
    sigma: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    sigma_non_dominant: Option<f64>,
    conditions: Conditions<'a>,
    /// Over the log's frames of `full` under the same conditions, if it has any.
    speedup: Option<f64>,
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

/// The conditions of a frame, less the α and the kernel of a method that has none.
fn conditions_of(frame: &LoggedFrame) -> Conditions<'_> {
    let method = Method::from_name(&frame.method);
    let kernel = frame.conditions.get("kernel").and_then(|name| KernelFamily::from_name(name));
    // A method from a later release is assumed to have both.
    let has_effect = |column: &str| match column {
        "alpha" => method.is_none_or(|method| takes_alpha(method, kernel.unwrap_or(KernelFamily::Power))),
        "kernel" => method.is_none_or(|method| method == Method::Kfr),
        _ => true,
    };
    frame.conditions.iter().filter(|(name, _)| has_effect(name)).map(|(name, value)| (*name, value.as_str())).collect()
}

impl<'a> Report<'a> {
    fn of(frames: &'a [LoggedFrame]) -> Option<Self> {
        let (mut places, mut groups) = (HashMap::new(), Vec::new());
        for frame in frames {
            let key = (frame.label(), frame.sigma_non_dominant.is_some(), conditions_of(frame));
            let place = *places.entry(key).or_insert(groups.len());
            groups.resize_with(places.len(), Vec::new);
            groups[place].push(frame);
        }
        let group = |frames: &Vec<&'a LoggedFrame>| {
            let first = *frames.first()?;
            Some(Group {
                label: first.label(),
                method: &first.method,
                sigma: first.sigma,
                sigma_non_dominant: first.sigma_non_dominant,
                conditions: conditions_of(first),
                speedup: None,
                times: Times::of(frames)?,
            })
        };
        let mut results: Vec<_> = groups.iter().filter_map(group).collect();
        for index in 0..results.len() {
            let full = results.iter().find(|other| other.is_baseline_of(&results[index]));
            let speedup = full.map(|full| full.times.frame_ms.median / results[index].times.frame_ms.median);
            results[index].speedup = speedup.filter(|speedup| speedup.is_finite());
        }
        Some(Self { all: Times::of(&Vec::from_iter(frames))?, results })
    }

    /// A group's entry name, and those of its conditions that differ within the log.
    fn label(&self, group: &Group) -> String {
        let mut label = group.label.clone();
        if group.label == Method::Full.name() && group.sigma_non_dominant.is_some() {
            label += " stereo";
        }
        for (name, value) in &group.conditions {
            if self.results.iter().any(|other| other.conditions.get(name).is_some_and(|other| other != value)) {
                label += &format!(" {name}={value}");
            }
        }
        label
    }

    fn table(&self) -> String {
        let passes = self.all.passes_ms.keys().copied();
        let is_used = |pass: &&str| self.results.iter().any(|group| group.times.passes_ms.get(pass) > Some(&0.0));
        let passes: Vec<_> = passes.filter(is_used).collect();
        let row = |group: &Group| {
            let times = &group.times;
            let Summary { median, p95, p99, .. } = times.frame_ms;
            let totals = [Some(median), Some(p95), Some(p99), times.cpu_ms, times.gpu_ms];
            let cells = totals.into_iter().chain(passes.iter().map(|pass| times.passes_ms.get(pass).copied()));
            let speedup = group.speedup.map_or("-".into(), |speedup| format!("{speedup:.2}x"));
            let first =
                [self.label(group), times.frames.to_string(), speedup, format!("{:.1} fps", times.low_1_percent_fps)];
            first.into_iter().chain(cells.map(report::time_cell)).collect()
        };
        let headings = ["method", "frames", "speed-up", "1% low", "median", "p95", "p99", "cpu", "gpu"];
        let mut rows = vec![headings.iter().chain(&passes).map(ToString::to_string).collect()];
        rows.extend(self.results.iter().map(row));
        format!("Milliseconds a frame; cpu, gpu and the passes are medians\n\n{}", report::table(&rows))
    }
}

impl Group<'_> {
    /// Whether these are `full`'s frames under the conditions of `other`.
    fn is_baseline_of(&self, other: &Self) -> bool {
        self.method == Method::Full.name()
            && self.sigma_non_dominant.is_some() == other.sigma_non_dominant.is_some()
            && self.conditions.iter().all(|(name, value)| other.conditions.get(name) == Some(value))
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
