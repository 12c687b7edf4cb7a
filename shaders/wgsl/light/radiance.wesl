// Evaluates the layered glTF material: the radiance that leaves a surface point towards the eye.
//
// The base layer is a Lambertian diffuse term under a GGX specular lobe, mixed between a dielectric and a metal, and lit by
// the punctual lights (summed in `brdf.wesl`) and by the environment (`environment.wesl`). Sheen, emission and clearcoat go
// on top, in that order. Sheen and clearcoat dim what lies below them by their own albedo, which conserves energy.
//
// The rasteriser calls `appearance_of`, which also gathers the lights. The ray tracer gathers them with shadow rays and calls
// `appearance_under`. Transmitted light and traced reflections are returned as weights, for the caller to apply.

import package::colour::tone_map;
import package::light::brdf::{add_light, lobes_of, schlick_weight, LightSums, Lobe, Lobes};
import package::light::environment::{diffuse_radiance, lobe_albedo, reflected_radiance, sheen_albedo};
import package::light::lamps::lamp_light;
import package::light::parameters::lighting;
import package::light::shadow::sun_visibility;
import package::light::thin_film::film_reflectance;
import package::maths::{largest, unit, PI};
import package::scene::shading_inputs::ShadingInputs;
import package::scene::material::{scene_has, FEATURE_ANISOTROPY, FEATURE_CLEARCOAT, FEATURE_IRIDESCENCE, FEATURE_SHEEN};
import package::scene::surface::Surface;

// Whether the scene has unlit materials. They must show their base colour exactly, so such a scene's lit surfaces are tone
// mapped here and not in the last pass.
override HAS_UNLIT: bool = false;

struct Appearance {
    radiance: vec3f,
    // The share of the light behind the surface that comes through it.
    transmittance: vec3f,
    // The weight of a traced reflection ray. That part of the reflection is left out of `radiance`.
    mirrored: vec3f,
}

// The environment's light in a lobe. A rough lobe peaks between the mirror direction and the normal, so the lookup uses that
// dominant direction: Lagarde and de Rousiers 2014.
fn environment_in(lobe: Lobe, mirror_normal: vec3f, towards_eye: vec3f) -> vec3f {
    let direction = mix(reflect(-towards_eye, mirror_normal), lobe.normal, lobe.alpha * lobe.alpha);
    return reflected_radiance(direction, sqrt(lobe.alpha));
}

// The normal to reflect the view about. For an anisotropic material it is bent, so that one lookup in the isotropically
// filtered environment imitates a stretched lobe: McAuley 2015.
fn mirror_normal(inputs: ShadingInputs, lobes: Lobes) -> vec3f {
    if !scene_has(FEATURE_ANISOTROPY) {
        return lobes.base.normal;
    }
    let across = cross(lobes.base.normal, inputs.anisotropy_direction);
    let kept = 1.0 - inputs.anisotropy * (1.0 - inputs.microsurface.roughness);
    return unit(mix(unit(cross(cross(across, lobes.towards_eye), across)), lobes.base.normal, kept * kept * kept * kept));
}

