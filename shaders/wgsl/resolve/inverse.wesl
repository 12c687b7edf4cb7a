// The one pass over every pixel: the inverse mapping, temporal anti-aliasing and the target's encoding.

import package::colour::for_target;
import package::layouts::any::{is_balanced, is_native, is_upsampled, look_up, within_buffer, Lookup, IS_COARSE};
import package::layouts::parameters::mapping;
import package::maths::texel_holding;
import package::resolve::neighbourhood::{neighbourhood_of, unpack_neighbourhood, Neighbourhood};
import package::resolve::parameters::{resolve, sample_colours, texel_at};
import package::resolve::temporal::accumulate;
import package::samples::unpack_colour;

// It repeats along v when the layout's rows wrap round.
@group(1) @binding(4) var buffer_sampler: sampler;
@group(1) @binding(5) var neighbourhoods: texture_2d<u32>;

// Of (1 − 3x²)²·(1 − 3y²)² over a texel.
const MEAN_NEARNESS: f32 = 0.375;

struct Resolved {
    @location(0) shown: vec4f,
    @location(1) kept: vec4f,
}

fn colour_at(lookup: Lookup) -> vec4f {
    var colour = textureSampleLevel(sample_colours, buffer_sampler, lookup.texel * (1.0 / mapping.texture_size), 0.0);
    if is_balanced() && !IS_COARSE && lookup.second_share > 0.0 {
        colour = mix(colour, texel_at(sample_colours, lookup.second_texel), lookup.second_share);
    }
    return colour;
}

@fragment
fn restore(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    if is_native() {
        return for_target(unpack_colour(texel_at(sample_colours, pixel.xy)));
    }
    return for_target(unpack_colour(colour_at(look_up(pixel.xy))));
}

@fragment
fn restore_with_history(@builtin(position) pixel: vec4f) -> Resolved {
    var colour: vec4f;
    var around: Neighbourhood;
    var confidence = 1.0;
    if is_native() {
        // With a sample for every pixel, a pass to gather neighbourhoods would save nothing.
        colour = texel_at(sample_colours, pixel.xy);
        around = neighbourhood_of(pixel.xy, colour, vec2f(1.0));
    } else {
        var lookup = look_up(pixel.xy);
        let nearest = floor(lookup.texel);
        around = unpack_neighbourhood(textureLoad(neighbourhoods, within_buffer(texel_holding(lookup.texel)), 0));

        // A pixel leans to its nearest sample, and trusts it the more the nearer it fell. Over the jitter's cycle
        // the history then holds detail finer than a texel. A young history gets the smooth tap, or it would be blocky.
        let offset = lookup.texel - nearest - 0.5;
        let leaning = select(0.0, saturate(1.5 - 3.0 * max(resolve.least_weight, around.renewal)), is_upsampled(nearest));
        let nearness = 1.0 - 3.0 * offset * offset;
        lookup.texel += (2.0 * abs(offset) - 1.0) * offset * leaning;
        confidence = mix(1.0, nearness.x * nearness.x * nearness.y * nearness.y * (1.0 / MEAN_NEARNESS), leaning);
        colour = colour_at(lookup);
    }
    let resolved = accumulate(pixel.xy, unpack_colour(colour), confidence, around);
    return Resolved(for_target(resolved), resolved);
}
