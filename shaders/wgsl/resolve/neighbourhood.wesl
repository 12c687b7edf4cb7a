// The statistics of a sample's 3×3 neighbourhood that temporal anti-aliasing needs (after Karis 2014).
//
// The minimum and maximum colours form the box that the history is clamped to. At an edge the motion vector is taken
// from the nearest surface (velocity dilation), and the motion's discontinuity measures how fast the surfaces slide
// past each other. `gather.wesl` packs all this into one 128-bit texel for the accumulating pass.

import package::colour::MAX_COMPRESSED;
import package::layouts::current::{layout_has, within_buffer};
import package::layouts::features::GAUSSIANS;
import package::maths::texel_holding;
import package::resolve::parameters::{sample_colours, sample_motions, texel_at};
import package::samples::{unpack_colour, was_shaded};

@group(1) @binding(5) var neighbourhoods: texture_2d<u32>;

struct Neighbourhood {
    // The bounding box of the colours.
    low: vec4f,
    high: vec4f,
    motion: vec2f,
    // The distance to the nearest surface in the neighbourhood.
    distance: f32,
    // The relative speed of the surfaces at an edge, in pixels a frame.
    relative_speed: f32,
    // Under `kfr` these are stored instead of `distance` and `relative_speed`: the least blend weight of the new sample, and the
    // texel's side in pixels.
    min_blend_weight: f32,
    side: f32,
}

// Grows the colour box to include a texel, unless it was not shaded.
fn widen(around: ptr<function, Neighbourhood>, texel: vec2f) {
    let colour = texel_at(sample_colours, texel);
    (*around).low = min((*around).low, select(vec4f(MAX_COMPRESSED), colour, was_shaded(colour)));
    (*around).high = max((*around).high, colour);
}

// A sample's motion and distance, or `otherwise` if it was not shaded.
fn surface_at(texel: vec2f, otherwise: vec3f) -> vec3f {
    let surface = texel_at(sample_motions, texel).xyz;
    return select(otherwise, surface, surface.z > 0.0);
}

fn nearer(one: vec3f, other: vec3f) -> vec3f {
    return select(other, one, one.z < other.z);
}

// `stride` is the step to the neighbours, in texels.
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
    // Across one surface the motion varies almost linearly, however fast it is. Its second difference along the two
    // diagonals is therefore large only at an edge between surfaces that move differently.
    let falling = corners[0].xy + corners[1].xy - 2.0 * own.xy;
    let rising = corners[2].xy + corners[3].xy - 2.0 * own.xy;
    around.relative_speed = min(sqrt(max(dot(falling, falling), dot(rising, rising))), 1e4);
    // Velocity dilation: an edge takes the foreground's motion, or its anti-aliased fringe would be left behind.
    around.motion = select(own.xy, nearest.xy, around.relative_speed > 0.5 * distance(own.xy, nearest.xy));
    around.distance = nearest.z;
    return around;
}

const BOUND_SCALE = vec4f(vec3f(MAX_COMPRESSED), 1.0);

// The bounds are stored as square roots, so that eight bits suffice for dark colours, and are rounded outward.
fn pack_neighbourhood(around: Neighbourhood) -> vec4u {
    return vec4u(
        pack4x8unorm(sqrt(around.low / BOUND_SCALE) - 0.499 / 255.0),
        pack4x8unorm(sqrt(around.high / BOUND_SCALE) + 0.499 / 255.0),
        pack2x16float(around.motion),
        pack2x16float(select(vec2f(around.distance, around.relative_speed), vec2f(around.min_blend_weight, around.side), layout_has(GAUSSIANS))),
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
