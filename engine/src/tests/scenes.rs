//! Small scenes with known answers.

use glam::{Mat4, Vec2, Vec3, Vec4};
use image::RgbaImage;

use crate::scene::{Bounds, Instance, Material, Mesh, Sampling, Scene, TextureRef, TextureSlot};

pub fn empty() -> Scene {
    Scene {
        meshes: Vec::new(),
        instances: Vec::new(),
        materials: Vec::new(),
        images: Vec::new(),
        lights: Vec::new(),
        cameras: Vec::new(),
        bounds: Bounds { min: Vec3::ZERO, max: Vec3::ZERO },
        animation: None,
        origin: glam::DVec3::ZERO,
        scene_names: Vec::new(),
        variants: Vec::new(),
        warnings: Vec::new(),
        files: Vec::new(),
    }
}

impl Scene {
    pub(crate) fn with(mut self, mesh: Mesh, material: Material, world_from_mesh: Mat4) -> Self {
        self.bounds = self.bounds.union(Bounds::around(mesh.positions.iter().copied()).transformed(&world_from_mesh));
        self.instances.push(Instance { mesh: self.meshes.len(), material: self.materials.len(), world_from_mesh });
        self.meshes.push(mesh);
        self.materials.push(material);
        self
    }

    /// Gives the last material a texture.
    pub(crate) fn textured(mut self, slot: TextureSlot, image: RgbaImage, sampling: Sampling) -> Self {
        self.materials.last_mut().unwrap().textures[slot as usize] =
            Some(TextureRef { image: self.images.len(), uv_set: 0, transform: glam::Affine2::IDENTITY, sampling });
        self.images.push(image);
        self
    }
}

/// From −1 to 1 in x and y, facing +Z, with the texture upright.
pub fn square() -> Mesh {
    let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(Vec2::from);
    Mesh {
        positions: corners.map(|corner| corner.extend(0.0)).to_vec(),
        normals: vec![Vec3::Z; 4],
        tangents: vec![Vec4::new(1.0, 0.0, 0.0, 1.0); 4],
        uvs: [corners.map(|corner| Vec2::new(1.0 + corner.x, 1.0 - corner.y) / 2.0).to_vec(), Vec::new()],
        triangles: vec![[0, 1, 2], [0, 2, 3]],
        ..Default::default()
    }
}

pub fn sphere() -> Mesh {
    const STEPS: u32 = 32;
    let point = |index: u32| {
        let around = Vec2::from_angle((index % STEPS) as f32 / STEPS as f32 * std::f32::consts::TAU);
        let (radius, height) = ((index / STEPS) as f32 / STEPS as f32 * std::f32::consts::PI).sin_cos();
        Vec3::new(around.x * radius, height, around.y * radius)
    };
    let positions: Vec<_> = (0..STEPS * (STEPS + 1)).map(point).collect();
    let triangles = (0..STEPS * STEPS).flat_map(|at| {
        let next = at / STEPS * STEPS + (at + 1) % STEPS;
        [[at, next, next + STEPS], [at, next + STEPS, at + STEPS]]
    });
    Mesh { normals: positions.clone(), positions, triangles: triangles.collect(), ..Default::default() }
}

pub fn placed(x: f32, y: f32, z: f32, scale: f32) -> Mat4 {
    Mat4::from_translation(Vec3::new(x, y, z)) * Mat4::from_scale(Vec3::splat(scale))
}

pub fn matte(colour: Vec3) -> Material {
    Material { base_colour: colour.extend(1.0), metallic: 0.0, ..Default::default() }
}

/// Under no light it shows `colour` and nothing else.
pub fn glowing(colour: Vec3) -> Material {
    Material { base_colour: Vec4::W, emissive: colour, ..Default::default() }
}

/// A glowing wall with the same amount of detail everywhere.
pub fn speckled_wall() -> Scene {
    let mut random = fastrand::Rng::with_seed(9);
    let speckles = RgbaImage::from_fn(256, 256, |_, _| [random.u8(40..), random.u8(40..), random.u8(40..), 255].into());
    empty().with(square(), glowing(Vec3::ONE), placed(0.0, 0.0, 0.0, 2.5)).textured(
        TextureSlot::Emissive,
        speckles,
        Sampling::default(),
    )
}

/// Slanting glowing bars, thin enough to alias.
pub fn fence() -> Scene {
    (-14..=14).fold(empty(), |scene, bar| {
        let shape = Mat4::from_rotation_z(0.15) * Mat4::from_scale(Vec3::new(0.03, 2.0, 1.0));
        scene.with(square(), glowing(Vec3::splat(0.6)), placed(bar as f32 * 0.17, 0.0, 0.0, 1.0) * shape)
    })
}
