//! Turns the parts that were read into the scene's meshes and instances, in the rest pose and near the origin.

use std::sync::Arc;

use glam::{DMat4, DVec3, Mat4};
use rayon::prelude::*;

use super::document::Document;
use super::error::{Fault, Within};
use super::extent;
use super::layout::{Layout, PartInstance};
use super::nodes::Hierarchy;
use crate::scene::animation::{PosedMesh, Shape};
use crate::scene::{Bounds, Instance, Mesh};

pub(super) struct Geometry {
    pub meshes: Vec<Mesh>,
    pub instances: Vec<Instance>,
    pub deformations: Vec<Deformation>,
    pub bounds: Bounds,
}

/// An instance with a skin or morph weights, which has a mesh of its own.
pub(super) struct Deformation {
    pub instance: usize,
    pub shape: Arc<Shape>,
    pub weights: Vec<f32>,
}

impl Geometry {
    /// `read` holds each part's mesh, and its shape if some placement deforms it.
    pub fn new(
        document: &Document,
        hierarchy: &mut Hierarchy,
        layout: &mut Layout,
        read: Vec<(Mesh, Option<Arc<Shape>>)>,
    ) -> Result<Self, Fault> {
        let mut geometry = Self::share_out(document, layout, read)?;
        geometry.deform(hierarchy, layout);
        let origin = extent::origin(&geometry.meshes, &geometry.instances, hierarchy, layout)?;
        if origin != DVec3::ZERO {
            hierarchy.move_origin(origin);
            geometry.deform(hierarchy, layout);
            geometry.centre_far_meshes(&mut layout.placements);
        }
        geometry.rewind_mirrored_skins(hierarchy, layout);
        for (instance, placement) in geometry.instances.iter_mut().zip(&layout.placements) {
            instance.world_from_mesh = placement.world_from_mesh(hierarchy).as_mat4();
        }
        geometry.bounds = extent::measure(&geometry.meshes, &geometry.instances);
        Ok(geometry)
    }

    fn share_out(
        document: &Document,
        layout: &Layout,
        mut read: Vec<(Mesh, Option<Arc<Shape>>)>,
    ) -> Result<Self, Fault> {
        let mut meshes_owed = vec![0; read.len()];
        let mut is_shared = vec![false; read.len()];
        for placement in &layout.placements {
            let part = placement.part;
            if placement.is_deformed() || !std::mem::replace(&mut is_shared[part], true) {
                meshes_owed[part] += 1;
            }
        }
        for (((mesh, _), &owed), part) in read.iter().zip(&meshes_owed).zip(&layout.parts) {
            let copies = u64::saturating_sub(owed, 1);
            document.triangle_budget.spend(copies * mesh.triangles.len() as u64).within(part.name)?;
            document.vertex_budget.spend(copies * mesh.positions.len() as u64).within(part.name)?;
        }

        let (mut meshes, mut instances, mut deformations) = (Vec::new(), Vec::new(), Vec::new());
        let mut shared = vec![None; read.len()];
        for (instance, placement) in layout.placements.iter().enumerate() {
            let (part, (mesh, shape)) = (&layout.parts[placement.part], &mut read[placement.part]);
            let mut add_mesh = || {
                meshes_owed[placement.part] -= 1;
                meshes.push(if meshes_owed[placement.part] == 0 { std::mem::take(mesh) } else { mesh.clone() });
                meshes.len() - 1
            };
            let mesh = match shape.as_ref().filter(|_| placement.is_deformed()) {
                Some(shape) => {
                    deformations.push(Deformation::new(document, layout, instance, shape).within(part.name)?);
                    add_mesh()
                }
                None => *shared[placement.part].get_or_insert_with(add_mesh),
            };
            instances.push(Instance { mesh, material: part.material, world_from_mesh: Mat4::IDENTITY });
        }
        Ok(Self { meshes, instances, deformations, bounds: Bounds::EMPTY })
    }

