//! The study's own window, which shows only the trials and has no panel.

use anyhow::Result;
use foveal_engine::{LoadProgress, Playhead, Renderer};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::Presenter;
use crate::content::{self, SceneInfo};
use crate::device::Device;
use crate::gaze::GazeSource;
use crate::gaze::trackers::Tracker;
use crate::playback::views::SceneView;
use crate::playback::{CameraChoice, CameraPath, picture};
use crate::study::active_session::ActiveSession;
use crate::study::setup::Setup;
use crate::window::event_loop::{self, FrontEnd};
use crate::window::{EyeTargets, Gui, NextFrame, Screen, WindowParts, open};

struct StudyWindow<'a> {
    screen: Screen,
    device: Device,
    gui: Gui,
    targets: EyeTargets,
    presenter: Presenter,
    run: &'a mut ActiveSession,
    files: Vec<(Renderer, SceneInfo)>,
    /// For each of the plan's scenes, its index in `files`, its camera and its starting playhead.
    scenes: Vec<(usize, CameraChoice, Playhead)>,
}

pub fn open_window(setup: &Setup, run: &mut ActiveSession) -> Result<()> {
    event_loop::run("--simulate needs no display", |event_loop| StudyWindow::open(event_loop, setup, run))
}

impl<'a> StudyWindow<'a> {
    /// Every scene is loaded now, so that a bad one stops the session before it has begun.
    fn open(event_loop: &ActiveEventLoop, setup: &Setup, run: &'a mut ActiveSession) -> Result<Self> {
        let Setup { preset, size, window, .. } = setup;
        let is_stereo = run.base.stereo.enabled;
        let contents = open::Contents { image: *size, is_stereo, panel_width: None };
        let (screen, device) = Screen::open(open::open(event_loop, window, &contents)?, setup.adapter.as_deref())?;
        let gpu = &device.gpu;
        size.map(|size| gpu.check_size(size)).transpose()?;

        let (mut files, mut scenes) = (Vec::<(Renderer, SceneInfo)>::new(), Vec::new());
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
            presenter: Presenter::new(window.stereo, *size, tracker),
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

impl FrontEnd for StudyWindow<'_> {
    fn window(&self) -> &Window {
        &self.screen.window
    }

    fn take_event(&mut self, event: &WindowEvent) {
        if let WindowEvent::Occluded(is_occluded) = event {
            self.screen.is_occluded = *is_occluded;
        }
        self.gui.take_event(&self.screen.window, event);
    }

    fn frame(&mut self) -> Result<NextFrame> {
        let Self { screen, device, gui, targets, presenter, run, files, scenes } = self;
        let sways = run.session.plan.sways;
        presenter.frame(WindowParts { screen, device, gui, targets }, run, |scene, image, time| {
            let (index, choice, start) = &scenes[scene];
            let (renderer, outline) = &mut files[*index];
            let playhead = start.later(time.as_secs_f64());
            let camera = CameraPath { sways, ..choice.resolve(outline, image.aspect())? }.at(outline, playhead, time);
            Ok(SceneView { renderer, camera, playhead })
        })
    }

    fn close(self) -> Result<()> {
        Ok(())
    }
}
