//! What the panel and the keys change.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use foveal_engine::{Choice, ContentKind, Gaze, Method, Playhead, Settings, Show, SteadyGaze};

use crate::content::SceneRequest;
use crate::device::PresentMode;
use crate::window::StereoOutput;

pub const FLY_SPEEDS: RangeInclusive<f32> = 0.01..=100.0;

pub struct Controls {
    pub settings: Settings,
    /// The environment in use; `None` is the built-in sky.
    pub environment: Option<PathBuf>,
    pub gaze: Gaze,
    pub is_gaze_pinned: bool,
    /// The last frame's gaze, when it did not come from the mouse.
    pub drawn_gaze: Option<SteadyGaze>,
    pub marks_gaze: bool,
    /// A tracker's address or a recording's path, as it is being typed.
    pub typed_gaze: String,
    pub navigation: Navigation,
    pub fly_speed: f32,
    pub sways: bool,
    pub playhead: Playhead,
    pub is_playing: bool,
    /// The kind of the current scene, which decides the controls that apply.
    pub kind: ContentKind,
    pub present_mode: PresentMode,
    pub stereo_output: StereoOutput,
    /// True while Space is held, which shows `full` for comparison.
    pub shows_full: bool,
    pub shows_panel: bool,
    /// The field that stands in for a missing file dialog, while it is shown.
    pub typed_path: Option<String>,
    pub notice: Option<Notice>,
    pub requests: Vec<Request>,
}

impl Controls {
    pub fn new(settings: Settings, pinned_gaze: Option<Gaze>, sways: bool, present_mode: PresentMode) -> Self {
        Self {
            settings,
            environment: None,
            gaze: pinned_gaze.unwrap_or(Gaze::CENTRE),
            is_gaze_pinned: pinned_gaze.is_some(),
            drawn_gaze: None,
            marks_gaze: true,
            typed_gaze: String::new(),
            navigation: Navigation::Orbit,
            fly_speed: 1.0,
            sways,
            playhead: Playhead::default(),
            is_playing: true,
            kind: ContentKind::Scene,
            present_mode,
            stereo_output: StereoOutput::default(),
            shows_full: false,
            shows_panel: true,
            typed_path: None,
            notice: None,
            requests: Vec::new(),
        }
    }

    /// What this frame is drawn with.
    pub fn drawn_settings(&self) -> Settings {
        let mut settings = self.settings;
        if self.shows_full {
            settings.foveation.method = Method::Full;
            settings.output.show = Show::Final;
        }
        settings
    }
}

/// Work for the viewer, done once the frame is drawn.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    Open(PathBuf),
    ChooseFile,
    ChooseEnvironment,
    UseSky,
    LoadPreset,
    SavePreset,
    ResetSettings,
    Screenshot,
    ToggleRecording,
    ToggleRunRecording,
    /// The text has the same syntax as `--gaze`.
    FollowGaze(String),
    FollowMouse,
    UseBuiltInPreset(&'static str),
    FrameAll,
    /// An index into the file's cameras.
    UseCamera(usize),
    Reload(SceneRequest),
    ToggleFullscreen,
    LeaveFullscreen,
    /// An index into the available monitors.
    FillMonitor(usize),
    Calibrate,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Navigation {
    Orbit,
    Fly,
}

impl Choice for Navigation {
    const ALL: &'static [Self] = &[Self::Orbit, Self::Fly];

    fn name(self) -> &'static str {
        match self {
            Self::Orbit => "orbit",
            Self::Fly => "fly",
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Orbit => "Drag to circle the point ahead, right-drag to pan and scroll to zoom.",
            Self::Fly => "Drag to look round, move with W A S D, Q and E, and scroll to change speed.",
        }
    }
}

/// The outcome of the last request.
pub struct Notice {
    pub text: String,
    pub is_problem: bool,
    posted: Instant,
}

impl Notice {
    pub fn news(text: String) -> Self {
        Self { text, is_problem: false, posted: Instant::now() }
    }

    pub fn problem(text: String) -> Self {
        Self { is_problem: true, ..Self::news(text) }
    }

    pub fn is_recent(&self) -> bool {
        self.posted.elapsed() < Duration::from_secs(6)
    }
}
