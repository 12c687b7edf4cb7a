//! Gaze recordings: eye trackers' exports, recognised by their content (Pupil Neon's binary files by their names).
//!
//! A file is streamed, and only its samples are kept, at 32 bytes each. Time starts at 0 with the first sample, and
//! positions become fractions of the image from its top left. Each eye gets its own position from binocular EyeLink,
//! Tobii and Gazepoint files.

mod eyelink;
mod neon;
mod options;
mod sample;
mod table;
#[cfg(test)]
mod tests;
mod timeline;

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use foveal_engine::{Display, GazeReading, Size};

use crate::files::text::Text;
pub use options::{Origin, RecordingOptions};
use sample::Samples;
pub use sample::Skipped;
use timeline::Timeline;

/// Samples in order of time, from 0, as fractions of the image.
pub struct Recording {
    source: Source,
    timeline: Timeline,
    skipped: Skipped,
}

/// How a file was understood.
struct Source {
    format: &'static str,
    /// Where its positions and times were found, and in what units.
    description: String,
}

impl Recording {
    /// `display` and `image` turn gaze directions into positions, for formats that record directions.
    pub fn load(path: &Path, options: &RecordingOptions, display: Display, image: Size) -> Result<Self> {
        let read = || -> Result<Self> {
            let mut samples = Samples::default();
            let source = match neon::parts(path) {
                Some(parts) => neon::read(&parts, options, &mut samples)?,
                None if path.is_dir() => bail!("the folder holds no Pupil Neon gaze; name the recording's file"),
                None => {
                    let text = Text::open(path)?;
                    match table::find_header(text.head()) {
                        Some(header) => table::read(text, &header, options, (display, image), &mut samples)?,
                        None if eyelink::recognises(text.head()) => eyelink::read(text, options, &mut samples)?,
                        None => bail!(why_unrecognised(text.head())),
                    }
                }
            };
            let timeline = Timeline::new(samples.list, options.longest_gap)?;
            Ok(Self { source, timeline, skipped: samples.skipped })
        };
        read().with_context(|| path.display().to_string())
    }

    /// Reads no more than the start of the file.
    pub fn looks_like_one(path: &Path) -> bool {
        let is_known = |text: Text| table::find_header(text.head()).is_some() || eyelink::recognises(text.head());
        neon::parts(path).is_some() || (path.is_file() && Text::open(path).is_ok_and(is_known))
    }

    pub fn format(&self) -> &'static str {
        self.source.format
    }

    pub fn description(&self) -> &str {
        &self.source.description
    }

    /// From the first sample to the last.
    pub fn duration(&self) -> Duration {
        self.timeline.duration()
    }

    /// Samples a second, outside gaps.
    pub fn rate_hz(&self) -> Option<f64> {
        self.timeline.rate_hz()
    }

    /// The newest sample at or before `time`. It is empty during a loss, in a gap and past the end.
    pub fn reading_at(&self, time: Duration) -> GazeReading {
        self.timeline.reading_at(time)
    }

    pub fn samples(&self) -> impl ExactSizeIterator<Item = (Duration, GazeReading)> {
        self.timeline.samples()
    }

    pub fn skipped(&self) -> &Skipped {
        &self.skipped
    }

    /// What was irregular about the samples' times.
    pub fn notes(&self) -> &[String] {
        self.timeline.notes()
    }
}

fn why_unrecognised(head: &[u8]) -> &'static str {
    match head {
        _ if head.trim_ascii().is_empty() => "the file is empty",
        [b'P', b'K', 3, 4, ..] => "this is a workbook or an archive; save the gaze table as CSV, or unpack it",
        [0x1f, 0x8b, ..] => "the file is compressed; unpack it",
        _ if head.starts_with(b"SR_RESEARCH") => "this is an EyeLink EDF file; convert it with edf2asc",
        _ => {
            "not a gaze recording: expected a Pupil, Tobii Pro Lab, Gazepoint, EyeLink ASC or Varjo export, \
             or a table under the header time,x,y"
        }
    }
}

/// The files that the recording at `path` is read from.
pub fn files(path: &Path) -> Vec<PathBuf> {
    let pair = |part: &PathBuf| ["raw", "time"].map(|extension| part.with_extension(extension));
    neon::parts(path).map_or_else(|| vec![path.to_owned()], |parts| parts.iter().flat_map(pair).collect())
}
