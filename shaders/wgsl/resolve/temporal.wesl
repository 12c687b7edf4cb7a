import package::layouts::any::IS_COARSE;
import package::layouts::parameters::mapping;
import package::resampling::{sampled_at, sharp_at};
import package::resolve::neighbourhood::Neighbourhood;
import package::resolve::parameters::resolve;

@group(1) @binding(6) var history: texture_2d<f32>;
@group(1) @binding(7) var history_sampler: sampler;

// Motion resamples the history every frame, so it is kept for less long.
const MOVING_WEIGHT: f32 = 0.11;
const FULL_SPEED: f32 = 2.0;

// `confidence` scales the new colour against the history; its mean over time is 1.
fn accumulate(pixel: vec2f, colour: vec4f, confidence: f32, around: Neighbourhood) -> vec4f {
    let previous = pixel + around.motion;
    let speed = length(around.motion);
    var past: vec4f;
    if !IS_COARSE && around.is_fine && speed > 0.01 {
        past = sharp_at(history, history_sampler, previous);
    } else {
        past = sampled_at(history, history_sampler, previous);
    }
    // A colour that no nearby sample has belongs to something that has gone, and would trail as a ghost.
    past = clamp(past, min(around.low, colour) - resolve.clamp_slack, max(around.high, colour) + resolve.clamp_slack);

    let was_on_screen = all(previous >= vec2f(0.0)) && all(previous <= mapping.screen);
    let weight = max(max(resolve.least_weight, around.renewal), MOVING_WEIGHT * sqrt(saturate(speed / FULL_SPEED)));
    let share = weight * confidence / (weight * confidence + 1.0 - weight);
    return mix(past, colour, select(1.0, share, was_on_screen));
}
