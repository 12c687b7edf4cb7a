// The history's two images, each in the layout that it was drawn in.

import package::layouts::any::{LAYOUT_BALANCED, LAYOUT_BALANCED_ROOT};
import package::layouts::balanced::{balanced_site, disc_texel, fan_texel, is_native_at};
import package::layouts::parameters::Mapping;

override NEXT_LAYOUT: u32 = 0u;
override PAST_LAYOUT: u32 = 0u;

@group(1) @binding(6) var past_colours: texture_2d<f32>;
// The motion and the distance of the surface that a texel followed, and how many samples it holds.
@group(1) @binding(7) var past_surfaces: texture_2d<f32>;
@group(1) @binding(8) var history_sampler: sampler;
@group(1) @binding(9) var<uniform> past_mapping: Mapping;
@group(1) @binding(10) var<uniform> next_mapping: Mapping;

// A history texel's centre on screen, and its side in pixels.
struct Place {
    at: vec2f,
    side: f32,
}

// Of a texel of the image being drawn.
fn next_place(texel: vec2f) -> Place {
    if NEXT_LAYOUT >= LAYOUT_BALANCED {
        let site = balanced_site(next_mapping.balanced, texel, NEXT_LAYOUT == LAYOUT_BALANCED_ROOT);
        return Place(site.position, length(site.along_u));
    }
    let size = next_mapping.screen / next_mapping.buffer;
    return Place(texel * size, size.x);
}

// Where the last image holds a point of its screen.
fn past_texel(position: vec2f) -> vec2f {
    if PAST_LAYOUT >= LAYOUT_BALANCED {
        let shape = past_mapping.balanced;
        let in_fan = fan_texel(shape, position, PAST_LAYOUT == LAYOUT_BALANCED_ROOT);
        return select(in_fan, disc_texel(shape, position), is_native_at(shape, position));
    }
    return position * (past_mapping.buffer / past_mapping.screen);
}
