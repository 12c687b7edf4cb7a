// Section 3.5's filter. It replaces the colours that the merge gave the resolve stage, and leaves the cache as it is.

import package::maths::texel_holding;
import package::random::{disc_point, random_pair};
import package::samples::was_shaded;
import package::sparse::reproject::parameters::{last_pixel, reprojection, traced_share, unpack_warp, WARP_DOUBTED, WARP_TRUSTED};
import package::sparse::results::{colour_or_pattern, traced_colours};
import package::trace::list::pack_address;

const SEARCH_STEPS: i32 = 12;
const SEARCH_TAPS: u32 = 8u;

@group(1) @binding(1) var warps: texture_2d<u32>;
@group(1) @binding(2) var merged_colours: texture_2d<f32>;
@group(1) @binding(3) var merged_states: texture_2d<f32>;

fn is_settled(pixel: vec2i) -> bool {
    return all(pixel >= vec2i(0)) && all(pixel <= last_pixel()) && unpack_warp(textureLoad(warps, pixel, 0)).w == WARP_TRUSTED;
}

// A pixel that was traced afresh has one frame's noise in its occlusion and soft shadow, beside neighbours that have
// gathered many. It takes the light of the nearest of those that a search finds on its own surface.
fn settled_light(pixel: vec2i, state: vec4f) -> f32 {
    var reach = 1;
    while reach < SEARCH_STEPS && !(is_settled(pixel + vec2i(reach, 0)) || is_settled(pixel - vec2i(reach, 0))
        || is_settled(pixel + vec2i(0, reach)) || is_settled(pixel - vec2i(0, reach))) {
        reach++;
    }
    let shift = random_pair(pack_address(vec2u(pixel)));
    // The taps spiral outward, so the first that fits is the nearest.
    for (var tap = 0u; tap < SEARCH_TAPS; tap++) {
        let other = pixel + vec2i(round(disc_point(tap, SEARCH_TAPS, shift) * f32(2 * reach)));
        if is_settled(other) {
            let found = textureLoad(merged_states, other, 0);
            if abs(found.z - state.z) < reprojection.depth_edge * state.z {
                return found.w;
            }
        }
    }
    return state.w;
}

@fragment
fn filter_light(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let pixel = texel_holding(position.xy);
    var colour = textureLoad(merged_colours, pixel, 0);
    if unpack_warp(textureLoad(warps, pixel, 0)).w == WARP_DOUBTED && traced_share(position.xy) < 1.0 {
        let state = textureLoad(merged_states, pixel, 0);
        // The bounds keep a hard shadow's edge, which is no noise, from being moved.
        let gain = (settled_light(pixel, state) + 0.02) / (state.w + 0.02);
        colour = vec4f(min(colour.rgb * select(1.0, gain, gain > 0.5 && gain < 2.0), vec3f(1.0)), colour.a);
    }
    return colour_or_pattern(colour, was_shaded(textureLoad(traced_colours, pixel, 0)));
}
