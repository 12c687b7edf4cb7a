// The material buffer: each glTF material's factors, and a texture reference and UV transform for each of its 18 texture
// slots. `shading_inputs.wesl` evaluates a material at a point, and `engine/src/source/scene/materials.rs` fills the buffer.
//
// One uber-shader serves all materials, and is specialised for each scene by pipeline constants. `SCENE_FEATURES` says which
// extensions any material uses, and `SLOT_POOLS_*` which texture arrays each slot can refer to. The compiler removes the code
// for everything else.

import package::scene::textures::{Coordinates, TextureRef};

const SLOT_BASE_COLOUR: u32 = 0u;
const SLOT_METALLIC_ROUGHNESS: u32 = 1u;
const SLOT_NORMAL: u32 = 2u;
const SLOT_OCCLUSION: u32 = 3u;
const SLOT_EMISSIVE: u32 = 4u;
const SLOT_SPECULAR_GLOSSINESS: u32 = 5u;
const SLOT_SPECULAR: u32 = 6u;
const SLOT_SPECULAR_COLOUR: u32 = 7u;
const SLOT_CLEARCOAT: u32 = 8u;
const SLOT_CLEARCOAT_ROUGHNESS: u32 = 9u;
const SLOT_CLEARCOAT_NORMAL: u32 = 10u;
const SLOT_SHEEN_COLOUR: u32 = 11u;
const SLOT_SHEEN_ROUGHNESS: u32 = 12u;
const SLOT_TRANSMISSION: u32 = 13u;
const SLOT_THICKNESS: u32 = 14u;
const SLOT_ANISOTROPY: u32 = 15u;
const SLOT_IRIDESCENCE: u32 = 16u;
const SLOT_IRIDESCENCE_THICKNESS: u32 = 17u;

const FEATURE_UNLIT: u32 = 1u;
const FEATURE_SPECULAR_GLOSSINESS: u32 = 2u;
const FEATURE_SPECULAR: u32 = 4u;
const FEATURE_CLEARCOAT: u32 = 8u;
const FEATURE_SHEEN: u32 = 16u;
const FEATURE_TRANSMISSION: u32 = 32u;
const FEATURE_ANISOTROPY: u32 = 64u;
const FEATURE_IRIDESCENCE: u32 = 128u;
const FEATURE_BLEND: u32 = 256u;
const FEATURE_TEXTURE_TRANSFORM: u32 = 512u;

// A blended surface counts as opaque above this alpha and as absent below 1 minus it, so neither part uses up a transparent
// layer.
const OPAQUE_ENOUGH: f32 = 0.995;

// The union of the `FEATURE_` bits of the scene's materials.
override SCENE_FEATURES: u32 = 0u;
// A byte for each texture slot, four to a constant, with a bit for each texture array ("pool") that the slot uses in this
// scene.
override SLOT_POOLS_0: u32 = 0u;
override SLOT_POOLS_1: u32 = 0u;
override SLOT_POOLS_2: u32 = 0u;
override SLOT_POOLS_3: u32 = 0u;
override SLOT_POOLS_4: u32 = 0u;

struct Material {
    base_colour: vec4f,
    emissive: vec3f,
    alpha_cutoff: f32,
    metallic: f32,
    roughness: f32,
    normal_scale: f32,
    occlusion_strength: f32,
    // The dielectric F0, before the specular textures and `specular_strength` are applied.
    reflectance: vec3f,
    specular_strength: f32,
    sheen_colour: vec3f,
    sheen_roughness: f32,
    absorption: vec3f,
    transmission: f32,
    clearcoat: f32,
    clearcoat_roughness: f32,
    clearcoat_normal_scale: f32,
    thickness: f32,
    anisotropy_direction: vec2f,
    anisotropy: f32,
    ior: f32,
    film_thickness: vec2f,
    iridescence: f32,
    film_ior: f32,
    features: u32,
    textures: array<TextureRef, 18>,
    transforms: array<mat3x2f, 18>,
}

@group(1) @binding(4) var<storage> materials: array<Material>;

fn scene_has(features: u32) -> bool {
    return (SCENE_FEATURES & features) != 0u;
}

fn material_has(material: u32, features: u32) -> bool {
    return scene_has(features) && (materials[material].features & features) != 0u;
}

// The slot's byte of `SLOT_POOLS_*`. It is 0 if no material has a texture in that slot.
fn pools_of(slot: u32) -> u32 {
    let first_words = select(select(SLOT_POOLS_0, SLOT_POOLS_1, slot >= 4u), SLOT_POOLS_2, slot >= 8u);
    return (select(select(first_words, SLOT_POOLS_3, slot >= 12u), SLOT_POOLS_4, slot >= 16u) >> (slot % 4u * 8u)) & 255u;
}

// Applies the slot's KHR_texture_transform to the coordinates and their gradients.
fn transformed(material: u32, slot: u32, at: Coordinates) -> Coordinates {
    if !scene_has(FEATURE_TEXTURE_TRANSFORM) {
        return at;
    }
    let transform = materials[material].transforms[slot];
    return Coordinates(transform * vec3f(at.uv, 1.0), transform * vec3f(at.along_u, 0.0), transform * vec3f(at.along_v, 0.0));
}
