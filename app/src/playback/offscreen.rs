//! Renders frames without a window, on a fixed clock of 60 frames a second, and waits for the GPU after each.
//!
//! Some drivers return unusable timestamps. Besides the engine's own checks, a frame's pass times are dropped if they
//! add up to under a tenth of a long wait. After three such frames in a row, [`OffscreenRun::best_timing`] recommends
//! fenced timing, which submits and waits for each pass separately.

use std::cell::RefCell;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use foveal_engine::{
    Content, Degrees, Environment, Gaze, GazeFilter, LoadProgress, Playhead, Renderer, Settings, SigmaGovernor, Size,
    Timing,
};
use image::RgbaImage;

use super::run_file::{FrameInput, Replay, RunWriter};
use super::{CameraPath, PlaybackOptions, picture, views};
use crate::content::{self, Preset, SceneInfo};
use crate::device::{self, Device};
use crate::gaze::trackers::Viewport;
use crate::gaze::{GazeChoice, GazeSource};
use crate::report::{self, FrameRecord, note};

const DEFAULT_SIZE: Size = Size::new(1920, 1080);
const FRAMES_A_SECOND: u32 = 60;
const MAX_BAD_TIMESTAMP_FRAMES: u32 = 3;
const LONG_WAIT: Duration = Duration::from_millis(20);
pub const NO_TIMESTAMPS: &str =
    "warning: this driver gives no usable timestamps, so passes are timed by waiting for each";

/// A loaded scene with its camera path and gaze source, shared by every run of a command.
pub struct Offscreen {
    pub device: Device,
    pub settings: Settings,
    pub outline: SceneInfo,
    pub size: Size,
    /// The gaze in the first frame.
    pub gaze: Gaze,
    /// The standard deviation, on each axis, of the Gaussian noise added to each frame's gaze.
    pub gaze_jitter: Degrees,
    pub camera: CameraPath,
    start: Playhead,
    gaze_source: GazeSource,
    viewport: Viewport,
    /// Caches each frame's input, so that every run gets the same ones, even from a live tracker.
    inputs: RefCell<InputCache>,
    replay: Option<Replay>,
    pub record_run: Option<PathBuf>,
    pub environment_path: Option<PathBuf>,
    scene: Content,
    environment: Environment,
}

#[derive(Default)]
struct InputCache {
    frames: Vec<FrameInput>,
    filter: GazeFilter,
    writer: Option<RunWriter>,
}

impl Offscreen {
    pub fn load(options: &PlaybackOptions, preset: &Preset) -> Result<Self> {
        let device = Device::open(&device::instance(), options.adapter.as_deref(), None)?;
        options.size.map(|size| device.gpu.check_size(size)).transpose()?;
        // Load the replay first, to fail before a slow scene load. The gaze must wait, as a light field sets the size.
        let replay = options.replay.as_deref().map(Replay::load).transpose()?;
        let environment = content::load_environment(&device.gpu, preset.environment.as_deref())?;
        let (scene, outline) = options.scene.load(&device.gpu, &LoadProgress::default())?;
        let size = options.size.or(outline.light_field.as_ref().map(|field| field.view_size())).unwrap_or(DEFAULT_SIZE);
        device.gpu.check_size(size)?;
        let viewport = Viewport { display: preset.settings.output.display, image: size, on_screen: Vec::new() };
        let gaze_source =
            options.gaze.as_ref().unwrap_or(&GazeChoice::Fixed(Gaze::CENTRE)).open(&options.recording, &viewport)?;
        outline.warn_of_unused_settings(preset);
        device.check()?;
        gaze_source.await_samples();
        let first_gaze = GazeFilter::default().update(
            Duration::ZERO,
            gaze_source.reading(Duration::ZERO, &viewport),
            &preset.settings,
            size,
        );
        let camera = options.camera.resolve(&outline, size.aspect())?;
        let start = options.animation.resolve(&outline)?;
        if let Some(warning) = replay.as_ref().and_then(|replay| replay.mismatch_with(&outline.name)) {
            note!("warning: {warning}");
        }
        Ok(Self {
            inputs: RefCell::default(),
            record_run: options.record_run.clone(),
            environment_path: preset.environment.clone(),
            camera,
            start,
            gaze: replay.as_ref().map_or(first_gaze, |replay| replay.input(0).gaze).combined,
            gaze_jitter: Degrees(0.0),
            settings: preset.settings,
            device,
            outline,
            size,
            gaze_source,
            viewport,
            replay,
            scene,
            environment,
        })
    }

