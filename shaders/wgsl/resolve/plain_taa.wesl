// The last pass of `kfr`: the inverse log-polar mapping with a bilinear tap (Meng 2020), then standard temporal
// anti-aliasing (Karis 2014) and tone mapping, once for each pixel.
//
// The history is reprojected, clamped to the neighbouring samples' colours, and blended as an exponential moving
// average. A new sample weighs 1/16 at rest and about 1/9 in motion; after a saccade its weight restarts from 1 round
// the new gaze. The Gaussians leave no detail finer than a sample, so unlike `accumulate.wesl` this does no upsampling
// and stores no depths or counts.

import package::colour::shown;
import package::layouts::current::look_up;
import package::layouts::parameters::mapping;
import package::resampling::{sampled_at, sample_catmull_rom};
import package::resolve::history::{history_sampler, past_colours};
import package::resolve::neighbourhood::gathered_at;
import package::resolve::parameters::{colour_at, resolve};
import package::samples::unpack_colour;

// The new sample's weight at FULL_SPEED pixels a frame. Reprojection blurs, so a moving history is kept shorter.
const MOVING_WEIGHT: f32 = 0.11;
const FULL_SPEED: f32 = 2.0;
// Where texels are smaller than this many pixels, bilinear reprojection would visibly blur, so Catmull-Rom is used.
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
        past = sample_catmull_rom(past_colours, history_sampler, mapping.screen, previous).value;
    } else {
        past = sampled_at(past_colours, history_sampler, mapping.screen, previous);
    }
    // Neighbourhood clamp: a history colour outside the range of the nearby samples is stale, and would ghost.
    let clamped = clamp(past, min(around.low, colour), max(around.high, colour));
    past = mix(clamped, max(past, vec4f(0.0)), resolve.is_static);

    let was_on_screen = all(previous >= vec2f(0.0)) && all(previous <= mapping.screen);
    let weight = max(max(resolve.min_weight, around.min_blend_weight), MOVING_WEIGHT * sqrt(saturate(speed / FULL_SPEED)));
    let blended = mix(past, colour, select(1.0, weight, was_on_screen));
    return Blended(shown(blended), blended);
}
