//! The open window's state, and its frame from input to presentation.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::Result;
use foveal_engine::{Environment, Renderer, Size};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::dialog::{Dialog, Purpose};
use super::frame_inputs::FrameInputs;
use super::frame_log::FrameLog;
use super::loader::{LoadRequest, Loaded, Loader};
use super::panel::{self, Controls, Loading, Notice, Request, Status};
use super::shown_scene::ShownScene;
use super::watch::Watch;
use super::{ViewerOptions, canvas, overlay, shortcuts};
use crate::content::Preset;
use crate::device::Device;
use crate::files;
use crate::gaze::GazeChoice;
use crate::playback::run_file::{Replay, RunWriter};
use crate::playback::{picture, views};
use crate::report::{FrameRecord, note};
use crate::window::screen::{self, Screen};
use crate::window::{self, EyeRects, EyeTargets, Gui, GuiFrame, NextFrame, open};

pub struct Viewer<'a> {
    pub(super) options: &'a ViewerOptions<'a>,
    pub(super) screen: Screen,
    pub(super) device: Device,
    adapter_name: String,
    pub(super) gui: Gui,
    pub(super) targets: EyeTargets,
    pub(super) controls: Controls,
    pub(super) loader: Loader,
    pub(super) dialog: Option<Dialog>,
    pub(super) log: FrameLog,
    pub(super) inputs: FrameInputs,
    /// The preset last loaded or saved, which is loaded again when it changes.
    pub(super) preset_watch: Option<Watch>,
    /// Holds the environment until the first scene has loaded and there is a renderer to give it to.
    first_environment: Option<Environment>,
    pub(super) shown: Option<ShownScene>,
    pub(super) wants_calibration: bool,
    /// The last image's width over its height.
    aspect: f32,
    /// The progress, from 0 to 1, of any precomputation that must finish before the next frame can be drawn.
    preparation: Option<f32>,
    /// Why a timing log or a run could not be written. The window stays open, and exits with this error.
    recording_failure: Option<String>,
}

impl<'a> Viewer<'a> {
    pub fn open(event_loop: &ActiveEventLoop, options: &'a ViewerOptions, preset: &Preset) -> Result<Self> {
        let ViewerOptions { playback, present_mode: wanted_mode, .. } = options;
        let is_stereo = preset.settings.stereo.enabled;
        let contents = open::Contents { image: playback.size, is_stereo, panel_width: Some(panel::WIDTH) };
        let window = open::open(event_loop, &options.window, &contents)?;
        let (screen, device) = Screen::open(window, playback.adapter.as_deref())?;
        playback.size.map(|size| device.gpu.check_size(size)).transpose()?;
        let mut gui = Gui::new(&device.gpu, &screen.window, screen.format());

        let mode = screen::nearest_mode(*wanted_mode, &screen.present_modes);
        let pinned_gaze = if let Some(GazeChoice::Fixed(gaze)) = playback.gaze { Some(gaze) } else { None };
        let mut controls = Controls::new(preset.settings, pinned_gaze, playback.camera.sway, mode);
        controls.stereo_output = options.window.stereo;
        // In full-screen stereo, the panel would shift the two images away from the eyes' centres.
        controls.shows_panel = !(is_stereo && options.window.fills_monitor());
        if mode != *wanted_mode {
            let text = format!("this display has no {} mode, so {} is used", wanted_mode.name(), mode.name());
            note!("warning: {text}");
            controls.notice = Some(Notice::problem(text));
        }

        let mut loader = Loader::default();
        loader.request(LoadRequest::Environment(preset.environment.clone()));
        if let Some(choice) = playback.gaze.clone().filter(|_| pinned_gaze.is_none()) {
            let (display, window_size) = (preset.settings.output.display, screen.window.inner_size());
            let image = playback.size.unwrap_or(Size::new(window_size.width.max(1), window_size.height.max(1)));
            loader.request(LoadRequest::Gaze(choice, playback.recording.clone(), display, image));
        }
        let mut inputs = FrameInputs::new();
        if let Some(path) = &playback.replay {
            inputs.replay(Replay::load(path)?);
        }
        loader.request(LoadRequest::Scene(playback.scene.clone()));
        Ok(Self {
            targets: EyeTargets::new(&device.gpu, &mut gui.painter)?,
            adapter_name: device.name(),
            dialog: None,
            log: FrameLog::default(),
            inputs,
            preset_watch: playback.preset.as_deref().map(Watch::new),
            first_environment: None,
            shown: None,
            wants_calibration: false,
            aspect: 1.0,
            preparation: None,
            recording_failure: None,
            options,
            screen,
            device,
            gui,
            controls,
            loader,
        })
    }

    pub fn window(&self) -> &Window {
        &self.screen.window
    }

