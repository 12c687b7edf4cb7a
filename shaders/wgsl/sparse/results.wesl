// What the tracer found for a list, and the pixel that a sparse method makes of it.

import package::samples::ShadedSample;

// Shows where the samples are in place of the image.
override SHOW_PATTERN: bool = false;

@group(2) @binding(0) var traced_colours: texture_2d<f32>;
@group(2) @binding(1) var traced_motions: texture_2d<f32>;
@group(2) @binding(2) var traced_details: texture_2d<f32>;

fn colour_or_pattern(colour: vec4f, has_sample: bool) -> vec4f {
    // Lifted, so that the pattern shows in a dark scene too.
    let pattern = select(vec4f(0.0), vec4f(mix(colour.rgb, vec3f(1.0), 0.15), 1.0), has_sample);
    return select(colour, pattern, SHOW_PATTERN);
}

// `density` is in samples a pixel, for the view that shows it.
fn sparse_pixel(colour: vec4f, motion: vec3f, density: f32, has_sample: bool) -> ShadedSample {
    return ShadedSample(colour_or_pattern(colour, has_sample), vec4f(motion, density));
}
