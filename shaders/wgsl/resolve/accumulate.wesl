// Temporal anti-aliasing and upsampling, once for each texel of the history.
//
// A texel is the mean of the samples that fell near it. It is found in the last frame's history by its motion, loses
// the samples that no longer describe it, is clamped to what the new samples allow, and gains one.

import package::colour::{shown, MOST_COMPRESSED};
import package::layouts::any::{is_balanced, is_native, is_upsampled, look_up, Lookup};
import package::layouts::parameters::mapping;
import package::resampling::{sampled_at, sharp_at, Resampled};
import package::resolve::history::{history_sampler, next_place, past_colours, past_mapping, past_surfaces, past_texel, Place};
import package::resolve::neighbourhood::{gathered_at, neighbourhood_of, Neighbourhood};
import package::resolve::parameters::{colour_at, resolve, sample_colours, texel_at, texel_sampler};
import package::resolve::rejection::trust_in;
import package::resolve::upsample::{colour_of_surface, leaning_colour, visible_distance, SURFACE_GAP};
import package::samples::{pack_colour, unpack_colour, ShadedSample};

// Nine samples miss most of a texel's glints, so on an unchanged surface the clamp is widened by this many times
// their range. A tight one would darken the glints.
const COARSE_SLACK: f32 = 1.5;
const NATIVE_SLACK: f32 = 1.0;
// On a plain ground all nine may miss, and have no range. While only the camera moves, this much light is still kept.
const SPARSE_DETAIL: f32 = 0.08;
// Each new sample is spread over its neighbours. Adding back this share of the history's detail undoes that blur.
const DEBLURRING: f32 = 0.25;
// With fewer samples than this a texel shows this frame's edges and jitter, so both get more care.
const YOUNG: f32 = 4.0;

fn on_screen(position: vec2f) -> vec2f {
    return clamp(position, vec2f(0.5), mapping.screen - 0.5);
}

fn past_at(texel: vec2f, is_aligned: bool) -> Resampled {
    var past = Resampled(vec4f(0.0), vec4f(0.0));
    if is_aligned {
        past.value = sampled_at(past_colours, history_sampler, past_mapping.texture_size, texel);
    } else {
        past = sharp_at(past_colours, history_sampler, past_mapping.texture_size, texel);
    }
    // The exact inverse of `pack_colour`, since any error would grow from frame to frame.
    return Resampled(vec4f(past.value.rgb, 2.0 * past.value.a - 1.0), past.detail * vec4f(1.0, 1.0, 1.0, 2.0));
}

fn accumulated(texel: vec2f) -> ShadedSample {
    // Texels in the margins repeat the screen's edge, so that no filter pulls in what cannot be seen.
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

    let there = past_texel(here.at + around.motion);
    let past = past_at(there, !is_coarse && dot(around.motion, around.motion) < 1e-4);
    let kept = sampled_at(past_surfaces, texel_sampler, past_mapping.texture_size, there);
    let ray = vec3f(resolve.ray_at_origin + here.at * resolve.ray_step, -1.0);
    let trust = trust_in(kept, around, here, ray / length(ray), is_coarse);
    let youth = saturate(1.0 - trust.count / YOUNG);

    // From 0 with one earlier sample to 1 with five.
    let leaning = select(0.0, saturate(1.5 - 3.0 / (trust.count + 1.0)), is_coarse);
    if !is_native() {
        colour = leaning_colour(lookup, leaning);
    }
    var is_missed = false;
    if is_balanced() {
        let visible = visible_distance(here.at, length(ray));
        // A wire that has slipped between all the samples is still there, so they cannot bound its history.
        is_missed = visible > 0.0 && visible < around.distance * (1.0 - SURFACE_GAP) && resolve.constancy > 0.0;
        if visible > 0.0 && youth > 0.0 {
            colour = mix(colour, colour_of_surface(lookup.texel, visible, colour), youth);
        }
    }
    if !is_coarse && youth > 0.5 {
        // With no earlier samples to balance it, the jitter would shift the image.
        let shift = on_screen(here.at - resolve.image_jitter * (2.0 * youth - 1.0)) - here.at;
        colour = colour_at(Lookup(lookup.texel + shift, lookup.second_texel, 0.0));
    }
    colour = unpack_colour(colour);

    // A colour far from any nearby sample's belongs to something that has gone, and would trail as a ghost.
    let low = min(around.low, colour);
    let high = max(around.high, colour);
    let looseness = select(NATIVE_SLACK, COARSE_SLACK, is_coarse) * trust.sameness * resolve.constancy;
    let sparse_detail = select(0.0, SPARSE_DETAIL, is_coarse && resolve.constancy == 1.0) * trust.sameness * trust.sameness;
    let slack = (high - low) * looseness + sparse_detail + MOST_COMPRESSED * max(resolve.is_trusted, f32(is_missed) * trust.sameness);
    let sharpened = past.value + past.detail * (DEBLURRING * leaning / max(trust.count, 1.0));
    let bounded = clamp(sharpened, max(low - slack, vec4f(0.0)), min(high + slack, vec4f(vec3f(MOST_COMPRESSED), 1.0)));

    let count = trust.count + 1.0;
    return ShadedSample(mix(bounded, colour, 1.0 / count), vec4f(around.motion, around.distance, count));
}

@fragment
fn accumulate(@builtin(position) texel: vec4f) -> ShadedSample {
    let kept = accumulated(texel.xy);
    return ShadedSample(pack_colour(kept.colour), kept.motion);
}

struct ShownAndKept {
    @location(0) shown: vec4f,
    @location(1) colour: vec4f,
    @location(2) surface: vec4f,
}

// For a history that has a texel for each pixel.
@fragment
fn accumulate_and_show(@builtin(position) pixel: vec4f) -> ShownAndKept {
    let kept = accumulated(pixel.xy);
    return ShownAndKept(shown(kept.colour), pack_colour(kept.colour), kept.motion);
}
