// How many of a history texel's samples still describe what is seen there now.

import package::layouts::any::{is_balanced, LAYOUT, LAYOUT_BALANCED_ROOT};
import package::layouts::balanced::sample_side;
import package::layouts::parameters::mapping;
import package::resolve::history::{past_mapping, Place};
import package::resolve::neighbourhood::Neighbourhood;
import package::resolve::parameters::resolve;
import package::samples::frames_alike;

// The most samples kept. Motion resamples the history in every frame, which blurs it; a native texel has least to
// gain from more samples and most to lose.
const MOST_STILL: f32 = 31.0;
const MOST_COARSE: f32 = 16.0;
const MOST_NATIVE: f32 = 8.0;
// In pixels a frame: faster motion blurs no more.
const FULL_SPEED: f32 = 2.0;
// The history showed another surface if its distance is off by this share, and surely at twice that.
const DEPTH_TOLERANCE: f32 = 0.03;
// That matters once the two surfaces slide past each other, and wholly at this many texels a frame.
const FULL_SLIP: f32 = 0.67;
// An edge drags its background along. This many texels of that smear are allowed.
const MOST_SMEAR: f32 = 4.0;

struct Trust {
    count: f32,
    // From 1 where the surface is the same and alone, to 0 where it has just been uncovered or borders another.
    sameness: f32,
}

// How many times finer a point is sampled now than it was a frame ago, as the gaze or the point has moved.
fn sharpening(position: vec2f, previous: vec2f) -> f32 {
    if !is_balanced() {
        return 1.0;
    }
    let is_root = LAYOUT == LAYOUT_BALANCED_ROOT;
    return sample_side(mapping.balanced, distance(previous, past_mapping.centre), is_root)
        / sample_side(mapping.balanced, distance(position, mapping.centre), is_root);
}

// `kept` is the history's motion, distance and count, and `direction` is the texel's ray in view space.
fn trust_in(kept: vec4f, around: Neighbourhood, here: Place, direction: vec3f, is_coarse: bool) -> Trust {
    // The depth test. Jitter makes a still edge show either surface by turns, so a new depth alone proves nothing.
    let expected = length(direction * around.distance + resolve.camera_step);
    let gap = abs(kept.z - expected) / max(min(kept.z, expected), 1e-6);
    let slip = distance(kept.xy, around.motion) / here.side;
    // What was at rest until this frame left no motion behind, so then it is enough that something nearer has gone.
    let has_left = max(saturate(slip * (1.0 / FULL_SLIP)), resolve.was_at_rest * f32(kept.z < expected));
    let stayed = 1.0 - saturate(gap * (1.0 / DEPTH_TOLERANCE) - 1.0) * has_left;

    // A history that was sampled more coarsely is a blur, which no clamp would catch. After a saccade it all goes.
    let previous = here.at + around.motion;
    let approach = mix(1.0, expected / max(around.distance, 1e-9), resolve.is_perspective);
    let coarseness = 1.0 / max(approach * resolve.magnification * sharpening(here.at, previous), 1.0);
    // The count is scaled by the eighth power: sampling a tenth finer halves it, and twice as fine drops it.
    let fourth_power = (coarseness * coarseness) * (coarseness * coarseness);

    let moving = sqrt(saturate(length(around.motion) * (1.0 / FULL_SPEED)));
    let most_moving = mix(MOST_NATIVE, MOST_COARSE, select(0.0, resolve.constancy, is_coarse));
    let sliding = around.slip / here.side;
    let most = min(
        min(1.0 / mix(1.0 / MOST_STILL, 1.0 / most_moving, moving), resolve.earlier_frames),
        min(MOST_SMEAR / max(sliding, 1e-4), frames_alike(length(resolve.camera_step) * resolve.is_perspective, around.distance)),
    );
    let count = min(kept.w * (stayed * stayed) * (fourth_power * fourth_power), most);
    let was_on_screen = all(previous >= vec2f(0.0)) && all(previous <= mapping.screen);
    return Trust(select(0.0, count, was_on_screen), stayed * saturate(1.0 - sliding));
}
