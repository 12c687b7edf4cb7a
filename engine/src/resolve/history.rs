//! One view's history for temporal anti-aliasing: a ping-pong pair of images, and the per-frame state that goes with
//! it.
//!
//! The shaders reject history texel by texel. This file makes the decisions that hold for the whole frame: it caps the
//! history's length by what has changed, lifts the neighbourhood clamp once nothing changes, and detects saccades,
//! after which the blurred history at the new gaze must be replaced quickly.

use std::mem::{Discriminant, discriminant};

use crate::foveation::{Feature, Layout, Shape};
use crate::gpu::Gpu;
use crate::samples::SampleBuffer;
use crate::units::{ScreenPoint, Size};

/// Under `kfr`, a new sample's weight once the history is old enough, while nothing moves.
const SETTLED_WEIGHT: f32 = 0.0625;
/// A gaze that moves more of the image's diagonal than this in one frame has jumped.
const SACCADE: f32 = 0.015;

/// For the sparse methods at a scale of 1: a gaze that moves this fraction of the diagonal has left the sharp region.
const FOVEA_LEFT: f32 = 0.05;

/// After a change the clamp stays on this long, to clear what the change left behind.
const FRAMES_TO_TRUST: u32 = 4;

/// What differs from the last frame, apart from the gaze and the jitter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Nothing,
    /// The camera or the samples' arrangement. Each surface looks much as it did.
    View,
    /// The scene is animated too, so shadows and reflections move over surfaces that are still.
    Pose,
    /// The light or another setting, so any colour may be new.
    Shading,
}

pub(crate) struct History {
    /// The ping-pong pair. The last channel of their motion textures holds each texel's sample count.
    images: [SampleBuffer; 2],
    turn: usize,
    change: Change,
    unchanged_frames: u32,
    was_at_rest: bool,
    state: Option<State>,
    /// Where the eye looked when the history began, for samples that no layout placed.
    first_gaze: Option<ScreenPoint>,
}

struct State {
    made_with: (Size, Discriminant<Shape>),
    age: u32,
    gaze: ScreenPoint,
    pre_saccade_gaze: ScreenPoint,
    since_jump: u32,
    texel: f32,
}

/// This frame's blend weights for new samples, and its limits on the history.
#[derive(Debug, PartialEq)]
pub(super) struct Weights {
    pub least: f32,
    /// The cap on the history's sample count.
    pub earlier_frames: u32,
    /// How many times finer the periphery is sampled than it was in the last frame.
    pub refinement: f32,
    /// The new sample's weight wherever the image is sharper than it was with the gaze at `pre_saccade_gaze`.
    pub landing: f32,
    pub pre_saccade_gaze: ScreenPoint,
}

pub(super) struct Images<'a> {
    pub past: &'a SampleBuffer,
    pub next: &'a SampleBuffer,
    pub turn: usize,
}

impl History {
    pub(super) fn new(gpu: &Gpu) -> Self {
        Self {
            images: [(); 2].map(|()| SampleBuffer::new(gpu)),
            turn: 0,
            change: Change::Shading,
            unchanged_frames: 0,
            was_at_rest: false,
            state: None,
            first_gaze: None,
        }
    }

    pub fn note(&mut self, change: Change) {
        let moves = |change| matches!(change, Change::View | Change::Pose);
        self.was_at_rest = moves(change) && !moves(self.change);
        self.change = change;
        self.unchanged_frames = if change == Change::Nothing { self.unchanged_frames.saturating_add(1) } else { 0 };
    }

    /// How far a surface may be taken to have kept its colour, from 0 to 1.
    pub(super) fn shading_stability(&self) -> f32 {
        match self.change {
            Change::Nothing | Change::View => 1.0,
            Change::Pose => 0.35,
            Change::Shading => 0.0,
        }
    }

    /// Whether this is the first frame of a movement.
    pub(super) fn was_at_rest(&self) -> bool {
        self.was_at_rest
    }

