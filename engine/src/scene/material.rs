use foveal_shaders::constants::scene_material as slots;
use glam::{Affine2, Vec3, Vec4};

/// A glTF material. Colours are linear, and an extension that is `None` is not in use.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Material {
    /// The diffuse colour of a specular-glossiness material.
    pub base_colour: Vec4,
    pub model: Model,
    pub metallic: f32,
    pub roughness: f32,
    /// With its strength multiplied in.
    pub emissive: Vec3,
    pub normal_scale: f32,
    pub occlusion_strength: f32,
    pub alpha: AlphaMode,
    pub double_sided: bool,
    /// At least 1.
    pub ior: f32,
    pub specular: Option<Specular>,
    pub clearcoat: Option<Clearcoat>,
    pub sheen: Option<Sheen>,
    pub transmission: Option<Transmission>,
    pub anisotropy: Option<Anisotropy>,
    pub iridescence: Option<Iridescence>,
    /// Indexed by [`TextureSlot`].
    pub textures: [Option<TextureRef>; TextureSlot::ALL.len()],
}

impl Material {
    pub fn texture(&self, slot: TextureSlot) -> Option<TextureRef> {
        self.textures[slot as usize]
    }
}

/// glTF's default material.
impl Default for Material {
    fn default() -> Self {
        Self {
            base_colour: Vec4::ONE,
            model: Model::MetallicRoughness,
            metallic: 1.0,
            roughness: 1.0,
            emissive: Vec3::ZERO,
            normal_scale: 1.0,
            occlusion_strength: 1.0,
            alpha: AlphaMode::Opaque,
            double_sided: false,
            ior: 1.5,
            specular: None,
            clearcoat: None,
            sheen: None,
            transmission: None,
            anisotropy: None,
            iridescence: None,
            textures: [None; TextureSlot::ALL.len()],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Model {
    MetallicRoughness,
    SpecularGlossiness { specular: Vec3, glossiness: f32 },
    Unlit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AlphaMode {
    Opaque,
    Mask { cutoff: f32 },
    Blend,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Specular {
    pub strength: f32,
    pub colour: Vec3,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Clearcoat {
    pub strength: f32,
    pub roughness: f32,
    pub normal_scale: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sheen {
    pub colour: Vec3,
    pub roughness: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transmission {
    pub strength: f32,
    /// In the mesh's own space; 0 is a thin wall.
    pub thickness: f32,
    /// Finite. Over a distance d in the world, exp(−absorption·d) of the light is left.
    pub absorption: Vec3,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Anisotropy {
    pub strength: f32,
    /// Radians from the tangent towards the bitangent.
    pub rotation: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Iridescence {
    pub strength: f32,
    pub ior: f32,
    /// Nanometres, where the thickness texture is 0 and where it is 1.
    pub thickness: [f32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum TextureSlot {
    BaseColour = slots::SLOT_BASE_COLOUR,
    MetallicRoughness = slots::SLOT_METALLIC_ROUGHNESS,
    Normal = slots::SLOT_NORMAL,
    Occlusion = slots::SLOT_OCCLUSION,
    Emissive = slots::SLOT_EMISSIVE,
    SpecularGlossiness = slots::SLOT_SPECULAR_GLOSSINESS,
    Specular = slots::SLOT_SPECULAR,
    SpecularColour = slots::SLOT_SPECULAR_COLOUR,
    Clearcoat = slots::SLOT_CLEARCOAT,
    ClearcoatRoughness = slots::SLOT_CLEARCOAT_ROUGHNESS,
    ClearcoatNormal = slots::SLOT_CLEARCOAT_NORMAL,
    SheenColour = slots::SLOT_SHEEN_COLOUR,
    SheenRoughness = slots::SLOT_SHEEN_ROUGHNESS,
    Transmission = slots::SLOT_TRANSMISSION,
    Thickness = slots::SLOT_THICKNESS,
    Anisotropy = slots::SLOT_ANISOTROPY,
    Iridescence = slots::SLOT_IRIDESCENCE,
    IridescenceThickness = slots::SLOT_IRIDESCENCE_THICKNESS,
}

impl TextureSlot {
    pub const ALL: [Self; 18] = [
        Self::BaseColour,
        Self::MetallicRoughness,
        Self::Normal,
        Self::Occlusion,
        Self::Emissive,
        Self::SpecularGlossiness,
        Self::Specular,
        Self::SpecularColour,
        Self::Clearcoat,
        Self::ClearcoatRoughness,
        Self::ClearcoatNormal,
        Self::SheenColour,
        Self::SheenRoughness,
        Self::Transmission,
        Self::Thickness,
        Self::Anisotropy,
        Self::Iridescence,
        Self::IridescenceThickness,
    ];

    pub fn is_srgb(self) -> bool {
        matches!(
            self,
            Self::BaseColour | Self::Emissive | Self::SpecularGlossiness | Self::SpecularColour | Self::SheenColour
        )
    }

    pub fn holds_normals(self) -> bool {
        matches!(self, Self::Normal | Self::ClearcoatNormal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextureRef {
    pub image: usize,
    /// 0 or 1: an index into [`super::Mesh::uvs`].
    pub uv_set: usize,
    /// From the mesh's coordinates to the image's.
    pub transform: Affine2,
    pub sampling: Sampling,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Sampling {
    /// Along u, then v.
    pub wrap: [Wrap; 2],
    /// Magnified texels are drawn as blocks.
    pub nearest: bool,
    pub minify: Minify,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Minify {
    /// Any of glTF's four mipmapped filters.
    #[default]
    Mipmaps,
    Linear,
    Nearest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Wrap {
    #[default]
    Repeat,
    Clamp,
    Mirror,
}
