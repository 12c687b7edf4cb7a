//! The renderer, which records and submits a frame.
//!
//! [`Renderer::render`] plans each view's layout, and lets the source do the work that views share, such as posing and
//! shadow maps. It then runs each view's pipeline: the source shades the samples, and the resolve stage reconstructs
//! the image. A debug view is drawn last, from the resolved image.

use crate::environment::Environment;
use crate::error::RenderError;
use crate::gpu::{FrameTimes, Gpu, Image, Pass, Recorder, Timer, Timing};
use crate::resolve::{InspectView, Inspection, Inspector, Output, Resolver};
use crate::scene::Playhead;
use crate::settings::{Eye, Method, Settings, Show, Technique};
use crate::source::{Content, FrameInputs, Readiness, Source};
use crate::units::Size;
use crate::view::View;
use crate::view_pipeline::ViewPipeline;

/// Draws foveated frames of one scene.
pub struct Renderer {
    gpu: Gpu,
    target_format: wgpu::TextureFormat,
    content: Content,
    environment: Environment,
    /// Made for the first frame, when the settings say how the content is drawn.
    source: Option<(Option<Technique>, Box<dyn Source>)>,
    resolver: Resolver,
    inspector: Inspector,
    timer: Timer,
    views: Vec<ViewState>,
    frame: u64,
    shown: Show,
    playhead: Playhead,
}

/// What is known of a frame as soon as it is submitted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FrameReport {
    /// Frames are numbered from 0.
    pub frame: u64,
    /// [`Renderer::shaded_samples`] at that time.
    pub shaded_samples: u64,
}

struct ViewState {
    pipeline: ViewPipeline,
    /// Renders the unfoveated reference, only while a comparison with it is shown.
    full_pipeline: Option<ViewPipeline>,
    inspect: InspectView,
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Renderer")
            .field("content", &self.content.kind())
            .field("frame", &self.frame)
            .finish_non_exhaustive()
    }
}

impl Renderer {
    /// A renderer for targets viewed in `target_format`. They receive sRGB-encoded colour with straight alpha,
    /// whether the format encodes it or the shader does.
    pub fn new(
        gpu: &Gpu,
        target_format: wgpu::TextureFormat,
        content: impl Into<Content>,
        environment: Environment,
    ) -> Self {
        Self {
            gpu: gpu.clone(),
            target_format,
            content: content.into(),
            environment,
            source: None,
            resolver: Resolver::new(gpu),
            inspector: Inspector::new(gpu),
            timer: Timer::new(gpu),
            views: Vec::new(),
            frame: 0,
            shown: Show::Final,
            playhead: Playhead::default(),
        }
    }

    /// Draws `content` from the next frame on.
    pub fn set_content(&mut self, content: impl Into<Content>) {
        self.content = content.into();
        self.source = None;
    }

    /// Lights the scene with `environment` from the next frame on.
    pub fn set_environment(&mut self, environment: Environment) {
        self.environment = environment;
        self.forget_history();
    }

    /// Poses an animated scene from the next frame on. It starts at the beginning of its first clip.
    pub fn set_playhead(&mut self, playhead: Playhead) {
        self.playhead = playhead;
    }

    /// Starts temporal anti-aliasing afresh, as a cut to another camera needs.
    pub fn forget_history(&mut self) {
        self.source.iter_mut().for_each(|(_, source)| source.forget_motion());
        for state in &mut self.views {
            state.pipeline.forget_history();
            state.full_pipeline = None;
        }
    }

    /// Starts, on another thread, what takes seconds to build before `settings` can be drawn at `size`, such as
    /// `poisson`'s points. Until that is done it gives how far along it is, from 0 to 1.
    ///
    /// Calling it is optional: [`Self::render`] builds what is missing, and waits for it.
    pub fn prepare(&mut self, settings: &Settings, size: Size) -> Result<Option<f32>, RenderError> {
        self.gpu.check_size(size)?;
        self.get_ready(settings, &settings.eyes().iter().map(|&eye| (size, eye)).collect::<Vec<_>>(), false)
    }

    fn get_ready(&mut self, settings: &Settings, views: &[(Size, Option<Eye>)], waits: bool) -> Readiness {
        settings.validate()?;
        self.content.kind().check_method(settings.foveation.method, settings.tracing.renderer)?;
        self.content.kind().check_show(settings.output.show)?;
        let technique = self.content.technique(settings);
        let source = match self.source.take().filter(|(made_for, _)| *made_for == technique) {
            Some((_, source)) => source,
            None => {
                self.views.clear();
                self.content.source(&self.gpu, settings)?
            }
        };
        self.source.insert((technique, source)).1.get_ready(&self.gpu, settings, views, waits)
    }