// The base layer: diffuse and specular light from the punctual lights and the environment.
fn base_appearance(inputs: ShadingInputs, lobes: Lobes, sums: LightSums, traced_share: f32) -> Appearance {
    let reflected = environment_in(lobes.base, mirror_normal(inputs, lobes), lobes.towards_eye) * inputs.occlusion;
    let albedo = lobe_albedo(lobes.base.n_dot_v, inputs.microsurface.roughness);

    // F0 and F90. In each, column 0 is the dielectric's and column 1 the metal's.
    var f0 = mat2x3f(inputs.reflectance, inputs.base_colour);
    var grazing = mat2x3f(vec3f(inputs.grazing_reflectance), vec3f(1.0));
    if scene_has(FEATURE_IRIDESCENCE) {
        let film = mat2x3f(
            film_reflectance(f0[0], inputs.film_ior, inputs.film_thickness, lobes.base.n_dot_v),
            film_reflectance(f0[1], inputs.film_ior, inputs.film_thickness, lobes.base.n_dot_v),
        );
        f0 += (film - f0) * inputs.iridescence;
        grazing += (film - grazing) * inputs.iridescence;
    }
    // Multiple-scattering compensation: put back the energy that single-scattering GGX loses, or rough metal would darken
    // (Turquin 2019). `f0_mixed` and `f90_mixed` are the resulting F0 and F90, mixed by the metallic factor.
    let missing = 1.0 / (albedo.x + albedo.y) - 1.0;
    let dielectric_boost = 1.0 + f0[0] * missing;
    let shares = mat2x3f(dielectric_boost * (1.0 - inputs.metallic), (1.0 + f0[1] * missing) * inputs.metallic);
    let f0_mixed = f0[0] * shares[0] + f0[1] * shares[1];
    let f90_mixed = grazing[0] * shares[0] + grazing[1] * shares[1];
    let mirrored = f0_mixed * albedo.x + f90_mixed * albedo.y;
    let specular = f0_mixed * sums.specular + f90_mixed * sums.grazing + mirrored * reflected * (1.0 - traced_share);

    // What the dielectric's specular lobe does not reflect enters the surface, and is split between diffuse and transmission.
    let passed = saturate(1.0 - largest((f0[0] * albedo.x + grazing[0] * albedo.y) * dielectric_boost));
    let entering = inputs.base_colour * (passed * (1.0 - inputs.metallic));
    let incoming = sums.irradiance / PI + diffuse_radiance(lobes.base.normal) * inputs.occlusion;
    return Appearance(entering * (1.0 - inputs.transmission) * incoming + specular, entering * inputs.transmission, mirrored * traced_share);
}

// Puts a layer on top that intercepts the fraction `covered` of the light and adds its own `radiance`.
fn under_layer(below: Appearance, covered: f32, radiance: vec3f) -> Appearance {
    return Appearance(below.radiance * (1.0 - covered) + radiance, below.transmittance * (1.0 - covered), below.mirrored * (1.0 - covered));
}

// The rasteriser's shading, with the sun's shadow map and unshadowed lamps. `surface.position` is relative to `origin`.
fn appearance_of(surface: Surface, inputs: ShadingInputs, towards_eye: vec3f, origin: vec3f) -> Appearance {
    let lobes = lobes_of(inputs, towards_eye);
    var sums = lamp_light(lobes, surface.position + origin);
    if dot(lobes.base.normal, lighting.towards_sun) > 0.0 {
        let visible = sun_visibility(surface.position + origin, surface.face_normal);
        add_light(&sums, lobes, lighting.towards_sun, lighting.sun_intensity * visible);
    }
    return appearance_under(sums, inputs, lobes, 0.0);
}

// Shades all layers, given the punctual lights in `sums`. The fraction `traced_share` of the base layer's environment
// reflection is left out, because the caller traces a reflection ray for it.
fn appearance_under(sums: LightSums, inputs: ShadingInputs, lobes: Lobes, traced_share: f32) -> Appearance {
    let towards_eye = lobes.towards_eye;
    var seen = base_appearance(inputs, lobes, sums, traced_share);
    if scene_has(FEATURE_SHEEN) {
        let albedo = sheen_albedo(lobes.base.n_dot_v, inputs.sheen_roughness);
        let ambient = reflected_radiance(reflect(-towards_eye, lobes.base.normal), max(inputs.sheen_roughness, 0.5));
        let sheen = inputs.sheen_colour * (sums.sheen + ambient * (albedo * inputs.occlusion));
        seen = under_layer(seen, largest(inputs.sheen_colour) * albedo, sheen);
    }
    seen.radiance += inputs.emissive;
    if scene_has(FEATURE_CLEARCOAT) {
        let covered = inputs.clearcoat * mix(0.04, 1.0, schlick_weight(lobes.coat.n_dot_v));
        let coat = sums.coat + environment_in(lobes.coat, lobes.coat.normal, towards_eye) * inputs.occlusion;
        seen = under_layer(seen, covered, coat * covered);
    }
    return seen;
}

// Applies the exposure. The result is still linear, so it can be blended before `compress` is applied.
fn exposed(radiance: vec3f) -> vec3f {
    if HAS_UNLIT {
        return tone_map(radiance * lighting.exposure, lighting.tone_curve);
    }
    return radiance * lighting.exposure;
}

fn displayed(inputs: ShadingInputs, radiance: vec3f) -> vec3f {
    return select(exposed(radiance), inputs.base_colour, inputs.is_unlit);
}
