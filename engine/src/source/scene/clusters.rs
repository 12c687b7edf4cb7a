//! Splits a mesh into clusters (meshlets) of at most 128 triangles, so that a large mesh can be culled in part.
//!
//! Triangles are split recursively at the median of their centroids, along the longest axis. Each cluster has a
//! bounding box, and a normal cone for back-face culling of the whole cluster.

use std::ops::Range;

use glam::{Vec3, Vec4};

use crate::scene::{Bounds, Mesh, Topology};

pub(super) const MAX_TRIANGLES: usize = 128;
/// A margin that keeps a nearly edge-on cluster from being culled, since rounding decides which side is seen.
const CONE_MARGIN: f32 = 0.01;

#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    pub indices: Range<u32>,
    /// In the mesh's own space.
    pub bounds: Bounds,
    /// The normal cone: the triangles' mean normal, and the sine of the widest angle from it. At 1 it rules nothing out.
    cone_axis: Vec3,
    cone_sine: f32,
}

impl Cluster {
    /// The cluster of `triangles`, which start at primitive number `first` in the index table.
    pub(super) fn new(mesh: &Mesh, triangles: &[[u32; 3]], first: usize) -> Self {
        let corners = |triangle: &[u32; 3]| triangle.map(|corner| mesh.positions[corner as usize]);
        let normal = |[a, b, c]: [Vec3; 3]| (b - a).cross(c - a).try_normalize();
        let normals: Vec<_> = triangles.iter().map(corners).filter_map(normal).collect();
        let cone_axis = normals.iter().sum::<Vec3>().normalize_or_zero();
        let cosine = normals.iter().map(|normal| normal.dot(cone_axis)).fold(1.0, f32::min).max(0.0);
        let stride = corner_count(mesh.topology);
        Self {
            indices: (stride * first) as u32..(stride * (first + triangles.len())) as u32,
            bounds: Bounds::around(triangles.iter().flat_map(corners)),
            cone_axis,
            cone_sine: (1.0 - cosine * cosine).sqrt(),
        }
    }

    /// Whether a homogeneous point in the mesh's space sees only the back of every triangle.
    pub fn faces_away_from(&self, eye: Vec4) -> bool {
        let cameras = self.bounds.centre() * eye.w - eye.truncate();
        let radius = self.bounds.diagonal() / 2.0 * eye.w;
        cameras.dot(self.cone_axis) > (self.cone_sine + CONE_MARGIN) * cameras.length() + radius
    }

    /// Moves the cluster's range `offset` entries later in the index table.
    pub(super) fn shift(&mut self, offset: u32) {
        self.indices = self.indices.start + offset..self.indices.end + offset;
    }
}

pub(super) fn bounds(clusters: &[Cluster]) -> Bounds {
    clusters.iter().fold(Bounds::EMPTY, |bounds, cluster| bounds.union(cluster.bounds))
}

/// Where a whole mesh lies in the index table.
pub(super) fn span(clusters: &[Cluster]) -> Range<usize> {
    let ends = clusters.first().zip(clusters.last());
    ends.map_or(0..0, |(first, last)| first.indices.start as usize..last.indices.end as usize)
}

pub(super) fn corner_count(topology: Topology) -> usize {
    match topology {
        Topology::Triangles => 3,
        Topology::Lines => 2,
        Topology::Points => 1,
    }
}

/// The mesh's triangles in cluster order, and the clusters.
pub(super) fn split(mesh: &Mesh) -> (Vec<[u32; 3]>, Vec<Cluster>) {
    let corners = |triangle: [u32; 3]| triangle.map(|corner| mesh.positions[corner as usize]);
    let mut centres: Vec<(Vec3, usize)> =
        mesh.triangles.iter().map(|&triangle| corners(triangle).into_iter().sum()).zip(0..).collect();
    let (mut triangles, mut clusters) = (Vec::with_capacity(centres.len()), Vec::new());
    let mut pending = vec![&mut centres[..]];
    while let Some(part) = pending.pop() {
        if part.len() > MAX_TRIANGLES {
            let axis = Bounds::around(part.iter().map(|(centre, _)| *centre)).half_extent().max_position();
            part.select_nth_unstable_by(part.len() / 2, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            let (low, high) = part.split_at_mut(part.len() / 2);
            pending.extend([high, low]);
            continue;
        }
        // The file's order is usually the one that suits the vertex cache.
        part.sort_unstable_by_key(|(_, index)| *index);
        let first = triangles.len();
        triangles.extend(part.iter().map(|(_, index)| mesh.triangles[*index]));
        clusters.push(Cluster::new(mesh, &triangles[first..], first));
    }
    (triangles, clusters)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_eye_behind_every_triangle_sees_a_cluster_face_away() {
        // A roof whose two sides slope at 45°.
        let positions = vec![Vec3::NEG_X, Vec3::Z - Vec3::Y, Vec3::Z + Vec3::Y, Vec3::X];
        let roof = Cluster::new(&Mesh { positions, ..Default::default() }, &[[0, 1, 2], [3, 2, 1]], 0);
        let eyes = [(0.0, -10.0, 1.0), (0.5, -1.0, 0.0), (0.0, 10.0, 1.0), (12.0, -10.0, 1.0), (1.1, -1.0, 0.0)];
        let found = eyes.map(|(x, z, w)| roof.faces_away_from(Vec4::new(x, 0.0, z, w)));
        assert_eq!(found, [true, true, false, false, false]);
    }
}