    fn deform(&mut self, hierarchy: &Hierarchy, layout: &Layout) {
        let palettes = layout.skins.rest_palettes(hierarchy);
        let mut posed = PosedMesh::default();
        for Deformation { instance, shape, weights } in &self.deformations {
            shape.deform(weights, layout.placements[*instance].skin.map_or(&[], |skin| &palettes[skin]), &mut posed);
            let mesh = &mut self.meshes[self.instances[*instance].mesh];
            mesh.positions.copy_from_slice(&posed.positions);
            mesh.normals.copy_from_slice(&posed.normals);
            mesh.tangents.copy_from_slice(&posed.tangents);
        }
    }

    /// Large vertex coordinates that a transform cancels would lose their precision on the device.
    fn centre_far_meshes(&mut self, placements: &mut [PartInstance]) {
        let mut is_rigid = vec![true; self.meshes.len()];
        self.deformations.iter().for_each(|deformed| is_rigid[self.instances[deformed.instance].mesh] = false);
        let centre = |(mesh, is_rigid): (&mut Mesh, bool)| {
            let bounds = Bounds::around(mesh.positions.iter().copied());
            (is_rigid && extent::is_far(bounds.min.as_dvec3(), bounds.max.as_dvec3())).then(|| {
                let centre = bounds.min + bounds.half_extent();
                mesh.positions.iter_mut().for_each(|position| *position -= centre);
                centre.as_dvec3()
            })
        };
        let centres: Vec<_> = self.meshes.par_iter_mut().zip(is_rigid).map(centre).collect();
        for (placement, instance) in placements.iter_mut().zip(&self.instances) {
            if let Some(centre) = centres[instance.mesh] {
                placement.node_from_mesh *= DMat4::from_translation(centre);
            }
        }
    }

    /// A skinned instance's own transform cannot tell the renderer that its joints mirror it.
    fn rewind_mirrored_skins(&mut self, hierarchy: &Hierarchy, layout: &Layout) {
        let palettes = layout.skins.rest_palettes(hierarchy);
        let mirrors: Vec<_> = palettes.iter().map(|palette| palette.iter().any(is_mirror)).collect();
        for Deformation { instance, shape, .. } in &self.deformations {
            let Some(skin) = layout.placements[*instance].skin.filter(|&skin| mirrors[skin]) else { continue };
            let is_mirrored = |&&vertex: &&u32| is_mirror(&shape.world_from_vertex(vertex as usize, &palettes[skin]));
            let mesh = &mut self.meshes[self.instances[*instance].mesh];
            for triangle in mesh.triangles.iter_mut().filter(|corners| corners.iter().filter(is_mirrored).count() > 1) {
                triangle.swap(1, 2);
            }
        }
    }
}

fn is_mirror(transform: &Mat4) -> bool {
    transform.as_dmat4().determinant() < 0.0
}

impl Deformation {
    fn new(document: &Document, layout: &Layout, instance: usize, shape: &Arc<Shape>) -> Result<Self, Fault> {
        let placement = &layout.placements[instance];
        let given = placement.weights.unwrap_or_default();
        let weight = |target| given.get(target).copied().filter(|weight: &f32| weight.is_finite()).unwrap_or(0.0);
        let weights: Vec<_> = (0..shape.targets.len()).map(weight).collect();
        // Each deformed instance processes its morph and skin data again, so that data counts against the limit again.
        let offsets = weights.iter().filter(|&&weight| weight != 0.0).count() * shape.positions.len();
        document.animation_budget.spend((weights.len() + offsets + shape.influences.len()) as u64)?;
        if let Some(joints) = placement.skin.map(|skin| layout.skins.list[skin].len())
            && let Some(influence) = shape.influences.iter().find(|influence| influence.joint as usize >= joints)
        {
            return Err(Fault::invalid(format!("joint {} is past the skin's {joints} joints", influence.joint)));
        }
        Ok(Self { instance, shape: shape.clone(), weights })
    }
}
