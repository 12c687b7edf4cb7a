// The shading pass for a user's WGSL scene, run once for each sample of the layout.
//
// It builds the camera ray through the sample and a ray cone as wide as the sample's footprint, and calls the user's
// `foveal_main`. It then sanitises the result, derives a motion vector from the hit distance (camera motion only), and
// writes the sample. `source/shader/link.rs` links the user's code in at run time, in place of `foveal_call`.

import package::camera::{camera, motion_of, ray_through};
import package::channel_numbers::CHANNEL_DEPTH;
import package::colour::{compress, linear_from_srgb};
import package::layouts::current::sample_site;
import package::layouts::parameters::mapping;
import package::samples::{pack_sample, ShadedSample, FARTHEST};

// Anything farther would overflow when it is projected.
const FARTHEST_HIT: f32 = 1e18;

// Shows depth or motion in place of the light.
override SHOW_CHANNEL: bool = false;

struct Shading {
    time: f32,
    exposure: f32,
    background_coverage: f32,
}

@group(3) @binding(1) var<uniform> shading: Shading;

// A stub that lets this file be validated at build time. The real one calls the user's function, and returns the
// radiance in xyz and the hit distance in w.
fn foveal_call(origin: vec3f, direction: vec3f, width: f32, spread: f32, time: f32, screen: vec2f) -> vec4f {
    return vec4f(0.0);
}

// Tests the bits, since a driver may optimise comparisons on the assumption that there are no NaNs.
fn is_nan(value: vec4f) -> vec4<bool> {
    return (bitcast<vec4u>(value) & vec4u(0x7fffffffu)) > vec4u(0x7f800000u);
}

fn longer(steps: mat2x3f) -> f32 {
    return sqrt(max(dot(steps[0], steps[0]), dot(steps[1], steps[1])));
}

@fragment
fn shade(@builtin(position) texel: vec4f) -> ShadedSample {
    let site = sample_site(texel.xy);
    let ray = ray_through(site.position);
    let reach = length(ray.direction);
    let direction = ray.direction / reach;
    // The ray cone: `width` at the origin, growing by `spread` for each unit of distance. Both follow the longer axis
    // of the footprint.
    let axes = mat2x2f(site.along_u, site.along_v);
    let steps = ray.direction_step * axes;
    let spread = longer(mat2x3f(cross(direction, steps[0]), cross(direction, steps[1]))) / reach;
    let width = longer(ray.origin_step * axes);
    let screen = site.position / mapping.screen;

    let returned = foveal_call(camera.position + ray.origin, direction, width, spread, shading.time, screen);
    let seen = select(returned, vec4f(0.0, 0.0, 0.0, -1.0), is_nan(returned));
    let is_hit = seen.w >= 0.0 && seen.w < FARTHEST_HIT;

    let point = select(direction, ray.origin + direction * seen.w, is_hit);
    // A miss moves as a point at infinity. Under an orthographic lens that has no screen position, so it gets no
    // motion.
    let motion = select(vec2f(0.0), motion_of(point, point, f32(is_hit)), is_hit || spread > 0.0);
    let depth = select(FARTHEST, max(length(point) / camera.scene_diagonal, 1e-4), is_hit);
    var colour = compress(clamp(seen.rgb, vec3f(0.0), vec3f(1e20)) * shading.exposure);
    if SHOW_CHANNEL {
        let moved = vec3f(0.5 - 0.5 * motion / (abs(motion) + 4.0), 0.5);
        let data = select(moved, vec3f(exp2(-3.0 * depth)), camera.channel == CHANNEL_DEPTH);
        colour = select(vec3f(0.0), linear_from_srgb(data), is_hit);
    }
    return pack_sample(colour, select(shading.background_coverage, 1.0, is_hit), motion, depth);
}
