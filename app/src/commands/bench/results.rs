//! Summarises each entry's timed frames, as a table or as JSON.

use std::collections::BTreeMap;

use foveal_engine::{Choice, Method, Pass, PassTimes, Timing};
use serde::Serialize;

use super::schedule::Timed;
use crate::playback::offscreen::Offscreen;
use crate::report::{self, FrameRecord, Summary, milliseconds};

#[derive(Serialize)]
pub struct Results {
    adapter: String,
    scene: String,
    size: [u32; 2],
    stereo: bool,
    frames: usize,
    timing: Timing,
    results: Vec<Outcome>,
}

/// Times other than `frame_ms` are medians.
#[derive(Serialize)]
pub struct Outcome {
    pub method: Method,
    pub sigma: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma_non_dominant: Option<f32>,
    pub frame_ms: Summary,
    pub low_1_percent_fps: f64,
    pub cpu_ms: Option<f64>,
    pub gpu_ms: Option<f64>,
    pub passes_ms: BTreeMap<&'static str, f64>,
    pub shaded_samples: u64,
    pub speedup: f64,
    /// Video memory, excluding the shared scene. `None` where the backend does not report its allocations.
    pub video_memory_bytes: Option<u64>,
}

impl Results {
    pub fn new(offscreen: &Offscreen, Timed { outcomes, frames, timing, .. }: Timed) -> Self {
        Self {
            adapter: offscreen.device.name(),
            scene: offscreen.outline.name.clone(),
            size: [offscreen.size.width, offscreen.size.height],
            stereo: offscreen.settings.stereo.enabled,
            frames,
            timing,
            results: outcomes,
        }
    }

    pub fn table(&self) -> String {
        let ran =
            |name: &&str| self.results.iter().any(|outcome| outcome.passes_ms.get(name).is_some_and(|ms| *ms > 0.0));
        let passes: Vec<_> = Pass::ALL.iter().map(|pass| pass.name()).filter(ran).collect();
        let header = ["method", "samples", "speed-up", "1% low", "frame", "p95", "p99", "cpu"].iter().chain(&passes);
        let header = header.chain(&["memory"]);
        let row = |outcome: &Outcome| {
            let Summary { median, p95, p99, .. } = outcome.frame_ms;
            let times = [Some(median), Some(p95), Some(p99), outcome.cpu_ms].into_iter();
            let times = times.chain(passes.iter().map(|pass| outcome.passes_ms.get(pass).copied()));
            let first = [
                report::label(outcome.method, outcome.sigma, outcome.sigma_non_dominant),
                outcome.shaded_samples.to_string(),
                format!("{:.2}x", outcome.speedup),
                format!("{:.1} fps", outcome.low_1_percent_fps),
            ];
            let memory = outcome.video_memory_bytes.map_or("-".into(), |bytes| format!("{:.1} MB", bytes as f64 / 1e6));
            first.into_iter().chain(times.map(report::time_cell)).chain([memory]).collect()
        };
        let rows: Vec<Vec<_>> =
            [header.map(ToString::to_string).collect()].into_iter().chain(self.results.iter().map(row)).collect();
        let Self { adapter, scene, size: [width, height], frames, timing, .. } = self;
        let eyes = if self.stereo { " an eye" } else { "" };
        format!(
            "{scene} at {width}x{height}{eyes} on {adapter}\nMilliseconds: medians of {frames} frames, passes by {timing}\n\n{}",
            report::table(&rows)
        )
    }
}

impl Outcome {
    /// `records` holds each entry's frames. Speed-ups are over the first.
    pub(super) fn of_each(records: &[Vec<FrameRecord>]) -> Vec<Self> {
        let outcomes: Vec<_> = records.iter().filter_map(|frames| Self::of(frames)).collect();
        let baseline = outcomes.first().map_or(0.0, |first| first.frame_ms.median);
        outcomes.into_iter().map(|outcome| Self { speedup: baseline / outcome.frame_ms.median, ..outcome }).collect()
    }

    fn of(frames: &[FrameRecord]) -> Option<Self> {
        let settings = frames.first()?.settings;
        let (sigma, sigma_non_dominant) = report::sigmas(&settings);
        let median = |values: Vec<f64>| Summary::of(values).map(|summary| summary.median);
        let over_passes = |part: &dyn Fn(&PassTimes) -> std::time::Duration| {
            median(frames.iter().filter_map(|frame| Some(milliseconds(part(&frame.passes?.0)))).collect())
        };
        let frame_ms = Summary::of(frames.iter().map(|frame| milliseconds(frame.frame_time)))?;
        Some(Self {
            method: settings.foveation.method,
            sigma,
            sigma_non_dominant,
            frame_ms,
            low_1_percent_fps: frame_ms.low_1_percent_fps(),
            cpu_ms: median(frames.iter().map(|frame| milliseconds(frame.cpu_time)).collect()),
            gpu_ms: over_passes(&PassTimes::total),
            passes_ms: Pass::ALL
                .iter()
                .filter_map(|&pass| Some((pass.name(), over_passes(&|times| times.get(pass))?)))
                .collect(),
            shaded_samples: frames.iter().map(|frame| frame.shaded_samples).sum::<u64>() / frames.len() as u64,
            speedup: 1.0,
            video_memory_bytes: None,
        })
    }
}
