// The values of `camera.channel`, which selects the surface property that a debug view (`--show albedo` and the like)
// draws in place of the lit colour. The build script exports them to Rust, where `channel` in `source/view_cameras.rs`
// chooses one.

const CHANNEL_ALBEDO: u32 = 0u;
const CHANNEL_NORMAL: u32 = 1u;
const CHANNEL_MATERIAL: u32 = 2u;
const CHANNEL_DEPTH: u32 = 3u;
const CHANNEL_MOTION: u32 = 4u;
const CHANNEL_TRIANGLES: u32 = 5u;
