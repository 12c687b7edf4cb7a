// Section 3.1: a pixel is traced by chance, for the support image, or because its reprojection is in doubt.

import package::maths::morton_place;
import package::random::scramble;
import package::sparse::listing::{first_pixel, growing, reserve};
import package::sparse::reproject::parameters::{last_pixel, nearest_support_pixel, reprojection, traced_share, unpack_warp, WARP_DOUBTED, WARP_MISSING};
import package::trace::list::{pack_address, Sample};

@group(1) @binding(1) var warps: texture_2d<u32>;

// In pixels.
const LEAST_PARALLAX: f32 = 0.75;

struct Motions {
    low: vec2f,
    high: vec2f,
}

// The range of nine motions: at a quad of pixels, and a square of the mesh beyond its sides and corners.
fn motions_round(quad: vec2u) -> Motions {
    let square = (reprojection.support_spacing + 0xffff) >> vec2u(16u);
    var motions = Motions(vec2f(1e30), vec2f(-1e30));
    for (var index = 0; index < 9; index++) {
        let side = vec2i(index % 3, index / 3) - 1;
        let other = clamp(vec2i(quad) + square * side + max(side, vec2i(0)), vec2i(0), last_pixel());
        let warp = unpack_warp(textureLoad(warps, other, 0));
        motions.low = select(min(motions.low, warp.xy), motions.low, warp.w == WARP_MISSING);
        motions.high = select(max(motions.high, warp.xy), motions.high, warp.w == WARP_MISSING);
    }
    return motions;
}

// A foreground reaches up to a square beyond its last corner in the mesh. Where it slides over what is behind,
// the mesh folds and shows the background there, so pixels that near a jump in the motion are traced too.
fn is_near_fold(motion: vec2f, nearby: Motions) -> bool {
    return length(max(max(nearby.high - motion, motion - nearby.low), vec2f(0.0))) > LEAST_PARALLAX;
}

fn is_traced(pixel: vec2u, nearby: Motions) -> bool {
    // Stepping by the golden ratio is as uniform as a fresh number, and leaves no pixel waiting long.
    let chance = f32((scramble(pack_address(pixel)) + reprojection.age * 0x9e3779b9u) >> 8u) / 16777216.0;
    let warp = unpack_warp(textureLoad(warps, pixel, 0));
    return chance < traced_share(vec2f(pixel) + 0.5)
        || all(nearest_support_pixel(vec2i(pixel)) == vec2i(pixel))
        || warp.w == WARP_DOUBTED
        || (warp.w != WARP_MISSING && is_near_fold(warp.xy, nearby));
}

@compute @workgroup_size(64)
fn list_pixels(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let first = first_pixel(group, lane);
    var chosen = 0u;
    for (var quad = 0u; quad < 32u; quad += 4u) {
        let nearby = motions_round(first + morton_place(quad));
        for (var index = quad; index < quad + 4u; index++) {
            let pixel = first + morton_place(index);
            chosen |= u32(all(vec2i(pixel) <= last_pixel()) && is_traced(pixel, nearby)) << index;
        }
    }
    for (var place = reserve(chosen); chosen != 0u; chosen &= chosen - 1u) {
        let pixel = first + morton_place(firstTrailingBit(chosen));
        growing.samples[place] = Sample(vec2f(pixel) + 0.5, 1.0, pack_address(pixel));
        place++;
    }
}
