//! A material's factors, in core glTF and in the extensions, and the textures that can affect it.

use std::ops::RangeInclusive;

use glam::Vec3;
use serde_json::Value;

use super::document::Document;
use super::factors::Factors;
use crate::scene::{
    AlphaMode, Anisotropy, Clearcoat, Iridescence, Material, Model, Sheen, Specular, TextureSlot, Transmission,
};

/// Bounds the factors that files use beyond 1, so that shading stays finite.
const LARGEST_FACTOR: f32 = 1e4;
const POSITIVE: RangeInclusive<f32> = 0.0..=LARGEST_FACTOR;
const SIGNED: RangeInclusive<f32> = -LARGEST_FACTOR..=LARGEST_FACTOR;
const LENGTH: RangeInclusive<f32> = 0.0..=1e12;
/// Stands for black, whose absorption is infinite.
const DARKEST_ATTENUATION: f32 = 1e-6;

const PBR: &str = "pbrMetallicRoughness";
const SPECULAR_GLOSSINESS: &str = "KHR_materials_pbrSpecularGlossiness";
const SPECULAR: &str = "KHR_materials_specular";
const CLEARCOAT: &str = "KHR_materials_clearcoat";
const SHEEN: &str = "KHR_materials_sheen";
const TRANSMISSION: &str = "KHR_materials_transmission";
const VOLUME: &str = "KHR_materials_volume";
const ANISOTROPY: &str = "KHR_materials_anisotropy";
const IRIDESCENCE: &str = "KHR_materials_iridescence";

/// A material whose texture slots are still empty.
pub(super) fn read(document: &Document, json: &Value) -> Material {
    let factors = Factors::new(document, json);
    let colour = |holder: Factors, name| holder.vector(name, [1.0; 4], 0.0..=1.0).into();
    let pbr = factors.child(PBR);
    let plain = Material {
        base_colour: colour(pbr, "baseColorFactor"),
        alpha: alpha(document, factors),
        double_sided: json["doubleSided"] == true,
        ..Material::default()
    };
    if factors.extension("KHR_materials_unlit").is_present() {
        return Material { model: Model::Unlit, ..plain };
    }
    let strength = factors.extension("KHR_materials_emissive_strength").number("emissiveStrength", 1.0, LENGTH);
    let emissive = Vec3::from(factors.vector("emissiveFactor", [0.0; 3], POSITIVE)) * strength;
    let lit = Material {
        metallic: pbr.fraction("metallicFactor", 1.0),
        roughness: pbr.fraction("roughnessFactor", 1.0),
        // Scaled as a whole, to keep its hue.
        emissive: emissive / (emissive.max_element() / LARGEST_FACTOR).max(1.0),
        normal_scale: factors.child("normalTexture").number("scale", 1.0, SIGNED),
        occlusion_strength: factors.child("occlusionTexture").fraction("strength", 1.0),
        ior: ior(factors.extension("KHR_materials_ior")),
        specular: specular(factors.extension(SPECULAR)),
        clearcoat: clearcoat(factors.extension(CLEARCOAT)),
        sheen: sheen(factors.extension(SHEEN)),
        transmission: transmission(factors.extension(TRANSMISSION), factors.extension(VOLUME)),
        anisotropy: anisotropy(factors.extension(ANISOTROPY)),
        iridescence: iridescence(factors.extension(IRIDESCENCE)),
        ..plain
    };
    let glossy = factors.extension(SPECULAR_GLOSSINESS);
    if !glossy.is_present() {
        return lit;
    }
    let glossiness = glossy.fraction("glossinessFactor", 1.0);
    Material {
        base_colour: colour(glossy, "diffuseFactor"),
        model: Model::SpecularGlossiness { specular: glossy.colour("specularFactor", 1.0), glossiness },
        metallic: 0.0,
        roughness: 1.0 - glossiness,
        specular: None,
        ..lit
    }
}

/// The file's reference to a slot's texture, unless the material's factors leave that without effect.
pub(super) fn texture_info<'a>(json: &'a Value, material: &Material, slot: TextureSlot) -> Option<&'a Value> {
    use TextureSlot as Slot;
    let extension = |name: &str| &json["extensions"][name];
    let is_lit = material.model != Model::Unlit;
    let is_glossy = matches!(material.model, Model::SpecularGlossiness { .. });
    let reflects = material.specular.is_some_and(|specular| specular.strength > 0.0);
    let is_thick = material.transmission.is_some_and(|transmission| transmission.thickness > 0.0);
    let (is_coated, has_film) = (material.clearcoat.is_some(), material.iridescence.is_some());
    let (holder, name, has_effect) = match slot {
        Slot::BaseColour if is_glossy => (extension(SPECULAR_GLOSSINESS), "diffuseTexture", true),
        Slot::BaseColour => (&json[PBR], "baseColorTexture", true),
        Slot::MetallicRoughness => (&json[PBR], "metallicRoughnessTexture", is_lit && !is_glossy),
        Slot::Normal => (json, "normalTexture", is_lit),
        Slot::Occlusion => (json, "occlusionTexture", is_lit),
        Slot::Emissive => (json, "emissiveTexture", is_lit),
        Slot::SpecularGlossiness => (extension(SPECULAR_GLOSSINESS), "specularGlossinessTexture", is_glossy),
        Slot::Specular => (extension(SPECULAR), "specularTexture", reflects),
        Slot::SpecularColour => (extension(SPECULAR), "specularColorTexture", reflects),
        Slot::Clearcoat => (extension(CLEARCOAT), "clearcoatTexture", is_coated),
        Slot::ClearcoatRoughness => (extension(CLEARCOAT), "clearcoatRoughnessTexture", is_coated),
        Slot::ClearcoatNormal => (extension(CLEARCOAT), "clearcoatNormalTexture", is_coated),
        Slot::SheenColour => (extension(SHEEN), "sheenColorTexture", material.sheen.is_some()),
        Slot::SheenRoughness => (extension(SHEEN), "sheenRoughnessTexture", material.sheen.is_some()),
        Slot::Transmission => (extension(TRANSMISSION), "transmissionTexture", material.transmission.is_some()),
        Slot::Thickness => (extension(VOLUME), "thicknessTexture", is_thick),
        Slot::Anisotropy => (extension(ANISOTROPY), "anisotropyTexture", material.anisotropy.is_some()),
        Slot::Iridescence => (extension(IRIDESCENCE), "iridescenceTexture", has_film),
        Slot::IridescenceThickness => (extension(IRIDESCENCE), "iridescenceThicknessTexture", has_film),
    };
    holder.get(name).filter(|info| has_effect && info.get("index").is_some())
}

