//! `foveal gaze`: summarises a gaze recording, or prints its samples as CSV.

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use foveal_engine::{Display, Size};
use serde::Serialize;

use crate::gaze::recordings::{Recording, Skipped};
use crate::options::{RecordingArgs, parse};
use crate::report;

const ROWS_A_WRITE: usize = 4096;

#[derive(Args)]
pub struct Arguments {
    /// An eye tracker's export, a table of time,x,y or a Pupil Neon recording's folder
    file: PathBuf,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
    /// Print every sample, unfiltered, as time_s,x,y,valid
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// The display that recorded directions are placed on, as for the commands that draw
    #[arg(long, default_value = "monitor")]
    display: Display,
    /// The image that recorded directions are placed on
    #[arg(long, value_name = "WxH", value_parser = parse::size, default_value = "1920x1080")]
    size: Size,
    #[command(flatten)]
    recording: RecordingArgs,
}

#[derive(Serialize)]
struct Contents<'a> {
    format: &'a str,
    read_as: &'a str,
    samples: usize,
    valid: usize,
    /// The number of samples that have a separate position for at least one eye.
    per_eye: usize,
    duration_s: f64,
    rate_hz: Option<f64>,
    skipped: &'a Skipped,
    notes: &'a [String],
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let recording =
        Recording::load(&arguments.file, &arguments.recording.options(), arguments.display, arguments.size)?;
    if arguments.csv {
        return print_samples(&recording);
    }
    let readings = || recording.samples().map(|(_, reading)| reading);
    let contents = Contents {
        format: recording.format(),
        read_as: recording.description(),
        samples: recording.samples().len(),
        valid: readings().filter(|reading| reading.combined.is_some()).count(),
        per_eye: readings().filter(|reading| reading.left.or(reading.right).is_some()).count(),
        duration_s: recording.duration().as_secs_f64(),
        rate_hz: recording.rate_hz(),
        skipped: recording.skipped(),
        notes: recording.notes(),
    };
    if arguments.json { report::print_json(&contents) } else { report::print(&contents.text()) }
}

fn print_samples(recording: &Recording) -> Result<()> {
    let mut text = String::from("time_s,x,y,valid");
    for (index, (time, reading)) in recording.samples().enumerate() {
        if index % ROWS_A_WRITE == 0 {
            report::print(&text)?;
            text.clear();
        } else {
            text.push('\n');
        }
        write!(text, "{}.{:09},", time.as_secs(), time.subsec_nanos())?;
        match reading.combined {
            Some(gaze) => write!(text, "{},{},1", gaze.x, gaze.y)?,
            None => text.push_str(",,0"),
        }
    }
    report::print(&text)
}

impl Contents<'_> {
    fn text(&self) -> String {
        let mut lines = vec![
            format!("format    {}", self.format),
            format!("read as   {}", self.read_as),
            format!("samples   {}", self.samples),
            format!("valid     {} ({:.1}%)", self.valid, 100.0 * self.valid as f64 / self.samples as f64),
            format!("per eye   {}", self.per_eye),
            format!("duration  {:.3} s", self.duration_s),
        ];
        lines.extend(self.rate_hz.map(|rate| format!("rate      {rate:.1} Hz")));
        lines.extend(self.skipped.iter().map(|(kind, count)| format!("skipped   {kind}: {count}")));
        lines.extend(self.notes.iter().map(|note| format!("note      {note}")));
        lines.join("\n")
    }
}