    pub fn replayed_frames(&self) -> Option<u32> {
        self.replay.as_ref().map(|replay| replay.frames() as u32)
    }

    fn input(&self, frame: u32) -> FrameInput {
        if let Some(replay) = &self.replay {
            return replay.input(frame as usize);
        }
        let InputCache { frames, filter, .. } = &mut *self.inputs.borrow_mut();
        for frame in frames.len() as u32..=frame {
            let time = Duration::from_secs(frame.into()) / FRAMES_A_SECOND;
            let playhead = self.start.later(time.as_secs_f64());
            let camera = self.camera.at(&self.outline, playhead, time);
            let mut gaze =
                filter.update(time, self.gaze_source.reading(time, &self.viewport), &self.settings, self.size);
            let deviation = self.viewport.display.radius_in_pixels(self.size, self.gaze_jitter);
            for gaze in [&mut gaze.combined, &mut gaze.left, &mut gaze.right] {
                *gaze = views::jittered(*gaze, self.size, deviation, frame);
            }
            frames.push(FrameInput { camera, gaze, playhead });
        }
        frames[frame as usize]
    }

    /// Adds the new inputs to the run file. It is created only once a frame has been drawn, so a run that cannot start
    /// leaves an earlier one whole.
    pub fn record_inputs(&self) -> Result<()> {
        let Some(path) = &self.record_run else { return Ok(()) };
        let InputCache { frames, writer, .. } = &mut *self.inputs.borrow_mut();
        let writer = match writer {
            Some(writer) => writer,
            None => writer.insert(RunWriter::create(path, &self.outline.name)?),
        };
        frames[writer.frames as usize..].iter().try_for_each(|input| writer.write(input))
    }

    /// Finishes the precomputation (levels of detail, point sets), so that the first frame's time does not include it.
    fn prepare(&self, renderer: &mut Renderer, settings: &Settings) -> Result<()> {
        self.scene.wait_for_lod(settings);
        let mut bar = None;
        while let Some(fraction) = renderer.prepare(settings, self.size).with_context(|| self.outline.name.clone())? {
            bar.get_or_insert_with(|| report::progress_bar(100).with_message("placing points"))
                .set_position((fraction * 100.0) as u64);
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(())
    }

    pub fn run(&self, settings: Settings) -> Result<OffscreenRun<'_>> {
        let gpu = &self.device.gpu;
        let targets =
            settings.eyes().iter().map(|_| gpu.create_target(self.size, picture::FORMAT)).collect::<Result<_, _>>()?;
        let mut renderer = Renderer::new(gpu, picture::FORMAT, self.scene.clone(), self.environment.clone());
        self.prepare(&mut renderer, &settings)?;
        Ok(OffscreenRun {
            offscreen: self,
            settings,
            renderer,
            governor: SigmaGovernor::default(),
            targets,
            frames_drawn: 0,
            bad_timestamp_frames: 0,
        })
    }
}

/// A sequence of frames under one set of settings, with its own history.
pub struct OffscreenRun<'a> {
    offscreen: &'a Offscreen,
    pub settings: Settings,
    renderer: Renderer,
    governor: SigmaGovernor,
    targets: Vec<wgpu::TextureView>,
    frames_drawn: u32,
    /// The number of consecutive frames without plausible timestamps.
    bad_timestamp_frames: u32,
}

