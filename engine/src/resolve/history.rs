//! One view's accumulated image, and how far it can be trusted.

use std::mem::{Discriminant, discriminant};

use crate::foveation::{Layout, Shape};
use crate::gpu::{Gpu, SampleBuffer};
use crate::units::{ScreenPoint, Size};

/// Under `kfr`, a new sample's weight once the history is old enough, while nothing moves.
const SETTLED_WEIGHT: f32 = 0.0625;
/// A gaze that moves more of the image's diagonal than this in one frame has jumped.
const SACCADE: f32 = 0.015;

/// A gaze this much of the image's diagonal from where it was has left the part that was sharp, at a scale of 1.
const FOVEA_LEFT: f32 = 0.05;

/// After a change the clamp stays on this long, to clear what the change left behind.
const FRAMES_TO_TRUST: u32 = 4;

/// What differs from the last frame, apart from the gaze and the jitter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Nothing,
    /// The camera or the samples' arrangement. Each surface looks much as it did.
    View,
    /// The pose too, so shadows and reflections cross surfaces that have stayed.
    Pose,
    /// The light or another setting, so any colour may be new.
    Look,
}

pub(crate) struct History {
    /// They take turns. Where a sample has its sparse density, a history texel has its count of samples.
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
    abandoned_gaze: ScreenPoint,
    since_jump: u32,
    texel: f32,
}

/// The least weights of this frame's samples.
#[derive(Debug, PartialEq)]
pub(super) struct Weights {
    pub least: f32,
    /// How many earlier frames the history may stand for.
    pub earlier_frames: u32,
    /// How many times finer the periphery is sampled than it was in the last frame.
    pub refinement: f32,
    /// For wherever the image is sharper than it was from `abandoned_gaze`.
    pub landing: f32,
    pub abandoned_gaze: ScreenPoint,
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
            change: Change::Look,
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
    pub(super) fn constancy(&self) -> f32 {
        match self.change {
            Change::Nothing | Change::View => 1.0,
            Change::Pose => 0.35,
            Change::Look => 0.0,
        }
    }

    /// Whether this is the first frame of a movement.
    pub(super) fn was_at_rest(&self) -> bool {
        self.was_at_rest
    }

    /// How many frames a still surface may average, so that its colour does not lag behind a change.
    fn most_frames(&self) -> u32 {
        match self.change {
            Change::Nothing | Change::View => u32::MAX,
            Change::Pose => 15,
            Change::Look => 2,
        }
    }

    /// With nothing changing there can be no ghost. Clamping would only erase thin things that a frame's samples missed.
    pub(super) fn is_trusted(&self) -> bool {
        self.unchanged_frames >= FRAMES_TO_TRUST
    }

    pub fn forget(&mut self) {
        self.state = None;
        self.first_gaze = None;
    }

    /// A sparse method's samples arrive as pixels, which do not say where they have just become sharper,
    /// so the whole history is made young when the gaze has gone far.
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
        let fresh = State { texel, made_with, age: 0, gaze, abandoned_gaze: gaze, since_jump: u32::MAX };
        let mut state = self.state.take().filter(|state| state.made_with == made_with).unwrap_or(fresh);
        state.age = state.age.saturating_add(1);
        state.since_jump = state.since_jump.saturating_add(1);
        if state.gaze.0.distance(gaze.0) > SACCADE * layout.screen.as_vec2().length() {
            state.abandoned_gaze = state.gaze;
            state.since_jump = 1;
        }
        let mut weights = Weights {
            least: (1.0 / state.age as f32).max(SETTLED_WEIGHT),
            earlier_frames: (state.age - 1).min(self.most_frames()),
            refinement: std::mem::replace(&mut state.texel, texel) / texel,
            landing: 1.0 / state.since_jump as f32,
            abandoned_gaze: state.abandoned_gaze,
        };
        // Once a jump has settled, a gaze that glides renews the history a little ahead of it each frame.
        if weights.landing <= SETTLED_WEIGHT {
            weights = Weights { landing: layout.centre().is_some().into(), abandoned_gaze: state.gaze, ..weights };
        }
        state.gaze = gaze;
        self.state = is_kept.then_some(state);
        self.turn = 1 - self.turn;
        weights
    }

    /// Makes room for this frame's image. The last one keeps the layout that it was drawn in.
    pub(super) fn arrange(&mut self, gpu: &Gpu, samples: &Layout) {
        let layout = samples.history(gpu.device.limits().max_texture_dimension_2d);
        self.images[self.turn].arrange_colours(gpu, layout, !samples.wraps());
        // Nothing of the other image counts yet. Giving it this layout spares compiling a pipeline for its old one.
        if self.state.as_ref().is_some_and(|state| state.age == 1) {
            self.images[1 - self.turn].arrange_colours(gpu, layout, !samples.wraps());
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
