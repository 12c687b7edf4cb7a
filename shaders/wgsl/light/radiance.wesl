import package::colour::tone_map;
import package::light::brdf::{add_light, lobes_of, schlick_weight, LightSums, Lobe, Lobes};
import package::light::environment::{diffuse_radiance, lobe_albedo, reflected_radiance, sheen_albedo};
import package::light::lamps::lamp_light;
import package::light::parameters::lighting;
import package::light::shadow::sun_visibility;
import package::light::thin_film::film_reflectance;
import package::maths::{largest, unit, PI};
import package::scene::finish::Finish;
import package::scene::material::{scene_has, FEATURE_ANISOTROPY, FEATURE_CLEARCOAT, FEATURE_IRIDESCENCE, FEATURE_SHEEN};
import package::scene::surface::Surface;

// Such a scene is tone mapped here and not in the last pass, since an unlit material shows its base colour exactly.
override HAS_UNLIT: bool = false;

struct Appearance {
    radiance: vec3f,
    // The share of the light behind the surface that comes through it.
    transmittance: vec3f,
    // The share of the light from the mirror direction that it reflects, which is left out of `radiance`.
    mirrored: vec3f,
}

// A rough lobe leans from the mirror direction to the normal: Lagarde and de Rousiers 2014.
fn environment_in(lobe: Lobe, mirror_normal: vec3f, towards_eye: vec3f) -> vec3f {
    let direction = mix(reflect(-towards_eye, mirror_normal), lobe.normal, lobe.alpha * lobe.alpha);
    return reflected_radiance(direction, sqrt(lobe.alpha));
}

// One tap stands for a stretched lobe by bending the mirror along the grain: McAuley 2015.
fn mirror_normal(finish: Finish, lobes: Lobes) -> vec3f {
    if !scene_has(FEATURE_ANISOTROPY) {
        return lobes.base.normal;
    }
    let across = cross(lobes.base.normal, finish.grain);
    let kept = 1.0 - finish.anisotropy * (1.0 - finish.gloss.roughness);
    return unit(mix(unit(cross(cross(across, lobes.towards_eye), across)), lobes.base.normal, kept * kept * kept * kept));
}

fn base_appearance(finish: Finish, lobes: Lobes, sums: LightSums, traced_share: f32) -> Appearance {
    let reflected = environment_in(lobes.base, mirror_normal(finish, lobes), lobes.towards_eye) * finish.occlusion;
    let albedo = lobe_albedo(lobes.base.n_dot_v, finish.gloss.roughness);

    // Each is a dielectric's reflectance, then a metal's.
    var head_on = mat2x3f(finish.reflectance, finish.base_colour);
    var grazing = mat2x3f(vec3f(finish.grazing_reflectance), vec3f(1.0));
    if scene_has(FEATURE_IRIDESCENCE) {
        let film = mat2x3f(
            film_reflectance(head_on[0], finish.film_ior, finish.film_thickness, lobes.base.n_dot_v),
            film_reflectance(head_on[1], finish.film_ior, finish.film_thickness, lobes.base.n_dot_v),
        );
        head_on += (film - head_on) * finish.iridescence;
        grazing += (film - grazing) * finish.iridescence;
    }
    // Light that bounces between microfacets is put back, or rough metal would darken: Turquin 2019.
    let missing = 1.0 / (albedo.x + albedo.y) - 1.0;
    let dielectric_boost = 1.0 + head_on[0] * missing;
    let shares = mat2x3f(dielectric_boost * (1.0 - finish.metallic), (1.0 + head_on[1] * missing) * finish.metallic);
    let straight = head_on[0] * shares[0] + head_on[1] * shares[1];
    let slanting = grazing[0] * shares[0] + grazing[1] * shares[1];
    let mirrored = straight * albedo.x + slanting * albedo.y;
    let specular = straight * sums.specular + slanting * sums.grazing + mirrored * reflected * (1.0 - traced_share);

    // What a dielectric's specular layer does not reflect is scattered back, or goes through.
    let passed = saturate(1.0 - largest((head_on[0] * albedo.x + grazing[0] * albedo.y) * dielectric_boost));
    let entering = finish.base_colour * (passed * (1.0 - finish.metallic));
    let incoming = sums.irradiance / PI + diffuse_radiance(lobes.base.normal) * finish.occlusion;
    return Appearance(entering * (1.0 - finish.transmission) * incoming + specular, entering * finish.transmission, mirrored * traced_share);
}

fn under_layer(below: Appearance, covered: f32, radiance: vec3f) -> Appearance {
    return Appearance(below.radiance * (1.0 - covered) + radiance, below.transmittance * (1.0 - covered), below.mirrored * (1.0 - covered));
}

// `origin` is what the surface's position is relative to.
fn appearance_of(surface: Surface, finish: Finish, towards_eye: vec3f, origin: vec3f) -> Appearance {
    let lobes = lobes_of(finish, towards_eye);
    var sums = lamp_light(lobes, surface.position + origin);
    if dot(lobes.base.normal, lighting.towards_sun) > 0.0 {
        let visible = sun_visibility(surface.position + origin, surface.face_normal);
        add_light(&sums, lobes, lighting.towards_sun, lighting.sun_intensity * visible);
    }
    return appearance_under(sums, finish, lobes, 0.0);
}

// With the punctual lights in `sums`. `traced_share` of the environment's reflection is left for a ray to bring.
fn appearance_under(sums: LightSums, finish: Finish, lobes: Lobes, traced_share: f32) -> Appearance {
    let towards_eye = lobes.towards_eye;
    var seen = base_appearance(finish, lobes, sums, traced_share);
    if scene_has(FEATURE_SHEEN) {
        let albedo = sheen_albedo(lobes.base.n_dot_v, finish.sheen_roughness);
        let ambient = reflected_radiance(reflect(-towards_eye, lobes.base.normal), max(finish.sheen_roughness, 0.5));
        let sheen = finish.sheen_colour * (sums.sheen + ambient * (albedo * finish.occlusion));
        seen = under_layer(seen, largest(finish.sheen_colour) * albedo, sheen);
    }
    seen.radiance += finish.emissive;
    if scene_has(FEATURE_CLEARCOAT) {
        let covered = finish.clearcoat * mix(0.04, 1.0, schlick_weight(lobes.coat.n_dot_v));
        let coat = sums.coat + environment_in(lobes.coat, lobes.coat.normal, towards_eye) * finish.occlusion;
        seen = under_layer(seen, covered, coat * covered);
    }
    return seen;
}

// The result is still linear, and can be blended before it is compressed.
fn exposed(radiance: vec3f) -> vec3f {
    if HAS_UNLIT {
        return tone_map(radiance * lighting.exposure, lighting.tone_curve);
    }
    return radiance * lighting.exposure;
}

fn displayed(finish: Finish, radiance: vec3f) -> vec3f {
    return select(exposed(radiance), finish.base_colour, finish.is_unlit);
}
