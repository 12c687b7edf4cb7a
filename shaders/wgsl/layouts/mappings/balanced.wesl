// The periphery of the `balanced` layout: the conformal map w = c·z^k of the screen about the gaze.
//
// z is a position on screen and w a position in the buffer, both taken as complex numbers. A conformal map preserves
// angles, so texels stay square on screen while their side grows as r^(1−k) with the distance r from the gaze. In the
// buffer the screen becomes a fan with an angle of 2πk. The full-resolution disc, which is stored to the left of the
// fan, is handled by `layouts/convert.wesl`.

import package::layouts::parameters::Site;
import package::maths::{angle_of, sign_or_one};

// The variants. At the default exponent, a half, the map is a square root and needs no trigonometry.
const ANY_POWER: u32 = 0u;
const SQUARE_ROOT: u32 = 1u;

struct Balanced {
    centre: vec2f,
    fan_apex: vec2f,
    exponent: f32,
    // A point r pixels from the centre is fan_scale · r^exponent texels from the apex.
    fan_scale: f32,
}

fn complex_product(a: vec2f, b: vec2f) -> vec2f {
    return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn complex_power(z: vec2f, exponent: f32) -> vec2f {
    let angle = angle_of(z) * exponent;
    return vec2f(cos(angle), sin(angle)) * pow(max(dot(z, z), 1e-12), 0.5 * exponent);
}

// From the screen to the buffer.
fn balanced_texel(shape: Balanced, variant: u32, position: vec2f) -> vec2f {
    let z = position - shape.centre;
    var w: vec2f;
    if variant == SQUARE_ROOT {
        // The principal complex square root, in the form that avoids cancellation.
        let larger = sqrt(0.5 * (length(z) + abs(z.x)));
        let smaller = abs(z.y) / max(2.0 * larger, 1e-6);
        w = select(vec2f(smaller, larger), vec2f(larger, smaller), z.x > 0.0) * vec2f(1.0, sign_or_one(z.y));
    } else {
        w = complex_power(z, shape.exponent);
    }
    return shape.fan_apex + w * shape.fan_scale;
}

// From the buffer to the screen.
fn balanced_site(shape: Balanced, variant: u32, texel: vec2f) -> Site {
    let w = (texel - shape.fan_apex) / shape.fan_scale;
    var z: vec2f;
    if variant == SQUARE_ROOT {
        z = complex_product(w, w);
    } else {
        z = complex_power(w, 1.0 / shape.exponent);
    }
    // The derivative, z / (k·w), is a rotation and a uniform scale, which is why the texels are square.
    let step = complex_product(z, vec2f(w.x, -w.y)) / max(dot(w, w) * shape.exponent * shape.fan_scale, 1e-12);
    return Site(shape.centre + z, step, vec2f(-step.y, step.x));
}

// A texel's side in pixels: the magnitude of that derivative.
fn balanced_side(shape: Balanced, variant: u32, position: vec2f) -> f32 {
    let radius = distance(position, shape.centre);
    let growth = select(pow(max(radius, 1e-3), 1.0 - shape.exponent), sqrt(radius), variant == SQUARE_ROOT);
    return growth / (shape.exponent * shape.fan_scale);
}
