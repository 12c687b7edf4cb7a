//! Builds one mesh's hierarchy with meshoptimizer's cluster LOD, and gives each group its error.
//!
//! The simplifier's quadric error (Garland and Heckbert 1997) covers normals, colours and open borders, but it is a
//! mean and not a bound. So a group's error is the greatest of that and three lengths that [`super::deviation`]
//! measures, each summed over the levels below: the distance between the surfaces (counted four times on a flat-shaded
//! mesh), the slide of the textures, and the thinning of parts such as wires. Texture seams are never crossed.

use std::collections::HashMap;

use glam::Vec3;
use meshoptimizer_rs::{Attributes, Limits, Positions, Workspace, clusterlod, generate_position_remap};
use rayon::prelude::*;

use super::deviation::{Deviation, Surface, area, length_of_unit_uv};
use super::{FullMesh, Group, Hierarchy, SimplifiedMesh};
use crate::scene::{Bounds, Mesh};
use crate::source::scene::clusters::{Cluster, MAX_TRIANGLES};
use crate::source::scene::geometry::Geometry;

/// A meshlet is culled in parts of at most this many triangles.
const CULLED_TRIANGLES: usize = 32;
/// A change of normal or colour counts as a distance: this weight, times the change, times the width of the patch.
const SHADING_WEIGHT: f32 = 0.5;
/// Enough to steer the simplifier away from stretching a texture. How far it does slide is measured afterwards.
const UV_WEIGHT: f32 = 0.25;
/// A flat-shaded mesh shows each change of slope, which over a patch is about this many times the change of height.
const FLAT_SHADING_FACTOR: f32 = 4.0;

/// A cluster as the simplifier gives it, in the mesh's own vertex numbers.
struct Meshlet {
    triangles: Vec<[u32; 3]>,
    replaces: Option<usize>,
}

struct MeshletGroup {
    meshlets: Vec<Meshlet>,
    quadric_error: f32,
}

/// `None` if the mesh cannot be simplified, or the result stops being wanted.
pub(super) fn build(full: &FullMesh, is_wanted: impl Fn() -> bool) -> Option<SimplifiedMesh> {
    let mesh = &full.mesh;
    let mut workspace = Workspace::new(Limits { max_bytes: usize::MAX, max_work: u64::MAX });
    let groups = simplify(mesh, &mut workspace, is_wanted)?;
    let positions = Positions::from_packed(bytemuck::cast_slice(&mesh.positions));
    let welded = generate_position_remap(positions, &mut workspace).ok()?;

    let mut replacements = vec![Vec::new(); groups.len()];
    for meshlet in groups.iter().flat_map(|group| &group.meshlets) {
        meshlet.replaces.inspect(|&group| replacements[group].extend_from_slice(&meshlet.triangles));
    }
    if replacements.iter().all(Vec::is_empty) {
        return None;
    }
    let measure = |(group, coarse): (&MeshletGroup, &Vec<[u32; 3]>)| {
        let fine: Vec<_> = group.meshlets.iter().flat_map(|meshlet| &meshlet.triangles).copied().collect();
        Surface { mesh, welded: &welded }.deviation(&fine, coarse)
    };
    let deviations: Vec<_> = groups.par_iter().zip(&replacements).map(measure).collect();
    assemble(full, &groups, deviations)
}

fn simplify(mesh: &Mesh, workspace: &mut Workspace, is_wanted: impl Fn() -> bool) -> Option<Vec<MeshletGroup>> {
    let config = clusterlod::Config {
        // The fallback snaps vertices to a grid, which tears textures and deletes thin parts.
        simplify_fallback_sloppy: false,
        ..clusterlod::default_config(MAX_TRIANGLES).ok()?
    };
    let channels = Channels::of(mesh);
    let (count, vertices) = (channels.weights.len(), mesh.positions.len());
    let input = clusterlod::Mesh {
        indices: mesh.triangles.as_flattened(),
        positions: &mut mesh.positions.iter().map(Vec3::to_array).collect::<Vec<_>>(),
        attributes: Attributes::from_interleaved(&channels.values, vertices, count, count, 0)
            .ok()
            .filter(|_| count > 0),
        vertex_lock: None,
        attribute_weights: &channels.weights,
        attribute_protect_mask: channels.seams,
    };
    let mut groups = Vec::new();
    let keep = |group: clusterlod::Group, clusters: &[clusterlod::Cluster]| {
        let meshlet = |cluster: &clusterlod::Cluster| Meshlet {
            triangles: cluster.indices.as_chunks().0.to_vec(),
            replaces: cluster.refined.try_into().ok(),
        };
        let meshlets = clusters.iter().map(meshlet).collect();
        groups.push(MeshletGroup { meshlets, quadric_error: group.simplified.error });
        if is_wanted() { Ok(groups.len() as i32 - 1) } else { Err(meshoptimizer_rs::Error::LimitExceeded) }
    };
    clusterlod::build_with_output(config, input, keep, workspace).ok()?;
    Some(groups)
}

