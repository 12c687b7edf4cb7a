//! What a node's transform means to the camera or light that it holds.

use glam::{DMat3, DMat4, DQuat, DVec3, Quat, Vec3};

use super::{Light, LightShape};

/// The largest coordinate. The square of a distance between such coordinates still fits an `f32`.
pub(super) const REACH: f32 = 1e18;

/// Whether the transform's elements are within `REACH`. A NaN is not.
pub(super) fn is_in_reach(transform: &DMat4) -> bool {
    transform.to_cols_array().iter().all(|value| value.abs() <= REACH.into())
}

pub(super) fn position(world_from_node: &DMat4) -> Vec3 {
    world_from_node.w_axis.truncate().as_vec3()
}

/// The node's −Z in the world, along which cameras look and lights shine. `None` if it is scaled to nothing.
pub(super) fn forward(world_from_node: &DMat4) -> Option<DVec3> {
    (-world_from_node.z_axis.truncate()).try_normalize()
}

/// Keeps the node's line of sight and its up, and drops scale, shear and mirroring.
pub(super) fn orientation(world_from_node: &DMat4) -> Option<Quat> {
    let back = -forward(world_from_node)?;
    let right = world_from_node.y_axis.truncate().cross(back).try_normalize()?;
    Some(DQuat::from_mat3(&DMat3::from_cols(right, back.cross(right), back)).normalize().as_quat())
}

/// A light whose node is scaled to nothing keeps its aim.
pub(super) fn move_light(light: &mut Light, world_from_node: &DMat4) {
    use LightShape::{Directional, Point, Spot};
    if let Point { position: place, .. } | Spot { position: place, .. } = &mut light.shape {
        *place = position(world_from_node);
    }
    if let Directional { direction } | Spot { direction, .. } = &mut light.shape {
        *direction = forward(world_from_node).map_or(*direction, |forward| forward.as_vec3());
    }
}
