import package::layouts::parameters::mapping;

struct Resolve {
    // Where the eye looked before its last jump, and the weight of a new sample wherever that jump sharpened the image.
    abandoned_gaze: vec2f,
    landing_weight: f32,
    // The least weight of a new sample; 1 drops the history.
    least_weight: f32,
    inner_gaussian: f32,
    post_gaussian: f32,
    contrast: f32,
    fine_texel: f32,
    // Widens the history's bounds; 1 lifts them.
    clamp_slack: f32,
    widest_gaussian: f32,
}

@group(1) @binding(0) var<uniform> resolve: Resolve;
@group(1) @binding(1) var sample_colours: texture_2d<f32>;
// It takes the nearest texel, and repeats along v when the layout's rows wrap round.
@group(1) @binding(3) var texel_sampler: sampler;

// A sampler keeps a filter's steps within the image at no cost, and on Mesa's software driver is faster than a load.
fn texel_at(image: texture_2d<f32>, centre: vec2f) -> vec4f {
    return textureSampleLevel(image, texel_sampler, centre * (1.0 / mapping.texture_size), 0.0);
}
