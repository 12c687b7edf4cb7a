//! Frames without a window, each waited for.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use foveal_engine::{
    Camera, Content, Degrees, Environment, Gaze, GazeFilter, LoadProgress, Playhead, Renderer, Settings, SigmaGovernor,
    Size, Timing,
};
use image::RgbaImage;

use crate::cli::DrawArgs;
use crate::content::{self, SceneOutline};
use crate::device::{self, Device};
use crate::gaze_source::{GazeChoice, GazeSource};
use crate::report::{self, FrameRecord};
use crate::run_file::{Replay, RunWriter, Shot};
use crate::tracker::Viewport;
use crate::{picture, viewpoint};

const DEFAULT_SIZE: Size = Size::new(1920, 1080);
const FRAMES_A_SECOND: u32 = 60;
const MOST_DOUBTED_FRAMES: u32 = 3;
const LONG_WAIT: Duration = Duration::from_millis(20);
pub const NO_TIMESTAMPS: &str =
    "warning: this driver gives no usable timestamps, so passes are timed by waiting for each";

/// A loaded scene and how it is looked at, shared by every run of a command.
pub struct Stage {
    pub device: Device,
    pub settings: Settings,
    pub outline: SceneOutline,
    pub size: Size,
    /// The first frame's.
    pub gaze: Gaze,
    /// The deviation on each axis of the gaze from frame to frame.
    pub gaze_jitter: Degrees,
    pub sways: bool,
    camera: Camera,
    followed_camera: Option<usize>,
    start: Playhead,
    gaze_source: GazeSource,
    viewport: Viewport,
    /// The frames so far. Every run gets the same ones, even from a live tracker.
    script: RefCell<Script>,
    pub replay: Option<Replay>,
    scene: Content,
    environment: Environment,
}

#[derive(Default)]
struct Script {
    shots: Vec<Shot>,
    filter: GazeFilter,
    writer: Option<RunWriter>,
}

impl Stage {
    pub fn new(arguments: &DrawArgs) -> Result<Self> {
        let preset = arguments.settings.resolve()?;
        let device = Device::open(&device::instance(), arguments.adapter.as_deref(), None)?;
        arguments.size.map(|size| device.gpu.check_size(size)).transpose()?;
        // Ahead of the scene, which may take long. The gaze must wait for it, since a light field sets the size.
        let replay = arguments.replay.as_deref().map(Replay::load).transpose()?;
        let environment = content::load_environment(&device.gpu, preset.environment.as_deref())?;
        let (scene, outline) = arguments.scene.request().load(&device.gpu, &LoadProgress::default())?;
        let size =
            arguments.size.or(outline.light_field.as_ref().map(|field| field.view_size())).unwrap_or(DEFAULT_SIZE);
        device.gpu.check_size(size)?;
        let viewport = Viewport { display: preset.settings.output.display, image: size, on_screen: Vec::new() };
        let gaze_source = arguments
            .gaze
            .as_ref()
            .unwrap_or(&GazeChoice::Fixed(Gaze::CENTRE))
            .open(&arguments.recording, &viewport)?;
        outline.warn_of_idle_settings(&preset);
        device.check()?;
        gaze_source.await_samples();
        let first_gaze = GazeFilter::default().update(
            Duration::ZERO,
            gaze_source.reading(Duration::ZERO, &viewport),
            &preset.settings,
            size,
        );
        let camera = arguments.camera.resolve(&outline, size.aspect())?;
        let start = arguments.animation.resolve(&outline)?;
        // Last, so that a fault in another flag leaves an earlier run's file whole.
        let writer = arguments.record_run.as_deref().map(|path| RunWriter::create(path, &outline.name)).transpose()?;
        Ok(Self {
            script: RefCell::new(Script { writer, ..Default::default() }),
            camera,
            followed_camera: arguments.camera.followed(&outline),
            start,
            gaze: replay.as_ref().map_or(first_gaze, |replay| replay.shot(0).gaze).combined,
            gaze_jitter: Degrees(0.0),
            sways: arguments.camera.sway,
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

    fn shot(&self, frame: u32) -> Result<Shot> {
        if let Some(replay) = &self.replay {
            return Ok(replay.shot(frame as usize));
        }
        let Script { shots, filter, writer } = &mut *self.script.borrow_mut();
        for frame in shots.len() as u32..=frame {
            let time = Duration::from_secs(frame.into()) / FRAMES_A_SECOND;
            let playhead = self.start.later(time.as_secs_f64());
            let camera = self.outline.followed(self.camera, self.followed_camera, playhead);
            let camera = if self.sways { self.outline.swayed(camera, time.as_secs_f32()) } else { camera };
            let mut gaze =
                filter.update(time, self.gaze_source.reading(time, &self.viewport), &self.settings, self.size);
            let deviation = self.viewport.display.radius_in_pixels(self.size, self.gaze_jitter);
            for gaze in [&mut gaze.combined, &mut gaze.left, &mut gaze.right] {
                *gaze = viewpoint::jittered(*gaze, self.size, deviation, frame);
            }
            let shot = Shot { camera, gaze, playhead };
            writer.iter_mut().try_for_each(|writer| writer.write(&shot))?;
            shots.push(shot);
        }
        Ok(shots[frame as usize])
    }

    /// Builds what the first frame needs, so that it is not timed with it.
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

    pub fn run(&self, settings: Settings) -> Result<Run<'_>> {
        let gpu = &self.device.gpu;
        let targets =
            settings.eyes().iter().map(|_| gpu.create_target(self.size, picture::FORMAT)).collect::<Result<_, _>>()?;
        let mut renderer = Renderer::new(gpu, picture::FORMAT, self.scene.clone(), self.environment.clone());
        self.prepare(&mut renderer, &settings)?;
        Ok(Run {
            stage: self,
            settings,
            renderer,
            governor: SigmaGovernor::default(),
            targets,
            frames_drawn: 0,
            doubted_frames: 0,
        })
    }
}

/// A sequence of frames under one set of settings, with its own history.
pub struct Run<'a> {
    stage: &'a Stage,
    pub settings: Settings,
    renderer: Renderer,
    governor: SigmaGovernor,
    targets: Vec<wgpu::TextureView>,
    frames_drawn: u32,
    /// How many frames in a row had no believable timestamps.
    doubted_frames: u32,
}

impl Run<'_> {
    /// Timestamps, unless the device lacks them or they have kept being wrong.
    pub fn best_timing(&self) -> Timing {
        let has_timestamps = self.stage.device.gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        if has_timestamps && self.doubted_frames < MOST_DOUBTED_FRAMES { Timing::Timestamps } else { Timing::Fenced }
    }

