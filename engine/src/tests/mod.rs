//! Tests that draw. They need an adapter and fail without one.

mod animation;
mod endurance;
mod examples;
mod extensions;
mod foveated;
pub(crate) mod harness;
mod host;
mod light;
mod light_field;
#[cfg(feature = "meshopt")]
pub(crate) mod lod;
mod mapping;
pub(crate) mod picture;
mod portability;
mod scale;
pub(crate) mod scenes;
mod shaders;
mod sparse;
mod surfaces;
mod temporal;
mod traced;
mod transparency;
