//! The scene's triangles in world space, as the tracer's hierarchy holds them.

use std::ops::Range;

use foveal_shaders::constants::trace_traverse::{
    TRIANGLE_BLENDED, TRIANGLE_CLOCKWISE, TRIANGLE_GLASS, TRIANGLE_MASKED, TRIANGLE_ONE_SIDED, TRIANGLE_VOLUME,
};
use glam::Vec3;
use rayon::prelude::*;

use super::{Object, Opacity, PosedScene, Sides, clusters};
use crate::gpu::bit_flags;
use crate::scene::Topology;

#[repr(C)]
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
pub(crate) struct WorldTriangle {
    pub a: Vec3,
    instance: u32,
    pub b: Vec3,
    /// The triangle's ID, which is the index of its first vertex.
    visibility_id: u32,
    pub c: Vec3,
    flags: u32,
}

impl PosedScene {
    /// The triangles that some clip moves, or else the rest. Those with no area are left out.
    pub fn triangles(&self, moving: bool) -> Vec<WorldTriangle> {
        let (scene, tables) = (&self.scene.0, &*self.scene.0.tables());
        let of_object = |(instance, object): (usize, &Object)| {
            let deformed = scene.deformables.get(&object.mesh).zip(self.posed_mesh(object.mesh));
            let position = move |vertex: u32| {
                let in_mesh =
                    deformed.map_or(tables.positions[vertex as usize], |(run, mesh)| run.position(mesh, vertex));
                object.world_from_mesh.transform_point3(in_mesh)
            };
            let flags = flags_of(object);
            let triangle = |corners: &[u32]| {
                let [a, b, c] = [corners[0], corners[1], corners[2]].map(position);
                let normal = (b - a).cross(c - a);
                let triangle = WorldTriangle { a, b, c, instance: instance as u32, visibility_id: corners[0], flags };
                (normal.is_finite() && normal != Vec3::ZERO).then_some(triangle)
            };
            tables.corners[self.corners_of(object)].chunks_exact(3).filter_map(triangle).collect::<Vec<_>>()
        };
        self.traced_objects(moving).collect::<Vec<_>>().into_par_iter().flat_map_iter(of_object).collect()
    }

    /// The most that [`Self::triangles`] can give.
    pub fn triangle_count(&self, moving: bool) -> usize {
        self.traced_objects(moving).map(|(_, object)| self.corners_of(object).len() / 3).sum()
    }

    pub fn has_cutouts(&self) -> bool {
        self.objects.iter().any(|object| flags_of(object) & (TRIANGLE_MASKED | TRIANGLE_BLENDED) != 0)
    }

    fn traced_objects(&self, moving: bool) -> impl Iterator<Item = (usize, &Object)> {
        let objects = self.objects.iter().enumerate();
        objects.filter(move |(_, object)| object.is_moving == moving && object.style.topology == Topology::Triangles)
    }

    fn corners_of(&self, object: &Object) -> Range<usize> {
        clusters::span(&self.scene.0.clusters[object.mesh])
    }
}

fn flags_of(object: &Object) -> u32 {
    bit_flags([
        (TRIANGLE_ONE_SIDED, object.style.visible != Sides::Both && !object.is_volume),
        (TRIANGLE_MASKED, object.is_masked),
        (TRIANGLE_BLENDED, object.is_blended),
        (TRIANGLE_GLASS, object.style.opacity == Opacity::Glass),
        (TRIANGLE_VOLUME, object.is_volume),
        (TRIANGLE_CLOCKWISE, object.is_mirrored),
    ])
}
