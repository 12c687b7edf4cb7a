//! Where the samples go: layouts, jitter, the sparse methods' sampling patterns, and the control of σ.
//!
//! This is all maths on the CPU. Each layout's mapping is implemented again for the GPU in `shaders/wgsl/layouts`.

mod cells;
mod geometry_layers;
mod governor;
mod jitter;
mod layout;
mod layouts;
mod mapping;
pub(crate) mod poisson;
#[cfg(test)]
pub(crate) mod tests;
mod texel_size;

pub(crate) use cells::{MAX_CELL_SIDE, cell_ring_ends};
pub(crate) use geometry_layers::{GeometryLayer, GeometryLayers};
pub use governor::SigmaGovernor;
pub(crate) use jitter::Jitter;
pub(crate) use layout::Layout;
pub(crate) use layouts::{Planner, Shape};
pub(crate) use mapping::{Disc, Feature};
pub(crate) use texel_size::TexelSizes;