    /// Draws the next frame and waits for it.
    pub fn draw(&mut self, timing: Timing) -> Result<FrameRecord> {
        self.renderer.set_timing(timing);
        let (Stage { device, size, .. }, shot) = (self.stage, self.stage.shot(self.frames_drawn)?);
        let settings = shot.gaze.adjusted(&self.governor.steer(&self.settings));
        self.frames_drawn += 1;

        let began = Instant::now();
        let report = viewpoint::draw(&mut self.renderer, &settings, &shot, &self.targets)?;
        let cpu_time = began.elapsed();
        device.gpu.wait()?;
        let frame_time = began.elapsed();
        device.check()?;

        // The passes must account for a long wait. A short one may be all the driver's overhead.
        let waited = frame_time - cpu_time;
        let passes = self.renderer.take_times().and_then(|times| times.passes);
        let passes =
            passes.filter(|times| waited < LONG_WAIT || times.total() > waited / 10).map(|times| (times, timing));
        if timing == Timing::Timestamps {
            self.doubted_frames = if passes.is_some() { 0 } else { self.doubted_frames + 1 };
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
            gaze: shot.gaze.combined,
            present_mode: None,
        })
    }

    pub fn picture(&mut self) -> Result<RgbaImage> {
        let picture = picture::read(&self.stage.device.gpu, &mut self.renderer, &self.settings, &self.targets);
        self.stage.device.check()?;
        picture
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Flags {
        #[command(flatten)]
        draw: DrawArgs,
    }

    #[test]
    fn a_lost_device_is_reported_and_the_run_so_far_can_be_replayed() {
        let folder = tempfile::tempdir().unwrap();
        let [shader, recorded] = ["flat.wgsl", "run.jsonl"].map(|name| folder.path().join(name));
        std::fs::write(&shader, "fn foveal_main(ray: FovealRay) -> FovealHit { return FovealHit(vec3f(), 1.0); }")
            .unwrap();
        let flags = [
            "foveal".as_ref(),
            shader.as_os_str(),
            "--size=8x8".as_ref(),
            "--record-run".as_ref(),
            recorded.as_os_str(),
        ];
        let stage = Stage::new(&Flags::parse_from(flags).draw).unwrap();
        let mut run = stage.run(stage.settings).unwrap();
        (0..3).for_each(|_| _ = run.draw(Timing::Timestamps).unwrap());

        stage.device.gpu.device.destroy();
        let failure = run.draw(Timing::Timestamps).err().unwrap().to_string();
        assert!(failure.starts_with("the graphics device failed: it was lost"), "{failure}");
        assert_eq!(Replay::load(&recorded).unwrap().frames(), 4);
    }
}
