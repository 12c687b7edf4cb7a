// Evaluates a glTF material at one surface point. It samples the textures, multiplies them by the material's factors as glTF
// and its KHR_materials extensions specify, and returns the parameters that `light/radiance.wesl` shades with.
//
// It also applies normal mapping and specular anti-aliasing (`filtered_microsurface`). Where the shader does its own anisotropic
// filtering, only base colour, emission and normals get several taps, and the other textures one. The code for an extension
// that no material of the scene uses is compiled out.

import package::maths::unit;
import package::scene::material::{
    material_has, materials, pools_of, scene_has, transformed, FEATURE_ANISOTROPY, FEATURE_CLEARCOAT, FEATURE_IRIDESCENCE,
    FEATURE_SHEEN, FEATURE_SPECULAR, FEATURE_SPECULAR_GLOSSINESS, FEATURE_TRANSMISSION, FEATURE_UNLIT, SLOT_ANISOTROPY,
    SLOT_BASE_COLOUR, SLOT_CLEARCOAT, SLOT_CLEARCOAT_NORMAL, SLOT_CLEARCOAT_ROUGHNESS, SLOT_EMISSIVE, SLOT_IRIDESCENCE,
    SLOT_IRIDESCENCE_THICKNESS, SLOT_METALLIC_ROUGHNESS, SLOT_NORMAL, SLOT_OCCLUSION, SLOT_SHEEN_COLOUR,
    SLOT_SHEEN_ROUGHNESS, SLOT_SPECULAR, SLOT_SPECULAR_COLOUR, SLOT_SPECULAR_GLOSSINESS, SLOT_THICKNESS, SLOT_TRANSMISSION,
};
import package::scene::surface::{Surface, HAS_SECOND_UV};
import package::scene::textures::{sample_texture, MAX_TAPS, TEXTURE_SECOND_UV};

// A layer's shading normal and its roughness.
struct Microsurface {
    normal: vec3f,
    roughness: f32,
}

struct ShadingInputs {
    base_colour: vec3f,
    alpha: f32,
    is_unlit: bool,
    metallic: f32,
    microsurface: Microsurface,
    occlusion: f32,
    emissive: vec3f,
    // The dielectric F0 and F90: the reflectance at normal incidence and at grazing angles.
    reflectance: vec3f,
    grazing_reflectance: f32,
    clearcoat: f32,
    coat: Microsurface,
    sheen_colour: vec3f,
    sheen_roughness: f32,
    transmission: f32,
    // The volume's thickness, in world units.
    thickness: f32,
    anisotropy: f32,
    // The anisotropy direction in world space, along which highlights stretch.
    anisotropy_direction: vec3f,
    iridescence: f32,
    film_ior: f32,
    film_thickness: f32,
}

// Any smoother and a punctual light's highlight is smaller than a sample.
const MIN_ROUGHNESS: f32 = 0.045;

fn has_texture(surface: Surface, slot: u32) -> bool {
    return pools_of(slot) != 0u && materials[surface.material].textures[slot].size != 0u;
}

// Samples the material's texture in a slot, with at most `max_taps` anisotropic taps. An empty slot is white.
fn sample_slot(surface: Surface, slot: u32, max_taps: f32) -> vec4f {
    if !has_texture(surface, slot) {
        return vec4f(1.0);
    }
    let texture = materials[surface.material].textures[slot];
    var at = surface.first_uv;
    if HAS_SECOND_UV && (texture.bits & TEXTURE_SECOND_UV) != 0u {
        at = surface.second_uv;
    }
    return sample_texture(pools_of(slot), texture, transformed(surface.material, slot, at), max_taps);
}

// A layer's normal-mapped normal and its roughness, with specular anti-aliasing. The variance of the normal within the
// footprint is added to the roughness, or highlights would flicker. The geometric part comes from the normal's derivatives
// (Tokuyoshi and Kaplanyan 2019), and the normal map's from how much filtering has shortened its normal (Toksvig 2005).
fn filtered_microsurface(surface: Surface, normal_slot: u32, normal_scale: f32, roughness: f32) -> Microsurface {
    var slope_variance = 0.15 * surface.curvature;
    var normal = surface.normal;
    if has_texture(surface, normal_slot) {
        let mean = sample_slot(surface, normal_slot, MAX_TAPS / 2.0).xyz * 2.0 - 1.0;
        normal = unit((surface.tangent * mean.x + surface.bitangent * mean.y) * normal_scale + normal * mean.z);
        // Eight-bit quantisation alone can leave a unit normal 0.007 short, which must not count as variance.
        slope_variance += max(0.993 - length(mean), 0.0) * normal_scale * normal_scale;
    }
    let alpha = max(roughness * roughness, MIN_ROUGHNESS * MIN_ROUGHNESS);
    return Microsurface(normal, sqrt(sqrt(min(alpha * alpha + min(slope_variance, 0.2), 1.0))));
}

