// Iridescence (KHR_materials_iridescence): the Fresnel reflectance of a thin film over a base material. Light reflected from
// the film's two faces interferes, so the colour depends on the film's thickness and on the viewing angle.
//
// It follows Belcour and Barla 2017, "A Practical Extension to Microfacet Theory for the Modeling of Varying Iridescence".
// The Airy sum over the bounces inside the film is a constant plus cosines of the phase difference, of which two are kept.
// Here each of red, green and blue is one Gaussian band of wavenumbers, so integrating a cosine over a band only damps it.

import package::light::brdf::schlick_weight;
import package::maths::{PI, TAU};

// The centres and standard deviations of the red, green and blue bands, in nanometres.
const WAVELENGTHS = vec3f(608.0, 545.0, 452.0);
const BAND_WIDTHS = vec3f(22.0, 28.0, 22.0);

// Schlick's Fresnel reflectance at the boundary between two indices of refraction.
fn interface_reflectance(inner_ior: vec3f, outer_ior: f32, cosine: f32) -> vec3f {
    let amplitude = (inner_ior - outer_ior) / (inner_ior + outer_ior);
    return mix(amplitude * amplitude, vec3f(1.0), schlick_weight(cosine));
}

// `base_reflectance` is the base's F0, `thickness` is in nanometres and `cosine` is n·v. `film_ior` is at least 1.
fn film_reflectance(base_reflectance: vec3f, film_ior: f32, thickness: f32, cosine: f32) -> vec3f {
    // Snell's law gives the angle inside the film, and the base's index of refraction is recovered from its F0.
    let inner_cosine = sqrt(saturate(1.0 - (1.0 - cosine * cosine) / (film_ior * film_ior)));
    let root = sqrt(min(base_reflectance, vec3f(0.999)));
    let base_ior = (1.0 + root) / (1.0 - root);
    let top = interface_reflectance(vec3f(film_ior), 1.0, cosine);
    let bottom = interface_reflectance(base_ior, film_ior, inner_cosine);
    let round_trip = clamp(top * bottom, vec3f(1e-5), vec3f(0.9999));
    // All the light that enters the film and comes back out, ignoring interference: a geometric series of round trips.
    let from_within = (1.0 - top) * (1.0 - top) * bottom / (1.0 - round_trip);

    // The optical path difference of one round trip, in wavelengths. Reflection from a denser medium shifts the phase by π.
    let waves = 2.0 * film_ior * thickness * inner_cosine / WAVELENGTHS;
    let phase = TAU * waves + select(vec3f(PI), vec3f(0.0), base_ior < vec3f(film_ior));
    let spread = TAU * waves * BAND_WIDTHS / WAVELENGTHS;
    // The first two interference terms. They fade as the film thickens, because the phase then varies across each band.
    let first = sqrt(round_trip) * cos(phase) * exp(-0.5 * spread * spread);
    let second = round_trip * cos(2.0 * phase) * exp(-2.0 * spread * spread);
    return saturate(top + from_within + 2.0 * (from_within - 1.0 + top) * (first + second));
}
