//! The flags that supply what a recording's file leaves ambiguous.

use std::time::Duration;

use clap::ValueEnum;
use foveal_engine::Size;

use crate::files::TimeUnit;

#[derive(Clone, Default)]
pub struct RecordingOptions {
    /// The screen or camera image that the recording's pixels refer to.
    pub screen: Option<Size>,
    pub time_unit: Option<TimeUnit>,
    pub origin: Option<Origin>,
    /// Gaps are shortened to this.
    pub longest_gap: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Origin {
    TopLeft,
    BottomLeft,
}

impl Origin {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::TopLeft => "top left",
            Self::BottomLeft => "bottom left",
        }
    }
}
