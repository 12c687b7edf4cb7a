// The optional denoiser of `reproject` (`--light-filter`): Weier et al. 2016, section 3.5. `parameters.wesl` outlines the
// method.
//
// A peripheral pixel whose reprojection was unreliable is traced afresh. It then has one frame's noise in its ambient
// occlusion and soft shadows, beside neighbours that have averaged many frames. This pass finds a nearby pixel at a similar
// depth whose history is valid ("settled"), and rescales the colour to that pixel's unoccluded fraction of light. Texture
// detail is not blurred. Only the colours sent to the resolve stage change, and the cache stays as it is.

import package::maths::texel_holding;
import package::random::{disc_point, random_pair};
import package::samples::was_shaded;
import package::sparse::reproject::parameters::{last_pixel, reprojection, traced_share, unpack_warp, WARP_UNRELIABLE, WARP_VALID};
import package::sparse::results::{colour_or_pattern, traced_colours};
import package::trace::list::pack_address;

const SEARCH_STEPS: i32 = 12;
const SEARCH_TAPS: u32 = 8u;

@group(1) @binding(1) var warps: texture_2d<u32>;
@group(1) @binding(2) var merged_colours: texture_2d<f32>;
@group(1) @binding(3) var merged_states: texture_2d<f32>;

fn is_settled(pixel: vec2i) -> bool {
    return all(pixel >= vec2i(0)) && all(pixel <= last_pixel()) && unpack_warp(textureLoad(warps, pixel, 0)).w == WARP_VALID;
}

// The unoccluded fraction of light at a nearby settled pixel of the same surface, or the pixel's own if none is found.
// `state` is the pixel's `Cached.state` from `merge.wesl`: z is its distance and w its fraction.
fn settled_light(pixel: vec2i, state: vec4f) -> f32 {
    // Step along the row and the column to the first settled pixel. Twice that distance is the search radius.
    var reach = 1;
    while reach < SEARCH_STEPS && !(is_settled(pixel + vec2i(reach, 0)) || is_settled(pixel - vec2i(reach, 0))
        || is_settled(pixel + vec2i(0, reach)) || is_settled(pixel - vec2i(0, reach))) {
        reach++;
    }
    let shift = random_pair(pack_address(vec2u(pixel)));
    // The taps spiral outwards, so the first at a similar depth is the nearest.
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
    if unpack_warp(textureLoad(warps, pixel, 0)).w == WARP_UNRELIABLE && traced_share(position.xy) < 1.0 {
        let state = textureLoad(merged_states, pixel, 0);
        // A change of more than a factor of two is a hard shadow's edge and not noise, so it is left alone.
        let gain = (settled_light(pixel, state) + 0.02) / (state.w + 0.02);
        colour = vec4f(min(colour.rgb * select(1.0, gain, gain > 0.5 && gain < 2.0), vec3f(1.0)), colour.a);
    }
    return colour_or_pattern(colour, was_shaded(textureLoad(traced_colours, pixel, 0)));
}
