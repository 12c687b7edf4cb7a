//! Where the three stages meet: a layout sizes the sample buffer, a source fills it, and the resolve stage reads it.

mod buffer;
mod hints;
mod mapping;

pub(crate) use buffer::SampleBuffer;
pub(crate) use hints::ResolveHints;
