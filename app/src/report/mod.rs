//! What the commands write: timing logs, summaries and standard output.

mod logged;
pub mod page;
mod progress;
mod stderr;
mod summary;
mod timings;
mod trace;

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use foveal_engine::{Choice, Method, Settings};

pub use logged::LoggedFrame;
pub use progress::progress_bar;
pub(crate) use stderr::note;
pub use summary::Summary;
pub use timings::{FrameRecord, TimingLog};
pub use trace::Trace;

/// Creates a file, and says so if that replaces an earlier one.
pub fn create_with_warning(path: &Path) -> Result<File> {
    let replaces = path.metadata().is_ok_and(|file| file.len() > 0);
    let file = File::create(path).with_context(|| format!("cannot write {}", path.display()))?;
    if replaces {
        note!("warning: {} is replaced", path.display());
    }
    Ok(file)
}

pub fn milliseconds(time: Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}

/// σ of the single view or the dominant eye, and in stereo of the other eye.
pub fn sigmas(settings: &Settings) -> (f32, Option<f32>) {
    let dominant = settings.stereo.enabled.then_some(settings.stereo.dominant_eye);
    let other = settings.eyes().iter().find(|eye| **eye != dominant);
    (settings.strength(dominant), other.map(|eye| settings.strength(*eye)))
}

/// An entry's name in the syntax of `bench --methods`, such as `kfr:1.8`.
pub fn label(method: impl Display, sigma: f32, sigma_non_dominant: Option<f32>) -> String {
    let method = method.to_string();
    match sigma_non_dominant {
        _ if method == Method::Full.name() => method,
        None => format!("{method}:{sigma}"),
        Some(other) => format!("{method}:{sigma}/{other}"),
    }
}

/// Prints to standard output. A broken pipe, as when the reader is `head`, is not an error.
pub fn print(text: &str) -> Result<()> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(&serde_json::to_string_pretty(value)?)
}

/// Lines up `rows` in columns: the first to the left and the rest to the right.
pub fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0);
    let cell = |(column, text): (usize, &String)| match column {
        0 => format!("{text:<0$}", width(column)),
        _ => format!("  {text:>0$}", width(column)),
    };
    rows.iter().map(|row| row.iter().enumerate().map(cell).collect::<String>()).collect::<Vec<_>>().join("\n")
}

/// Milliseconds for a table, or a dash where they were not measured.
pub fn time_cell(ms: Option<f64>) -> String {
    ms.map_or("-".into(), |ms| format!("{ms:.2}"))
}
