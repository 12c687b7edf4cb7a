// The uniform that describes one frame's layout. Every pass that maps between the screen and the buffer binds it as
// group 0, and `samples/mapping.rs` fills it in.
//
// Screen positions are in pixels and buffer positions in texels, both from the top left corner.

import package::layouts::dispatch::Shapes;

// The foveal region that is shaded at full resolution, in a layout that has one.
struct Disc {
    // The screen position of the buffer's first texel.
    origin: vec2f,
    // Between the two radii the disc fades into the periphery.
    radius: f32,
    faded_radius: f32,
    // How many of the buffer's columns belong to it.
    columns: f32,
}

struct Mapping {
    screen: vec2f,
    buffer: vec2f,
    centre: vec2f,
    // Moves the samples within their texels. The resolve stage undoes it.
    texel_jitter: vec2f,
    // Moves everything within a pixel. It is left in, so that the history averages over the pixel.
    pixel_jitter: vec2f,
    // The buffer is the top left of textures of this size.
    texture_size: vec2f,
    // A sample's filter footprint is `texel_share` of its texel's side, and at least `pixel_share` of a pixel.
    texel_share: f32,
    pixel_share: f32,
    // Replaces `texel_share` for material textures. `Jitter::of_frame` says why it differs.
    material_share: f32,
    // The range, in texels, of the per-texel offset that breaks up moiré.
    scatter: f32,
    @align(16) disc: Disc,
    // Each layout module's own struct, of which only this layout's is filled in.
    @align(16) shapes: Shapes,
}

@group(0) @binding(0) var<uniform> mapping: Mapping;

// A sample's position on screen and its footprint: the screen-space derivatives along the buffer's u and v, in pixels.
struct Site {
    position: vec2f,
    along_u: vec2f,
    along_v: vec2f,
}
