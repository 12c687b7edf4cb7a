// The debug views that `--show` selects, drawn after the frame has been resolved.
//
// `buffer` shows the sample buffer itself, `density` a heat map of samples per pixel, and `rings` contours of
// eccentricity. `split` and `difference` compare the frame with an unfoveated one, which is rendered for the purpose.

import package::colour::{for_target, linear_from_srgb, shown};
import package::layouts::current::{is_native, site_of, texel_of};
import package::layouts::parameters::mapping;
import package::maths::{cross2, largest, luminance_of};
import package::samples::{unpack_colour, was_shaded};

const VIEW_BUFFER: u32 = 0u;
const VIEW_SPLIT: u32 = 1u;
const VIEW_DIFFERENCE: u32 = 2u;
const VIEW_DENSITY: u32 = 3u;
const VIEW_RINGS: u32 = 4u;

struct Inspection {
    target_size: vec2f,
    gaze: vec2f,
    view: u32,
    wipe: f32,
    // From the eye to the image, in pixels.
    viewing_distance: f32,
}

@group(1) @binding(0) var<uniform> inspection: Inspection;
@group(1) @binding(1) var shaded: texture_2d<f32>;
@group(1) @binding(2) var finished: texture_2d<f32>;
@group(1) @binding(3) var unfoveated: texture_2d<f32>;
@group(1) @binding(4) var shaded_motions: texture_2d<f32>;

// A pixel of a resolved image, as premultiplied linear colour.
fn finished_at(image: texture_2d<f32>, pixel: vec2f) -> vec4f {
    let stored = textureLoad(image, vec2i(pixel), 0);
    return vec4f(linear_from_srgb(stored.rgb) * stored.a, stored.a);
}

// The sample buffer, scaled to fit the target with square texels. Unshaded texels are black.
fn buffer_view(pixel: vec2f) -> vec4f {
    let scales = mapping.buffer / inspection.target_size;
    let texel = (pixel - inspection.target_size / 2.0) * max(scales.x, scales.y) + mapping.buffer / 2.0;
    if any(texel < vec2f(0.0)) || any(texel >= mapping.buffer) {
        return vec4f(vec3f(0.01), 1.0);
    }
    let stored = textureLoad(shaded, vec2i(texel), 0);
    return select(vec4f(0.0, 0.0, 0.0, 1.0), unpack_colour(stored), was_shaded(stored));
}

// The foveated image left of the wipe and the unfoveated one right of it, with a white line between.
fn split_view(pixel: vec2f) -> vec4f {
    let past_wipe = pixel.x - inspection.wipe * mapping.screen.x;
    let image = select(finished_at(finished, pixel), finished_at(unfoveated, pixel), past_wipe > 0.0);
    return select(image, vec4f(1.0), abs(past_wipe) < 1.0);
}

// A heat map of the error. Red, green and blue rise in turn, and saturate at 16, 32 and 64 levels of 255.
fn difference_view(pixel: vec2f) -> vec4f {
    let error = abs(textureLoad(finished, vec2i(pixel), 0) - textureLoad(unfoveated, vec2i(pixel), 0));
    let levels = largest(error.rgb) * 255.0;
    return vec4f(linear_from_srgb(saturate((levels - vec3f(0.0, 16.0, 32.0)) / vec3f(16.0, 16.0, 32.0))), 1.0);
}

// One colour for each halving of the density, from two samples a pixel (red) to one in 64 (purple). A texel's area is
// the determinant of the mapping's Jacobian; a sparse method stores its density with its samples.
fn density_view(pixel: vec2f) -> vec4f {
    var ramp = array(
        vec3f(0.85, 0.15, 0.15), vec3f(0.98, 0.85, 0.2), vec3f(0.55, 0.82, 0.25), vec3f(0.15, 0.7, 0.45),
        vec3f(0.1, 0.6, 0.7), vec3f(0.15, 0.4, 0.8), vec3f(0.25, 0.22, 0.7), vec3f(0.35, 0.1, 0.45),
    );
    let site = site_of(texel_of(pixel));
    let sparse_density = textureLoad(shaded_motions, vec2i(pixel), 0).w;
    let area = select(abs(cross2(site.along_u, site.along_v)), 1.0 / sparse_density, is_native() && sparse_density > 0.0);
    let halvings = clamp(log2(max(area, 1e-6)) + 1.0, 0.0, 6.999);
    let tint = mix(ramp[u32(halvings)], ramp[u32(halvings) + 1u], fract(halvings));
    let brightness = sqrt(luminance_of(finished_at(finished, pixel).rgb));
    return vec4f(linear_from_srgb(tint * (0.6 + 0.4 * brightness)), 1.0);
}

// The angle at the eye between the gaze and this pixel, in degrees.
fn eccentricity_at(pixel: vec2f) -> f32 {
    let towards_gaze = vec3f(inspection.gaze - mapping.screen / 2.0, inspection.viewing_distance);
    let towards_pixel = vec3f(pixel - mapping.screen / 2.0, inspection.viewing_distance);
    return degrees(atan2(length(cross(towards_gaze, towards_pixel)), dot(towards_gaze, towards_pixel)));
}

// A dot at the gaze, and contours at 2°, 5° and each multiple of 10°. Dividing by the gradient gives the distance to a
// contour in pixels, so the lines have a constant width.
fn rings_view(pixel: vec2f) -> vec4f {
    let angle = eccentricity_at(pixel);
    let slope = vec2f(eccentricity_at(pixel + vec2f(1.0, 0.0)), eccentricity_at(pixel + vec2f(0.0, 1.0))) - angle;
    let ring = select(select(round(angle / 10.0) * 10.0, 5.0, angle < 7.5), 2.0, angle < 3.5);
    let pixels_off = min(abs(angle - ring) / max(length(slope), 1e-6), distance(pixel, inspection.gaze) - 1.5);
    let outlined = mix(finished_at(finished, pixel), vec4f(0.0, 0.0, 0.0, 1.0), 0.6 * saturate(2.5 - pixels_off));
    return mix(outlined, vec4f(1.0, 0.7, 0.05, 1.0), saturate(1.25 - pixels_off));
}

@fragment
fn inspect(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    // No pixel is negative, but the branch must not depend on a uniform alone: see `tone_map`.
    switch inspection.view + u32(pixel.x < 0.0) {
        case VIEW_BUFFER: { return shown(buffer_view(pixel.xy)); }
        case VIEW_SPLIT: { return for_target(split_view(pixel.xy)); }
        case VIEW_DIFFERENCE: { return for_target(difference_view(pixel.xy)); }
        case VIEW_DENSITY: { return for_target(density_view(pixel.xy)); }
        case VIEW_RINGS, default: { return for_target(rings_view(pixel.xy)); }
    }
}
