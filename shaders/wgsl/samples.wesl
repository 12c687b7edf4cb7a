// What every source writes and the resolve stage reads.
//
// Colour is tone mapped before any filter sees it. A coarse sample then stands for the mean of the pixels that
// `full` would show, and one bright sample cannot flare over its neighbours.

struct ShadedSample {
    @location(0) colour: vec4f,
    // Pixels from here to where the surface was a frame ago, then its distance in scene diagonals.
    // Last, under a sparse method, the samples a pixel here.
    @location(1) motion: vec4f,
}

const FARTHEST: f32 = 6e4;

// Alpha is 0 in a texel that was not shaded, and otherwise holds coverage in its upper half.
fn pack_sample(colour: vec3f, coverage: f32, motion: vec2f, distance: f32) -> ShadedSample {
    let bounded = clamp(motion, vec2f(-FARTHEST), vec2f(FARTHEST));
    return ShadedSample(vec4f(colour * coverage, 0.5 + 0.5 * coverage), vec4f(bounded, min(distance, FARTHEST), 0.0));
}

fn was_shaded(stored: vec4f) -> bool {
    return stored.a > 0.25;
}

fn unpack_colour(stored: vec4f) -> vec4f {
    return vec4f(stored.rgb, saturate((stored.a - 0.502) * (1.0 / 0.496)));
}
