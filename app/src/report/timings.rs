//! The `--timings` log: one CSV row a frame, or a trace.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use foveal_engine::{Choice, Gaze, Pass, PassTimes, Settings, Size, Timing};

use super::{LoggedFrame, Trace, create_with_warning, milliseconds, sigmas};
use crate::files::Cells;

pub(super) const VERSION: u32 = 1;

/// One frame's measurements and the settings that it was drawn with.
#[derive(Clone, Copy, Debug)]
pub struct FrameRecord {
    pub frame: u64,
    pub began: Instant,
    /// Headless, until the device has finished. In the window, until the next frame begins.
    pub frame_time: Duration,
    /// Recording and submitting.
    pub cpu_time: Duration,
    pub passes: Option<(PassTimes, Timing)>,
    pub shaded_samples: u64,
    pub settings: Settings,
    pub size: Size,
    pub gaze: Gaze,
    /// `None` without a window.
    pub present_mode: Option<&'static str>,
}

pub struct TimingLog {
    path: PathBuf,
    /// The open file and the first frame's start, once there is a frame.
    started: Option<(Sink, Instant)>,
}

enum Sink {
    Table(Box<csv::Writer<File>>),
    Trace(Trace<File>),
}

impl Sink {
    fn create(path: &Path) -> Result<Self> {
        let file = create_with_warning(path)?;
        Ok(if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json")) {
            Sink::Trace(Trace::begin(file).with_context(|| format!("cannot write {}", path.display()))?)
        } else {
            Sink::Table(Box::new(csv::Writer::from_writer(file)))
        })
    }
}

impl TimingLog {
    /// A name that ends in `.json` gets a trace, and any other CSV. The file is not touched until the first frame, so a
    /// run that cannot start leaves an earlier log whole.
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), started: None }
    }

    /// The frame is flushed at once, so a killed run keeps it.
    pub fn write(&mut self, record: &FrameRecord) -> Result<()> {
        let is_first = self.started.is_none();
        let (sink, first_began) = match &mut self.started {
            Some(started) => started,
            None => self.started.insert((Sink::create(&self.path)?, record.began)),
        };
        let (names, values): (Vec<_>, Vec<_>) = cells(record, *first_began).into_iter().unzip();
        let [names, values] = [names, values].map(csv::StringRecord::from);
        let mut write = || match sink {
            // Go through the CSV row, so that a trace written live is identical to one exported from a log.
            Sink::Trace(trace) => trace.add(&LoggedFrame::from_cells(&Cells { names: &names, values: &values })?),
            Sink::Table(writer) => {
                if is_first {
                    writer.write_record(&names)?;
                }
                writer.write_record(&values)?;
                Ok(writer.flush()?)
            }
        };
        write().with_context(|| format!("cannot write {}", self.path.display()))
    }
}

/// What was not measured is left empty, never 0.
fn cells(record: &FrameRecord, first_began: Instant) -> Vec<(String, String)> {
    let time = |time: Duration| format!("{:.4}", milliseconds(time));
    let measured =
        |part: &dyn Fn(&PassTimes) -> Duration| record.passes.map(|(times, _)| time(part(&times))).unwrap_or_default();
    let Settings { foveation, stereo, filters, output, .. } = record.settings;
    let dominant = stereo.enabled.then_some(stereo.dominant_eye);
    let (sigma, sigma_non_dominant) = sigmas(&record.settings);

    let times = [
        ("frame", record.frame.to_string()),
        ("time_s", format!("{:.6}", record.began.saturating_duration_since(first_began).as_secs_f64())),
        ("frame_ms", time(record.frame_time)),
        ("cpu_ms", time(record.cpu_time)),
        ("gpu_ms", measured(&PassTimes::total)),
    ];
    let passes = Pass::ALL.iter().map(|&pass| (format!("{pass}_ms"), measured(&|times| times.get(pass))));
    let conditions = [
        ("method", foveation.method.to_string()),
        ("sigma", sigma.to_string()),
        ("alpha", foveation.alpha.to_string()),
        ("gaze_x", record.gaze.x.to_string()),
        ("gaze_y", record.gaze.y.to_string()),
        ("kernel", foveation.kernel.to_string()),
        ("dominant_eye", dominant.map(|eye| eye.to_string()).unwrap_or_default()),
        ("sigma_non_dominant", sigma_non_dominant.map(|sigma| sigma.to_string()).unwrap_or_default()),
        ("taa", filters.taa.to_string()),
        ("show", output.show.to_string()),
        ("width", record.size.width.to_string()),
        ("height", record.size.height.to_string()),
        ("shaded_samples", record.shaded_samples.to_string()),
        ("timing", record.passes.map_or("none", |(_, timing)| timing.name()).to_owned()),
        ("present_mode", record.present_mode.unwrap_or("headless").to_owned()),
        ("format_version", VERSION.to_string()),
    ];
    let owned = |(name, value): (&str, String)| (name.to_owned(), value);
    times.map(owned).into_iter().chain(passes).chain(conditions.map(owned)).collect()
}
