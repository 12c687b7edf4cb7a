//! Times several settings with their frames interleaved, so that drift in the machine's speed affects all equally.

use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use foveal_engine::{Settings, Timing};
use serde::Serialize;

use super::{Outcome, memory};
use crate::options::parse;
use crate::playback::offscreen::Offscreen;
use crate::report::TimingLog;

#[derive(Args, Serialize)]
pub struct Schedule {
    /// Timed frames for each entry [default: 20, or as many as fill two seconds or cover a replay]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// Untimed frames before them, in which shaders compile and clocks rise [default: 3, or as many as fill a second]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    warmup: Option<u32>,
    /// How to time the passes [default: timestamps, or fenced where the driver's are missing or impossible]
    #[arg(long, value_name = "HOW", value_parser = parse::choice::<Timing>())]
    pass_timing: Option<Timing>,
}

pub struct Timed {
    /// One for each entry, with its speed-up over the first.
    pub outcomes: Vec<Outcome>,
    pub frames: usize,
    pub timing: Timing,
    pub lacked_timestamps: bool,
}

impl Schedule {
    pub fn time(&self, offscreen: &Offscreen, entries: &[Settings], mut log: Option<&mut TimingLog>) -> Result<Timed> {
        let mut runs = entries.iter().map(|settings| offscreen.run(*settings)).collect::<Result<Vec<_>>>()?;
        for () in rounds(self.warmup, 3, Duration::from_secs(1)) {
            runs.iter_mut().try_for_each(|run| run.draw(Timing::Timestamps).map(drop))?;
        }
        let lacked_timestamps = runs.iter().any(|run| run.best_timing() == Timing::Fenced);
        let timing = if lacked_timestamps { Timing::Fenced } else { self.pass_timing.unwrap_or(Timing::Timestamps) };

        let mut records = vec![Vec::new(); runs.len()];
        // A replay loops, so this many rounds reach all of it wherever the warm-up ended.
        let least = offscreen.replayed_frames().unwrap_or(0).max(20);
        for () in rounds(self.frames, least, Duration::from_secs(2)) {
            for (run, records) in runs.iter_mut().zip(&mut records) {
                let mut record = run.draw(Timing::Timestamps)?;
                // Waiting on a fence after each pass inflates the frame time, so time the passes in an extra frame.
                if timing == Timing::Fenced {
                    record.passes = run.draw(timing)?.passes;
                }
                log.iter_mut().try_for_each(|log| log.write(&record))?;
                records.push(record);
            }
        }
        let frames = records.first().map_or(0, Vec::len);
        let mut outcomes = Outcome::of_each(&records);
        for (outcome, run) in outcomes.iter_mut().zip(runs) {
            outcome.video_memory_bytes = memory::freed_by_dropping(&offscreen.device.gpu, run)?;
        }
        Ok(Timed { outcomes, frames, timing, lacked_timestamps })
    }
}

/// Yields `asked` rounds if that is given. Otherwise it yields at least `least`, and goes on for `long_enough`.
fn rounds(asked: Option<u32>, least: u32, long_enough: Duration) -> impl Iterator<Item = ()> {
    let began = Instant::now();
    (0..)
        .take_while(move |round| *round < asked.unwrap_or(least) || asked.is_none() && began.elapsed() < long_enough)
        .map(drop)
}
