// The merge pass of `reproject`: Weier et al. 2016, section 3.4. `parameters.wesl` outlines the method.
//
// It writes each pixel's colour, both to the resolve stage and to the cache for the next frame:
// - An untraced pixel takes the reprojected cache. If that is unavailable, it takes the upsampled support image.
// - A traced pixel takes its new sample alone in the fovea, where reprojection is unreliable, and where the cached depth differs.
// - Any other traced pixel blends its sample into the cache as a running mean, with more weight the staler the cache is.
//
// The paper reads the cache with random taps. Here it is resampled with a cheap approximation of a Catmull-Rom filter.

import package::layouts::parameters::mapping;
import package::maths::texel_holding;
import package::resampling::sampled_at;
import package::samples::was_shaded;
import package::sparse::reproject::parameters::{nearest_support_pixel, reprojection, support_pixel, support_place, traced_share, unpack_warp, WARP_UNRELIABLE, WARP_VALID};
import package::sparse::results::{sparse_pixel, traced_colours, traced_details, traced_motions};

// A new sample's minimum weight rises geometrically from `FRESH_WEIGHT` to `STALE_WEIGHT` over `STALE_AGE` frames of
// reprojection.
const FRESH_WEIGHT: f32 = 0.1;
const STALE_WEIGHT: f32 = 0.9;
const STALE_AGE: f32 = 12.0;

@group(1) @binding(1) var warps: texture_2d<u32>;
@group(1) @binding(2) var cached_colours: texture_2d<f32>;
@group(1) @binding(3) var cached_states: texture_2d<f32>;
@group(1) @binding(4) var nearest_sampler: sampler;

struct Cached {
    colour: vec4f,
    // x: the effective sample count. y: the age, in frames with motion since the last sample. z: the distance. w: the
    // unoccluded fraction of the light, for `light_filter.wesl`.
    state: vec4f,
}

// The next cache, and the pixel for the resolve stage.
struct Merged {
    @location(0) cached_colour: vec4f,
    @location(1) cached_state: vec4f,
    @location(2) colour: vec4f,
    @location(3) motion: vec4f,
}

// Upsamples this frame's support image bilinearly. The sample count is 0, so the pixel's first real sample replaces it.
fn from_support(pixel: vec2i) -> Cached {
    let index = texel_holding(support_place(pixel));
    let first = support_pixel(index);
    let last = support_pixel(index + 1);
    let within = saturate(vec2f(pixel - first) / vec2f(max(last - first, vec2i(1))));
    let top = mix(textureLoad(traced_colours, first, 0), textureLoad(traced_colours, vec2i(last.x, first.y), 0), within.x);
    let bottom = mix(textureLoad(traced_colours, vec2i(first.x, last.y), 0), textureLoad(traced_colours, last, 0), within.x);
    let nearest = nearest_support_pixel(pixel);
    let state = vec4f(0.0, 0.0, textureLoad(traced_motions, nearest, 0).z, textureLoad(traced_details, nearest, 0).y);
    return Cached(mix(top, bottom, within.y), state);
}

fn cached_colour(centre: vec2f) -> vec4f {
    return sampled_at(cached_colours, nearest_sampler, mapping.screen, centre);
}

// What a Catmull-Rom spline through four values adds to the straight line between the middle two.
fn cubic_correction(before: vec4f, start: vec4f, end: vec4f, after: vec4f, along: f32) -> vec4f {
    return 0.5 * along * (along - 1.0) * mix(before - 2.0 * start + end, start - 2.0 * end + after, along);
}

// Repeated bilinear resampling would blur the cache, so Catmull-Rom corrections are added along the nearest row and column.
// That takes 8 taps, where the full filter takes 16.
fn resampled(position: vec2f) -> vec4f {
    let first = floor(position - 0.5) + 0.5;
    let along = position - first;
    let top = array(cached_colour(first), cached_colour(first + vec2f(1.0, 0.0)));
    let bottom = array(cached_colour(first + vec2f(0.0, 1.0)), cached_colour(first + 1.0));
    let is_second = along > vec2f(0.5);
    let near = first + vec2f(is_second);
    let row = array(select(top[0], bottom[0], is_second.y), select(top[1], bottom[1], is_second.y));
    let column = array(select(top[0], top[1], is_second.x), select(bottom[0], bottom[1], is_second.x));
    let colour = mix(mix(top[0], top[1], along.x), mix(bottom[0], bottom[1], along.x), along.y)
        + cubic_correction(cached_colour(vec2f(first.x - 1.0, near.y)), row[0], row[1], cached_colour(vec2f(first.x + 2.0, near.y)), along.x)
        + cubic_correction(cached_colour(vec2f(near.x, first.y - 1.0)), column[0], column[1], cached_colour(vec2f(near.x, first.y + 2.0)), along.y);
    // Clamp to the four nearest pixels, or an edge would ring and bleed beyond the band that is traced again.
    return clamp(colour, min(min(top[0], top[1]), min(bottom[0], bottom[1])), max(max(top[0], top[1]), max(bottom[0], bottom[1])));
}

