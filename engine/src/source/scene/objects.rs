//! Instances, as culling and as the shaders need them.

use foveal_shaders::constants::scene_geometry::{INSTANCE_FLAT, INSTANCE_MIRRORED, INSTANCE_THIN};
use glam::{Mat4, Vec4};

use crate::gpu::{bit_flags, shader_struct};
use crate::scene::{AlphaMode, Bounds, Instance, Scene, Topology};

shader_struct! {
    #[mirrors("Instance", instance_matches_the_shader)]
    pub(super) struct InstanceRecord {
        world_from_mesh: [Vec4; 3],
        material: u32,
        flags: u32,
        previous_vertices: u32,
        _gap: u32,
        previous_world_from_mesh: [Vec4; 3],
    }
}

/// The rows of `world_from_mesh`, as the rasteriser's vertex shaders take them.
pub(super) const INSTANCE_LAYOUT: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<InstanceRecord>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![4 => Float32x4, 5 => Float32x4, 6 => Float32x4],
};

#[derive(Clone, Debug)]
pub(crate) struct Object {
    pub mesh: usize,
    pub world_from_mesh: Mat4,
    pub bounds: Bounds,
    pub style: Style,
    /// The offset from a vertex's index to its position in the last frame. It is 0 unless animation deforms the mesh.
    pub previous_vertices: u32,
    pub(super) mesh_bounds: Bounds,
    material: u32,
    is_flat: bool,
    pub(super) is_mirrored: bool,
    pub(super) is_masked: bool,
    pub(super) is_blended: bool,
    pub(super) is_volume: bool,
    /// Whether some clip moves or deforms it.
    pub(super) is_moving: bool,
}

/// Objects of one style share a pipeline. Opaque ones sort first, so that the depth test rejects more of the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Style {
    pub opacity: Opacity,
    pub topology: Topology,
    pub visible: Sides,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Opacity {
    Solid,
    Cutout,
    Blended,
    Glass,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Sides {
    CounterClockwise,
    Clockwise,
    Both,
}

impl Object {
    pub(super) fn new(scene: &Scene, instance: &Instance, mesh_bounds: Bounds, previous_vertices: u32) -> Self {
        let (mesh, material) = (&scene.meshes[instance.mesh], &scene.materials[instance.material]);
        let opacity = match material.alpha {
            _ if material.transmission.is_some() => Opacity::Glass,
            AlphaMode::Blend => Opacity::Blended,
            AlphaMode::Mask { .. } => Opacity::Cutout,
            AlphaMode::Opaque => Opacity::Solid,
        };
        // A volume's far side is accounted for by its thickness.
        let is_volume = material.transmission.is_some_and(|glass| glass.thickness > 0.0);
        let has_two_sides = material.double_sided && !is_volume || mesh.topology != Topology::Triangles;
        let mut object = Self {
            mesh: instance.mesh,
            world_from_mesh: Mat4::IDENTITY,
            bounds: mesh_bounds,
            style: Style {
                opacity,
                topology: mesh.topology,
                visible: if has_two_sides { Sides::Both } else { Sides::CounterClockwise },
            },
            previous_vertices,
            mesh_bounds,
            material: instance.material as u32,
            is_flat: mesh.normals.is_empty(),
            is_mirrored: false,
            is_masked: matches!(material.alpha, AlphaMode::Mask { .. }),
            is_blended: matches!(material.alpha, AlphaMode::Blend),
            is_volume,
            is_moving: previous_vertices != 0,
        };
        object.place(instance.world_from_mesh);
        object
    }

    pub(super) fn place(&mut self, world_from_mesh: Mat4) {
        self.world_from_mesh = world_from_mesh;
        self.bounds = self.mesh_bounds.transformed(&world_from_mesh);
        self.is_mirrored = world_from_mesh.as_dmat4().determinant() < 0.0;
        if self.style.visible != Sides::Both {
            self.style.visible = if self.is_mirrored { Sides::Clockwise } else { Sides::CounterClockwise };
        }
    }

    pub(super) fn record(&self, previous_world_from_mesh: &Mat4) -> InstanceRecord {
        let flags = [
            (INSTANCE_MIRRORED, self.is_mirrored),
            (INSTANCE_FLAT, self.is_flat),
            (INSTANCE_THIN, self.style.topology != Topology::Triangles),
        ];
        InstanceRecord {
            world_from_mesh: [0, 1, 2].map(|row| self.world_from_mesh.row(row)),
            material: self.material,
            flags: bit_flags(flags),
            previous_vertices: self.previous_vertices,
            previous_world_from_mesh: [0, 1, 2].map(|row| previous_world_from_mesh.row(row)),
            ..Default::default()
        }
    }
}
