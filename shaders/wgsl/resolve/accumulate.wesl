// Temporal anti-aliasing and temporal upsampling (after Karis 2014, "High Quality Temporal Supersampling").
//
// Each history texel holds a running mean of the jittered samples near it, and their count. For each texel, this pass:
// 1. reprojects the last history along the motion vector, with a Catmull-Rom filter;
// 2. lowers the count where the history is stale, as after a disocclusion or a saccade (`rejection.wesl`);
// 3. reconstructs this frame's colour from the nearby samples (`upsample.wesl`);
// 4. clamps the history to the colour range of the 3×3 neighbouring samples, to prevent ghosting;
// 5. blends in the new colour with weight 1 / count.

import package::colour::{shown, MAX_COMPRESSED};
import package::layouts::current::{is_native, is_upsampled, layout_has, look_up, Lookup};
import package::layouts::features::FINER_DEPTHS;
import package::layouts::parameters::mapping;
import package::resampling::{sampled_at, sample_catmull_rom, Resampled};
import package::resolve::history::{history_sampler, next_place, past_colours, past_mapping, past_surfaces, past_texel, Place};
import package::resolve::neighbourhood::{gathered_at, neighbourhood_of, Neighbourhood};
import package::resolve::parameters::{colour_at, resolve, sample_colours, texel_at, texel_sampler};
import package::resolve::rejection::validate_history;
import package::resolve::upsample::{colour_of_surface, reconstruct_colour, visible_distance, SURFACE_GAP};
import package::samples::{pack_colour, unpack_colour, ShadedSample};

// Nine samples miss most small highlights, so a tight clamp would darken them. On an unchanged surface the clamp's box
// grows by this multiple of its size, for upsampled and for full-resolution texels.
const COARSE_SLACK: f32 = 1.5;
const NATIVE_SLACK: f32 = 1.0;
// A fixed margin for the box while only the camera moves. On a plain background all nine samples may miss a thin
// feature, which leaves a box of size zero.
const SPARSE_DETAIL: f32 = 0.08;
// The strength of an unsharp mask on the history, which offsets the blur of reconstructing each frame bilinearly.
const DEBLURRING: f32 = 0.25;
// A history of fewer samples than this still shows one frame's aliasing and jitter, so both are corrected explicitly.
const SHORT_HISTORY: f32 = 4.0;

fn on_screen(position: vec2f) -> vec2f {
    return clamp(position, vec2f(0.5), mapping.screen - 0.5);
}

// Reads the last history. One tap is enough where its texels line up with this frame's.
fn past_at(texel: vec2f, is_aligned: bool) -> Resampled {
    var past = Resampled(vec4f(0.0), vec4f(0.0));
    if is_aligned {
        past.value = sampled_at(past_colours, history_sampler, past_mapping.texture_size, texel);
    } else {
        past = sample_catmull_rom(past_colours, history_sampler, past_mapping.texture_size, texel);
    }
    // The exact inverse of `pack_colour`, since any error would grow from frame to frame.
    return Resampled(vec4f(past.value.rgb, 2.0 * past.value.a - 1.0), past.detail * vec4f(1.0, 1.0, 1.0, 2.0));
}

// The new history texel: its colour, and its motion, distance and sample count.
fn accumulated(texel: vec2f) -> ShadedSample {
    // Texels in the margins repeat the screen's edge, so that filters do not bleed in colours from outside the view.
    let place = next_place(texel);
    let here = Place(on_screen(place.at), place.side);
    let lookup = look_up(here.at);
    let is_coarse = is_upsampled(floor(lookup.texel));
    var colour: vec4f;
    var around: Neighbourhood;
    if is_native() {
        // With a sample for every pixel, a pass to gather neighbourhoods would save nothing.
        colour = texel_at(sample_colours, here.at);
        around = neighbourhood_of(here.at, colour, vec2f(1.0));
    } else {
        around = gathered_at(lookup.texel);
    }

    // Reproject, and decide how many of the history's samples are still valid.
    let there = past_texel(here.at + around.motion);
    let past = past_at(there, !is_coarse && dot(around.motion, around.motion) < 1e-4);
    let kept = sampled_at(past_surfaces, texel_sampler, past_mapping.texture_size, there);
    let ray = vec3f(resolve.ray_at_origin + here.at * resolve.ray_step, -1.0);
    let validity = validate_history(kept, around, here, ray / length(ray), is_coarse);
    let short_history_weight = saturate(1.0 - validity.count / SHORT_HISTORY);

    // Reconstruct this frame's colour. The filter narrows from bilinear, with one earlier sample, towards the nearest
    // sample, with five.
    let sharpness = select(0.0, saturate(1.5 - 3.0 / (validity.count + 1.0)), is_coarse);
    if !is_native() {
        colour = reconstruct_colour(lookup, sharpness);
    }
    var is_missed = false;
    if layout_has(FINER_DEPTHS) {
        let visible = visible_distance(here.at, length(ray));
        // The depth buffer shows a thin object that all the samples missed. Their colours must not clamp its history.
        is_missed = visible > 0.0 && visible < around.distance * (1.0 - SURFACE_GAP) && resolve.shading_stability > 0.0;
        if visible > 0.0 && short_history_weight > 0.0 {
            colour = mix(colour, colour_of_surface(lookup.texel, visible, colour), short_history_weight);
        }
    }
    if !is_coarse && short_history_weight > 0.5 {
        // Undo the pixel jitter while there are too few samples to average it out, or the image would visibly shift.
        let shift = on_screen(here.at - resolve.image_jitter * (2.0 * short_history_weight - 1.0)) - here.at;
        colour = colour_at(Lookup(lookup.texel + shift, lookup.second_texel, 0.0));
    }
    colour = unpack_colour(colour);

    // Neighbourhood clamp: a history colour outside the range of the nearby samples is stale, and would ghost. The box
    // widens on an unchanged surface, and is lifted when nothing changes or the samples missed a thin object.
    let low = min(around.low, colour);
    let high = max(around.high, colour);
    let looseness = select(NATIVE_SLACK, COARSE_SLACK, is_coarse) * validity.confidence * resolve.shading_stability;
    let sparse_detail = select(0.0, SPARSE_DETAIL, is_coarse && resolve.shading_stability == 1.0) * validity.confidence * validity.confidence;
    let slack = (high - low) * looseness + sparse_detail + MAX_COMPRESSED * max(resolve.is_static, f32(is_missed) * validity.confidence);
    let sharpened = past.value + past.detail * (DEBLURRING * sharpness / max(validity.count, 1.0));
    let bounded = clamp(sharpened, max(low - slack, vec4f(0.0)), min(high + slack, vec4f(vec3f(MAX_COMPRESSED), 1.0)));

    let count = validity.count + 1.0;
    return ShadedSample(mix(bounded, colour, 1.0 / count), vec4f(around.motion, around.distance, count));
}

// For a history that is smaller than the screen. `present.wesl` then draws it.
@fragment
fn accumulate(@builtin(position) texel: vec4f) -> ShadedSample {
    let kept = accumulated(texel.xy);
    return ShadedSample(pack_colour(kept.colour), kept.motion);
}

struct DisplayAndHistory {
    @location(0) shown: vec4f,
    @location(1) colour: vec4f,
    @location(2) surface: vec4f,
}

// For a history with a texel for each pixel: the same pass also writes the final image.
@fragment
fn accumulate_and_show(@builtin(position) pixel: vec4f) -> DisplayAndHistory {
    let kept = accumulated(pixel.xy);
    return DisplayAndHistory(shown(kept.colour), pack_colour(kept.colour), kept.motion);
}
