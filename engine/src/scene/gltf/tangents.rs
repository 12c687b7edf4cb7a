//! Tangents for normal mapping: the file's own, or else MikkTSpace's (Mikkelsen 2008), as glTF prescribes.
//!
//! MikkTSpace gives a tangent for each triangle corner, so a vertex whose corners disagree is duplicated. The bitangent
//! is `cross(normal, tangent.xyz) * tangent.w` and points up the image, against v.

use std::collections::HashMap;

use bevy_mikktspace::{Geometry, TangentSpace};
use glam::{Vec2, Vec3, Vec4};

use super::error::Fault;
use super::limits::Budget;
use crate::scene::{Material, Mesh, TextureSlot, Topology};

/// MikkTSpace recurses through the triangles round a vertex and compares every pair of them. Triangles at a busier
/// vertex than this get the tangent of their own face.
const MAX_TRIANGLES_AT_A_VERTEX: u32 = 128;

/// The set of coordinates that a material's tangent frame follows, if it needs one on this mesh.
pub(super) fn wanted(mesh: &Mesh, material: &Material) -> Option<usize> {
    if mesh.normals.is_empty() || mesh.topology != Topology::Triangles {
        return None;
    }
    let maps = [TextureSlot::Normal, TextureSlot::ClearcoatNormal, TextureSlot::Anisotropy];
    let mut uv_sets = maps.into_iter().filter_map(|slot| material.texture(slot)).map(|map| map.uv_set);
    uv_sets.find(|&uv_set| !mesh.uvs[uv_set].is_empty()).or(material.anisotropy.map(|_| 0))
}

/// Gives every vertex a unit tangent, and returns the original of each vertex that this adds to the mesh.
///
/// The mesh must have unit normals.
pub(super) fn provide(
    mesh: &mut Mesh,
    supplied: &[Vec4],
    uv_set: usize,
    vertex_budget: &Budget,
) -> Result<Vec<usize>, Fault> {
    let mut tangents: Vec<_> = supplied.iter().map(|&tangent| unit(tangent)).collect();
    tangents.resize(mesh.positions.len(), None);
    let mut originals = Vec::new();
    if tangents.iter().all(Option::is_none) && !mesh.uvs[uv_set].is_empty() {
        let corners = corner_tangents(mesh, uv_set);
        originals = split_vertices(mesh, &corners, &mut tangents, vertex_budget)?;
    }
    let or_any = |(tangent, normal): (Option<Vec4>, &Vec3)| {
        tangent.unwrap_or_else(|| normal.any_orthonormal_vector().extend(1.0))
    };
    mesh.tangents = tangents.into_iter().zip(&mesh.normals).map(or_any).collect();
    Ok(originals)
}

fn unit(tangent: Vec4) -> Option<Vec4> {
    Some(tangent.truncate().try_normalize()?.extend(if tangent.w < 0.0 { -1.0 } else { 1.0 }))
}

fn corner_tangents(mesh: &Mesh, uv_set: usize) -> Vec<[Option<Vec4>; 3]> {
    let uvs = &mesh.uvs[uv_set];
    let crowded = crowded_vertices(mesh, uvs);
    let mut job = MikkJob { mesh, uvs, faces: Vec::new(), tangents: vec![[None; 3]; mesh.triangles.len()] };
    for (index, triangle) in mesh.triangles.iter().enumerate() {
        let [a, b, c] = triangle.map(|vertex| mesh.positions[vertex as usize]);
        // A collapsed triangle covers no pixel, and MikkTSpace would search the whole mesh for each one.
        if a == b || b == c || c == a {
            continue;
        }
        if triangle.iter().any(|&vertex| crowded[vertex as usize]) {
            job.tangents[index] = face_tangents(mesh, uvs, *triangle);
        } else {
            job.faces.push(index);
        }
    }
    // A corner that is left without a tangent gets an arbitrary one later.
    bevy_mikktspace::generate_tangents(&mut job).ok();
    job.tangents
}

