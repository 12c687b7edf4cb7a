import package::maths::{largest, smallest};

const TONE_SOFT: u32 = 0u;
const TONE_FILMIC: u32 = 1u;
const TONE_NEUTRAL: u32 = 2u;
const TONE_CLAMP: u32 = 3u;

// A radiance x above 1 is compressed to 1 + SHOULDER · ln(1 + (x − 1) / SHOULDER).
const SHOULDER: f32 = 0.125;
// Where the shoulder of the soft and neutral curves starts.
const KNEE: f32 = 0.76;
const BRIGHTEST: f32 = 6e4;
// A bound on every compressed colour.
const MOST_COMPRESSED: f32 = 3.0;

// The curve of the pass that draws the target.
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

// Its toe takes away the 4% that a dielectric reflects, so that a lit surface shows its base colour.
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

fn finite(radiance: vec3f) -> vec3f {
    // The comparison is false for a NaN.
    return select(vec3f(0.0), min(radiance, vec3f(BRIGHTEST)), radiance > vec3f(0.0));
}

// A reversible compression, after Karis 2014. Light within the display's range stays linear, so that filters keep its
// mean. Above that it grows as a logarithm, so that one bright sample cannot flare over its neighbours.
fn compress(radiance: vec3f) -> vec3f {
    let colour = finite(radiance);
    let peak = max(largest(colour), 1.0);
    return colour * ((1.0 + SHOULDER * log(1.0 + (peak - 1.0) / SHOULDER)) / peak);
}

fn expand(compressed: vec3f) -> vec3f {
    let peak = clamp(largest(compressed), 1.0, MOST_COMPRESSED);
    return compressed * ((1.0 - SHOULDER + SHOULDER * exp((peak - 1.0) / SHOULDER)) / peak);
}

// The result is linear, from 0 to 1.
fn tone_map(radiance: vec3f, curve: u32) -> vec3f {
    var colour = finite(radiance);
    // Black needs no curve. Mesa 22's software driver leaks a copy of the shader at every draw if uniforms alone decide a branch.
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

// A fit in the square root, within 0.06 of a level: this runs for every pixel, where a power is dear.
fn srgb_from_linear(colour: vec3f) -> vec3f {
    let root = sqrt(colour);
    let curve = (((-0.26599587 * root + 3.87936847) * root + 1.44144654) * root - 0.04295223) / (4.01260307 * root + 1.0);
    return select(curve, colour * 12.92, colour <= vec3f(0.0031308));
}

fn linear_from_srgb(colour: vec3f) -> vec3f {
    return select(pow((colour + 0.055) / 1.055, vec3f(2.4)), colour / 12.92, colour <= vec3f(0.04045));
}

// From linear colour multiplied by its coverage to what the host's target stores, with straight alpha.
fn for_target(colour: vec4f) -> vec4f {
    return encoded(saturate(colour.rgb * (1.0 / max(colour.a, 1e-3))), colour.a);
}

// The same from compressed radiance, through the tone curve.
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