    /// How many frames a still surface may average, so that its colour does not lag behind a change.
    fn max_frames(&self) -> u32 {
        match self.change {
            Change::Nothing | Change::View => u32::MAX,
            Change::Pose => 15,
            Change::Shading => 2,
        }
    }

    /// Whether to lift the clamp. A still image cannot ghost, and clamping would only erase thin features that one
    /// frame's samples missed.
    pub(super) fn is_static(&self) -> bool {
        self.unchanged_frames >= FRAMES_TO_TRUST
    }

    pub fn forget(&mut self) {
        self.state = None;
        self.first_gaze = None;
    }

    /// Restarts the whole history when the gaze has moved far. A sparse method delivers finished pixels, so the shaders
    /// cannot tell where the sampling has become finer.
    pub fn follow_gaze(&mut self, layout: &Layout, scale: f32) {
        let moved = self.first_gaze.get_or_insert(layout.gaze).0.distance(layout.gaze.0);
        if moved * scale > FOVEA_LEFT * layout.screen.as_vec2().length() {
            self.first_gaze = Some(layout.gaze);
            self.state.iter_mut().for_each(|state| state.age = 0);
        }
    }

    /// Weights of 1, ½, ⅓ … give the plain mean of the frames so far, which converges fastest.
    pub(super) fn advance(&mut self, layout: &Layout, is_kept: bool) -> Weights {
        let made_with = (layout.screen, discriminant(&layout.shape));
        let gaze = layout.centre().unwrap_or(ScreenPoint(Default::default()));
        let texel = layout.peripheral_texel();
        let fresh = State { texel, made_with, age: 0, gaze, pre_saccade_gaze: gaze, since_jump: u32::MAX };
        let mut state = self.state.take().filter(|state| state.made_with == made_with).unwrap_or(fresh);
        state.age = state.age.saturating_add(1);
        state.since_jump = state.since_jump.saturating_add(1);
        if state.gaze.0.distance(gaze.0) > SACCADE * layout.screen.as_vec2().length() {
            state.pre_saccade_gaze = state.gaze;
            state.since_jump = 1;
        }
        let mut weights = Weights {
            least: (1.0 / state.age as f32).max(SETTLED_WEIGHT),
            earlier_frames: (state.age - 1).min(self.max_frames()),
            refinement: std::mem::replace(&mut state.texel, texel) / texel,
            landing: 1.0 / state.since_jump as f32,
            pre_saccade_gaze: state.pre_saccade_gaze,
        };
        // Once a saccade has settled, compare with the last frame's gaze, so that smooth pursuit refreshes the history
        // too.
        if weights.landing <= SETTLED_WEIGHT {
            weights = Weights { landing: layout.centre().is_some().into(), pre_saccade_gaze: state.gaze, ..weights };
        }
        state.gaze = gaze;
        self.state = is_kept.then_some(state);
        self.turn = 1 - self.turn;
        weights
    }

    /// Makes room for this frame's image. The last one keeps the layout that it was drawn in.
    pub(super) fn arrange(&mut self, gpu: &Gpu, samples: &Layout) {
        let layout = samples.history(gpu.device.limits().max_texture_dimension_2d);
        let with_surfaces = !samples.has(Feature::Gaussians);
        self.images[self.turn].arrange_colours(gpu, layout, with_surfaces);
        // The other image is not used yet. Giving it this layout avoids compiling a pipeline for its old one.
        if self.state.as_ref().is_some_and(|state| state.age == 1) {
            self.images[1 - self.turn].arrange_colours(gpu, layout, with_surfaces);
        }
    }

    /// Frees the images.
    pub(super) fn release(&mut self, gpu: &Gpu) {
        for image in self.images.iter_mut().filter(|image| image.texture_size().area() > 1) {
            *image = SampleBuffer::new(gpu);
        }
    }

    pub(super) fn images(&self) -> Images<'_> {
        Images { past: &self.images[1 - self.turn], next: &self.images[self.turn], turn: self.turn }
    }
}
