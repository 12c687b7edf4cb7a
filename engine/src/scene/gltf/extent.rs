//! Where a scene lies, and the box around everything that it draws.

use glam::{DMat3, DVec3, Vec3};
use rayon::prelude::*;

use super::error::{Fault, Within};
use super::layout::Layout;
use super::nodes::Hierarchy;
use crate::scene::placement::REACH;
use crate::scene::{Bounds, Instance, Mesh};

/// With more placed vertices than this, each mesh's box stands in for its vertices.
const MAX_VERTICES_TRANSFORMED: u64 = 50_000_000;
/// A scene centred more than this many diagonals from the origin is moved to it. At that distance an `f32` resolves
/// about a hundred-thousandth of the scene's size.
const FAR_IN_DIAGONALS: f64 = 100.0;

pub(super) fn is_far(min: DVec3, max: DVec3) -> bool {
    min.midpoint(max).length() > FAR_IN_DIAGONALS * min.distance(max)
}

/// The scene's centre if that is far from the origin for its size, else zero.
pub(super) fn origin(
    meshes: &[Mesh],
    instances: &[Instance],
    hierarchy: &Hierarchy,
    layout: &Layout,
) -> Result<DVec3, Fault> {
    let boxes = boxes(meshes);
    let (mut min, mut max) = (DVec3::INFINITY, DVec3::NEG_INFINITY);
    for (instance, placement) in instances.iter().zip(&layout.placements) {
        let transform = placement.world_from_mesh(hierarchy);
        let (low, high) = (boxes[instance.mesh].min.as_dvec3(), boxes[instance.mesh].max.as_dvec3());
        let centre = transform.transform_point3(low.midpoint(high));
        let half = DMat3::from_mat4(transform).abs() * (high - low) / 2.0;
        if (centre.abs() + half).max(low.abs()).max(high.abs()).max_element() > REACH.into() {
            let fault = Fault::too_large(format!("it is placed more than {REACH:e} from the origin"));
            return Err(fault).within(layout.parts[placement.part].name);
        }
        (min, max) = (min.min(centre - half), max.max(centre + half));
    }
    Ok(if !instances.is_empty() && is_far(min, max) { min.midpoint(max) } else { DVec3::ZERO })
}

pub(super) fn measure(meshes: &[Mesh], instances: &[Instance]) -> Bounds {
    if instances.is_empty() {
        return Bounds { min: Vec3::ZERO, max: Vec3::ZERO };
    }
    let positions = |instance: &Instance| meshes[instance.mesh].positions.iter();
    if instances.iter().map(|instance| positions(instance).len() as u64).sum::<u64>() > MAX_VERTICES_TRANSFORMED {
        let boxes = boxes(meshes);
        let loose = |instance: &Instance| boxes[instance.mesh].transformed(&instance.world_from_mesh);
        return instances.iter().map(loose).fold(Bounds::EMPTY, Bounds::union);
    }
    let exact = |instance: &Instance| {
        Bounds::around(positions(instance).map(|&position| instance.world_from_mesh.transform_point3(position)))
    };
    instances.par_iter().map(exact).reduce(|| Bounds::EMPTY, Bounds::union)
}

fn boxes(meshes: &[Mesh]) -> Vec<Bounds> {
    meshes.par_iter().map(|mesh| Bounds::around(mesh.positions.iter().copied())).collect()
}
