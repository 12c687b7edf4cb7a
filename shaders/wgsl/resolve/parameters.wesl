// The uniform and the bindings that the resolve stage's passes share, and the two ways of reading the sample buffer.
//
// `resolve/parameters.rs` fills in the uniform once for each view and frame. Flags are floats, so that they can be
// multiplied in without a branch. Distances are multiples of the scene's diagonal.

import package::layouts::current::{layout_has, Lookup, IS_COARSE};
import package::layouts::features::NATIVE_DISC;
import package::layouts::parameters::mapping;

struct Resolve {
    // Under `kfr`: the gaze before the last saccade, the new sample's blend weight where that saccade made the image
    // sharper, and its least blend weight anywhere.
    pre_saccade_gaze: vec2f,
    saccade_weight: f32,
    min_weight: f32,
    // The strengths of the three spatial filters; 0 turns one off.
    inner_gaussian: f32,
    post_gaussian: f32,
    contrast: f32,
    // 1 once nothing has changed for some frames. Nothing can ghost then, so the history is not clamped.
    is_static: f32,
    // The post Gaussian's greatest width, in pixels.
    widest_gaussian: f32,
    // The cap on the history's sample count; 0 discards the history.
    earlier_frames: f32,
    // How far shading can be assumed constant: 1 when motion vectors explain every change since the last frame, and 0
    // when any colour may have changed.
    shading_stability: f32,
    // 1 in the first frame in which the camera or the scene moves.
    was_at_rest: f32,
    // In view space, a pixel's ray is (ray_at_origin + pixel · ray_step, −1).
    ray_at_origin: vec2f,
    ray_step: vec2f,
    // The camera's move since the last frame, in view space and scene diagonals.
    camera_step: vec3f,
    // The near plane, for linearising reversed depth: view depth = near / stored depth. It is 0 if there is no depth
    // buffer.
    near: f32,
    // The depth buffer's base layer on screen, and the rectangle that the inset covers instead: see
    // `raster/atlas.wesl`.
    depths_origin: vec2f,
    depths_texel: vec2f,
    depths_size: vec2f,
    inset_start: vec2f,
    inset_end: vec2f,
    // The sub-pixel jitter that the source applied to the whole image.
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

// Fetches one texel through the nearest sampler, whose address mode clamps or wraps at no cost. On Mesa's software
// driver that is also faster than `textureLoad`.
fn texel_at(image: texture_2d<f32>, centre: vec2f) -> vec4f {
    return textureSampleLevel(image, texel_sampler, centre * (1.0 / mapping.texture_size), 0.0);
}

// A bilinear tap, blended with the full-resolution disc in the ring where that fades out.
fn colour_at(lookup: Lookup) -> vec4f {
    var colour = textureSampleLevel(sample_colours, buffer_sampler, lookup.texel * (1.0 / mapping.texture_size), 0.0);
    if layout_has(NATIVE_DISC) && !IS_COARSE && lookup.second_share > 0.0 {
        colour = mix(colour, texel_at(sample_colours, lookup.second_texel), lookup.second_share);
    }
    return colour;
}