// Reads the cache where this pixel was in the last frame, and brings its age and distance up to date.
fn reprojected(pixel: vec2f, warp: vec4f) -> Cached {
    let before = clamp(pixel + warp.xy, vec2f(0.5), mapping.screen - 0.5);
    var past = Cached(resampled(before), sampled_at(cached_states, nearest_sampler, mapping.screen, before));
    let has_moved = any(warp.xy != vec2f(0.0));
    past.state.y = min(past.state.y + max(f32(has_moved), reprojection.scene_moved), STALE_AGE);
    past.state.z = min(past.state.z * warp.z, 6e4);
    return past;
}

fn blended(past: Cached, sample: Cached) -> Cached {
    // The running mean's weight, with a floor that rises with age. The paper prints a minimum of the two, but means a floor.
    let weight = max(1.0 / (past.state.x + 1.0), FRESH_WEIGHT * pow(STALE_WEIGHT / FRESH_WEIGHT, past.state.y / STALE_AGE));
    // The effective sample count is the reciprocal of the blend's variance.
    let worth = 1.0 / (weight * weight + (1.0 - weight) * (1.0 - weight) / max(past.state.x, 1e-3));
    return Cached(mix(past.colour, sample.colour, weight), vec4f(worth, 0.0, sample.state.z, mix(past.state.w, sample.state.w, weight)));
}

// Whether the nearest support sample is on a moving object. The mesh knows only where objects were, so where one has just
// arrived the cache still shows the background, and the support image is used for a frame.
fn is_on_moving_object(pixel: vec2i) -> bool {
    return textureLoad(traced_details, nearest_support_pixel(pixel), 0).z > 0.0;
}

@fragment
fn merge(@builtin(position) position: vec4f) -> Merged {
    let pixel = texel_holding(position.xy);
    let warp = unpack_warp(textureLoad(warps, pixel, 0));
    let share = traced_share(position.xy);
    var merged = Cached(sampled_at(traced_colours, nearest_sampler, mapping.screen, position.xy), vec4f(0.0));
    var motion = warp.xy;
    let is_traced = was_shaded(merged.colour);
    if is_traced {
        let moved = sampled_at(traced_motions, nearest_sampler, mapping.screen, position.xy);
        motion = moved.xy;
        merged.state = vec4f(1.0, 0.0, moved.z, sampled_at(traced_details, nearest_sampler, mapping.screen, position.xy).y);
    }

    // A product in place of `&&`, because Mesa 22 leaks memory if a uniform alone decides a branch.
    let may_have_arrival = f32(!is_traced) * reprojection.scene_moved > 0.0;
    if (!is_traced && warp.w != WARP_VALID) || (may_have_arrival && is_on_moving_object(pixel)) {
        merged = from_support(pixel);
    } else if warp.w == WARP_VALID && !(is_traced && share >= 1.0) {
        let past = reprojected(position.xy, warp);
        if !is_traced {
            merged = past;
        } else if abs(merged.state.z - past.state.z) <= reprojection.depth_edge * merged.state.z {
            merged = blended(past, merged);
        }
    }

    // The expected number of samples a pixel, for `--show density`.
    let support_share = f32(reprojection.support_size.x * reprojection.support_size.y) / (mapping.screen.x * mapping.screen.y);
    let density = select(mix(share, 1.0, support_share), 1.0, warp.w == WARP_UNRELIABLE);
    let shown = sparse_pixel(merged.colour, vec3f(motion, merged.state.z), density, is_traced);
    return Merged(merged.colour, merged.state, shown.colour, shown.motion);
}
