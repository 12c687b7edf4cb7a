// `kfr`'s one pass over every pixel: the paper's bilinear inverse mapping, then plain temporal anti-aliasing.
//
// Its Gaussians leave no detail finer than a sample to gather, so its history needs neither counts nor depths.

import package::colour::shown;
import package::layouts::any::look_up;
import package::layouts::parameters::mapping;
import package::resampling::{sampled_at, sharp_at};
import package::resolve::history::{history_sampler, past_colours};
import package::resolve::neighbourhood::gathered_at;
import package::resolve::parameters::{colour_at, resolve};
import package::samples::unpack_colour;

// Motion resamples the history every frame, so it is kept for less long.
const MOVING_WEIGHT: f32 = 0.11;
const FULL_SPEED: f32 = 2.0;
// In pixels: with texels smaller than this, a bilinear history would be the greater blur.
const FINE_TEXEL: f32 = 2.0;

struct Blended {
    @location(0) shown: vec4f,
    @location(1) kept: vec4f,
}

@fragment
fn blend_and_show(@builtin(position) pixel: vec4f) -> Blended {
    let lookup = look_up(pixel.xy);
    let around = gathered_at(lookup.texel);
    let colour = unpack_colour(colour_at(lookup));
    let previous = pixel.xy + around.motion;
    let speed = length(around.motion);
    var past: vec4f;
    if around.side < FINE_TEXEL && speed > 0.01 {
        past = sharp_at(past_colours, history_sampler, mapping.screen, previous).value;
    } else {
        past = sampled_at(past_colours, history_sampler, mapping.screen, previous);
    }
    // A colour that no nearby sample has belongs to something that has gone, and would trail as a ghost.
    let clamped = clamp(past, min(around.low, colour), max(around.high, colour));
    past = mix(clamped, max(past, vec4f(0.0)), resolve.is_trusted);

    let was_on_screen = all(previous >= vec2f(0.0)) && all(previous <= mapping.screen);
    let weight = max(max(resolve.least_weight, around.renewal), MOVING_WEIGHT * sqrt(saturate(speed / FULL_SPEED)));
    let blended = mix(past, colour, select(1.0, weight, was_on_screen));
    return Blended(shown(blended), blended);
}
