// Shades each sample of the layout with a user's function, which is linked in when it is loaded.

import package::camera::{camera, motion_of, ray_through};
import package::colour::{compress, linear_from_srgb};
import package::layouts::any::sample_site;
import package::layouts::parameters::mapping;
import package::samples::{pack_sample, ShadedSample, FARTHEST};

const CHANNEL_DEPTH: u32 = 3u;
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

// Stands in for the function of this name that calls the user's. It gives radiance and distance.
fn foveal_call(origin: vec3f, direction: vec3f, width: f32, spread: f32, time: f32, screen: vec2f) -> vec4f {
    return vec4f(0.0);
}

// By its bits, since a driver may assume that no NaN reaches a comparison.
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
    let axes = mat2x2f(site.along_u, site.along_v);
    let steps = ray.direction_step * axes;
    let spread = longer(mat2x3f(cross(direction, steps[0]), cross(direction, steps[1]))) / reach;
    let width = longer(ray.origin_step * axes);
    let screen = site.position / mapping.screen;

    let returned = foveal_call(camera.position + ray.origin, direction, width, spread, shading.time, screen);
    let seen = select(returned, vec4f(0.0, 0.0, 0.0, -1.0), is_nan(returned));
    let is_hit = seen.w >= 0.0 && seen.w < FARTHEST_HIT;

    let point = select(direction, ray.origin + direction * seen.w, is_hit);
    // A parallel projection has one direction, which is nowhere on screen.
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
