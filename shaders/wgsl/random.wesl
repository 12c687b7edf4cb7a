import package::maths::TAU;

const GOLDEN_ANGLE: f32 = 2.39996323;

// Jarzynski and Olano 2020, "Hash Functions for GPU Rendering": their pcg.
fn scramble(seed: u32) -> u32 {
    let state = seed * 747796405u + 2891336453u;
    let word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

// Each from 0 up to 1.
fn random_pair(seed: u32) -> vec2f {
    let bits = scramble(seed);
    return vec2f(vec2u(bits & 0xffffu, bits >> 16u)) / 65536.0;
}

// One of `count` points spread evenly over the unit disc, on Vogel's spiral. `shift` moves them all.
fn disc_point(index: u32, count: u32, shift: vec2f) -> vec2f {
    let angle = f32(index) * GOLDEN_ANGLE + TAU * shift.y;
    return vec2f(cos(angle), sin(angle)) * sqrt((f32(index) + shift.x) / f32(count));
}

// Another even spread, with a point in each of `count` sectors. Whatever their shifts, neighbouring samples' points
// of one `index` lie the same way, so rays through them visit the same nodes together.
fn sector_point(index: u32, count: u32, shift: vec2f) -> vec2f {
    let angle = TAU * (f32(index) + shift.y) / f32(count);
    return vec2f(cos(angle), sin(angle)) * sqrt(fract(f32(index) * (GOLDEN_ANGLE / TAU) + shift.x));
}
