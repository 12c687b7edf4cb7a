// The specular BRDFs for punctual lights: a GGX microfacet lobe (optionally anisotropic), a second GGX lobe for clearcoat,
// and a sheen lobe. Each term names its paper below.
//
// `lobes_of` computes what all lights share at a surface point, and `add_light` adds one light to a `LightSums`. Schlick's
// Fresnel term is linear in F0 and F90, so the sums keep their two coefficients apart. `radiance.wesl` then applies the
// material's colours once, and not once for each light.
//
// Throughout, n is the normal, v points to the eye, l to the light, h is their half vector, and alpha is roughness squared.

import package::maths::{unit, PI, TAU};
import package::scene::shading_inputs::{ShadingInputs, Microsurface};
import package::scene::material::{scene_has, FEATURE_ANISOTROPY, FEATURE_CLEARCOAT, FEATURE_SHEEN};

// One GGX lobe, as seen from the eye.
struct Lobe {
    normal: vec3f,
    n_dot_v: f32,
    alpha: f32,
}

struct Lobes {
    towards_eye: vec3f,
    base: Lobe,
    coat: Lobe,
    // The anisotropy direction, along which highlights stretch.
    anisotropy_direction: vec3f,
    // The base lobe's alpha along that direction. Across it, `base.alpha` applies.
    stretched_alpha: f32,
    sheen_alpha: f32,
}

// Sums over the lights, each already weighted by n·l.
struct LightSums {
    irradiance: vec3f,
    // The base lobe's light: the part to be multiplied by F0 (reflectance at normal incidence), and the part by F90.
    specular: vec3f,
    grazing: vec3f,
    coat: vec3f,
    sheen: vec3f,
}

fn lobe_of(microsurface: Microsurface, towards_eye: vec3f) -> Lobe {
    // An interpolated or mapped normal may face away from the eye; it is bent back just far enough.
    let normal = unit(microsurface.normal + towards_eye * max(0.01 - dot(microsurface.normal, towards_eye), 0.0));
    return Lobe(normal, clamp(dot(normal, towards_eye), 1e-3, 1.0), microsurface.roughness * microsurface.roughness);
}

fn lobes_of(inputs: ShadingInputs, towards_eye: vec3f) -> Lobes {
    let base = lobe_of(inputs.microsurface, towards_eye);
    let stretched_alpha = mix(base.alpha, 1.0, inputs.anisotropy * inputs.anisotropy);
    let sheen_alpha = inputs.sheen_roughness * inputs.sheen_roughness;
    return Lobes(towards_eye, base, lobe_of(inputs.coat, towards_eye), inputs.anisotropy_direction, stretched_alpha, sheen_alpha);
}

// The GGX normal distribution D is alpha² over this: Walter et al. 2007, "Microfacet Models for Refraction through Rough
// Surfaces".
fn ggx_denominator(n_dot_h: f32, alpha: f32) -> f32 {
    let root = n_dot_h * n_dot_h * (alpha * alpha - 1.0) + 1.0;
    return PI * root * root;
}

// The anisotropic GGX distribution D, given the alphas along and across the anisotropy direction: Burley 2012, "Physically
// Based Shading at Disney".
fn stretched_ggx(n_dot_h: f32, tangent_dot_h: f32, along: f32, across: f32) -> f32 {
    let on_grain = tangent_dot_h * tangent_dot_h;
    let root = on_grain / (along * along) + max(1.0 - n_dot_h * n_dot_h - on_grain, 0.0) / (across * across) + n_dot_h * n_dot_h;
    return 1.0 / (PI * along * across * root * root);
}

// The visibility term V = G / (4 n·l n·v) is 1 over this. It is Hammon 2017's fit to height-correlated Smith masking.
fn smith_denominator(n_dot_l: f32, n_dot_v: f32, alpha: f32) -> f32 {
    return 2.0 * mix(2.0 * n_dot_l * n_dot_v, n_dot_l + n_dot_v, alpha);
}

// (1 − v·h)⁵, which blends F0 into F90 in Schlick 1994's approximation of Fresnel reflectance.
fn schlick_weight(v_dot_h: f32) -> f32 {
    let x = 1.0 - v_dot_h;
    return (x * x) * (x * x) * x;
}

// The isotropic GGX lobe without its Fresnel term: D times V. `inverse_length` is 1 / |l + v|.
fn microfacets(lobe: Lobe, n_dot_l: f32, inverse_length: f32) -> f32 {
    let n_dot_h = min((n_dot_l + lobe.n_dot_v) * inverse_length, 1.0);
    return lobe.alpha * lobe.alpha / (ggx_denominator(n_dot_h, lobe.alpha) * smith_denominator(n_dot_l, lobe.n_dot_v, lobe.alpha));
}

// The sheen lobe for cloth: Estevez and Kulla 2017's "Charlie" distribution, with Neubelt and Pettineo 2013's visibility
// term.
fn sheen_brdf(n_dot_h: f32, n_dot_l: f32, n_dot_v: f32, alpha: f32) -> f32 {
    let distribution = (2.0 + 1.0 / alpha) * pow(max(1.0 - n_dot_h * n_dot_h, 1e-6), 0.5 / alpha) / TAU;
    return distribution / (4.0 * (n_dot_l + n_dot_v - n_dot_l * n_dot_v));
}

fn add_light(sums: ptr<function, LightSums>, lobes: Lobes, towards_light: vec3f, intensity: vec3f) {
    let base = lobes.base;
    let n_dot_l = max(dot(base.normal, towards_light), 0.0);
    // The half vector is never formed: |l + v|² = 2 + 2 l·v, so n·h = (n·l + n·v) / |l + v| and v·h = (1 + l·v) / |l + v|.
    let one_plus_l_dot_v = max(1.0 + dot(towards_light, lobes.towards_eye), 1e-6);
    let inverse_length = inverseSqrt(2.0 * one_plus_l_dot_v);
    let n_dot_h = min((n_dot_l + base.n_dot_v) * inverse_length, 1.0);
    var specular = microfacets(base, n_dot_l, inverse_length);
    if scene_has(FEATURE_ANISOTROPY) {
        let tangent_dot_h = dot(lobes.anisotropy_direction, towards_light + lobes.towards_eye) * inverse_length;
        specular = stretched_ggx(n_dot_h, tangent_dot_h, lobes.stretched_alpha, base.alpha)
            / smith_denominator(n_dot_l, base.n_dot_v, 0.5 * (lobes.stretched_alpha + base.alpha));
    }
    let grazing = specular * schlick_weight(one_plus_l_dot_v * inverse_length);

    let irradiance = intensity * n_dot_l;
    (*sums).irradiance += irradiance;
    (*sums).specular += irradiance * (specular - grazing);
    (*sums).grazing += irradiance * grazing;
    if scene_has(FEATURE_CLEARCOAT) {
        let facing = max(dot(lobes.coat.normal, towards_light), 0.0);
        (*sums).coat += intensity * (facing * microfacets(lobes.coat, facing, inverse_length));
    }
    if scene_has(FEATURE_SHEEN) {
        (*sums).sheen += irradiance * sheen_brdf(n_dot_h, n_dot_l, base.n_dot_v, lobes.sheen_alpha);
    }
}
