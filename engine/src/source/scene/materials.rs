//! Packs the scene's materials into the buffer that `scene/material.wesl` reads.
//!
//! It also derives the pipeline constants that specialise the uber-shader to the features that the scene uses.

use glam::{Affine2, Vec2, Vec3, Vec4};

use super::checked_buffer;
use super::pools::Pools;
use crate::error::RenderError;
use crate::gpu::{Constants, Gpu, bit_flags, shader_struct};
use crate::scene::{
    AlphaMode, Material, Minify, Model, Sampling, Scene, Specular, TextureRef, TextureSlot, Topology, Wrap,
};

shader_struct! {
    #[mirrors("TextureRef", texture_ref_matches_the_shader)]
    struct TextureRecord {
        bits: u32,
        size: u32,
    }
}

shader_struct! {
    #[mirrors("Material", material_matches_the_shader)]
    struct MaterialRecord {
        base_colour: Vec4,
        emissive: Vec3,
        alpha_cutoff: f32,
        metallic: f32,
        roughness: f32,
        normal_scale: f32,
        occlusion_strength: f32,
        reflectance: Vec3,
        specular_strength: f32,
        sheen_colour: Vec3,
        sheen_roughness: f32,
        absorption: Vec3,
        transmission: f32,
        clearcoat: f32,
        clearcoat_roughness: f32,
        clearcoat_normal_scale: f32,
        thickness: f32,
        anisotropy_direction: Vec2,
        anisotropy: f32,
        ior: f32,
        film_thickness: Vec2,
        iridescence: f32,
        film_ior: f32,
        features: u32,
        textures: [TextureRecord; TextureSlot::ALL.len()],
        _gap: u32,
        transforms: [[Vec2; 3]; TextureSlot::ALL.len()],
        _end: Vec2,
    }
}

pub(super) fn upload(gpu: &Gpu, scene: &Scene, pools: &Pools) -> Result<wgpu::Buffer, RenderError> {
    let records: Vec<_> = scene.materials.iter().map(|material| record(material, pools)).collect();
    checked_buffer(gpu, "bytes of materials", &records, wgpu::BufferUsages::STORAGE)
}

fn record(material: &Material, pools: &Pools) -> MaterialRecord {
    let texture = |slot| material.texture(slot).map(|texture| texture_record(texture, slot, pools)).unwrap_or_default();
    let transform = |slot| material.texture(slot).map_or(Affine2::IDENTITY, |texture| texture.transform);
    let specular = material.specular.unwrap_or(Specular { strength: 1.0, colour: Vec3::ONE });
    let mut record = MaterialRecord {
        base_colour: material.base_colour,
        emissive: material.emissive,
        alpha_cutoff: if let AlphaMode::Mask { cutoff } = material.alpha { cutoff } else { 0.0 },
        metallic: material.metallic,
        roughness: material.roughness,
        normal_scale: material.normal_scale,
        occlusion_strength: material.occlusion_strength,
        reflectance: specular.colour * ((material.ior - 1.0) / (material.ior + 1.0)).powi(2),
        specular_strength: specular.strength,
        anisotropy_direction: Vec2::X,
        ior: material.ior,
        film_ior: 1.0,
        features: features(material),
        textures: TextureSlot::ALL.map(texture),
        transforms: TextureSlot::ALL.map(|slot| transform(slot).to_cols_array_2d().map(Vec2::from)),
        ..Default::default()
    };
    if let Model::SpecularGlossiness { specular, glossiness } = material.model {
        (record.metallic, record.reflectance, record.roughness) = (0.0, specular, 1.0 - glossiness);
    }
    if let Some(coat) = material.clearcoat {
        (record.clearcoat, record.clearcoat_roughness, record.clearcoat_normal_scale) =
            (coat.strength, coat.roughness, coat.normal_scale);
    }
    if let Some(sheen) = material.sheen {
        (record.sheen_colour, record.sheen_roughness) = (sheen.colour, sheen.roughness);
    }
    if let Some(glass) = material.transmission {
        (record.transmission, record.thickness, record.absorption) =
            (glass.strength, glass.thickness, glass.absorption);
    }
    if let Some(anisotropy) = material.anisotropy {
        (record.anisotropy, record.anisotropy_direction) = (anisotropy.strength, Vec2::from_angle(anisotropy.rotation));
    }
    if let Some(film) = material.iridescence {
        (record.iridescence, record.film_ior, record.film_thickness) =
            (film.strength, film.ior.max(1.0), film.thickness.into());
    }
    record
}

