// Stateless random numbers and sampling patterns on the unit disc.
//
// A hash turns a seed into uniform numbers. The disc patterns are stratified, and take a random `shift` so that each
// sample and frame gets a different set of points, whose noise temporal anti-aliasing then averages.

import package::maths::TAU;

const GOLDEN_ANGLE: f32 = 2.39996323;

// The PCG hash, from Jarzynski and Olano 2020, "Hash Functions for GPU Rendering".
fn pcg_hash(seed: u32) -> u32 {
    let state = seed * 747796405u + 2891336453u;
    let word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

// Two uniform numbers in [0, 1), of 16 bits each.
fn random_pair(seed: u32) -> vec2f {
    let bits = pcg_hash(seed);
    return vec2f(vec2u(bits & 0xffffu, bits >> 16u)) / 65536.0;
}

// Point `index` of `count` on Vogel's golden-angle spiral, which covers the unit disc evenly. `shift`, in [0, 1),
// offsets the radii and rotates the spiral.
fn disc_point(index: u32, count: u32, shift: vec2f) -> vec2f {
    let angle = f32(index) * GOLDEN_ANGLE + TAU * shift.y;
    return vec2f(cos(angle), sin(angle)) * sqrt((f32(index) + shift.x) / f32(count));
}

// Point `index` of `count`, stratified by angle with one point in each sector. Whatever their shifts, neighbouring
// samples use the same sector for one `index`, so their rays stay coherent and visit the same BVH nodes.
fn sector_point(index: u32, count: u32, shift: vec2f) -> vec2f {
    let angle = TAU * (f32(index) + shift.y) / f32(count);
    return vec2f(cos(angle), sin(angle)) * sqrt(fract(f32(index) * (GOLDEN_ANGLE / TAU) + shift.x));
}
