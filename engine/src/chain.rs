//! One image's way through the stages, and what they keep for it from frame to frame.

use crate::camera::Camera;
use crate::error::RenderError;
use crate::foveation::{Jitter, Planner};
use crate::gpu::{Count, Gpu, Recorder, SampleBuffer};
use crate::resolve::{Change, Job, Output, ResolveView, Resolver};
use crate::scene::Playhead;
use crate::settings::{Settings, ToneMap};
use crate::source::{Kept, Moment, Sight, Source, channel};
use crate::view::View;

pub(crate) struct Chain {
    pub samples: SampleBuffer,
    pub shaded: Count,
    /// The curve that the last frame's samples were shown through.
    pub tone_map: ToneMap,
    planner: Planner,
    kept: Kept,
    resolve: ResolveView,
    frames_drawn: u64,
    /// The last frame's.
    subject: Option<Subject>,
}

/// All that a frame shows depends on, but for the gaze and the jitter.
type Subject = (Settings, Camera, Option<Playhead>);

fn change(before: &Subject, now: &Subject) -> Change {
    // A governor steers these in every frame, and they only move the samples.
    let Settings { foveation, stereo, sparse, .. } = now.0;
    if (Settings { foveation, stereo, sparse, ..before.0 }) != now.0 {
        Change::Look
    } else if before.2 != now.2 {
        Change::Pose
    } else if before != now {
        Change::View
    } else {
        Change::Nothing
    }
}

impl Chain {
    pub fn new(gpu: &Gpu, source: &dyn Source) -> Self {
        let samples = SampleBuffer::new(gpu);
        Self {
            samples: if source.writes_from_compute() { samples.storable() } else { samples },
            shaded: Count::default(),
            tone_map: ToneMap::Clamp,
            planner: Planner::default(),
            kept: Kept::default(),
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
        moment: &Moment,
        view: &View,
        output: Output,
    ) {
        let subject = (*moment.settings, view.camera, source.is_animated().then_some(moment.playhead));
        let last = self.subject.replace(subject);
        self.resolve.history.note(last.map_or(Change::Look, |last| change(&last, &subject)));
        if moment.settings.foveation.method.is_sparse() {
            self.resolve.history.follow_gaze(&self.samples.layout, moment.settings.strength(view.eye));
        }
        let previous = last.map_or(view.camera, |(_, camera, _)| camera);
        let sight = Sight { camera: view.camera, previous, eye: view.eye, age: self.frames_drawn };
        self.shaded = source.shade(frame, moment, &sight, &mut self.kept, &self.samples);
        let advice = source.advice(&self.kept);
        let is_shown_as_is = advice.is_display_referred || channel(moment.settings.output.show).is_some();
        self.tone_map = if is_shown_as_is { ToneMap::Clamp } else { moment.settings.lighting.tone_map };
        let (filters, samples) = (&moment.settings.filters, &self.samples);
        let job = Job { filters, samples, advice, tone_map: self.tone_map, cameras: [view.camera, previous], output };
        resolver.resolve(frame, &job, &mut self.resolve);
        self.frames_drawn += 1;
    }
}