fn shading_inputs_of(surface: Surface) -> ShadingInputs {
    let material = &materials[surface.material];
    let base_colour = (*material).base_colour * surface.colour * sample_slot(surface, SLOT_BASE_COLOUR, MAX_TAPS);
    // glTF keeps roughness in green and metallic in blue.
    let packed = sample_slot(surface, SLOT_METALLIC_ROUGHNESS, 1.0);

    var inputs: ShadingInputs;
    inputs.base_colour = base_colour.rgb;
    inputs.alpha = base_colour.a;
    inputs.is_unlit = surface.is_unlit || material_has(surface.material, FEATURE_UNLIT);
    inputs.metallic = (*material).metallic * packed.b;
    inputs.emissive = (*material).emissive * sample_slot(surface, SLOT_EMISSIVE, MAX_TAPS).rgb;
    inputs.occlusion = 1.0;
    if has_texture(surface, SLOT_OCCLUSION) {
        inputs.occlusion = mix(1.0, sample_slot(surface, SLOT_OCCLUSION, 1.0).r, (*material).occlusion_strength);
    }

    var roughness = (*material).roughness * packed.g;
    inputs.reflectance = vec3f(0.04);
    inputs.grazing_reflectance = 1.0;
    if scene_has(FEATURE_SPECULAR) {
        inputs.grazing_reflectance = (*material).specular_strength * sample_slot(surface, SLOT_SPECULAR, 1.0).a;
        let tinted = (*material).reflectance * sample_slot(surface, SLOT_SPECULAR_COLOUR, 1.0).rgb;
        inputs.reflectance = min(tinted, vec3f(1.0)) * inputs.grazing_reflectance;
    }
    if material_has(surface.material, FEATURE_SPECULAR_GLOSSINESS) {
        let specular_glossiness = sample_slot(surface, SLOT_SPECULAR_GLOSSINESS, 1.0);
        inputs.reflectance = (*material).reflectance * specular_glossiness.rgb;
        roughness = 1.0 - (1.0 - (*material).roughness) * specular_glossiness.a;
    }
    inputs.microsurface = filtered_microsurface(surface, SLOT_NORMAL, (*material).normal_scale, roughness);
    add_layers(&inputs, surface);
    return inputs;
}

// The inputs of the clearcoat, sheen, transmission, anisotropy and iridescence extensions.
fn add_layers(inputs: ptr<function, ShadingInputs>, surface: Surface) {
    let material = &materials[surface.material];
    if scene_has(FEATURE_CLEARCOAT) {
        (*inputs).clearcoat = (*material).clearcoat * sample_slot(surface, SLOT_CLEARCOAT, 1.0).r;
        let roughness = (*material).clearcoat_roughness * sample_slot(surface, SLOT_CLEARCOAT_ROUGHNESS, 1.0).g;
        (*inputs).coat = filtered_microsurface(surface, SLOT_CLEARCOAT_NORMAL, (*material).clearcoat_normal_scale, roughness);
    }
    if scene_has(FEATURE_SHEEN) {
        (*inputs).sheen_colour = (*material).sheen_colour * sample_slot(surface, SLOT_SHEEN_COLOUR, 1.0).rgb;
        (*inputs).sheen_roughness = max((*material).sheen_roughness * sample_slot(surface, SLOT_SHEEN_ROUGHNESS, 1.0).a, 0.1);
    }
    if scene_has(FEATURE_TRANSMISSION) {
        (*inputs).transmission = (*material).transmission * sample_slot(surface, SLOT_TRANSMISSION, 1.0).r;
        (*inputs).thickness = (*material).thickness * sample_slot(surface, SLOT_THICKNESS, 1.0).g * surface.scale;
    }
    if scene_has(FEATURE_ANISOTROPY) {
        let texel = sample_slot(surface, SLOT_ANISOTROPY, 1.0);
        let mapped = select(vec2f(1.0, 0.0), texel.rg * 2.0 - 1.0, has_texture(surface, SLOT_ANISOTROPY));
        // Rotate the texture's direction by the material's angle, and take it from tangent space to world space.
        let turn = (*material).anisotropy_direction;
        let along = turn * mapped.x + vec2f(-turn.y, turn.x) * mapped.y;
        let anisotropy_direction = surface.tangent * along.x + surface.bitangent * along.y;
        (*inputs).anisotropy = (*material).anisotropy * texel.b;
        (*inputs).anisotropy_direction = unit(anisotropy_direction - (*inputs).microsurface.normal * dot((*inputs).microsurface.normal, anisotropy_direction));
    }
    if scene_has(FEATURE_IRIDESCENCE) {
        let range = (*material).film_thickness;
        (*inputs).film_thickness = mix(range.x, range.y, sample_slot(surface, SLOT_IRIDESCENCE_THICKNESS, 1.0).g);
        let strength = (*material).iridescence * sample_slot(surface, SLOT_IRIDESCENCE, 1.0).r;
        // Fade the effect out as the film's thickness, in nanometres, goes to zero.
        (*inputs).iridescence = strength * smoothstep(0.0, 30.0, (*inputs).film_thickness);
        (*inputs).film_ior = (*material).film_ior;
    }
}