impl OffscreenRun<'_> {
    /// Timestamp queries, unless the device lacks them or they have been implausible for several frames in a row.
    pub fn best_timing(&self) -> Timing {
        let has_timestamps = self.offscreen.device.gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        if has_timestamps && self.bad_timestamp_frames < MAX_BAD_TIMESTAMP_FRAMES {
            Timing::Timestamps
        } else {
            Timing::Fenced
        }
    }

    /// Draws the next frame and waits for it.
    pub fn draw(&mut self, timing: Timing) -> Result<FrameRecord> {
        self.renderer.set_timing(timing);
        let (Offscreen { device, size, .. }, input) = (self.offscreen, self.offscreen.input(self.frames_drawn));
        let settings = input.gaze.adjusted(&self.governor.steer(&self.settings));
        // Later inputs are recorded before they are drawn, so that a frame that loses the device can be replayed.
        if self.frames_drawn > 0 {
            self.offscreen.record_inputs()?;
        }
        self.frames_drawn += 1;

        let began = Instant::now();
        let report = views::draw(&mut self.renderer, &settings, &input, &self.targets)?;
        let cpu_time = began.elapsed();
        device.gpu.wait()?;
        let frame_time = began.elapsed();
        device.check()?;
        self.offscreen.record_inputs()?;

        // Reject pass times far shorter than the wait for the GPU. A short wait is exempt: it may be driver overhead.
        let waited = frame_time - cpu_time;
        let passes = self.renderer.take_times().and_then(|times| times.passes);
        let passes =
            passes.filter(|times| waited < LONG_WAIT || times.total() > waited / 10).map(|times| (times, timing));
        if timing == Timing::Timestamps {
            self.bad_timestamp_frames = if passes.is_some() { 0 } else { self.bad_timestamp_frames + 1 };
        }
        self.governor.observe(&settings, passes.map_or(frame_time, |(times, _)| times.of_method()));
        Ok(FrameRecord {
            frame: report.frame,
            began,
            frame_time,
            cpu_time,
            passes,
            shaded_samples: self.renderer.shaded_samples(),
            settings,
            size: *size,
            gaze: input.gaze.combined,
            present_mode: None,
        })
    }

    pub fn picture(&mut self) -> Result<RgbaImage> {
        let picture = picture::read(&self.offscreen.device.gpu, &mut self.renderer, &self.settings, &self.targets);
        self.offscreen.device.check()?;
        picture
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::SceneSource;

    #[test]
    fn a_lost_device_is_reported_and_the_run_so_far_can_be_replayed() {
        let folder = tempfile::tempdir().unwrap();
        let [shader, recorded] = ["flat.wgsl", "run.jsonl"].map(|name| folder.path().join(name));
        std::fs::write(&shader, "fn foveal_main(ray: FovealRay) -> FovealHit { return FovealHit(vec3f(), 1.0); }")
            .unwrap();
        let options = PlaybackOptions {
            scene: SceneSource::File(shader).into(),
            size: Some(Size::new(8, 8)),
            camera: Default::default(),
            animation: Default::default(),
            gaze: None,
            recording: Default::default(),
            record_run: Some(recorded.clone()),
            replay: None,
            timings: None,
            preset: None,
            adapter: None,
        };
        let offscreen = Offscreen::load(&options, &Preset::default()).unwrap();
        let mut run = offscreen.run(offscreen.settings).unwrap();
        (0..3).for_each(|_| _ = run.draw(Timing::Timestamps).unwrap());

        offscreen.device.gpu.device.destroy();
        let failure = run.draw(Timing::Timestamps).err().unwrap().to_string();
        assert!(failure.starts_with("the graphics device failed: it was lost"), "{failure}");
        assert_eq!(Replay::load(&recorded).unwrap().frames(), 4);
    }
}
