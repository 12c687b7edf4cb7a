// What the samples round a texel allow the history to be, and where to look for it.

import package::colour::MOST_COMPRESSED;
import package::layouts::any::{within_buffer, LAYOUT, LAYOUT_LOG_POLAR};
import package::maths::texel_holding;
import package::resolve::parameters::{sample_colours, sample_motions, texel_at};
import package::samples::{unpack_colour, was_shaded};

@group(1) @binding(5) var neighbourhoods: texture_2d<u32>;

struct Neighbourhood {
    low: vec4f,
    high: vec4f,
    motion: vec2f,
    // Of the nearest surface.
    distance: f32,
    // The pixels a frame by which one surface slides past another.
    slip: f32,
    // Under `kfr`, in place of the last two: the least weight of a new sample, and the texel's side in pixels.
    renewal: f32,
    side: f32,
}

fn widen(around: ptr<function, Neighbourhood>, texel: vec2f) {
    let colour = texel_at(sample_colours, texel);
    (*around).low = min((*around).low, select(vec4f(MOST_COMPRESSED), colour, was_shaded(colour)));
    (*around).high = max((*around).high, colour);
}

// A sample's motion and distance. One that was not shaded has no distance, and gives way to `otherwise`.
fn surface_at(texel: vec2f, otherwise: vec3f) -> vec3f {
    let surface = texel_at(sample_motions, texel).xyz;
    return select(otherwise, surface, surface.z > 0.0);
}

fn nearer(one: vec3f, other: vec3f) -> vec3f {
    return select(other, one, one.z < other.z);
}

fn neighbourhood_of(texel: vec2f, own_colour: vec4f, stride: vec2f) -> Neighbourhood {
    var around: Neighbourhood;
    around.low = own_colour;
    around.high = own_colour;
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

    let own = texel_at(sample_motions, texel).xyz;
    let corners = mat4x3f(
        surface_at(texel + stride * vec2f(-1.0, -1.0), own),
        surface_at(texel + stride * vec2f(1.0, 1.0), own),
        surface_at(texel + stride * vec2f(1.0, -1.0), own),
        surface_at(texel + stride * vec2f(-1.0, 1.0), own),
    );
    let nearest = nearer(nearer(nearer(corners[0], corners[1]), nearer(corners[2], corners[3])), own);
    // Over one surface motion changes evenly, however fast. Its second difference is what slides past at an edge.
    let falling = corners[0].xy + corners[1].xy - 2.0 * own.xy;
    let rising = corners[2].xy + corners[3].xy - 2.0 * own.xy;
    around.slip = min(sqrt(max(dot(falling, falling), dot(rising, rising))), 1e4);
    // An edge takes its foreground's motion, or its anti-aliased fringe would be left behind.
    around.motion = select(own.xy, nearest.xy, around.slip > 0.5 * distance(own.xy, nearest.xy));
    around.distance = nearest.z;
    return around;
}

const BOUND_SCALE = vec4f(vec3f(MOST_COMPRESSED), 1.0);

// Bounds are kept as square roots, rounded outward, so that eight bits are enough in the dark.
fn pack_neighbourhood(around: Neighbourhood) -> vec4u {
    return vec4u(
        pack4x8unorm(sqrt(around.low / BOUND_SCALE) - 0.499 / 255.0),
        pack4x8unorm(sqrt(around.high / BOUND_SCALE) + 0.499 / 255.0),
        pack2x16float(around.motion),
        pack2x16float(select(vec2f(around.distance, around.slip), vec2f(around.renewal, around.side), LAYOUT == LAYOUT_LOG_POLAR)),
    );
}

// The neighbourhood that the gather pass found for the texel that holds this point.
fn gathered_at(texel: vec2f) -> Neighbourhood {
    let packed = textureLoad(neighbourhoods, within_buffer(texel_holding(texel)), 0);
    let low = unpack4x8unorm(packed.x);
    let high = unpack4x8unorm(packed.y);
    let last = unpack2x16float(packed.w);
    return Neighbourhood(low * low * BOUND_SCALE, high * high * BOUND_SCALE, unpack2x16float(packed.z), last.x, last.y, last.x, last.y);
}