/// The vertex attributes that the simplifier weighs.
struct Channels {
    /// Interleaved.
    values: Vec<f32>,
    weights: Vec<f32>,
    /// A bit for each channel whose discontinuities must stay.
    seams: u32,
}

impl Channels {
    fn of(mesh: &Mesh) -> Self {
        let area: f32 = mesh.triangles.iter().map(|&triangle| area(mesh, triangle)).sum();
        let usual_edge = (2.0 * area / mesh.triangles.len() as f32).sqrt().max(f32::MIN_POSITIVE);
        let uv_weight = |set: usize| UV_WEIGHT * length_of_unit_uv(mesh, set, &mesh.triangles) / usual_edge;
        let handedness: Vec<f32> = mesh.tangents.iter().map(|tangent| tangent.w).collect();
        let attributes: [(&[f32], f32, bool); 5] = [
            (bytemuck::cast_slice(&mesh.normals), SHADING_WEIGHT, false),
            (bytemuck::cast_slice(&mesh.colours), SHADING_WEIGHT, true),
            (bytemuck::cast_slice(&mesh.uvs[0]), uv_weight(0), true),
            (bytemuck::cast_slice(&mesh.uvs[1]), uv_weight(1), true),
            (&handedness, 0.0, true),
        ];

        let vertices = mesh.positions.len();
        let mut channels = Self { values: Vec::new(), weights: Vec::new(), seams: 0 };
        for (values, weight, has_seams) in attributes {
            for _ in 0..values.len() / vertices {
                channels.seams |= u32::from(has_seams) << channels.weights.len();
                channels.weights.push(weight);
            }
        }
        for vertex in 0..vertices {
            for (values, ..) in attributes {
                let width = values.len() / vertices;
                channels.values.extend_from_slice(&values[vertex * width..][..width]);
            }
        }
        channels
    }
}

fn assemble(full: &FullMesh, groups: &[MeshletGroup], mut deviations: Vec<Deviation>) -> Option<SimplifiedMesh> {
    let mesh = &full.mesh;
    // The simplifier may start a triangle at any of its corners.
    let key = |[a, b, c]: [u32; 3]| [a, b, c].min([b, c, a]).min([c, a, b]);
    let packed: HashMap<_, _> = mesh.triangles.iter().copied().map(key).zip(full.corners.as_chunks::<3>().0).collect();
    let meshlets = groups.iter().flat_map(|group| &group.meshlets);
    let full_triangles: usize = meshlets.filter(|it| it.replaces.is_none()).map(|it| it.triangles.len()).sum();
    let shape_factor = if mesh.normals.is_empty() { FLAT_SHADING_FACTOR } else { 1.0 };

    let (mut full_corners, mut coarse_triangles, mut hierarchy) = (Vec::new(), Vec::new(), Vec::new());
    for (index, group) in groups.iter().enumerate() {
        let mut clusters = Vec::new();
        for Meshlet { triangles, replaces } in &group.meshlets {
            let start = if replaces.is_some() {
                coarse_triangles.extend_from_slice(triangles);
                full_triangles + coarse_triangles.len() - triangles.len()
            } else {
                for &triangle in triangles {
                    full_corners.extend(*packed.get(&key(triangle))?);
                }
                full_corners.len() / 3 - triangles.len()
            };
            let part = triangles.len().div_ceil(triangles.len().div_ceil(CULLED_TRIANGLES));
            let parts = triangles.chunks(part).zip((start..).step_by(part));
            clusters.extend(parts.map(|(triangles, first)| (Cluster::new(mesh, triangles, first), *replaces)));
        }

        let finer = clusters.iter().filter_map(|(_, finer)| finer.map(|finer| deviations[finer]));
        let deviation = deviations[index].after(finer.fold(Deviation::default(), Deviation::max));
        deviations[index] = deviation;
        let bounds = clusters.iter().fold(Bounds::EMPTY, |bounds, (cluster, _)| bounds.union(cluster.bounds));
        let errors = [group.quadric_error, deviation.distance * shape_factor, deviation.slide, deviation.thinning];
        let error = errors.into_iter().fold(0.0, f32::max);
        hierarchy.push(Group { bounds, error, distance: deviation.likely_distance, clusters });
    }

    let mut coarse = Geometry::default();
    coarse.append(mesh, &coarse_triangles);
    Some(SimplifiedMesh { index: full.index, hierarchy: Hierarchy(hierarchy), full_corners, coarse })
}
