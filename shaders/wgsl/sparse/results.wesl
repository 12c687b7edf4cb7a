// What the reconstruction passes of the three sparse methods share: the textures that the ray tracer wrote, and their output.
//
// Each listed sample's result is at the texel that its `address` gave. A reconstruction pass makes a full-resolution image
// from those, and returns each pixel through `sparse_pixel` to the resolve stage, which applies temporal anti-aliasing.

import package::samples::ShadedSample;

// Set by `--show buffer`: only the pixels that hold a sample are drawn.
override SHOW_PATTERN: bool = false;

// The first two hold a `ShadedSample` (`samples.wesl`), and the third `PathResult.details` (`trace/path.wesl`).
@group(2) @binding(0) var traced_colours: texture_2d<f32>;
@group(2) @binding(1) var traced_motions: texture_2d<f32>;
@group(2) @binding(2) var traced_details: texture_2d<f32>;

fn colour_or_pattern(colour: vec4f, has_sample: bool) -> vec4f {
    // Brighten the samples a little, so that the pattern shows in a dark scene too.
    let pattern = select(vec4f(0.0), vec4f(mix(colour.rgb, vec3f(1.0), 0.15), 1.0), has_sample);
    return select(colour, pattern, SHOW_PATTERN);
}

// `density` is in samples a pixel, for `--show density`.
fn sparse_pixel(colour: vec4f, motion: vec3f, density: f32, has_sample: bool) -> ShadedSample {
    return ShadedSample(colour_or_pattern(colour, has_sample), vec4f(motion, density));
}
