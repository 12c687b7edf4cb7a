//! Where the gaze comes from.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use foveal_engine::{Gaze, GazeReading};

use super::recordings::{Recording, RecordingOptions};
use super::trackers::{Address, State, Tracker, Viewport};
use crate::report::note;

const TRACKER_TIMEOUT: Duration = Duration::from_secs(2);

/// The value of `--gaze`.
#[derive(Clone, Debug, PartialEq)]
pub enum GazeChoice {
    Fixed(Gaze),
    Recording(PathBuf),
    Tracker(Address),
}

impl GazeChoice {
    pub fn parse(argument: OsString) -> Result<Self, String> {
        match argument.to_str() {
            Some(text) if text.contains("://") => text.parse().map(Self::Tracker),
            text => match text.and_then(numbers).as_deref() {
                Some(&[x, y]) if Gaze::RANGE.contains(&x) && Gaze::RANGE.contains(&y) => {
                    Ok(Self::Fixed(Gaze::new(x, y)))
                }
                Some(_) => Err(format!(
                    "expected two fractions of the image from {} to {}, such as 0.5,0.5",
                    Gaze::RANGE.start(),
                    Gaze::RANGE.end()
                )),
                None => Ok(Self::Recording(argument.into())),
            },
        }
    }

    pub fn open(&self, options: &RecordingOptions, viewport: &Viewport) -> Result<GazeSource> {
        Ok(match self {
            Self::Fixed(gaze) => GazeSource::Fixed(*gaze),
            Self::Recording(path) => {
                let recording = Recording::load(path, options, viewport.display, viewport.image)?;
                for note in recording.notes() {
                    note!("warning: {}: {note}", path.display());
                }
                GazeSource::Recording(recording)
            }
            Self::Tracker(address) => GazeSource::Tracker(Tracker::connect(address.clone())?),
        })
    }
}

fn numbers(text: &str) -> Option<Vec<f32>> {
    text.split(',').map(|part| part.trim().parse().ok()).collect()
}

impl std::fmt::Display for GazeChoice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Fixed(Gaze { x, y }) => write!(f, "{x},{y}"),
            Self::Recording(path) => path.display().fmt(f),
            Self::Tracker(address) => address.fmt(f),
        }
    }
}

pub enum GazeSource {
    Fixed(Gaze),
    Recording(Recording),
    Tracker(Tracker),
}

impl GazeSource {
    /// Gives a tracker time to start, for commands that have no panel to show its state in.
    pub fn await_samples(&self) {
        let Self::Tracker(tracker) = self else { return };
        let began = Instant::now();
        while tracker.status().state != State::Receiving {
            if began.elapsed() > TRACKER_TIMEOUT {
                return note!(
                    "warning: the gaze stays at the centre until the tracker sends one: {}",
                    tracker.status().state
                );
            }
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// `time` is since the source was opened. A recording starts again when it ends.
    pub fn reading(&self, time: Duration, viewport: &Viewport) -> GazeReading {
        match self {
            Self::Fixed(gaze) => (*gaze).into(),
            Self::Recording(recording) => recording.reading_at(looped(time, recording.duration())),
            Self::Tracker(tracker) => tracker.reading(viewport),
        }
    }
}

pub fn looped(time: Duration, length: Duration) -> Duration {
    if time <= length { time } else { Duration::from_nanos((time.as_nanos() % length.as_nanos().max(1)) as u64) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_a_fixed_gaze_or_a_fault_and_anything_else_is_a_file() {
        let parse = |text: &str| GazeChoice::parse(text.into());
        assert_eq!(parse("-0.25, 1.5"), Ok(GazeChoice::Fixed(Gaze::new(-0.25, 1.5))));
        assert!(["0.5", "0,5,0,5", "960,540", "nan,0"].iter().all(|text| parse(text).is_err()));
        assert_eq!(parse("1,2.csv"), Ok(GazeChoice::Recording("1,2.csv".into())));
    }
}
