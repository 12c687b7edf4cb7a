//! The flags that supply what a gaze recording may not state, such as its units and origin.

use std::time::Duration;

use clap::Args;
use foveal_engine::Size;

use super::parse;
use crate::files::TimeUnit;
use crate::gaze::recordings::{Origin, RecordingOptions};

const HEADING: &str = "Gaze recordings";

#[derive(Args)]
pub struct RecordingArgs {
    /// The screen or camera image that a recording's pixels refer to [default: what the file says]
    #[arg(long, value_name = "WxH", value_parser = parse::size, help_heading = HEADING)]
    gaze_screen: Option<Size>,
    /// The unit of a table's times [default: what its header or its format says]
    #[arg(long, value_name = "UNIT", value_enum, help_heading = HEADING)]
    gaze_time_unit: Option<TimeUnit>,
    /// The corner that a plain table's positions are measured from [default: top-left]
    #[arg(long, value_name = "CORNER", value_enum, help_heading = HEADING)]
    gaze_origin: Option<Origin>,
    /// Shorten a recording's gaps to this length [default: keep them]
    #[arg(long, value_name = "SECONDS", value_parser = gap, help_heading = HEADING)]
    gaze_longest_gap: Option<Duration>,
}

impl RecordingArgs {
    pub fn options(&self) -> RecordingOptions {
        RecordingOptions {
            screen: self.gaze_screen,
            time_unit: self.gaze_time_unit,
            origin: self.gaze_origin,
            longest_gap: self.gaze_longest_gap,
        }
    }
}

fn gap(text: &str) -> Result<Duration, String> {
    parse::number_in(text, &(0.001..=86_400.0)).map(|seconds| Duration::from_millis((seconds * 1e3).round() as u64))
}
