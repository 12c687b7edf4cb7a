//! Packs meshes into the vertex tables that both the rasteriser and the shading read.
//!
//! Each triangle gets a first (provoking) vertex of its own, by rotating its corners or else duplicating a vertex. That
//! vertex's index reaches the fragment shader with flat interpolation, and serves as the triangle's ID in the
//! visibility buffer, so the optional `primitive_index` feature is not needed.

use std::collections::{HashMap, HashSet};

use glam::{Vec2, Vec3, Vec3Swizzles, Vec4};
use rayon::prelude::*;

use super::clusters::{self, Cluster};
use super::objects::INSTANCE_LAYOUT;
use crate::gpu::shader_struct;
use crate::scene::{Mesh, PosedMesh};

shader_struct! {
    #[mirrors("VertexPosition", placement_matches_the_shader)]
    pub(super) struct VertexPosition {
        position: Vec3,
        normal: u32,
    }
}

shader_struct! {
    #[mirrors("VertexAttributes", paint_matches_the_shader)]
    pub(super) struct VertexAttributes {
        uv: Vec2,
        tangent: u32,
        colour: u32,
    }
}

shader_struct! {
    #[mirrors("VertexLinks", links_match_the_shader)]
    pub(super) struct VertexLinks {
        other_corners: [u32; 2],
        second_uv: Vec2,
    }
}

const fn vertex_layout<T>(attributes: &'static [wgpu::VertexAttribute]) -> Option<wgpu::VertexBufferLayout<'static>> {
    Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<T>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes,
    })
}

const fn attribute(shader_location: u32, format: wgpu::VertexFormat, offset: usize) -> wgpu::VertexAttribute {
    wgpu::VertexAttribute { format, offset: offset as u64, shader_location }
}

/// The instances and the three vertex tables. Opaque meshes need only the first two, and alpha-tested ones all.
pub(crate) const VERTEX_LAYOUTS: [Option<wgpu::VertexBufferLayout>; 4] = {
    use std::mem::offset_of;
    use wgpu::VertexFormat::{Float32x2, Float32x3, Uint32};
    [
        Some(INSTANCE_LAYOUT),
        vertex_layout::<VertexPosition>(&[attribute(0, Float32x3, offset_of!(VertexPosition, position))]),
        vertex_layout::<VertexAttributes>(&[
            attribute(1, Float32x2, offset_of!(VertexAttributes, uv)),
            attribute(2, Uint32, offset_of!(VertexAttributes, colour)),
        ]),
        vertex_layout::<VertexLinks>(&[attribute(3, Float32x2, offset_of!(VertexLinks, second_uv))]),
    ]
};

#[derive(Default)]
pub(super) struct Geometry {
    pub vertex_positions: Vec<VertexPosition>,
    pub vertex_attributes: Vec<VertexAttributes>,
    pub vertex_links: Vec<VertexLinks>,
    pub indices: Vec<u32>,
    pub clusters: Vec<Vec<Cluster>>,
    /// By mesh, in its own vertex numbers and in the order of `indices`.
    pub ordered_triangles: Vec<Vec<[u32; 3]>>,
    /// By mesh, for those that animation deforms.
    pub deformables: HashMap<usize, Deformable>,
    /// For each vertex of the mesh being packed, its index in that mesh.
    sources: Vec<u32>,
}

/// Where a mesh's vertices lie in the tables, and what is needed to write them again.
#[derive(Debug)]
pub(super) struct Deformable {
    pub first: u32,
    /// The start of a second copy of the positions, which holds the last frame's pose for motion vectors.
    pub first_previous: u32,
    sources: Vec<u32>,
    vertex_attributes: Vec<VertexAttributes>,
}

impl Deformable {
    /// Where `mesh` has the vertex with this index in the tables.
    pub fn position(&self, mesh: &PosedMesh, vertex: u32) -> Vec3 {
        mesh.positions[self.sources[(vertex - self.first) as usize] as usize]
    }

    pub fn place(&self, mesh: &PosedMesh, vertex_positions: &mut Vec<VertexPosition>) {
        vertex_positions.clear();
        vertex_positions.extend(
            self.sources.iter().map(|&source| VertexPosition::new(&mesh.positions, &mesh.normals, source as usize)),
        );
    }

    pub fn paint(&self, mesh: &PosedMesh, vertex_attributes: &mut Vec<VertexAttributes>) {
        let turned = |(paint, &source): (&VertexAttributes, &u32)| VertexAttributes {
            tangent: pack_tangent(&mesh.tangents, source as usize),
            ..*paint
        };
        vertex_attributes.clear();
        vertex_attributes.extend(self.vertex_attributes.iter().zip(&self.sources).map(turned));
    }
}

impl VertexPosition {
    fn new(positions: &[Vec3], normals: &[Vec3], index: usize) -> Self {
        Self { position: positions[index], normal: pack_direction(normals.get(index).copied().unwrap_or(Vec3::Z)) }
    }
}

impl Geometry {
    pub fn positions(&self) -> Vec<Vec3> {
        self.vertex_positions.iter().map(|placement| placement.position).collect()
    }

    pub fn pack(meshes: &[Mesh], deformed: &HashSet<usize>) -> Self {
        let ordered: Vec<_> = meshes.par_iter().map(clusters::split).collect();
        let mut geometry = Self::default();
        for (index, (mesh, (triangles, mut clusters))) in meshes.iter().zip(ordered).enumerate() {
            let first_index = geometry.indices.len() as u32;
            clusters.iter_mut().for_each(|cluster| cluster.shift(first_index));
            geometry.clusters.push(clusters);
            let first = geometry.vertex_positions.len();
            geometry.sources.clear();
            geometry.append(mesh, &triangles);
            if deformed.contains(&index) {
                let (sources, vertex_attributes) =
                    (geometry.sources.clone(), geometry.vertex_attributes[first..].to_vec());
                geometry
                    .deformables
                    .insert(index, Deformable { first: first as u32, first_previous: 0, sources, vertex_attributes });
            }
            geometry.ordered_triangles.push(triangles);
        }
        for deformable in geometry.deformables.values_mut() {
            let first = deformable.first as usize;
            deformable.first_previous = geometry.vertex_positions.len() as u32;
            geometry.vertex_positions.extend_from_within(first..first + deformable.sources.len());
        }
        geometry
    }

