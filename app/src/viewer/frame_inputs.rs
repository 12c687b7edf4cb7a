//! Decides each frame's gaze, and records or replays the run.

use std::time::Instant;

use anyhow::Result;
use foveal_engine::{Camera, Degrees, GazeFilter, SteadyGaze};

use super::panel::{Controls, GazeFeed};
use crate::gaze::trackers::Viewport;
use crate::gaze::{GazeChoice, GazeSource};
use crate::playback::run_file::{FrameInput, Replay, RunWriter};

pub struct FrameInputs {
    began: Instant,
    /// The recording or tracker that replaces the mouse, and when it was opened.
    source: Option<(GazeChoice, GazeSource, Instant)>,
    filter: GazeFilter,
    /// The run being replayed, and the index of its next frame.
    replay: Option<(Replay, usize)>,
    pub writer: Option<RunWriter>,
}

impl FrameInputs {
    pub fn new() -> Self {
        Self { began: Instant::now(), source: None, filter: GazeFilter::default(), replay: None, writer: None }
    }

    pub fn follow(&mut self, choice: GazeChoice, source: GazeSource) {
        self.follow_mouse();
        self.source = Some((choice, source, Instant::now()));
    }

    pub fn replay_mismatch_with(&self, scene: &str) -> Option<String> {
        self.replay.as_ref()?.0.mismatch_with(scene)
    }

    pub fn replay(&mut self, replay: Replay) {
        self.follow_mouse();
        self.replay = Some((replay, 0));
    }

    pub fn follow_mouse(&mut self) {
        (self.source, self.replay, self.filter) = (None, None, GazeFilter::default());
    }

    /// A replay's first frame starts a fresh history, so that every pass through it draws the same frames.
    pub fn is_at_replay_start(&self) -> bool {
        self.replay.as_ref().is_some_and(|(replay, next)| next % replay.frames() == 0)
    }

    pub fn feed(&self) -> GazeFeed {
        match (&self.replay, &self.source) {
            (Some((replay, next)), _) => GazeFeed::Replay { frame: next % replay.frames(), frames: replay.frames() },
            (_, Some((choice, GazeSource::Tracker(tracker), _))) => {
                GazeFeed::Tracker { address: choice.to_string(), status: tracker.status() }
            }
            (_, Some((choice, GazeSource::Recording(recording), opened))) => GazeFeed::Recording {
                name: choice.to_string(),
                format: recording.format(),
                time: crate::gaze::looped(opened.elapsed(), recording.duration()),
                duration: recording.duration(),
            },
            _ => GazeFeed::Mouse,
        }
    }

    /// This samples the gaze, so call it just before drawing to minimise latency.
    pub fn input(&mut self, camera: Camera, controls: &mut Controls, viewport: &Viewport) -> Result<FrameInput> {
        let input = match &mut self.replay {
            Some((replay, next)) => replay.input(std::mem::replace(next, *next + 1)),
            None => FrameInput { camera, gaze: self.gaze(controls, viewport), playhead: controls.playhead },
        };
        controls.drawn_gaze = (self.source.is_some() || self.replay.is_some()).then_some(input.gaze);
        self.writer.iter_mut().try_for_each(|writer| writer.write(&input)).inspect_err(|_| self.writer = None)?;
        Ok(input)
    }

    fn gaze(&mut self, controls: &Controls, viewport: &Viewport) -> SteadyGaze {
        let mut settings = controls.settings;
        let reading = match &self.source {
            Some((_, source, opened)) => source.reading(opened.elapsed(), viewport),
            None => {
                // A mouse has neither a tracker's noise nor its bias, so skip the smoothing and the offset.
                (settings.gaze.smoothing_s, settings.gaze.offset) = (0.0, [Degrees(0.0); 2]);
                controls.gaze.into()
            }
        };
        self.filter.update(self.began.elapsed(), reading, &settings, viewport.image)
    }
}
