//! Where the gaze comes from: a fixed point, an eye tracker's exported file, or a live tracker.

pub mod recordings;
mod source;
pub mod trackers;

pub use source::{GazeChoice, GazeSource, looped};
