// What the samples round a texel allow the history to be, and where to look for it.

import package::resolve::parameters::{sample_colours, texel_at};
import package::samples::{unpack_colour, was_shaded};

@group(1) @binding(2) var sample_motions: texture_2d<f32>;

struct Neighbourhood {
    low: vec4f,
    high: vec4f,
    motion: vec2f,
    // The least weight of a new sample here.
    renewal: f32,
    // Whether the samples are fine enough for a blurred history to show.
    is_fine: bool,
}

fn widen(around: ptr<function, Neighbourhood>, texel: vec2f) {
    let colour = texel_at(sample_colours, texel);
    (*around).low = min((*around).low, select(vec4f(1.0), colour, was_shaded(colour)));
    (*around).high = max((*around).high, colour);
}

fn nearer(motion: vec3f, texel: vec2f) -> vec3f {
    let other = texel_at(sample_motions, texel).xyz;
    return select(motion, other, other.z < motion.z && other.z > 0.0);
}

fn neighbourhood_of(texel: vec2f, own_colour: vec4f, stride: vec2f) -> Neighbourhood {
    var around = Neighbourhood(own_colour, own_colour, vec2f(0.0), 0.0, true);
    widen(&around, texel + stride * vec2f(-1.0, -1.0));
    widen(&around, texel + stride * vec2f(0.0, -1.0));
    widen(&around, texel + stride * vec2f(1.0, -1.0));
    widen(&around, texel + stride * vec2f(-1.0, 0.0));
    widen(&around, texel + stride * vec2f(1.0, 0.0));
    widen(&around, texel + stride * vec2f(-1.0, 1.0));
    widen(&around, texel + stride * vec2f(0.0, 1.0));
    widen(&around, texel + stride * vec2f(1.0, 1.0));
    around.low = unpack_colour(around.low);
    around.high = unpack_colour(around.high);

    // An edge takes its foreground's motion, or its anti-aliased fringe would be left behind.
    var motion = texel_at(sample_motions, texel).xyz;
    motion = nearer(motion, texel + stride * vec2f(-1.0, -1.0));
    motion = nearer(motion, texel + stride * vec2f(1.0, -1.0));
    motion = nearer(motion, texel + stride * vec2f(-1.0, 1.0));
    motion = nearer(motion, texel + stride * vec2f(1.0, 1.0));
    around.motion = motion.xy;
    return around;
}

// Bounds are kept as square roots, rounded outward, so that eight bits are enough in the dark.
fn pack_neighbourhood(around: Neighbourhood) -> vec4u {
    return vec4u(
        pack4x8unorm(sqrt(around.low) - 0.499 / 255.0),
        pack4x8unorm(sqrt(around.high) + 0.499 / 255.0),
        pack2x16float(around.motion),
        u32(around.renewal * 255.0) | select(0u, 256u, around.is_fine),
    );
}

fn unpack_neighbourhood(packed: vec4u) -> Neighbourhood {
    let low = unpack4x8unorm(packed.x);
    let high = unpack4x8unorm(packed.y);
    return Neighbourhood(
        low * low, high * high, unpack2x16float(packed.z), f32(packed.w & 255u) * (1.0 / 255.0), packed.w > 255u,
    );
}
