//! Matches each frame with its GPU pass times, for the plot and the timing log. Timestamp queries are read back
//! asynchronously, a frame or two late, so that drawing never waits. A killed run loses only the frames in flight.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Instant;

use anyhow::Result;
use foveal_engine::{PassTimes, Renderer, SigmaGovernor, Timing};

use super::panel::{PLOTTED_FRAMES, Recording};
use crate::report::{FrameRecord, TimingLog};

/// Each frame holds the log it belongs in, so a stopped recording still gets its last rows.
type SharedLog = Rc<RefCell<TimingLog>>;

#[derive(Default)]
pub struct FrameLog {
    /// The newest frame, whose length is not known until the next begins.
    current: Option<(FrameRecord, Option<SharedLog>)>,
    awaiting_times: VecDeque<(FrameRecord, Option<SharedLog>)>,
    recording: Option<(Recording, SharedLog)>,
    /// The last complete frames, oldest first.
    pub recent: VecDeque<FrameRecord>,
    /// Adapts σ to the frame-time target, from the time of each completed frame.
    pub governor: SigmaGovernor,
}

impl FrameLog {
    pub fn start_recording(&mut self, path: PathBuf) {
        let log = Rc::new(RefCell::new(TimingLog::new(&path)));
        self.recording = Some((Recording { path, frames: 0 }, log));
    }

    pub fn stop_recording(&mut self) -> Option<Recording> {
        self.recording.take().map(|(recording, _)| recording)
    }

    pub fn recording(&self) -> Option<&Recording> {
        self.recording.as_ref().map(|(recording, _)| recording)
    }

    /// Takes a frame that has just been submitted. Its `frame_time` and `passes` are filled in later.
    pub fn push(&mut self, record: FrameRecord) {
        let log = self.recording.as_mut().map(|(recording, log)| {
            recording.frames += 1;
            Rc::clone(log)
        });
        self.current = Some((record, log));
    }

    /// Ends the current frame at `now`, and completes those whose times have arrived.
    pub fn advance(&mut self, now: Instant, renderer: &mut Renderer) -> Result<()> {
        if let Some((record, log)) = self.current.take() {
            self.awaiting_times.push_back((FrameRecord { frame_time: now - record.began, ..record }, log));
        }
        while let Some(times) = renderer.take_times() {
            while let Some(frame) = self.awaiting_times.front().map(|(record, _)| record.frame)
                && frame <= times.frame
            {
                self.complete_oldest(times.passes.filter(|_| frame == times.frame))?;
            }
        }
        Ok(())
    }

    /// Writes the rows whose pass times will never come.
    pub fn finish(mut self) -> Result<()> {
        (0..self.awaiting_times.len()).try_for_each(|_| self.complete_oldest(None))
    }

    fn complete_oldest(&mut self, passes: Option<PassTimes>) -> Result<()> {
        let Some((mut record, log)) = self.awaiting_times.pop_front() else { return Ok(()) };
        record.passes = passes.map(|times| (times, Timing::Timestamps));
        self.governor.observe(&record.settings, passes.map_or(record.frame_time, |times| times.of_method()));
        if self.recent.len() == PLOTTED_FRAMES {
            self.recent.pop_front();
        }
        self.recent.push_back(record);
        log.map_or(Ok(()), |log| log.borrow_mut().write(&record)).inspect_err(|_| self.recording = None)
    }
}