/// Equal vertices are counted together, as MikkTSpace welds them.
fn crowded_vertices(mesh: &Mesh, uvs: &[Vec2]) -> Vec<bool> {
    let mut first_alike = HashMap::with_capacity(uvs.len());
    let weld = |vertex: usize| {
        let ([x, y, z], [i, j, k]) = (mesh.positions[vertex].to_array(), mesh.normals[vertex].to_array());
        // Adding zero gives −0 the bits of +0.
        let key = [x, y, z, i, j, k, uvs[vertex].x, uvs[vertex].y].map(|value| (value + 0.0).to_bits());
        *first_alike.entry(key).or_insert(vertex)
    };
    let welded: Vec<_> = (0..uvs.len()).map(weld).collect();
    let mut triangles_at = vec![0; uvs.len()];
    for &vertex in mesh.triangles.as_flattened() {
        triangles_at[welded[vertex as usize]] += 1;
    }
    welded.iter().map(|&vertex| triangles_at[vertex] > MAX_TRIANGLES_AT_A_VERTEX).collect()
}

fn face_tangents(mesh: &Mesh, uvs: &[Vec2], triangle: [u32; 3]) -> [Option<Vec4>; 3] {
    let [a, b, c] = triangle.map(|vertex| vertex as usize);
    let (edge_b, edge_c) = (mesh.positions[b] - mesh.positions[a], mesh.positions[c] - mesh.positions[a]);
    let (step_b, step_c) = (uvs[b] - uvs[a], uvs[c] - uvs[a]);
    let uv_winding = step_b.perp_dot(step_c).signum();
    let along_u = (edge_b * step_c.y - edge_c * step_b.y) * uv_winding;
    [a, b, c].map(|vertex| unit(along_u.reject_from_normalized(mesh.normals[vertex]).extend(-uv_winding)))
}

/// Gives each vertex the tangent of its corners, copies those whose corners disagree, and returns their indices.
fn split_vertices(
    mesh: &mut Mesh,
    corners: &[[Option<Vec4>; 3]],
    tangents: &mut Vec<Option<Vec4>>,
    budget: &Budget,
) -> Result<Vec<usize>, Fault> {
    let mut copies = HashMap::new();
    let mut originals = Vec::new();
    for (vertex, &corner) in mesh.triangles.as_flattened_mut().iter_mut().zip(corners.as_flattened()) {
        let Some(tangent) = corner else { continue };
        if *tangents[*vertex as usize].get_or_insert(tangent) != tangent {
            *vertex = *copies.entry((*vertex, tangent.to_array().map(f32::to_bits))).or_insert_with(|| {
                originals.push(*vertex as usize);
                tangents.push(corner);
                tangents.len() as u32 - 1
            });
        }
    }
    budget.spend(originals.len() as u64)?;
    append_copies(&mut mesh.positions, &originals);
    append_copies(&mut mesh.normals, &originals);
    append_copies(&mut mesh.colours, &originals);
    mesh.uvs.iter_mut().for_each(|uvs| append_copies(uvs, &originals));
    Ok(originals)
}

pub(super) fn append_copies<T: Copy>(attribute: &mut Vec<T>, originals: &[usize]) {
    if !attribute.is_empty() {
        attribute.reserve_exact(originals.len());
        originals.iter().for_each(|&vertex| attribute.push(attribute[vertex]));
    }
}

struct MikkJob<'a> {
    mesh: &'a Mesh,
    uvs: &'a [Vec2],
    /// The triangles that MikkTSpace sees.
    faces: Vec<usize>,
    tangents: Vec<[Option<Vec4>; 3]>,
}

impl MikkJob<'_> {
    fn vertex(&self, face: usize, corner: usize) -> usize {
        self.mesh.triangles[self.faces[face]][corner] as usize
    }
}

impl Geometry for MikkJob<'_> {
    fn num_faces(&self) -> usize {
        self.faces.len()
    }

    fn num_vertices_of_face(&self, _face: usize) -> usize {
        3
    }

    fn position(&self, face: usize, corner: usize) -> [f32; 3] {
        self.mesh.positions[self.vertex(face, corner)].into()
    }

    fn normal(&self, face: usize, corner: usize) -> [f32; 3] {
        self.mesh.normals[self.vertex(face, corner)].into()
    }

    /// MikkTSpace's v runs up the image.
    fn tex_coord(&self, face: usize, corner: usize) -> [f32; 2] {
        let uv = self.uvs[self.vertex(face, corner)];
        [uv.x, -uv.y]
    }

    fn set_tangent(&mut self, space: Option<TangentSpace>, face: usize, corner: usize) {
        self.tangents[self.faces[face]][corner] = space.and_then(|space| unit(space.tangent_encoded().into()));
    }
}
