import package::layouts::any::{is_balanced, Lookup, IS_COARSE};
import package::layouts::parameters::mapping;

struct Resolve {
    // Under `kfr`: where the eye looked before its last jump, the weight of a new sample wherever that jump sharpened
    // the image, and its least weight anywhere.
    abandoned_gaze: vec2f,
    landing_weight: f32,
    least_weight: f32,
    inner_gaussian: f32,
    post_gaussian: f32,
    contrast: f32,
    // 1 once nothing has changed for some frames, so that there can be no ghost.
    is_trusted: f32,
    widest_gaussian: f32,
    // How many frames the history may stand for; 0 drops it.
    earlier_frames: f32,
    // From 1 when motion describes all that has changed since the last frame, to 0 when any colour may be new.
    constancy: f32,
    // 1 in the first frame in which the camera or the scene moves.
    was_at_rest: f32,
    // In view space, a pixel's ray is (ray_at_origin + pixel · ray_step, −1).
    ray_at_origin: vec2f,
    ray_step: vec2f,
    // The camera's move since the last frame, in view space and scene diagonals.
    camera_step: vec3f,
    // A rasterised surface lies at this over its depth, in scene diagonals; 0 if the source has no depths.
    near: f32,
    // The grid of those depths on screen, and the part of the screen that it leaves to the inset.
    depths_origin: vec2f,
    depths_texel: vec2f,
    depths_size: vec2f,
    inset_start: vec2f,
    inset_end: vec2f,
    // The pixels by which the source has moved the whole image.
    image_jitter: vec2f,
    // How many times finer the samples have become since the last frame, by a zoom or a lower σ.
    magnification: f32,
    // 0 under a parallel projection, where moving the camera changes no surface's size or highlights.
    is_perspective: f32,
}

@group(1) @binding(0) var<uniform> resolve: Resolve;
@group(1) @binding(1) var sample_colours: texture_2d<f32>;
@group(1) @binding(2) var sample_motions: texture_2d<f32>;
// The first takes the nearest texel and the second is bilinear. Both repeat along v when the layout's rows wrap round.
@group(1) @binding(3) var texel_sampler: sampler;
@group(1) @binding(4) var buffer_sampler: sampler;

// A sampler keeps a filter's steps within the image at no cost, and on Mesa's software driver is faster than a load.
fn texel_at(image: texture_2d<f32>, centre: vec2f) -> vec4f {
    return textureSampleLevel(image, texel_sampler, centre * (1.0 / mapping.texture_size), 0.0);
}

fn colour_at(lookup: Lookup) -> vec4f {
    var colour = textureSampleLevel(sample_colours, buffer_sampler, lookup.texel * (1.0 / mapping.texture_size), 0.0);
    if is_balanced() && !IS_COARSE && lookup.second_share > 0.0 {
        colour = mix(colour, texel_at(sample_colours, lookup.second_texel), lookup.second_share);
    }
    return colour;
}
