//! Draws a method and the `full` reference over the same frames, and feeds them to the image metrics.

use anyhow::{Context, Result, ensure};
use foveal_engine::{Gaze, Method, Settings, Show, Timing};
use image::RgbaImage;

use super::offscreen::Offscreen;
use crate::quality::Comparison;
use crate::report::TimingLog;

const USUAL_FRAMES: u32 = 16;

#[derive(Clone, Copy)]
pub struct ScoredFrames {
    pub frames: u32,
    /// How many of the first frames are not scored, while the history fills.
    pub warmup: u32,
}

/// A frame that was read back: the last of the warm-up, which flicker needs, or one after it.
pub struct CapturedFrame {
    pub picture: RgbaImage,
    pub gaze: Gaze,
    is_scored: bool,
}

pub struct Scored {
    pub comparison: Comparison,
    pub last: RgbaImage,
    pub last_reference: RgbaImage,
}

impl ScoredFrames {
    /// Takes the flags, if they were given. By default a replay is scored to its end, after the usual warm-up.
    pub fn new(offscreen: &Offscreen, frames: Option<u32>, warmup: Option<u32>) -> Result<Self> {
        let warmup = warmup.unwrap_or(frames.unwrap_or(USUAL_FRAMES) / 2);
        let frames = frames.unwrap_or(offscreen.replayed_frames().unwrap_or(0).max(USUAL_FRAMES));
        ensure!(warmup < frames, "--warmup {warmup} leaves none of the {frames} frames to measure");
        Ok(Self { frames, warmup })
    }

    /// `full`'s frames, drawn lazily as the iterator advances.
    pub fn references(self, offscreen: &Offscreen) -> Result<impl Iterator<Item = Result<CapturedFrame>>> {
        let mut unfoveated = offscreen.settings;
        unfoveated.foveation.method = Method::Full;
        self.captured_frames(offscreen, unfoveated, None)
    }

    /// Draws `settings` and measures each frame against the next of `references`.
    pub fn score(
        self,
        offscreen: &Offscreen,
        settings: Settings,
        references: impl Iterator<Item = Result<RgbaImage>>,
        log: Option<&mut TimingLog>,
    ) -> Result<Scored> {
        let (size, display) = (offscreen.size, settings.output.display);
        let mut comparison = Comparison::new(size.width);
        let (mut centre, mut eccentricities, mut last) = (None, Vec::new(), None);
        for (captured, reference) in self.captured_frames(offscreen, settings, log)?.zip(references) {
            let (CapturedFrame { picture, gaze, is_scored }, reference) = (captured?, reference?);
            // Jitter simulates tracker noise, so measure eccentricity from the true gaze and not the jittered one.
            let gaze = if offscreen.gaze_jitter.0 > 0.0 { offscreen.gaze } else { gaze };
            if centre.replace(gaze) != Some(gaze) {
                let angle = |index| display.eccentricity(size, gaze, index % size.width, index / size.width);
                eccentricities = (0..size.width * size.height).map(angle).collect();
            }
            match is_scored {
                true => comparison.add(&picture, &reference, &eccentricities),
                false => comparison.warm_up(&picture, &reference),
            }
            last = Some((picture, reference));
        }
        let (last, last_reference) = last.context("there is no frame to score")?;
        Ok(Scored { comparison, last, last_reference })
    }

    fn captured_frames(
        self,
        offscreen: &Offscreen,
        settings: Settings,
        mut log: Option<&mut TimingLog>,
    ) -> Result<impl Iterator<Item = Result<CapturedFrame>>> {
        ensure!(settings.output.show != Show::Buffer, "--show buffer cannot be compared: the buffers differ in size");
        let mut run = offscreen.run(settings)?;
        let mut capture = move |frame: u32| {
            let record = run.draw(Timing::Timestamps)?;
            log.iter_mut().try_for_each(|log| log.write(&record))?;
            let picture = (frame + 1 >= self.warmup).then(|| run.picture()).transpose()?;
            Ok(picture.map(|picture| CapturedFrame { picture, gaze: record.gaze, is_scored: frame >= self.warmup }))
        };
        Ok((0..self.frames).filter_map(move |frame| capture(frame).transpose()))
    }
}
