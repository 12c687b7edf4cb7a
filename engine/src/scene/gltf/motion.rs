//! Gathers what the clips can move into an [`Animation`], and leaves out all that stands still.

use std::collections::HashMap;

use glam::DMat4;

use super::clips::Timelines;
use super::document::Document;
use super::error::Fault;
use super::geometry::Geometry;
use super::layout::Layout;
use super::nodes::{self, Hierarchy};
use super::skins::Bone;
use crate::scene::animation::{
    Anchor, DeformedMesh, Joint, MovingInstance, MovingNode, NodeAttachment, NodeTracks, Skeleton,
};
use crate::scene::{Animation, Light, NamedCamera};

/// Each light and camera comes with its node's place in the hierarchy.
pub(super) fn animation(
    document: &Document,
    hierarchy: &Hierarchy,
    timelines: Timelines,
    layout: &Layout,
    geometry: &Geometry,
    lights: &[(usize, Light)],
    cameras: &[(usize, NamedCamera)],
) -> Result<Option<Animation>, Fault> {
    if timelines.clips.is_empty() {
        return Ok(None);
    }
    let (skeleton, in_rig) = skeleton(document, hierarchy, timelines.transforms)?;
    let joint =
        |bone: &Bone| Joint { anchor: anchor(hierarchy, &in_rig, bone.node), joint_from_mesh: bone.joint_from_mesh };
    let skins: Vec<Vec<_>> = layout.skins.list.iter().map(|bones| bones.iter().map(joint).collect()).collect();
    let skin_moves: Vec<_> =
        skins.iter().map(|joints| joints.iter().any(|joint| matches!(joint.anchor, Anchor::Moving(_)))).collect();

    let rigid = layout.placements.iter().enumerate().filter(|(_, placement)| placement.skin.is_none());
    let instances = rigid.filter_map(|(instance, placement)| {
        Some(MovingInstance { instance, node: in_rig[placement.node]?, node_from_mesh: placement.node_from_mesh })
    });
    let meshes = geometry.deformations.iter().filter_map(|deformation| {
        let placement = &layout.placements[deformation.instance];
        let weight_tracks = placement.weights.and(timelines.weights.get(&placement.node));
        (weight_tracks.is_some() || placement.skin.is_some_and(|skin| skin_moves[skin])).then(|| DeformedMesh {
            mesh: geometry.instances[deformation.instance].mesh,
            shape: deformation.shape.clone(),
            skin: placement.skin,
            rest_weights: deformation.weights.clone(),
            weight_tracks: weight_tracks.cloned().unwrap_or_default(),
        })
    });
    let lights = if lights.iter().any(|&(node, _)| in_rig[node].is_some()) { lights } else { &[] };
    Ok(Some(Animation {
        instances: instances.collect(),
        meshes: meshes.collect(),
        lights: lights.iter().map(|&(node, rest)| NodeAttachment { rest, node: in_rig[node] }).collect(),
        cameras: cameras
            .iter()
            .map(|(node, named)| NodeAttachment { rest: named.camera, node: in_rig[*node] })
            .collect(),
        clips: timelines.clips,
        skeleton,
        skins,
    }))
}

/// Also returns the place in the rig of each of the hierarchy's nodes that moves.
fn skeleton(
    document: &Document,
    hierarchy: &Hierarchy,
    mut tracks: HashMap<usize, NodeTracks>,
) -> Result<(Skeleton, Vec<Option<usize>>), Fault> {
    let (mut skeleton, mut in_rig) = (Skeleton::default(), vec![None; hierarchy.nodes.len()]);
    let top = Anchor::Fixed(DMat4::from_translation(-hierarchy.origin));
    for (place, placed) in hierarchy.nodes.iter().enumerate() {
        let parent = placed.parent.map_or(top, |parent| anchor(hierarchy, &in_rig, parent));
        let tracks = tracks.remove(&place).unwrap_or_default();
        if !tracks.is_empty() || matches!(parent, Anchor::Moving(_)) {
            in_rig[place] = Some(skeleton.nodes.len());
            let rest = nodes::transform(document, placed.index)?;
            skeleton.nodes.push(MovingNode { parent, rest, world_from_rest: placed.world_from_node, tracks });
        }
    }
    Ok((skeleton, in_rig))
}

fn anchor(hierarchy: &Hierarchy, in_rig: &[Option<usize>], place: usize) -> Anchor {
    in_rig[place].map_or(Anchor::Fixed(hierarchy.nodes[place].world_from_node), Anchor::Moving)
}
