//! One view's path through the three stages, and the state that they keep for it between frames.
//!
//! `lay_out` chooses the jitter, plans the layout and sizes the sample buffer. `draw` has the source shade the samples
//! and then resolves them. It also classifies what changed since the last frame, which tells temporal anti-aliasing how
//! much of its history to keep.

use crate::camera::Camera;
use crate::error::RenderError;
use crate::foveation::{Jitter, Planner};
use crate::gpu::{Count, Gpu, Recorder};
use crate::resolve::{Change, Job, Output, ResolveView, Resolver};
use crate::samples::SampleBuffer;
use crate::scene::Playhead;
use crate::settings::{Settings, ToneMap};
use crate::source::{FrameInputs, PerViewState, Source, ViewCameras, channel};
use crate::view::View;

pub(crate) struct ViewPipeline {
    pub samples: SampleBuffer,
    pub shaded: Count,
    /// The curve that the last frame's samples were shown through.
    pub tone_map: ToneMap,
    planner: Planner,
    view_state: PerViewState,
    resolve: ResolveView,
    frames_drawn: u64,
    /// The last frame's inputs, for detecting changes.
    subject: Option<ImageInputs>,
}

/// Everything that the image depends on, except the gaze and the jitter.
type ImageInputs = (Settings, Camera, Option<Playhead>);

fn change(before: &ImageInputs, now: &ImageInputs) -> Change {
    // A `SigmaGovernor` changes these in every frame. They move the samples but change no surface's colour.
    let Settings { foveation, stereo, sparse, .. } = now.0;
    if (Settings { foveation, stereo, sparse, ..before.0 }) != now.0 {
        Change::Shading
    } else if before.2 != now.2 {
        Change::Pose
    } else if before != now {
        Change::View
    } else {
        Change::Nothing
    }
}

impl ViewPipeline {
    pub fn new(gpu: &Gpu, source: &dyn Source) -> Self {
        let samples = SampleBuffer::new(gpu);
        Self {
            samples: if source.writes_from_compute() { samples.storable() } else { samples },
            shaded: Count::default(),
            tone_map: ToneMap::Clamp,
            planner: Planner::default(),
            view_state: PerViewState::default(),
            resolve: ResolveView::new(gpu),
            frames_drawn: 0,
            subject: None,
        }
    }

    pub fn forget_history(&mut self) {
        self.resolve.history.forget();
        self.frames_drawn = 0;
        self.planner = Planner::default();
    }

    pub fn lay_out(&mut self, gpu: &Gpu, settings: &Settings, view: &View) -> Result<(), RenderError> {
        // Another size drops the history, so the frame must be prefiltered as a first one is.
        if view.size() != self.samples.layout.screen {
            self.frames_drawn = 0;
        }
        let jitter = if settings.filters.taa { Jitter::of_frame(self.frames_drawn) } else { Jitter::default() };
        let layout = self.planner.plan(settings, settings.strength(view.eye), view.size(), view.gaze, jitter);
        let limit = gpu.device.limits().max_texture_dimension_2d;
        let needed = [layout.buffer, layout.geometry_layers().atlas()].map(|size| size.width.max(size.height));
        if let Some(needed) = needed.into_iter().find(|needed| *needed > limit) {
            return Err(RenderError::BufferTooLarge { needed, limit });
        }
        self.samples.arrange(gpu, layout);
        Ok(())
    }

    pub fn draw(
        &mut self,
        frame: &mut Recorder,
        (source, resolver): (&mut dyn Source, &mut Resolver),
        inputs: &FrameInputs,
        view: &View,
        output: Output,
    ) {
        let subject = (*inputs.settings, view.camera, source.is_animated().then_some(inputs.playhead));
        let last = self.subject.replace(subject);
        self.resolve.history.note(last.map_or(Change::Shading, |last| change(&last, &subject)));
        if inputs.settings.foveation.method.is_sparse() {
            self.resolve.history.follow_gaze(&self.samples.layout, inputs.settings.strength(view.eye));
        }
        let previous = last.map_or(view.camera, |(_, camera, _)| camera);
        let cameras = ViewCameras { camera: view.camera, previous, eye: view.eye, age: self.frames_drawn };
        self.shaded = source.shade(frame, inputs, &cameras, &mut self.view_state, &self.samples);
        let hints = source.hints(&self.view_state);
        let is_shown_as_is = hints.is_display_referred || channel(inputs.settings.output.show).is_some();
        self.tone_map = if is_shown_as_is { ToneMap::Clamp } else { inputs.settings.lighting.tone_map };
        let (filters, samples) = (&inputs.settings.filters, &self.samples);
        let job = Job { filters, samples, hints, tone_map: self.tone_map, cameras: [view.camera, previous], output };
        resolver.resolve(frame, &job, &mut self.resolve);
        self.frames_drawn += 1;
    }
}
