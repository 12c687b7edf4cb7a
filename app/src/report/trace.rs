//! Writes frames in the Trace Event format, which Perfetto and `chrome://tracing` open.
//!
//! Frames go on one track and GPU passes on another, with σ and the gaze as counters. The file is valid JSON after
//! every frame, so a killed run leaves a usable trace.

use std::io::{Seek, Write};

use anyhow::Result;
use serde_json::{Value, json};

use super::LoggedFrame;

const OPENING: &str = r#"{"displayTimeUnit":"ms","otherData":{"format_version":1},"traceEvents":["#;
const CLOSING: &str = "\n]}\n";
const PROCESS: u32 = 1;

/// Slices on one track must nest, but GPU work can outlast its frame, so the GPU has a track of its own.
#[derive(Clone, Copy)]
enum Track {
    Frames = 2,
    Gpu = 3,
}

/// Integer microseconds, so that rounding cannot push a slice outside its parent.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Microseconds(i64);

impl Microseconds {
    fn from_ms(ms: f64) -> Self {
        Self((ms * 1000.0).round() as i64)
    }
}

/// Each frame overwrites the closing brackets and ends with new ones, so the file is always whole JSON.
pub struct Trace<W> {
    file: W,
    frames_end: Microseconds,
    gpu_end_ms: f64,
}

impl<W: Write + Seek> Trace<W> {
    pub fn begin(mut file: W) -> Result<Self> {
        let name = |what, thread: u32, name| json!({ "ph": "M", "name": what, "pid": PROCESS, "tid": thread, "args": { "name": name } });
        let process = name("process_name", PROCESS, "foveal");
        let [frames, gpu] = [(Track::Frames, "Frames"), (Track::Gpu, "GPU")]
            .map(|(track, title)| name("thread_name", track as u32, title));
        file.write_all(format!("{OPENING}\n{process},\n{frames},\n{gpu}{CLOSING}").as_bytes())?;
        Ok(Self { file, frames_end: Microseconds(0), gpu_end_ms: 0.0 })
    }

    pub fn add(&mut self, frame: &LoggedFrame) -> Result<()> {
        let events = [self.frame_events(frame), self.gpu_events(frame)].concat();
        let text: String = events.iter().map(|event| format!(",\n{event}")).chain([CLOSING.to_owned()]).collect();
        self.file.seek_relative(-(CLOSING.len() as i64))?;
        Ok(self.file.write_all(text.as_bytes())?)
    }

    fn frame_events(&mut self, frame: &LoggedFrame) -> Vec<Value> {
        let start = Microseconds::from_ms(frame.time_s * 1000.0).max(self.frames_end);
        let after = |ms: f64| Microseconds::from_ms(frame.time_s * 1000.0 + ms).max(start);
        let end = after(frame.frame_ms);
        self.frames_end = end;

        let counter = |name, values| json!({ "ph": "C", "name": name, "pid": PROCESS, "ts": start.0, "args": values });
        let mut sigmas = json!({ "sigma": frame.sigma });
        if let Some(sigma) = frame.sigma_non_dominant {
            sigmas["sigma_non_dominant"] = sigma.into();
        }
        let mut events = vec![
            counter("σ", sigmas),
            counter("gaze", json!({ "x": frame.gaze[0], "y": frame.gaze[1] })),
            slice(Track::Frames, &frame.label(), [start, end], frame),
        ];
        events.extend(
            frame.cpu_ms.map(|ms| slice(Track::Frames, "record and submit", [start, after(ms).min(end)], frame)),
        );
        events
    }

    /// Only the passes' lengths are measured. They are laid end to end from the submission, or from earlier if they
    /// would not fit in the frame, and never before the last frame's have ended.
    fn gpu_events(&mut self, frame: &LoggedFrame) -> Vec<Value> {
        let total_ms: f64 = frame.passes_ms.iter().map(|(_, ms)| ms).sum();
        if total_ms == 0.0 {
            return Vec::new();
        }
        let delay_ms = frame.cpu_ms.unwrap_or(0.0).min(frame.frame_ms - total_ms).max(0.0);
        let start_ms = (frame.time_s * 1000.0 + delay_ms).max(self.gpu_end_ms);
        self.gpu_end_ms = start_ms;

        let mut events = Vec::new();
        for (pass, ms) in frame.passes_ms.iter().filter(|(_, ms)| *ms > 0.0) {
            events.push(slice(
                Track::Gpu,
                pass,
                [self.gpu_end_ms, self.gpu_end_ms + ms].map(Microseconds::from_ms),
                frame,
            ));
            self.gpu_end_ms += ms;
        }
        events.insert(
            0,
            slice(Track::Gpu, &frame.label(), [start_ms, self.gpu_end_ms].map(Microseconds::from_ms), frame),
        );
        events
    }
}

fn slice(track: Track, name: &str, [start, end]: [Microseconds; 2], frame: &LoggedFrame) -> Value {
    json!({
        "ph": "X", "name": name, "pid": PROCESS, "tid": track as u32,
        "ts": start.0, "dur": end.0 - start.0, "args": { "frame": frame.frame },
    })
}