    pub fn take_event(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::Occluded(is_occluded) => self.screen.is_occluded = *is_occluded,
            WindowEvent::DroppedFile(path) => self.controls.requests.push(Request::Open(path.clone())),
            _ => {}
        }
        self.gui.take_event(&self.screen.window, event);
    }

    /// Runs one frame. A returned error ends the program; errors that the user can fix are shown as notices instead.
    pub fn frame(&mut self) -> Result<NextFrame> {
        let began = Instant::now();
        self.device.check()?;
        self.take_finished_work(began)?;
        let Some(image) = self.screen.take_image(&self.device.gpu.device, self.controls.present_mode)? else {
            return Ok(NextFrame::Idle);
        };

        let (drawing, rects) = self.lay_out();
        if let Some(rects) = &rects {
            let drawn = self.draw_scene(began, rects);
            self.report(drawn);
        }
        self.gui.paint(&self.device.gpu, drawing, &image.texture);
        self.screen.present(&self.device, image);

        // Every request but Quit waits until the scene named on the command line has loaded.
        let is_ready = |request: &mut Request| self.shown.is_some() || *request == Request::Quit;
        for request in self.controls.requests.extract_if(.., is_ready).collect::<Vec<_>>() {
            if request == Request::Quit {
                return Ok(NextFrame::Quit);
            }
            let served = self.serve(request);
            self.report(served);
        }
        Ok(if rects.is_some() { NextFrame::Continuous } else { NextFrame::Idle })
    }

    pub fn close(mut self) -> Result<()> {
        // Wait for the outstanding timestamps. If the device has failed, the last rows are logged without pass times.
        _ = self.device.gpu.wait();
        if let Some(shown) = &mut self.shown {
            self.log.advance(Instant::now(), &mut shown.renderer)?;
        }
        self.log.finish()?;
        self.recording_failure.map_or(Ok(()), |failure| Err(anyhow::Error::msg(failure)))
    }

    fn report(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.controls.notice = Some(Notice::problem(format!("{error:#}")));
        }
    }

    fn take_finished_work(&mut self, now: Instant) -> Result<()> {
        let loaded =
            self.loader.poll(&self.device.gpu).and_then(|loaded| loaded.map_or(Ok(()), |new| self.install(new)));
        let Some(shown) = &mut self.shown else { return loaded };
        let logged = self
            .log
            .advance(now, &mut shown.renderer)
            .inspect_err(|error| keep_failure(&mut self.recording_failure, error));
        let answered = self.take_dialog_answer();
        let reloaded = self.reload_changed_preset();
        self.report(loaded.and(logged).and(answered).and(reloaded));
        Ok(())
    }

    fn install(&mut self, loaded: Loaded) -> Result<()> {
        match (loaded, &mut self.shown) {
            (Loaded::Environment(environment, path), shown) => {
                match shown {
                    Some(shown) => shown.renderer.set_environment(*environment),
                    None => self.first_environment = Some(*environment),
                }
                self.controls.environment = path;
            }
            (Loaded::Gaze(choice, source), _) => self.inputs.follow(choice, source),
            (Loaded::Scene(scene, outline), Some(shown)) => {
                let is_another = shown.outline.request.source != outline.request.source;
                shown.replace_scene(scene, *outline, &mut self.controls, self.aspect);
                if is_another {
                    // A run belongs to one scene.
                    if self.inputs.writer.is_some() {
                        self.toggle_run_recording()?;
                    }
                    self.warn_of_foreign_replay();
                }
            }
            (Loaded::Scene(scene, outline), None) => {
                let (playback, gpu) = (&self.options.playback, &self.device.gpu);
                playback.check_outputs(&outline, self.controls.environment.as_deref(), &[])?;
                self.controls.playhead = playback.animation.resolve(&outline)?;
                let environment = self.first_environment.take().unwrap_or_else(|| Environment::sky(gpu));
                let renderer = Renderer::new(gpu, picture::FORMAT, scene, environment);
                let shown = ShownScene::new(
                    renderer,
                    *outline,
                    &playback.camera,
                    playback.size.map_or(self.aspect, Size::aspect),
                )?;
                if let Some(path) = &playback.timings {
                    self.log.start_recording(path.clone());
                }
                self.inputs.writer = playback
                    .record_run
                    .as_deref()
                    .map(|path| RunWriter::create(path, &shown.outline.name))
                    .transpose()?;
                self.shown = Some(shown);
                self.warn_of_foreign_replay();
            }
        }
        if let Some(shown) = &self.shown {
            self.screen.window.set_title(&format!("foveal - {}", files::short_name(Path::new(&shown.outline.name))));
        }
        Ok(())
    }

    fn lay_out(&mut self) -> (GuiFrame, Option<EyeRects>) {
        let Self { controls, shown, screen, .. } = self;
        let (outline, mut controller) = shown.as_mut().map(|shown| (&shown.outline, &mut shown.controller)).unzip();
        let status = Status {
            scene: outline,
            loading: self
                .loader
                .loading()
                .or(self.preparation.map(|fraction| Loading { name: "the point set".into(), fraction })),
            recording: self.log.recording(),
            gaze_feed: self.inputs.feed(),
            run_frames: self.inputs.writer.as_ref().map(|writer| writer.frames),
            frames: &self.log.recent,
            adapter: &self.adapter_name,
            present_modes: &screen.present_modes,
            is_fullscreen: screen.window.fullscreen().is_some(),
            monitors: &|| open::monitor_names(screen.window.available_monitors()),
        };
        let mut rects = None;
        let drawing = self.gui.lay_out(&self.device.gpu, &screen.window, |ui| {
            shortcuts::read(ui.ctx(), controls);
            panel::show(ui, controls, &status, controller.as_mut().map(|controller| &mut controller.camera));
            let room = ui.available_size();
            self.aspect = room.x.max(1.0) / room.y.max(1.0) / controls.settings.eyes().len() as f32;
            rects = controller.as_mut().and_then(|controller| {
                canvas::show(ui, controls, controller, &self.targets.ids, self.options.playback.size)
            });
            overlay::announce(ui, controls, &status);
        });
        self.aspect = rects.map_or(self.aspect, |rects| rects.image.aspect());
        (drawing, rects)
    }

    fn draw_scene(&mut self, began: Instant, rects: &EyeRects) -> Result<()> {
        let Some(shown) = &mut self.shown else { return Ok(()) };
        self.targets.fit(&self.device.gpu, &mut self.gui.painter, rects)?;
        shown.fit(&mut self.controls);
        let prepared = shown.renderer.prepare(&self.controls.drawn_settings(), rects.image);
        self.preparation = prepared.clone().unwrap_or_default();
        if prepared?.is_some() {
            return Ok(());
        }
        let camera = shown.advance(began, &mut self.controls);
        if self.inputs.is_at_replay_start() {
            shown.renderer.forget_history();
        }
        let viewport = window::viewport(&self.screen.window, rects, self.controls.settings.output.display);
        let input = self
            .inputs
            .input(camera, &mut self.controls, &viewport)
            .inspect_err(|error| keep_failure(&mut self.recording_failure, error))?;
        let steered = self.log.governor.steer(&self.controls.settings);
        let settings =
            input.gaze.adjusted(&if self.controls.shows_full { self.controls.drawn_settings() } else { steered });

        let recording_began = Instant::now();
        let report = views::draw(&mut shown.renderer, &settings, &input, &self.targets.views)?;
        self.log.push(FrameRecord {
            frame: report.frame,
            began,
            frame_time: Duration::ZERO,
            cpu_time: recording_began.elapsed(),
            passes: None,
            shaded_samples: report.shaded_samples,
            settings,
            size: rects.image,
            gaze: input.gaze.combined,
            present_mode: Some(self.controls.present_mode.name()),
        });
        Ok(())
    }

    fn serve(&mut self, request: Request) -> Result<()> {
        let window = &self.screen.window;
        match request {
            Request::Open(path) => self.open_file(path)?,
            Request::ChooseFile => self.ask(Purpose::OpenAnything)?,
            Request::ChooseEnvironment => self.ask(Purpose::OpenEnvironment)?,
            Request::LoadPreset => self.ask(Purpose::OpenPreset)?,
            Request::SavePreset => self.ask(Purpose::SavePreset)?,
            Request::UseSky => self.loader.request(LoadRequest::Environment(None)),
            Request::ResetSettings => self.apply(Preset::default()),
            Request::Screenshot => self.save_screenshot()?,
            Request::ToggleRecording => self.toggle_recording()?,
            Request::ToggleRunRecording => self.toggle_run_recording()?,
            Request::FollowGaze(text) => self.follow_gaze(GazeChoice::parse(text.into()).map_err(anyhow::Error::msg)?),
            Request::FollowMouse => self.follow_mouse(),
            Request::UseBuiltInPreset(name) => self.load_preset(Path::new(name))?,
            Request::ToggleFullscreen => open::set_fullscreen(window, window.fullscreen().is_none()),
            Request::LeaveFullscreen => open::set_fullscreen(window, false),
            Request::FillMonitor(index) => open::fill_monitor(window, index)?,
            Request::Calibrate => self.wants_calibration = true,
            Request::FrameAll => self.shown.iter_mut().for_each(|shown| shown.cut_to(None, self.aspect)),
            Request::UseCamera(index) => self.shown.iter_mut().for_each(|shown| shown.cut_to(Some(index), self.aspect)),
            Request::Reload(request) => self.loader.request(LoadRequest::Scene(request)),
            Request::Quit => {}
        }
        Ok(())
    }
}

/// Keeps the first failure of a recording, and reports it at once.
fn keep_failure(first: &mut Option<String>, error: &anyhow::Error) {
    if first.is_none() {
        note!("warning: {error:#}, so the recording has stopped");
        *first = Some(format!("{error:#}"));
    }
}
