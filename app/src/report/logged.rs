//! Reads a timing log back. A truncated last row, as a killed run may leave, is skipped with a warning.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::note;
use super::timings::VERSION;
use crate::files::{Cells, read_rows};

const TOTALS: [&str; 3] = ["frame", "cpu", "gpu"];
/// The columns besides the method and σ that change what a frame costs.
const CONDITIONS: [&str; 7] = ["alpha", "kernel", "taa", "show", "width", "height", "present_mode"];

/// Methods and passes are kept as text, so that a log from a later release with new ones can still be read.
pub struct LoggedFrame {
    pub frame: u64,
    pub time_s: f64,
    pub frame_ms: f64,
    pub cpu_ms: Option<f64>,
    pub gpu_ms: Option<f64>,
    /// Those that were measured, in the log's order.
    pub passes_ms: Vec<(String, f64)>,
    pub method: String,
    pub sigma: f64,
    pub sigma_non_dominant: Option<f64>,
    pub gaze: [f64; 2],
    /// The cells of [`CONDITIONS`] that the log has.
    pub conditions: BTreeMap<&'static str, String>,
}

impl LoggedFrame {
    pub fn read_log(path: &Path) -> Result<Vec<Self>> {
        let read = || {
            let mut reader = csv::Reader::from_path(path)?;
            ensure!(
                reader.byte_headers()?.iter().any(|name| name == b"frame_ms"),
                "this is not a CSV log as --timings writes it, with a column named frame_ms"
            );
            let (frames, is_cut) = read_rows(&mut reader, Self::from_cells)?;
            ensure!(!frames.is_empty(), "the log holds no frame");
            if is_cut {
                note!("warning: {}: the last row is cut short, and is left out", path.display());
            }
            Ok(frames)
        };
        read().with_context(|| path.display().to_string())
    }

    pub(super) fn from_cells(cells: &Cells) -> Result<Self> {
        cells.check_version(VERSION)?;
        let optional_time = |name: &str| {
            let time = cells.optional_number(name)?;
            ensure!(time.is_none_or(|time| time >= 0.0), "{name} is below 0");
            Ok(time)
        };
        let time = |name| optional_time(name)?.with_context(|| format!("{name} is missing"));
        let mut passes_ms = Vec::new();
        for name in cells.names {
            if let Some(pass) = name.strip_suffix("_ms").filter(|pass| !TOTALS.contains(pass)) {
                passes_ms.extend(optional_time(name)?.map(|ms| (pass.to_owned(), ms)));
            }
        }
        Ok(Self {
            frame: cells.required("frame")?,
            time_s: time("time_s")?,
            frame_ms: time("frame_ms")?,
            cpu_ms: optional_time("cpu_ms")?,
            gpu_ms: optional_time("gpu_ms")?,
            passes_ms,
            method: cells.required("method")?,
            sigma: cells.number("sigma")?,
            sigma_non_dominant: cells.optional_number("sigma_non_dominant")?,
            gaze: [cells.number("gaze_x")?, cells.number("gaze_y")?],
            conditions: CONDITIONS.into_iter().filter_map(|name| Some((name, cells.required(name).ok()?))).collect(),
        })
    }

    pub fn label(&self) -> String {
        super::label(&self.method, self.sigma as f32, self.sigma_non_dominant.map(|sigma| sigma as f32))
    }
}
