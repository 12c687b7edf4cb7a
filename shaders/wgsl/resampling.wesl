// Reading an image between its pixels. Positions are in pixels.

import package::layouts::parameters::mapping;

fn sampled_at(image: texture_2d<f32>, filtering: sampler, position: vec2f) -> vec4f {
    return textureSampleLevel(image, filtering, position * (1.0 / mapping.screen), 0.0);
}

// Catmull-Rom without its corners, in five taps: Jimenez 2016. Bilinear taps alone would blur with every frame.
fn sharp_at(image: texture_2d<f32>, bilinear: sampler, position: vec2f) -> vec4f {
    let base = floor(position - 0.5) + 0.5;
    let t = position - base;
    let before = -0.5 * t * (1.0 - t) * (1.0 - t);
    let after = -0.5 * t * t * (1.0 - t);
    let middle = 1.0 - before - after;
    let centre = base + t * (0.5 + t * (2.0 - 1.5 * t)) / middle;

    let weights = vec4f(before.x * middle.y, after.x * middle.y, before.y * middle.x, after.y * middle.x);
    let sum = sampled_at(image, bilinear, centre) * (middle.x * middle.y)
        + sampled_at(image, bilinear, vec2f(base.x - 1.0, centre.y)) * weights.x
        + sampled_at(image, bilinear, vec2f(base.x + 2.0, centre.y)) * weights.y
        + sampled_at(image, bilinear, vec2f(centre.x, base.y - 1.0)) * weights.z
        + sampled_at(image, bilinear, vec2f(centre.x, base.y + 2.0)) * weights.w;
    return sum / (middle.x * middle.y + dot(weights, vec4f(1.0)));
}
