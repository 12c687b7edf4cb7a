//! A window that holds nothing but a booth.

use anyhow::Result;
use foveal_engine::{LoadProgress, Playhead, Renderer};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::{Booth, Outlet, Pose};
use crate::cli::CameraArgs;
use crate::content::{self, SceneOutline};
use crate::device::Device;
use crate::gaze_source::GazeSource;
use crate::picture;
use crate::preset::Preset;
use crate::study::run::Run;
use crate::study::setup::SetupArgs;
use crate::tracker::Tracker;
use crate::viewer::event_loop::{self, Windowed};
use crate::viewer::{EyeTargets, Gui, Pace, Screen, window};

struct BoothWindow<'a> {
    screen: Screen,
    device: Device,
    gui: Gui,
    targets: EyeTargets,
    booth: Booth,
    run: &'a mut Run,
    files: Vec<(Renderer, SceneOutline)>,
    /// For each of the plan's scenes, its place in `files` and where it starts.
    scenes: Vec<(usize, CameraArgs, Playhead)>,
}

pub fn open_window(setup: &SetupArgs, run: &mut Run, preset: &Preset) -> Result<()> {
    event_loop::run("--simulate needs no display", |event_loop| BoothWindow::open(event_loop, setup, run, preset))
}

impl<'a> BoothWindow<'a> {
    /// Every scene is loaded now, so that a bad one stops the session before it has begun.
    fn open(event_loop: &ActiveEventLoop, setup: &SetupArgs, run: &'a mut Run, preset: &Preset) -> Result<Self> {
        let SetupArgs { size, fullscreen, output, .. } = setup;
        let is_stereo = run.base.stereo.enabled;
        let wish = window::Wish { image: *size, is_stereo, has_panel: false, fullscreen: *fullscreen, output };
        let (screen, device) = Screen::open(window::open(event_loop, &wish)?, setup.adapter.as_deref())?;
        let gpu = &device.gpu;
        size.map(|size| gpu.check_size(size)).transpose()?;

        let (mut files, mut scenes) = (Vec::<(Renderer, SceneOutline)>::new(), Vec::new());
        for scene in &run.session.plan.scenes {
            let (request, camera) = (setup.request(scene), setup.camera_for(scene));
            let index = files.iter().position(|(_, outline)| outline.request == request).unwrap_or(files.len());
            if index == files.len() {
                let (content, outline) = request.load(gpu, &LoadProgress::default())?;
                content.wait_for_lod(&run.base);
                let environment = content::load_environment(gpu, preset.environment.as_deref())?;
                files.push((Renderer::new(gpu, picture::FORMAT, content, environment), outline));
            }
            let (_, outline) = &files[index];
            camera.resolve(outline, 1.0)?;
            scenes.push((index, camera, setup.animation.resolve(outline)?));
        }
        let tracker = setup.gaze.clone().map(Tracker::connect).transpose()?.map(GazeSource::Tracker);
        tracker.iter().for_each(GazeSource::await_samples);

        let mut gui = Gui::new(gpu, &screen.window, screen.format());
        let targets = EyeTargets::new(gpu, &mut gui.painter)?;
        screen.window.set_title(&format!("foveal - {}", run.participant().unwrap_or("calibration".into())));
        Ok(Self {
            booth: Booth::new(output.stereo(), *size, tracker),
            screen,
            device,
            gui,
            targets,
            run,
            files,
            scenes,
        })
    }
}

impl Windowed for BoothWindow<'_> {
    fn window(&self) -> &Window {
        &self.screen.window
    }

    fn take_event(&mut self, event: &WindowEvent) {
        if let WindowEvent::Occluded(is_occluded) = event {
            self.screen.is_occluded = *is_occluded;
        }
        self.gui.take_event(&self.screen.window, event);
    }

    fn frame(&mut self) -> Result<Pace> {
        let Self { screen, device, gui, targets, booth, run, files, scenes } = self;
        let sways = run.session.plan.sways;
        booth.frame(Outlet { screen, device, gui, targets }, run, |scene, image, time| {
            let (index, flags, start) = &scenes[scene];
            let (renderer, outline) = &mut files[*index];
            let playhead = start.later(time.as_secs_f64());
            let camera = outline.followed(flags.resolve(outline, image.aspect())?, flags.followed(outline), playhead);
            let camera = if sways { outline.swayed(camera, time.as_secs_f32()) } else { camera };
            Ok(Pose { renderer, camera, playhead })
        })
    }

    fn close(self) -> Result<()> {
        Ok(())
    }
}
