// What every source writes and the resolve stage reads.
//
// Colour is exposed radiance, compressed, and multiplied by its coverage. The last pass expands and tone maps it.

struct ShadedSample {
    @location(0) colour: vec4f,
    // Pixels from here to where the surface was a frame ago, then its distance in scene diagonals.
    // Last comes a sparse method's samples a pixel, a history's count of samples, or `FOLLOWS_TRANSPARENT_LAYER`.
    @location(1) motion: vec4f,
}

// The range of distances that a half float holds on any GPU, which may flush smaller ones to 0.
const NEAREST: f32 = 1e-4;
const FARTHEST: f32 = 6e4;
// The sample's motion and distance are a transparent surface's, so the depth buffer does not describe it.
const FOLLOWS_TRANSPARENT_LAYER: f32 = -1.0;

// A surface looks alike, in size and in its highlights, until the camera has moved by about this share of its distance.
const ALIKE_WITHIN: f32 = 0.035;

// How many frames of history suit a surface at this distance, if the camera moves by `travelled` in each.
fn frames_alike(travelled: f32, distance: f32) -> f32 {
    let frames = min(ALIKE_WITHIN * distance / max(travelled, 1e-20), 1e3);
    // The power 1.5 keeps more than that when the camera is slow, where lag costs little, and less when it is fast.
    return frames * sqrt(frames);
}

// Alpha is 0 in a texel that was not shaded, and otherwise holds coverage in its upper half.
fn pack_sample(colour: vec3f, coverage: f32, motion: vec2f, distance: f32) -> ShadedSample {
    let bounded = clamp(motion, vec2f(-FARTHEST), vec2f(FARTHEST));
    return ShadedSample(vec4f(colour * coverage, 0.5 + 0.5 * coverage), vec4f(bounded, clamp(distance, NEAREST, FARTHEST), 0.0));
}

fn pack_colour(colour: vec4f) -> vec4f {
    return vec4f(colour.rgb, 0.5 + 0.5 * colour.a);
}

fn was_shaded(stored: vec4f) -> bool {
    return stored.a > 0.25;
}

fn unpack_colour(stored: vec4f) -> vec4f {
    return vec4f(stored.rgb, saturate((stored.a - 0.502) * (1.0 / 0.496)));
}
