// The format of the sample buffer, which every source writes and the resolve stage reads. The history uses it too.
//
// There are two half-float targets. The first holds exposed radiance, range-compressed (see `colour.wesl`) and
// premultiplied by coverage. Its alpha is 0 in a texel that was not shaded and 0.5 + coverage / 2 otherwise, so filters
// can skip the texels that lie off screen. The second holds the motion vector and the distance from the camera.

struct ShadedSample {
    @location(0) colour: vec4f,
    // xy: the motion vector, in pixels from here to where the surface was in the last frame.
    // z: the distance from the camera, as a multiple of the scene's diagonal.
    // w: a sparse method's samples per pixel, the history's sample count, or `FOLLOWS_TRANSPARENT_LAYER`.
    @location(1) motion: vec4f,
}

// The range of distances that a half float holds on any GPU, which may flush smaller ones to 0.
const NEAREST: f32 = 1e-4;
const FARTHEST: f32 = 6e4;
// The sample's motion and distance are a transparent surface's, so the depth buffer does not describe it.
const FOLLOWS_TRANSPARENT_LAYER: f32 = -1.0;

// A surface's size and highlights stay about the same until the camera has moved by this fraction of its distance.
const VIEW_CHANGE_TOLERANCE: f32 = 0.035;

// The longest history, in frames, before view-dependent shading lags on a surface at this distance. The camera moves by
// `travelled` in each frame.
fn max_history_frames(travelled: f32, distance: f32) -> f32 {
    let frames = min(VIEW_CHANGE_TOLERANCE * distance / max(travelled, 1e-20), 1e3);
    // The power 1.5 lengthens the history under a slow camera, where lag is hard to see, and shortens it under a fast
    // one.
    return frames * sqrt(frames);
}

// `colour` is compressed and not yet premultiplied. The result is marked as shaded.
fn pack_sample(colour: vec3f, coverage: f32, motion: vec2f, distance: f32) -> ShadedSample {
    let bounded = clamp(motion, vec2f(-FARTHEST), vec2f(FARTHEST));
    return ShadedSample(vec4f(colour * coverage, 0.5 + 0.5 * coverage), vec4f(bounded, clamp(distance, NEAREST, FARTHEST), 0.0));
}

// Marks a premultiplied colour as shaded.
fn pack_colour(colour: vec4f) -> vec4f {
    return vec4f(colour.rgb, 0.5 + 0.5 * colour.a);
}

fn was_shaded(stored: vec4f) -> bool {
    return stored.a > 0.25;
}

// Recovers the coverage. The range is a little narrow, so that rounding errors still give exactly 0 and 1.
fn unpack_colour(stored: vec4f) -> vec4f {
    return vec4f(stored.rgb, saturate((stored.a - 0.502) * (1.0 / 0.496)));
}
