//! Deforms vertices on the CPU: morph targets (blend shapes), then linear blend skinning, in glTF's order.
//!
//! Normals are transformed by the cofactor matrix, which is the inverse transpose up to scale and needs no division by
//! the determinant. Large meshes are split into ranges of vertices that are deformed in parallel.

use glam::{Mat3A, Mat4, Vec3, Vec4};
use rayon::prelude::*;

use super::pose::PosedMesh;
use crate::scene::placement::REACH;

/// Fewer vertices than this are not worth another thread.
pub(super) const VERTICES_PER_JOB: usize = 4096;

/// A mesh's vertices before they are deformed. Each attribute is either empty or as long as `positions`.
#[derive(Debug, Default)]
pub(in crate::scene) struct Shape {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub tangents: Vec<Vec4>,
    pub targets: Vec<MorphTarget>,
    /// Joint influences: the same number for each vertex, with weights that sum to 1.
    pub influences: Vec<Influence>,
}

/// Offsets at a weight of 1. An attribute that the target leaves alone is empty.
#[derive(Debug)]
pub(in crate::scene) struct MorphTarget {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub tangents: Vec<Vec3>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::scene) struct Influence {
    pub joint: u32,
    pub weight: f32,
}

/// Consecutive vertices of a posed mesh.
struct VertexRange<'a> {
    first: usize,
    positions: &'a mut [Vec3],
    normals: &'a mut [Vec3],
    tangents: &'a mut [Vec4],
}

impl Shape {
    /// `weights` are the morph weights. `palette` holds each joint's `world_from_mesh`, and is empty without a skin.
    pub fn deform(&self, weights: &[f32], palette: &[Mat4], posed: &mut PosedMesh) {
        let PosedMesh { positions, normals, tangents, .. } = posed;
        positions.resize(self.positions.len(), Vec3::ZERO);
        normals.resize(self.normals.len(), Vec3::ZERO);
        tangents.resize(self.tangents.len(), Vec4::ZERO);
        let deform = |mut run: VertexRange| {
            self.morph(weights, &mut run);
            if !palette.is_empty() {
                self.skin(palette, &mut run);
            }
            self.repair(&mut run);
        };
        let whole = VertexRange { first: 0, positions, normals, tangents };
        if self.positions.len() <= VERTICES_PER_JOB {
            deform(whole);
        } else {
            rayon::iter::split(whole, VertexRange::halve).for_each(deform);
        }
    }

    /// A vertex's skinning matrix: the weighted sum of its joints' matrices.
    pub fn world_from_vertex(&self, vertex: usize, palette: &[Mat4]) -> Mat4 {
        let count = self.influences.len() / self.positions.len();
        let active = self.influences[vertex * count..][..count].iter().filter(|influence| influence.weight > 0.0);
        active.fold(Mat4::ZERO, |sum, influence| sum + palette[influence.joint as usize] * influence.weight)
    }

    fn morph(&self, weights: &[f32], run: &mut VertexRange) {
        let first = run.first;
        combine(run.positions, &self.positions, first, |value, base| *value = base);
        combine(run.normals, &self.normals, first, |value, base| *value = base);
        combine(run.tangents, &self.tangents, first, |value, base| *value = base);
        for (target, &weight) in self.targets.iter().zip(weights).filter(|&(_, &weight)| weight != 0.0) {
            combine(run.positions, &target.positions, first, |value, offset| *value += offset * weight);
            combine(run.normals, &target.normals, first, |value, offset| *value += offset * weight);
            combine(run.tangents, &target.tangents, first, |value, offset| *value += offset.extend(0.0) * weight);
        }
    }

    fn skin(&self, palette: &[Mat4], run: &mut VertexRange) {
        for (at, position) in run.positions.iter_mut().enumerate() {
            let transform = self.world_from_vertex(run.first + at, palette);
            *position = transform.transform_point3(*position);
            let Some(normal) = run.normals.get_mut(at) else { continue };
            let linear = Mat3A::from_mat4(transform);
            let (x, y, z) = (linear.x_axis, linear.y_axis, linear.z_axis);
            let cofactors = Mat3A::from_cols(y.cross(z), z.cross(x), x.cross(y));
            let handedness = if cofactors.x_axis.dot(x) < 0.0 { -1.0 } else { 1.0 };
            *normal = cofactors * *normal * handedness;
            if let Some(tangent) = run.tangents.get_mut(at) {
                *tangent = (linear * tangent.truncate()).extend(tangent.w * handedness);
            }
        }
    }

    /// Normalises directions and clamps positions. A value that overflowed or vanished reverts to the undeformed one.
    fn repair(&self, run: &mut VertexRange) {
        combine(run.positions, &self.positions, run.first, |position, base| {
            *position =
                if position.is_finite() { *position } else { base }.clamp(-Vec3::ONE * REACH, Vec3::ONE * REACH);
        });
        combine(run.normals, &self.normals, run.first, |normal, base| *normal = unit_or(*normal, base));
        combine(run.tangents, &self.tangents, run.first, |tangent, base| {
            *tangent = unit_or(tangent.truncate(), base.truncate()).extend(tangent.w.signum());
        });
    }
}

impl VertexRange<'_> {
    fn halve(self) -> (Self, Option<Self>) {
        if self.positions.len() <= VERTICES_PER_JOB {
            return (self, None);
        }
        let half = self.positions.len() / 2;
        let positions = self.positions.split_at_mut(half);
        let normals = self.normals.split_at_mut(half.min(self.normals.len()));
        let tangents = self.tangents.split_at_mut(half.min(self.tangents.len()));
        (
            Self { first: self.first, positions: positions.0, normals: normals.0, tangents: tangents.0 },
            Some(Self { first: self.first + half, positions: positions.1, normals: normals.1, tangents: tangents.1 }),
        )
    }
}

/// Pairs a run's values with those of a whole attribute, which may be empty.
fn combine<T, U: Copy>(run: &mut [T], whole: &[U], first: usize, apply: impl Fn(&mut T, U)) {
    for (value, &other) in run.iter_mut().zip(whole.get(first..).unwrap_or_default()) {
        apply(value, other);
    }
}

/// Normalises after dividing by the largest component, since a tiny or huge joint scale would make the squared length
/// underflow or overflow an `f32`.
fn unit_or(direction: Vec3, fallback: Vec3) -> Vec3 {
    (direction / direction.abs().max_element()).normalize_or(fallback)
}
