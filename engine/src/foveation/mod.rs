//! Where the samples go: plain maths, with a twin in the shaders' `layouts` folder.

mod balanced;
mod cells;
mod governor;
mod history;
mod jitter;
mod kernel;
mod layout;
mod log_polar;
mod planner;
pub(crate) mod poisson;
#[cfg(test)]
pub(crate) mod tests;
mod texel_size;

pub(crate) use cells::{MOST_CELL_SIDE, cell_ring_ends};
pub use governor::SigmaGovernor;
pub(crate) use jitter::Jitter;
pub(crate) use kernel::Kernel;
pub(crate) use layout::{GeometryLayer, GeometryLayers, Layout, Shape};
pub(crate) use planner::Planner;
pub(crate) use texel_size::TexelSizes;
