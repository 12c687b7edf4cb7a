// A disc of native pixels, and beside it a fan that holds the periphery under the conformal map w = c·z^k.

import package::layouts::parameters::{Balanced, Site};
import package::maths::{angle_of, sign_or_one};

fn is_in_disc(shape: Balanced, texel: vec2f) -> bool {
    return texel.x < shape.first_fan_column;
}

// The disc's share of the pixel at this position: 1 within its radius, fading to 0.
fn disc_weight(shape: Balanced, position: vec2f) -> f32 {
    return 1.0 - smoothstep(shape.radius, shape.faded_radius, distance(position, shape.centre));
}

// The side in pixels of the samples at this distance from the centre, over the fade as well.
fn sample_side(shape: Balanced, radius: f32, is_root: bool) -> f32 {
    let growth = select(pow(max(radius, 1e-3), 1.0 - shape.exponent), sqrt(radius), is_root);
    return mix(1.0, growth / (shape.exponent * shape.fan_scale), smoothstep(shape.radius, shape.faded_radius, radius));
}

fn is_native_at(shape: Balanced, position: vec2f) -> bool {
    return distance(position, shape.centre) < shape.radius;
}

fn disc_texel(shape: Balanced, position: vec2f) -> vec2f {
    return position - shape.disc_origin;
}

fn times(a: vec2f, b: vec2f) -> vec2f {
    return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

fn complex_power(z: vec2f, exponent: f32) -> vec2f {
    let angle = angle_of(z) * exponent;
    return vec2f(cos(angle), sin(angle)) * pow(max(dot(z, z), 1e-12), 0.5 * exponent);
}

// At the default exponent, a half, the map is a square root and needs no trigonometry.
fn fan_texel(shape: Balanced, position: vec2f, is_root: bool) -> vec2f {
    let z = position - shape.centre;
    var w: vec2f;
    if is_root {
        let larger = sqrt(0.5 * (length(z) + abs(z.x)));
        let smaller = abs(z.y) / max(2.0 * larger, 1e-6);
        w = select(vec2f(smaller, larger), vec2f(larger, smaller), z.x > 0.0) * vec2f(1.0, sign_or_one(z.y));
    } else {
        w = complex_power(z, shape.exponent);
    }
    return shape.fan_apex + w * shape.fan_scale;
}

fn balanced_site(shape: Balanced, texel: vec2f, is_root: bool) -> Site {
    let w = (texel - shape.fan_apex) / shape.fan_scale;
    var z: vec2f;
    if is_root {
        z = times(w, w);
    } else {
        z = complex_power(w, 1.0 / shape.exponent);
    }
    // The derivative, z / (k·w), is a turn and a scale: that is why the texels are square.
    let step = times(z, vec2f(w.x, -w.y)) / max(dot(w, w) * shape.exponent * shape.fan_scale, 1e-12);
    let along_u = select(step, vec2f(1.0, 0.0), is_in_disc(shape, texel));
    return Site(select(shape.centre + z, shape.disc_origin + texel, is_in_disc(shape, texel)), along_u, vec2f(-along_u.y, along_u.x));
}
