// The bindings and coordinate conversions for the history of temporal anti-aliasing.
//
// The history is a ping-pong pair of images: a pass reads the "past" one and writes the "next". Each has its own
// layout, centred on the gaze of its own frame. Reprojection therefore goes from a next texel to the screen, along the
// motion vector, and into the past layout, which lets a foveated history follow a moving gaze.

import package::layouts::convert::{site_in, texel_in};
import package::layouts::parameters::Mapping;

// The two layouts' kinds: see `layouts/features.wesl`.
override NEXT_LAYOUT: u32 = 0u;
override PAST_LAYOUT: u32 = 0u;

@group(1) @binding(6) var past_colours: texture_2d<f32>;
// Each texel's motion vector (xy), distance (z) and sample count (w).
@group(1) @binding(7) var past_surfaces: texture_2d<f32>;
@group(1) @binding(8) var history_sampler: sampler;
@group(1) @binding(9) var<uniform> past_mapping: Mapping;
@group(1) @binding(10) var<uniform> next_mapping: Mapping;

// A history texel's centre on screen, and its side in pixels.
struct Place {
    at: vec2f,
    side: f32,
}

// Where a texel of the history being written lies on screen.
fn next_place(texel: vec2f) -> Place {
    let site = site_in(NEXT_LAYOUT, next_mapping, texel);
    return Place(site.position, length(site.along_u));
}

// From a position on the last frame's screen to a position in its history.
fn past_texel(position: vec2f) -> vec2f {
    return texel_in(PAST_LAYOUT, past_mapping, position);
}
