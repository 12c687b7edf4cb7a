// The colour pipeline: range compression, tone mapping and sRGB encoding.
//
// A source passes its exposed radiance through `compress`, a reversible tone map, so that filters and temporal
// anti-aliasing are not dominated by fireflies (after Karis 2014, "High Quality Temporal Supersampling"). The last pass
// calls `shown`, which undoes the compression, applies the chosen tone curve and encodes the result for the target.
//
// The curves are Khronos PBR Neutral, its highlight roll-off alone ("soft"), a fit to ACES ("filmic") and a clamp.

import package::maths::{largest, smallest};

const TONE_SOFT: u32 = 0u;
const TONE_FILMIC: u32 = 1u;
const TONE_NEUTRAL: u32 = 2u;
const TONE_CLAMP: u32 = 3u;

// A radiance x above 1 is compressed to 1 + SHOULDER · ln(1 + (x − 1) / SHOULDER).
const SHOULDER: f32 = 0.125;
// Where the shoulder of the soft and neutral curves starts.
const KNEE: f32 = 0.76;
// Radiance is clamped to this, which is just within a half float's range.
const BRIGHTEST: f32 = 6e4;
// A bound on every compressed colour.
const MAX_COMPRESSED: f32 = 3.0;

// One of the TONE_ constants, compiled into the pass that writes the final image.
override TONE_CURVE: u32 = 3u;
// Set when the hardware encodes sRGB on writing.
override TARGET_IS_SRGB: bool = false;

// The shoulder of Khronos PBR Neutral: below the knee nothing changes, and above it colours fade to white.
fn roll_off_highlights(colour: vec3f) -> vec3f {
    const HEADROOM: f32 = 1.0 - KNEE;
    const DESATURATION: f32 = 0.15;
    let peak = max(largest(colour), KNEE);
    let new_peak = 1.0 - HEADROOM * HEADROOM / (peak + HEADROOM - KNEE);
    let kept = 1.0 / (DESATURATION * (peak - new_peak) + 1.0);
    return mix(vec3f(new_peak), colour * (new_peak / peak), kept);
}

// Khronos PBR Neutral. Its toe subtracts a dielectric's 4% Fresnel reflection, so a lit surface shows its base colour.
fn tone_map_neutral(radiance: vec3f) -> vec3f {
    let darkest = min(smallest(radiance), 0.08);
    return roll_off_highlights(radiance - (darkest - 6.25 * darkest * darkest));
}

// Stephen Hill's fit to the ACES rendering and output transforms, brightened so that mid grey stays about where it is.
fn tone_map_filmic(radiance: vec3f) -> vec3f {
    const INTO_ACES = mat3x3f(0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
    const OUT_OF_ACES = mat3x3f(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
    let x = INTO_ACES * (radiance / 0.6);
    return OUT_OF_ACES * ((x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081));
}

// Replaces NaNs and negative values with 0, and clamps infinities.
fn finite(radiance: vec3f) -> vec3f {
    // The comparison is false for a NaN.
    return select(vec3f(0.0), min(radiance, vec3f(BRIGHTEST)), radiance > vec3f(0.0));
}

// Values up to 1 stay linear, so filtering preserves their mean. Above 1 the largest channel grows logarithmically, so
// one very bright sample (a firefly) cannot swamp its neighbours. All channels are scaled alike, which keeps the hue.
fn compress(radiance: vec3f) -> vec3f {
    let colour = finite(radiance);
    let peak = max(largest(colour), 1.0);
    return colour * ((1.0 + SHOULDER * log(1.0 + (peak - 1.0) / SHOULDER)) / peak);
}

// The inverse of `compress`.
fn expand(compressed: vec3f) -> vec3f {
    let peak = clamp(largest(compressed), 1.0, MAX_COMPRESSED);
    return compressed * ((1.0 - SHOULDER + SHOULDER * exp((peak - 1.0) / SHOULDER)) / peak);
}

// Tone maps with a curve that is chosen at run time. The result is linear, from 0 to 1.
fn tone_map(radiance: vec3f, curve: u32) -> vec3f {
    var colour = finite(radiance);
    // Testing for black makes the branch depend on the colour. Mesa 22's software driver leaks a copy of the shader at
    // every draw if uniforms alone decide a branch.
    let chosen = select(curve, TONE_CLAMP, largest(colour) == 0.0);
    if chosen == TONE_SOFT {
        colour = roll_off_highlights(colour);
    } else if chosen == TONE_NEUTRAL {
        colour = tone_map_neutral(colour);
    } else if chosen == TONE_FILMIC {
        colour = tone_map_filmic(colour);
    }
    return saturate(colour);
}

// The sRGB transfer function as a rational approximation in √x, accurate to 0.06 of an 8-bit level. It runs for every
// pixel, where `pow` would be costly.
fn srgb_from_linear(colour: vec3f) -> vec3f {
    let root = sqrt(colour);
    let curve = (((-0.26599587 * root + 3.87936847) * root + 1.44144654) * root - 0.04295223) / (4.01260307 * root + 1.0);
    return select(curve, colour * 12.92, colour <= vec3f(0.0031308));
}

fn linear_from_srgb(colour: vec3f) -> vec3f {
    return select(pow((colour + 0.055) / 1.055, vec3f(2.4)), colour / 12.92, colour <= vec3f(0.04045));
}

// Converts premultiplied linear colour to the target's encoding, with straight alpha.
fn for_target(colour: vec4f) -> vec4f {
    return encoded(saturate(colour.rgb * (1.0 / max(colour.a, 1e-3))), colour.a);
}

// Converts premultiplied compressed radiance to the target's encoding: expands it, tone maps it and encodes it.
fn shown(colour: vec4f) -> vec4f {
    var straight = colour.rgb * (1.0 / max(colour.a, 1e-3));
    if TONE_CURVE == TONE_NEUTRAL {
        straight = tone_map_neutral(expand(straight));
    } else if TONE_CURVE == TONE_FILMIC {
        straight = tone_map_filmic(expand(straight));
    } else if largest(straight) > KNEE {
        // Most pixels are below the knee, where neither the compression nor these two curves change anything.
        straight = expand(straight);
        straight = select(straight, roll_off_highlights(straight), TONE_CURVE == TONE_SOFT);
    }
    return encoded(saturate(straight), colour.a);
}

fn encoded(straight: vec3f, alpha: f32) -> vec4f {
    if TARGET_IS_SRGB {
        return vec4f(straight, alpha);
    }
    return vec4f(srgb_from_linear(straight), alpha);
}
