//! Cluster level of detail (LOD): each mesh as a hierarchy of ever coarser meshlets, as in Nanite (Karis et al. 2021).
//!
//! About sixteen neighbouring clusters of up to 128 triangles form a group, which is simplified to half its triangles
//! with its border locked and then split into new clusters. The next level groups those differently, so no border stays
//! locked for long. Any group can be replaced on its own without a crack, as long as the groups that it came from are
//! replaced too.

mod background;
#[cfg(feature = "meshopt")]
mod deviation;
#[cfg(feature = "meshopt")]
mod simplify;
#[cfg(all(test, feature = "meshopt"))]
mod tests;

use super::clusters::{self, Cluster};
use super::geometry::Geometry;
use crate::scene::{Bounds, Mesh, Scene, Topology};
pub(super) use background::LodBuild;

/// Clusters that are replaced together by the result of simplifying them.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub bounds: Bounds,
    /// How far the replacement looks from the full mesh, counting its shape, textures and normals, in the mesh's
    /// lengths. It is infinite if there is no replacement.
    pub error: f32,
    /// About how far the replacement's surface strays from the full mesh's.
    pub distance: f32,
    /// Each with the group whose replacement it is part of, unless it is part of the full mesh.
    pub clusters: Vec<(Cluster, Option<usize>)>,
}

/// One mesh's groups. A group comes after those that its clusters replace.
#[derive(Clone, Debug)]
pub(crate) struct Hierarchy(pub Vec<Group>);

impl Hierarchy {
    /// The clusters that cover the mesh once, with each group replaced if it and all finer ones under it `may_go`.
    ///
    /// Asking that of the finer groups keeps the cut free of cracks whatever `may_go` answers.
    pub fn cut<'a>(
        &'a self,
        may_go: impl Fn(&Group) -> bool,
        is_replaced: &'a mut Vec<bool>,
    ) -> impl Iterator<Item = &'a Cluster> {
        is_replaced.clear();
        for group in &self.0 {
            let is_whole = group.clusters.iter().all(|(_, finer)| finer.is_none_or(|finer| is_replaced[finer]));
            is_replaced.push(is_whole && group.error.is_finite() && may_go(group));
        }
        let is_replaced = &*is_replaced;
        let kept_groups = self.0.iter().zip(is_replaced).filter(|(_, is_replaced)| !**is_replaced);
        kept_groups
            .flat_map(|(group, _)| &group.clusters)
            .filter(|(_, finer)| finer.is_none_or(|finer| is_replaced[finer]))
            .map(|(cluster, _)| cluster)
    }
}

/// A mesh that waits to be simplified.
#[cfg_attr(not(feature = "meshopt"), expect(dead_code))]
pub(super) struct FullMesh {
    pub index: usize,
    /// With its triangles in the order of `corners`, and without the coordinates that no texture uses.
    pub mesh: Mesh,
    /// Each triangle's vertices in the scene's tables.
    pub corners: Vec<u32>,
}

/// Copies of the meshes that are worth simplifying: rigid ones, made of more triangles than one cluster holds.
///
/// A deformed mesh is left out, since an error measured at rest says nothing about another pose.
pub(super) fn candidates(scene: &Scene, geometry: &mut Geometry) -> Vec<FullMesh> {
    let mut uses_uvs = vec![[false; 2]; scene.meshes.len()];
    for instance in &scene.instances {
        for texture in scene.materials[instance.material].textures.iter().flatten() {
            uses_uvs[instance.mesh][usize::from(texture.uv_set != 0)] = true;
        }
    }
    let ordered = std::mem::take(&mut geometry.ordered_triangles);
    let candidate = |(index, (mesh, triangles)): (usize, (&Mesh, Vec<[u32; 3]>))| {
        let is_rigid = !geometry.deformables.contains_key(&index);
        let is_worthwhile = mesh.topology == Topology::Triangles && triangles.len() > clusters::MAX_TRIANGLES;
        (cfg!(feature = "meshopt") && is_rigid && is_worthwhile).then(|| {
            let uvs = [0, 1].map(|set| if uses_uvs[index][set] { mesh.uvs[set].clone() } else { Vec::new() });
            let corners = geometry.indices[clusters::span(&geometry.clusters[index])].to_vec();
            FullMesh { index, mesh: Mesh { triangles, uvs, ..mesh.clone() }, corners }
        })
    };
    scene.meshes.iter().zip(ordered).enumerate().filter_map(candidate).collect()
}

/// A mesh's hierarchy, before it has a place in the scene's tables.
pub(super) struct SimplifiedMesh {
    pub index: usize,
    /// Its ranges count from the start of `full_corners`, and run on into `coarse`'s indices.
    pub hierarchy: Hierarchy,
    /// The full mesh's triangles in the order of the clusters. They keep their vertices, and so their IDs.
    pub full_corners: Vec<u32>,
    /// The triangles of every coarser level, with vertices of their own.
    pub coarse: Geometry,
}

/// Without the simplifier every mesh is drawn in full.
#[cfg(not(feature = "meshopt"))]
mod simplify {
    pub(super) fn build(_: &super::FullMesh, _: impl Fn() -> bool) -> Option<super::SimplifiedMesh> {
        None
    }
}