    /// Records one frame and submits it, without waiting for the device.
    pub fn render(&mut self, settings: &Settings, views: &[View]) -> Result<FrameReport, RenderError> {
        views.iter().enumerate().try_for_each(|(index, view)| view.check(index, self.target_format))?;
        self.get_ready(settings, &views.iter().map(|view| (view.size(), view.eye)).collect::<Vec<_>>(), true)?;
        if std::mem::replace(&mut self.shown, settings.output.show) != settings.output.show
            || self.views.len() != views.len()
        {
            self.forget_history();
        }
        let Self { gpu, source: Some((_, source)), resolver, .. } = self else { unreachable!("it has just been made") };

        let (inspection, mut unfoveated) = (Inspection::of(settings.output.show), *settings);
        unfoveated.foveation.method = Method::Full;
        let new_pipeline = || ViewPipeline::new(gpu, &**source);
        self.views.resize_with(views.len(), || ViewState {
            pipeline: new_pipeline(),
            full_pipeline: None,
            inspect: InspectView::new(gpu),
        });
        for (view, state) in views.iter().zip(&mut self.views) {
            state.pipeline.lay_out(gpu, settings, view)?;
            if inspection.is_some_and(Inspection::needs_full) {
                state.full_pipeline.get_or_insert_with(new_pipeline).lay_out(gpu, &unfoveated, view)?;
            }
        }

        let mut frame = Recorder::new(gpu, &mut self.timer);
        let viewer = views.first().map(|view| view.camera.position).unwrap_or_default();
        let inputs = FrameInputs { settings, environment: &self.environment, playhead: self.playhead, viewer };
        source.prepare(&mut frame, &inputs);
        for (view, ViewState { pipeline, full_pipeline, inspect }) in views.iter().zip(&mut self.views) {
            let target = Output { view: view.target, format: self.target_format };
            let Some(inspection) = inspection else {
                pipeline.draw(&mut frame, (&mut **source, resolver), &inputs, view, target);
                continue;
            };

            let [finished, full] = inspect.inputs(gpu, view.size());
            let output = |view| Output { view, format: InspectView::FORMAT };
            pipeline.draw(&mut frame, (&mut **source, resolver), &inputs, view, output(&finished));
            if let Some(pipeline) = full_pipeline {
                frame.booked_to = Some(Pass::Inspect);
                let inputs = FrameInputs { settings: &unfoveated, ..inputs };
                pipeline.draw(&mut frame, (&mut **source, resolver), &inputs, view, output(&full));
                frame.booked_to = None;
            }
            self.inspector.draw(
                &mut frame,
                inspection,
                &settings.output,
                inspect,
                (&pipeline.samples, pipeline.tone_map),
                target,
            );
        }
        frame.submit(self.frame);

        self.frame += 1;
        Ok(FrameReport { frame: self.frame - 1, shaded_samples: self.shaded_samples() })
    }

    /// The samples that the last frame shaded, over all views; a comparison's `full` frame is not counted.
    ///
    /// The sparse methods count theirs on the device, so until it has finished that frame they give an earlier one's.
    pub fn shaded_samples(&self) -> u64 {
        self.views.iter().map(|state| state.pipeline.shaded.get()).sum()
    }

    /// Chooses how the passes of later frames are timed.
    pub fn set_timing(&mut self, timing: Timing) {
        self.timer.timing = timing;
    }

    /// The times of the oldest frame not yet taken, once the device has finished it. It never waits.
    pub fn take_times(&mut self) -> Option<FrameTimes> {
        self.timer.take()
    }

    /// Waits for the device and reads the buffer that the last frame shaded for one of its views,
    /// at its own size, as 8-bit sRGB with alpha.
    pub fn read_buffer(&mut self, view_index: usize) -> Result<Image, RenderError> {
        let missing = RenderError::View { index: view_index, fault: "was not in the last frame" };
        let ViewState { pipeline, inspect, .. } = self.views.get_mut(view_index).ok_or(missing)?;
        let target = self.gpu.create_target(pipeline.samples.layout.buffer, InspectView::FORMAT)?;
        let mut untaken = Timer::new(&self.gpu);
        let mut frame = Recorder::new(&self.gpu, &mut untaken);
        let output = Output { view: &target, format: InspectView::FORMAT };
        self.inspector.draw(
            &mut frame,
            Inspection::Buffer,
            &Default::default(),
            inspect,
            (&pipeline.samples, pipeline.tone_map),
            output,
        );
        frame.submit(self.frame);
        self.gpu.read(&target)
    }
}