    /// Adjusts the vertex indices for a move to `offset` entries later in the vertex tables.
    pub fn shift(&mut self, offset: u32) {
        let vertex_links = self.vertex_links.iter_mut().flat_map(|vertex_links| &mut vertex_links.other_corners);
        self.indices.iter_mut().chain(vertex_links).for_each(|vertex| *vertex += offset);
    }

    #[cfg(test)]
    pub fn corner(&self, vertex: u32) -> (Vec3, Vec2) {
        (self.vertex_positions[vertex as usize].position, self.vertex_attributes[vertex as usize].uv)
    }

    pub fn vertex_bytes(&self) -> [&[u8]; 3] {
        [
            bytemuck::cast_slice(&self.vertex_positions),
            bytemuck::cast_slice(&self.vertex_attributes),
            bytemuck::cast_slice(&self.vertex_links),
        ]
    }

    pub fn append(&mut self, mesh: &Mesh, triangles: &[[u32; 3]]) {
        let mut packed = vec![None; mesh.positions.len()];
        let mut leads = vec![false; mesh.positions.len()];
        let count = clusters::corner_count(mesh.topology);
        for triangle in triangles {
            let mut corners = triangle.map(|corner| corner as usize);
            // Pick a vertex that is not yet a provoking vertex. Prefer the oldest, which has the fewest triangles left.
            let leader =
                (0..count).min_by_key(|&turn| (leads[corners[turn]], packed[corners[turn]].unwrap_or(u32::MAX)));
            corners[..count].rotate_left(leader.unwrap_or(0));
            let last = corners[count - 1];
            corners[count..].fill(last);
            if std::mem::replace(&mut leads[corners[0]], true) {
                packed[corners[0]] = None;
            }
            let [first, second, third] =
                corners.map(|corner| *packed[corner].get_or_insert_with(|| self.push_vertex(mesh, corner)));
            self.vertex_links[first as usize].other_corners = [second, third];
            self.indices.extend(&[first, second, third][..count]);
        }
    }

    fn push_vertex(&mut self, mesh: &Mesh, index: usize) -> u32 {
        let [uv, second_uv] = mesh.uvs.each_ref().map(|uvs| uvs.get(index).copied().unwrap_or_default());
        let colour = mesh.colours.get(index).map_or(Vec4::ONE, |colour| colour.clamp(Vec4::ZERO, Vec4::ONE).sqrt());
        self.sources.push(index as u32);
        self.vertex_positions.push(VertexPosition::new(&mesh.positions, &mesh.normals, index));
        self.vertex_attributes.push(VertexAttributes {
            uv,
            tangent: pack_tangent(&mesh.tangents, index),
            colour: u32::from_le_bytes(colour.to_array().map(|channel| (channel * 255.0).round() as u8)),
        });
        self.vertex_links.push(VertexLinks { other_corners: [0; 2], second_uv });
        self.vertex_positions.len() as u32 - 1
    }
}

/// The lowest bit is the handedness.
fn pack_tangent(tangents: &[Vec4], index: usize) -> u32 {
    let tangent = tangents.get(index).copied().unwrap_or(Vec4::X);
    pack_direction(tangent.truncate()) & !1 | u32::from(tangent.w < 0.0)
}

/// Octahedral, in two 16-bit halves.
fn pack_direction(direction: Vec3) -> u32 {
    let direction = direction.normalize_or(Vec3::Z);
    let on_octahedron = direction / direction.abs().element_sum();
    let square =
        if direction.z < 0.0 { (1.0 - on_octahedron.yx().abs()) * direction.xy().signum() } else { on_octahedron.xy() };
    let [x, y] = square.to_array().map(|value| u32::from((value * 32767.0).round() as i16 as u16));
    x | y << 16
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_triangle_is_kept_with_its_winding_and_a_first_vertex_of_its_own() {
        let mut random = fastrand::Rng::with_seed(11);
        let positions: Vec<_> = (0..400).map(|index| Vec3::new(index as f32, random.f32(), random.f32())).collect();
        let triangles: Vec<[u32; 3]> = (0..1500).map(|_| [(); 3].map(|()| random.u32(0..400))).collect();
        let mesh = || Mesh { positions: positions.clone(), triangles: triangles.clone(), ..Default::default() };
        let geometry = Geometry::pack(&[mesh(), mesh()], &HashSet::new());

        let least_rotation = |[a, b, c]: [u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
        let mut expected: Vec<_> = triangles.iter().copied().map(least_rotation).collect();
        expected.sort_unstable();
        for clusters in &geometry.clusters {
            let leaders = clusters
                .iter()
                .flat_map(|cluster| cluster.indices.clone().step_by(3))
                .map(|at| geometry.indices[at as usize]);
            let rebuild = |first: u32| {
                let [second, third] = geometry.vertex_links[first as usize].other_corners;
                least_rotation(
                    [first, second, third].map(|corner| geometry.vertex_positions[corner as usize].position.x as u32),
                )
            };
            let mut found: Vec<_> = leaders.map(rebuild).collect();
            found.sort_unstable();
            assert_eq!(found, expected);
        }
    }
}
