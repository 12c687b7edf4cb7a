//! A scene as plain data, and the glTF reader that fills it.

mod animation;
mod gltf;
mod material;
mod placement;

use std::path::PathBuf;
use std::sync::Arc;

use glam::{DVec3, Mat4, Vec2, Vec3, Vec4};

pub use self::gltf::{LoadOptions, LoadProgress, SceneError};
pub(crate) use crate::bounds::Bounds;
use crate::camera::Camera;
pub use animation::{Animation, Clip, Clips, Playhead};
pub(crate) use animation::{Pose, PosedMesh};
pub(crate) use material::*;

/// Everything needed to draw a glTF scene. Make one with [`Scene::load`] or [`Scene::from_bytes`].
#[derive(Debug)]
pub struct Scene {
    /// In the rest pose, with skins and default morph weights applied.
    pub(crate) meshes: Vec<Mesh>,
    pub(crate) instances: Vec<Instance>,
    pub(crate) materials: Vec<Material>,
    /// Only those that a drawn material uses. Rows run from the top; alpha is straight.
    pub(crate) images: Vec<image::RgbaImage>,
    pub(crate) lights: Vec<Light>,
    pub(crate) cameras: Vec<NamedCamera>,
    pub(crate) animation: Option<Arc<Animation>>,
    pub(crate) bounds: Bounds,
    pub(crate) origin: DVec3,
    pub(crate) scene_names: Vec<String>,
    pub(crate) variants: Vec<String>,
    pub(crate) warnings: Vec<String>,
    pub(crate) files: Vec<PathBuf>,
}

/// How many of each thing a scene draws with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct SceneCounts {
    /// Triangles drawn, counting every instance.
    pub triangles: u64,
    /// Placed copies of mesh primitives.
    pub instances: usize,
    /// Materials.
    pub materials: usize,
    /// Texture images.
    pub images: usize,
    /// Punctual lights.
    pub lights: usize,
}

impl Scene {
    /// How many of each thing the scene draws with.
    pub fn counts(&self) -> SceneCounts {
        let triangles = |instance: &Instance| match &self.meshes[instance.mesh] {
            Mesh { topology: Topology::Triangles, triangles, .. } => triangles.len() as u64,
            _ => 0,
        };
        SceneCounts {
            triangles: self.instances.iter().map(triangles).sum(),
            instances: self.instances.len(),
            materials: self.materials.len(),
            images: self.images.len(),
            lights: self.lights.len(),
        }
    }

    /// The world-space box around everything drawn, at rest; a point at the origin if nothing is.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The point of the file's space that lies at the world's origin.
    ///
    /// It is zero unless the scene is far from the file's origin for its size. It has been subtracted from every
    /// position, those of the bounds and the cameras included.
    pub fn origin(&self) -> DVec3 {
        self.origin
    }

    /// The scene's clips and what they move, or `None` if it has no clip.
    pub fn animation(&self) -> Option<Arc<Animation>> {
        self.animation.clone()
    }

    /// The names of all of the file's scenes. One without a name is `scene N`.
    pub fn scene_names(&self) -> &[String] {
        &self.scene_names
    }

    /// The names of the file's material variants. One without a name is `variant N`.
    pub fn variants(&self) -> &[String] {
        &self.variants
    }

    /// The cameras placed in the scene, in the file's order.
    pub fn cameras(&self) -> &[NamedCamera] {
        &self.cameras
    }

    /// What the file holds that is not drawn as it asks.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The files that were read for it: its own, and its buffers and images. A scene from memory has none.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

/// A camera that the scene's file places.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedCamera {
    /// The camera's name, else its node's, else `camera N`.
    pub name: String,
    /// Its pose and lens.
    pub camera: Camera,
}

/// One glTF primitive. Each attribute is either empty or as long as `positions`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub positions: Vec<Vec3>,
    /// Empty asks for flat shading.
    pub normals: Vec<Vec3>,
    /// Present on triangles with normals whose material is anisotropic or has a normal map with coordinates.
    pub tangents: Vec<Vec4>,
    pub uvs: [Vec<Vec2>; 2],
    /// Linear RGBA.
    pub colours: Vec<Vec4>,
    pub topology: Topology,
    /// Counter-clockwise, never empty, and every index is in range. A line is `[a, b, b]` and a point `[a, a, a]`.
    pub triangles: Vec<[u32; 3]>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Topology {
    #[default]
    Triangles,
    Lines,
    Points,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance {
    pub mesh: usize,
    pub material: usize,
    pub world_from_mesh: Mat4,
}

/// A `KHR_lights_punctual` light in world space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Light {
    /// Colour times intensity: lux for a directional light, otherwise candela.
    pub intensity: Vec3,
    pub shape: LightShape,
}

/// A `direction` is of unit length, the way the light travels. Angles are radians from the axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LightShape {
    Directional { direction: Vec3 },
    Point { position: Vec3, range: Option<f32> },
    Spot { position: Vec3, range: Option<f32>, direction: Vec3, inner_angle: f32, outer_angle: f32 },
}
