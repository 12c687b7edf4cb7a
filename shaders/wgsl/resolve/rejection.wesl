// History rejection for temporal anti-aliasing: how many of a history texel's samples are still valid.
//
// Lowering the count raises the new sample's weight, so the history fades without a hard reset. Three tests lower it:
// - Disocclusion: the reprojected distance is off by 3% to 6%, and the two surfaces move relative to each other.
// - Sampling rate: the point is sampled more finely than before, because the gaze or the camera came closer or σ fell.
//   Otherwise the blurred periphery would linger in the fovea after a saccade.
// - A cap, which is lower in motion, at sliding edges, under a fast camera, and while the scene or a setting changes.

import package::layouts::current::{layout_has, LAYOUT};
import package::layouts::features::FOVEATED;
import package::layouts::convert::side_in;
import package::layouts::parameters::mapping;
import package::resolve::history::{past_mapping, Place};
import package::resolve::neighbourhood::Neighbourhood;
import package::resolve::parameters::resolve;
import package::samples::max_history_frames;

// Caps on the count: at rest, and in motion for upsampled and for full-resolution texels. Reprojection blurs the
// history in every frame, and a full-resolution texel has the least to gain from more samples.
const MAX_STILL: f32 = 31.0;
const MAX_COARSE: f32 = 16.0;
const MAX_NATIVE: f32 = 8.0;
// The speed, in pixels a frame, at which the caps for motion apply fully.
const FULL_SPEED: f32 = 2.0;
// The relative depth error at which rejection starts. It is complete at twice this.
const DEPTH_TOLERANCE: f32 = 0.03;
// The relative speed of the two surfaces, in texels a frame, at which the depth test applies fully.
const FULL_RELATIVE_SPEED: f32 = 0.67;
// Velocity dilation drags the background along with an edge. The count is capped to keep that trail this many texels
// long.
const MAX_SMEAR: f32 = 4.0;

struct HistoryValidity {
    // The samples of the history that remain valid.
    count: f32,
    // 1 in the interior of an unchanged surface, falling to 0 at a disocclusion or a sliding edge. It scales the
    // clamp's slack.
    confidence: f32,
}

// How many times finer a point is sampled now than it was a frame ago, as the gaze or the point has moved.
fn sharpening(position: vec2f, previous: vec2f) -> f32 {
    if !layout_has(FOVEATED) {
        return 1.0;
    }
    return side_in(LAYOUT, mapping, previous + (mapping.centre - past_mapping.centre)) / side_in(LAYOUT, mapping, position);
}

// `kept` is the history's motion, distance and count, and `direction` is the texel's ray in view space.
fn validate_history(kept: vec4f, around: Neighbourhood, here: Place, direction: vec3f, is_coarse: bool) -> HistoryValidity {
    // Disocclusion. Jitter makes a still edge alternate between its two surfaces, so a change of depth counts only
    // together with relative motion.
    let expected = length(direction * around.distance + resolve.camera_step);
    let gap = abs(kept.z - expected) / max(min(kept.z, expected), 1e-6);
    let relative_speed = distance(kept.xy, around.motion) / here.side;
    // In the first frame of a movement the stored motion is still zero, so there it is enough that a nearer surface has
    // gone.
    let has_left = max(saturate(relative_speed * (1.0 / FULL_RELATIVE_SPEED)), resolve.was_at_rest * f32(kept.z < expected));
    let stayed = 1.0 - saturate(gap * (1.0 / DEPTH_TOLERANCE) - 1.0) * has_left;

    // Sampling rate. A history from coarser samples is blurred but lies within the clamp's bounds, so it needs its own
    // test.
    let previous = here.at + around.motion;
    let approach = mix(1.0, expected / max(around.distance, 1e-9), resolve.is_perspective);
    let coarseness = 1.0 / max(approach * resolve.magnification * sharpening(here.at, previous), 1.0);
    // The count is scaled by the eighth power: sampling a tenth finer halves it, and twice as fine drops it.
    let fourth_power = (coarseness * coarseness) * (coarseness * coarseness);

    // The caps.
    let moving = sqrt(saturate(length(around.motion) * (1.0 / FULL_SPEED)));
    let max_moving = mix(MAX_NATIVE, MAX_COARSE, select(0.0, resolve.shading_stability, is_coarse));
    let sliding = around.relative_speed / here.side;
    let most = min(
        min(1.0 / mix(1.0 / MAX_STILL, 1.0 / max_moving, moving), resolve.earlier_frames),
        min(MAX_SMEAR / max(sliding, 1e-4), max_history_frames(length(resolve.camera_step) * resolve.is_perspective, around.distance)),
    );
    let count = min(kept.w * (stayed * stayed) * (fourth_power * fourth_power), most);
    let was_on_screen = all(previous >= vec2f(0.0)) && all(previous <= mapping.screen);
    return HistoryValidity(select(0.0, count, was_on_screen), stayed * saturate(1.0 - sliding));
}