/// Empties a slot whose texture is unusable, and resets the factors that it would have masked, such as emission.
pub(super) fn drop_texture(material: &mut Material, slot: TextureSlot) {
    material.textures[slot as usize] = None;
    match (slot, &mut material.model) {
        (TextureSlot::Emissive, _) => material.emissive = Vec3::ZERO,
        (TextureSlot::MetallicRoughness, _) => material.metallic = 0.0,
        (TextureSlot::SpecularGlossiness, Model::SpecularGlossiness { specular, glossiness }) => {
            (*specular, *glossiness) = (specular.min(Vec3::splat(0.04)), 0.0);
            material.roughness = 1.0;
        }
        _ => {}
    }
}

fn alpha(document: &Document, factors: Factors) -> AlphaMode {
    match factors.json["alphaMode"].as_str().map(str::to_ascii_uppercase).as_deref() {
        None | Some("OPAQUE") => AlphaMode::Opaque,
        Some("MASK") => AlphaMode::Mask { cutoff: factors.number("alphaCutoff", 0.5, POSITIVE) },
        Some("BLEND") => AlphaMode::Blend,
        Some(_) => {
            document.warnings.add("materials with an unknown alpha mode are drawn opaque");
            AlphaMode::Opaque
        }
    }
}

/// The extension lets 0 stand for infinity.
fn ior(factors: Factors) -> f32 {
    let ior = factors.number("ior", 1.5, POSITIVE);
    if ior == 0.0 { LARGEST_FACTOR } else { ior.max(1.0) }
}

fn specular(factors: Factors) -> Option<Specular> {
    let strength = factors.fraction("specularFactor", 1.0);
    let colour = factors.vector("specularColorFactor", [1.0; 3], POSITIVE).into();
    let is_textured = ["specularTexture", "specularColorTexture"].iter().any(|name| factors.child(name).is_present());
    (is_textured || strength != 1.0 || colour != Vec3::ONE).then_some(Specular { strength, colour })
}

fn clearcoat(factors: Factors) -> Option<Clearcoat> {
    let strength = factors.fraction("clearcoatFactor", 0.0);
    (strength > 0.0).then(|| Clearcoat {
        strength,
        roughness: factors.fraction("clearcoatRoughnessFactor", 0.0),
        normal_scale: factors.child("clearcoatNormalTexture").number("scale", 1.0, SIGNED),
    })
}

fn sheen(factors: Factors) -> Option<Sheen> {
    let colour = factors.colour("sheenColorFactor", 0.0);
    (colour != Vec3::ZERO).then(|| Sheen { colour, roughness: factors.fraction("sheenRoughnessFactor", 0.0) })
}

fn transmission(factors: Factors, volume: Factors) -> Option<Transmission> {
    let strength = factors.fraction("transmissionFactor", 0.0);
    let distance = volume.number("attenuationDistance", 0.0, 0.0..=f32::MAX);
    let absorption = |left: f32| (left.max(DARKEST_ATTENUATION).ln().abs() / distance).min(*LENGTH.end());
    (strength > 0.0).then(|| Transmission {
        strength,
        thickness: volume.number("thicknessFactor", 0.0, LENGTH),
        absorption: if distance > 0.0 { volume.colour("attenuationColor", 1.0).map(absorption) } else { Vec3::ZERO },
    })
}

fn anisotropy(factors: Factors) -> Option<Anisotropy> {
    let strength = factors.fraction("anisotropyStrength", 0.0);
    (strength > 0.0).then(|| Anisotropy { strength, rotation: factors.number("anisotropyRotation", 0.0, SIGNED) })
}

fn iridescence(factors: Factors) -> Option<Iridescence> {
    let strength = factors.fraction("iridescenceFactor", 0.0);
    (strength > 0.0).then(|| Iridescence {
        strength,
        ior: factors.number("iridescenceIor", 1.3, 1.0..=LARGEST_FACTOR),
        thickness: [
            factors.number("iridescenceThicknessMinimum", 100.0, POSITIVE),
            factors.number("iridescenceThicknessMaximum", 400.0, POSITIVE),
        ],
    })
}
