// Reading an image between its texels. Positions and the texture's size are in texels.

fn sampled_at(image: texture_2d<f32>, filtering: sampler, size: vec2f, position: vec2f) -> vec4f {
    return textureSampleLevel(image, filtering, position * (1.0 / size), 0.0);
}

struct Resampled {
    value: vec4f,
    // The value less the mean of its surroundings, about one and a half texels away.
    detail: vec4f,
}

// Catmull-Rom without its corners, in five taps: Jimenez 2016. Bilinear taps alone would blur with every frame.
fn sharp_at(image: texture_2d<f32>, bilinear: sampler, size: vec2f, position: vec2f) -> Resampled {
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
    // The outer taps lie unevenly about the position, and these weights put their mean back on it.
    return Resampled(value, value - outer * (vec4f(2.0 - t.x, 1.0 + t.x, 2.0 - t.y, 1.0 + t.y) / 6.0));
}
