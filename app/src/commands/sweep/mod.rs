//! `foveal sweep`: measures frame time and quality over a grid of settings, into a folder from which it can resume.
//!
//! `full`'s reference frames are drawn once. Each entry is then timed, interleaved with `full` as in `bench`, and
//! scored against the reference as in `compare --move`. Its row is synced to disk and the HTML report is rewritten
//! before the next entry starts. Finally the sweep measures the rows of `uniform` that the [`baseline`] still needs.
//! `--no-baseline` skips only that step: rows of `uniform` that are listed or already saved still form the curve.

mod baseline;
mod conditions;
mod crops;
mod folder;
mod grid;
mod page;
mod ranking;
mod reference;
mod row;
mod summary;
mod table;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use foveal_engine::{Method, Settings};
use serde::Serialize;

use super::bench::Schedule;
use crate::options::DrawArgs;
use crate::playback::offscreen::NO_TIMESTAMPS;
use crate::playback::scoring::ScoredFrames;
use crate::report::{self, TimingLog, note};
use conditions::Conditions;
use crops::Crops;
use folder::Folder;
use grid::{Grid, Point};
use ranking::{Ranked, Ranking};
use reference::Reference;
use row::Row;

/// The format version of the CSV tables and of `sweep.json`.
const FORMAT_VERSION: u32 = 1;

#[derive(Args)]
#[group(id = "sweep")]
pub struct Arguments {
    /// The folder for sweep.csv and sweep.html. Settings that it already holds are not measured again
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    schedule: Schedule,
    /// Frames drawn to judge each entry's quality. The first half fill the history and are not scored
    #[arg(long, default_value_t = 16, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    quality_frames: u32,
    /// Measure only the entries asked for, and add no settings of uniform to compare them with at equal time
    #[arg(long)]
    no_baseline: bool,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    draw: DrawArgs,
}

#[derive(Serialize)]
struct Report<'a> {
    adapter: String,
    scene: String,
    size: [u32; 2],
    results: Vec<Ranked<'a>>,
    baseline: Vec<&'a Row>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut offscreen = arguments.draw.load_offscreen()?;
    offscreen.camera.sways = true;
    anyhow::ensure!(
        offscreen.settings.pacing.target_ms.is_none(),
        "a sweep sets σ itself, so it cannot have a frame-time target"
    );
    let entries = arguments.grid.entries(offscreen.settings)?;
    let span = ScoredFrames::new(&offscreen, Some(arguments.quality_frames), None)?;
    // The reference frames are kept on disk uncompressed, so scoring all of a long replay must be asked for.
    if let Some(frames) = offscreen.replayed_frames().filter(|frames| *frames > span.frames) {
        note!(
            "warning: quality is judged on the first {} of the replay's {frames} frames; raise --quality-frames",
            span.frames
        );
    }
    let mut folder = Folder::open(&arguments.out)?;
    let mut log = arguments.draw.prepare_outputs(&offscreen, &folder.outputs())?;
    let mut conditions = Conditions::new(&offscreen, &arguments.schedule, span)?;
    folder.check(&conditions)?;

    let progress = report::progress_bar(entries.len());
    progress.set_message("reference frames");
    progress.tick();
    // The folder can still be refused, so an earlier run file must not be replaced yet.
    let record_run = offscreen.record_run.take();
    let reference = Reference::draw(&offscreen, span, &arguments.out)?;
    conditions.add_checksums(&reference);
    let mut rows = folder.resume(&conditions)?;
    offscreen.record_run = record_run;
    offscreen.record_inputs()?;
    let crops = Crops::choose(&offscreen, &reference);

    let is_measured = |settings: &&Settings| rows.listed.iter().any(|row| row.point == Point::of(settings));
    let (measured, remaining): (Vec<_>, Vec<_>) = entries.iter().partition(is_measured);
    if !measured.is_empty() {
        progress.suspend(|| note!("resuming: {} of {} entries are already measured", measured.len(), entries.len()));
    }
    progress.set_position(measured.len() as u64);
    progress.reset_eta();

    let mut has_warned = false;
    let mut measure = |settings: Settings, log: Option<&mut TimingLog>| {
        let point = Point::of(&settings);
        progress.set_message(point.to_string());
        // Time `full` again, interleaved with each entry, so that drift in the machine's speed cancels in the speed-up.
        let pair = [entries[0], settings];
        let timed = arguments.schedule.time(&offscreen, &pair[usize::from(point.method == Method::Full)..], log)?;
        if timed.lacked_timestamps && !std::mem::replace(&mut has_warned, true) {
            progress.suspend(|| note!("{NO_TIMESTAMPS}"));
        }
        let scored = span.score(&offscreen, settings, reference.pictures()?, None)?;
        let row = Row::new(point, &timed, &scored.comparison).context("no frame was measured")?;
        anyhow::Ok((row, scored.last))
    };
    for &settings in remaining {
        let (row, picture) = measure(settings, log.as_mut())?;
        crops.save(&picture, row.point, &folder)?;
        folder.listed.append(&row, &conditions)?;
        rows.listed.push(row);
        folder.write_page(&page::render(&rows, &conditions, &crops, &folder)?)?;
        progress.inc(1);
    }
    while let Some(sigma) = baseline::next_sigma(rows.all()).filter(|_| !arguments.no_baseline) {
        progress.inc_length(1);
        let (row, _) = measure(baseline::settings(offscreen.settings, sigma), None)?;
        folder.added.append(&row, &conditions)?;
        rows.added.push(row);
        folder.write_page(&page::render(&rows, &conditions, &crops, &folder)?)?;
        progress.inc(1);
    }
    let page = folder.write_page(&page::render(&rows, &conditions, &crops, &folder)?)?;
    progress.finish_and_clear();

    let ranking = Ranking::of(&rows);
    if arguments.json {
        let Conditions { adapter, scene, size, .. } = conditions;
        return report::print_json(&Report { adapter, scene, size, results: ranking.listed, baseline: ranking.added });
    }
    report::print(&format!("{} The charts are in {}", summary::text(&ranking), page.display()))
}