fn features(material: &Material) -> u32 {
    use foveal_shaders::constants::scene_material::*;
    bit_flags([
        (FEATURE_UNLIT, material.model == Model::Unlit),
        (FEATURE_SPECULAR_GLOSSINESS, matches!(material.model, Model::SpecularGlossiness { .. })),
        (FEATURE_SPECULAR, material.specular.is_some() || material.ior != Material::default().ior),
        (FEATURE_CLEARCOAT, material.clearcoat.is_some()),
        (FEATURE_SHEEN, material.sheen.is_some()),
        (FEATURE_TRANSMISSION, material.transmission.is_some()),
        (FEATURE_ANISOTROPY, material.anisotropy.is_some()),
        (FEATURE_IRIDESCENCE, material.iridescence.is_some()),
        (FEATURE_BLEND, material.alpha == AlphaMode::Blend),
        (
            FEATURE_TEXTURE_TRANSFORM,
            material.textures.iter().flatten().any(|texture| texture.transform != Affine2::IDENTITY),
        ),
    ])
}

fn texture_record(texture: TextureRef, slot: TextureSlot, pools: &Pools) -> TextureRecord {
    use foveal_shaders::constants::scene_textures::*;
    let place = pools.place(texture, slot);
    let Sampling { wrap: [u, v], nearest, minify } = texture.sampling;
    let flags = bit_flags([
        (TEXTURE_CLAMP_U, u == Wrap::Clamp),
        (TEXTURE_CLAMP_V, v == Wrap::Clamp),
        (TEXTURE_MIRROR_U, u == Wrap::Mirror),
        (TEXTURE_MIRROR_V, v == Wrap::Mirror),
        (TEXTURE_NEAREST, nearest),
        (TEXTURE_SECOND_UV, texture.uv_set == 1),
        (TEXTURE_NO_MIPMAPS, minify != Minify::Mipmaps),
        (TEXTURE_NEAREST_MINIFIED, minify == Minify::Nearest),
    ]);
    TextureRecord {
        bits: place.layer | place.pool << TEXTURE_POOL_SHIFT | flags,
        size: place.size.width | place.size.height << 16,
    }
}

/// Whether anything shows its base colour unlit: an unlit material, or lines or points without normals.
pub(super) fn has_unlit(scene: &Scene) -> bool {
    scene.instances.iter().any(|instance| {
        let mesh = &scene.meshes[instance.mesh];
        scene.materials[instance.material].model == Model::Unlit
            || mesh.topology != Topology::Triangles && mesh.normals.is_empty()
    })
}

/// Switches off in the shaders whatever no material of this scene uses.
pub(super) fn constants(scene: &Scene, pools: &Pools) -> Constants {
    let textures = || scene.materials.iter().flat_map(|material| material.textures.into_iter().flatten());
    let pools_of = |&slot: &TextureSlot| {
        let used = scene.materials.iter().filter_map(|material| material.texture(slot));
        used.fold(0_u32, |bits, texture| bits | 1 << pools.place(texture, slot).pool)
    };
    let words = TextureSlot::ALL
        .chunks(4)
        .map(|slots| f64::from(slots.iter().rev().fold(0, |word, slot| word << 8 | pools_of(slot))));
    let slot_pools =
        ["SLOT_POOLS_0", "SLOT_POOLS_1", "SLOT_POOLS_2", "SLOT_POOLS_3", "SLOT_POOLS_4"].into_iter().zip(words);
    let switches = [
        ("SCENE_FEATURES", scene.materials.iter().fold(0, |all, material| all | features(material)).into()),
        ("HAS_SAMPLING_MODES", textures().any(|texture| texture.sampling != Sampling::default()).into()),
        ("HAS_SECOND_UV", textures().any(|texture| texture.uv_set == 1).into()),
        ("HAS_VERTEX_COLOURS", scene.meshes.iter().any(|mesh| !mesh.colours.is_empty()).into()),
    ];
    slot_pools.chain(switches).collect()
}
