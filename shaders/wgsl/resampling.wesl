// Texture reconstruction filters for reading the history at a reprojected position.
//
// The history is resampled in every frame of motion, so a bilinear filter's blur would compound. `sample_catmull_rom` is a
// bicubic Catmull-Rom filter, reduced to five bilinear taps by merging the middle weights and dropping the four corners
// (Jimenez 2016, "Filmic SMAA"). Positions and sizes are in texels.

// One tap with the given sampler.
fn sampled_at(image: texture_2d<f32>, filtering: sampler, size: vec2f, position: vec2f) -> vec4f {
    return textureSampleLevel(image, filtering, position * (1.0 / size), 0.0);
}

struct Resampled {
    value: vec4f,
    // A high-pass signal for sharpening: the value minus the mean of the taps about 1.5 texels away.
    detail: vec4f,
}

// Five-tap Catmull-Rom. `before` and `after` are the outer weights on each axis, and one bilinear tap at `centre` gives
// the weighted sum of the two middle texels.
fn sample_catmull_rom(image: texture_2d<f32>, bilinear: sampler, size: vec2f, position: vec2f) -> Resampled {
    let base = floor(position - 0.5) + 0.5;
    let t = position - base;
    let before = -0.5 * t * (1.0 - t) * (1.0 - t);
    let after = -0.5 * t * t * (1.0 - t);
    let middle = 1.0 - before - after;
    let centre = base + (t + before - 2.0 * after) / middle;

    let weights = vec4f(before.x * middle.y, after.x * middle.y, before.y * middle.x, after.y * middle.x);
    let outer = mat4x4f(
        sampled_at(image, bilinear, size, vec2f(base.x - 1.0, centre.y)),
        sampled_at(image, bilinear, size, vec2f(base.x + 2.0, centre.y)),
        sampled_at(image, bilinear, size, vec2f(centre.x, base.y - 1.0)),
        sampled_at(image, bilinear, size, vec2f(centre.x, base.y + 2.0)),
    );
    let sum = sampled_at(image, bilinear, size, centre) * (middle.x * middle.y) + outer * weights;
    let value = sum / (middle.x * middle.y + dot(weights, vec4f(1.0)));
    // The outer taps are not symmetric about the position. These weights centre their mean on it, so that a linear
    // gradient gives no detail.
    return Resampled(value, value - outer * (vec4f(2.0 - t.x, 1.0 + t.x, 2.0 - t.y, 1.0 + t.y) / 6.0));
}
