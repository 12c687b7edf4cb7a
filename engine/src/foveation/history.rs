//! The layout of the history: the samples' own, made finer, so that accumulating shrinks with σ as shading does.

use super::balanced::Balanced;
use super::{Jitter, Layout, Shape};
use crate::units::{ScreenPoint, Size};

/// History texels to a sample, each way. Jitter gathers detail up to about this, and a finer history shows no more.
const REFINEMENT: f32 = 1.5;
/// A history of the screen's size is shown by the pass that makes it, and a smaller one needs a second pass.
/// Above this share of the pixels that pass costs more than it saves.
const MOST_UNIFORM_SHARE: f32 = 0.75;
/// Much of a fan's texture is empty. Above this many texels a pixel, at a central gaze, it wastes memory.
const MOST_FAN_AREA: f32 = 1.5;

impl Layout {
    /// Where the history of these samples is kept, in textures with no side over `longest_side`.
    ///
    /// Its gaze is where the samples are finest, even if its own texels are all alike.
    pub fn history(&self, longest_side: u32) -> Self {
        let gaze = self.centre().unwrap_or(self.gaze);
        let native = Self { buffer: self.screen, gaze, shape: Shape::Native, jitter: Jitter::default(), ..*self };
        let share = |buffer: Size| buffer.area() as f32 / self.screen.area() as f32;
        match self.shape {
            Shape::Native | Shape::LogPolar(_) => native,
            Shape::Uniform => {
                let buffer = Size::enclosing(self.buffer.as_vec2() * REFINEMENT);
                let fits = buffer.max(self.screen) == self.screen && share(buffer) <= MOST_UNIFORM_SHARE;
                if fits { Self { buffer, shape: Shape::Uniform, ..native } } else { native }
            }
            Shape::Balanced(samples) => {
                let grid = samples.grid.refined(REFINEMENT);
                let central = Balanced::new(grid, ScreenPoint(self.screen.as_vec2() / 2.0));
                let history = Balanced::new(grid, samples.centre);
                let buffer = history.buffer;
                let fits = buffer.width.max(buffer.height) <= longest_side && share(central.buffer) <= MOST_FAN_AREA;
                if fits { Self { buffer, shape: Shape::Balanced(history), ..native } } else { native }
            }
        }
    }
}
