//! What the panel reports but cannot change.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Duration;

use crate::content::SceneInfo;
use crate::device::PresentMode;
use crate::gaze::trackers;
use crate::report::FrameRecord;

pub struct Status<'a> {
    pub scene: Option<&'a SceneInfo>,
    pub loading: Option<Loading>,
    pub recording: Option<&'a Recording>,
    pub gaze_feed: GazeFeed,
    /// How many frames the run that is being recorded has.
    pub run_frames: Option<u64>,
    /// Oldest first.
    pub frames: &'a VecDeque<FrameRecord>,
    pub adapter: &'a str,
    pub present_modes: &'a [PresentMode],
    pub is_fullscreen: bool,
    /// Lists the monitors' names. It is a callback because asking the system can be slow.
    pub monitors: &'a dyn Fn() -> Vec<String>,
}

/// Where the gaze is coming from.
pub enum GazeFeed {
    Mouse,
    Recording { name: String, format: &'static str, time: Duration, duration: Duration },
    Tracker { address: String, status: trackers::Status },
    Replay { frame: usize, frames: usize },
}

pub struct Loading {
    pub name: String,
    pub fraction: f32,
}

pub struct Recording {
    pub path: PathBuf,
    pub frames: u64,
}

/// With commas between thousands.
pub fn count(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", count(number / 1000), number % 1000) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn thousands_are_set_apart() {
        assert_eq!([0, 999, 1000, 2_073_006].map(super::count), ["0", "999", "1,000", "2,073,006"]);
    }
}
