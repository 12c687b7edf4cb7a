// The sample selection pass of `reproject`: Weier et al. 2016, section 3.1. `parameters.wesl` outlines the method.
//
// A pixel is added to the list to be traced if any of these holds:
// - it is drawn at random, with a probability that falls with eccentricity;
// - it belongs to the support image, the coarse grid that is traced in every frame;
// - `mesh.wesl` marked its reprojection as unreliable, or it is near a discontinuity in the motion vectors.
//
// Scattered rays share fewer BVH nodes than those of adjacent pixels, so a sample costs more here than under `full`. Listing
// the pixels in Morton order keeps what coherence there is.

import package::maths::morton_place;
import package::random::pcg_hash;
import package::sparse::listing::{first_pixel, growing, reserve};
import package::sparse::reproject::parameters::{last_pixel, nearest_support_pixel, reprojection, traced_share, unpack_warp, WARP_UNRELIABLE, WARP_MISSING};
import package::trace::list::{pack_address, Sample};

@group(1) @binding(1) var warps: texture_2d<u32>;

// A difference between nearby motion vectors of more than this many pixels counts as a discontinuity.
const MIN_PARALLAX: f32 = 0.75;

struct Motions {
    low: vec2f,
    high: vec2f,
}

// The bounds of nine motion vectors: at a 2×2 block of pixels, and one mesh quad away from it in each of eight directions.
fn motions_round(quad: vec2u) -> Motions {
    // The spacing is in 16.16 fixed point, and this rounds it up to whole pixels.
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

// The mesh is coarse, so a foreground object can extend up to one quad beyond its last vertex. Where it slides over the
// background, the mesh folds and gives that strip the background's motion. Pixels that near a discontinuity are traced too.
fn is_near_fold(motion: vec2f, nearby: Motions) -> bool {
    return length(max(max(nearby.high - motion, motion - nearby.low), vec2f(0.0))) > MIN_PARALLAX;
}

fn is_traced(pixel: vec2u, nearby: Motions) -> bool {
    // Each pixel's random number advances by the golden ratio in every frame. The paper draws a new one. This low-discrepancy
    // sequence is just as uniform, and leaves no pixel untraced for long.
    let chance = f32((pcg_hash(pack_address(pixel)) + reprojection.age * 0x9e3779b9u) >> 8u) / 16777216.0;
    let warp = unpack_warp(textureLoad(warps, pixel, 0));
    return chance < traced_share(vec2f(pixel) + 0.5)
        || all(nearest_support_pixel(vec2i(pixel)) == vec2i(pixel))
        || warp.w == WARP_UNRELIABLE
        || (warp.w != WARP_MISSING && is_near_fold(warp.xy, nearby));
}

// Each thread tests 32 pixels, in 2×2 blocks that share their motion bounds, and appends those chosen
// (`sparse/listing.wesl`).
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
