//! The hierarchy of nodes that clips move, directly or through an ancestor.
//!
//! World transforms are composed in `f64`, parents first (forward kinematics). Nodes that never move are left out, and
//! appear only as the fixed transform of a moving node's parent or of a joint.

use glam::{DMat4, DQuat, DVec3};

use super::playhead::ClipTime;
use super::track::Track;
use crate::scene::placement::is_in_reach;

#[derive(Debug, Default)]
pub(in crate::scene) struct Skeleton {
    /// Parents come before their children.
    pub nodes: Vec<MovingNode>,
}

#[derive(Debug)]
pub(in crate::scene) struct MovingNode {
    pub parent: Anchor,
    pub rest: Transform,
    /// The rest pose's world transform, used if the animated one overflows.
    pub world_from_rest: DMat4,
    pub tracks: NodeTracks,
}

/// Each list is in the order of the clips.
#[derive(Debug, Default)]
pub(in crate::scene) struct NodeTracks {
    pub translation: Vec<Track>,
    pub rotation: Vec<Track>,
    pub scale: Vec<Track>,
}

impl NodeTracks {
    pub fn is_empty(&self) -> bool {
        self.translation.is_empty() && self.rotation.is_empty() && self.scale.is_empty()
    }
}

/// A node's transform relative to its parent.
#[derive(Clone, Copy, Debug)]
pub(in crate::scene) enum Transform {
    Matrix(DMat4),
    Parts { scale: DVec3, rotation: DQuat, translation: DVec3 },
}

impl Transform {
    pub fn matrix(&self) -> DMat4 {
        match *self {
            Self::Matrix(matrix) => matrix,
            Self::Parts { scale, rotation, translation } => {
                DMat4::from_scale_rotation_translation(scale, rotation, translation)
            }
        }
    }

    fn parts(&self) -> (DVec3, DQuat, DVec3) {
        match *self {
            Self::Matrix(matrix) => matrix.to_scale_rotation_translation(),
            Self::Parts { scale, rotation, translation } => (scale, rotation, translation),
        }
    }
}

/// A node's world transform: either constant, or that of the skeleton node with this index.
#[derive(Clone, Copy, Debug)]
pub(in crate::scene) enum Anchor {
    Fixed(DMat4),
    Moving(usize),
}

impl Anchor {
    pub(super) fn place(&self, world_from_nodes: &[DMat4]) -> DMat4 {
        match *self {
            Self::Fixed(world_from_node) => world_from_node,
            Self::Moving(node) => world_from_nodes[node],
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::scene) struct Joint {
    pub anchor: Anchor,
    pub joint_from_mesh: DMat4,
}

impl Skeleton {
    pub(super) fn world_transforms(&self, clip_time: ClipTime, world_from_nodes: &mut Vec<DMat4>) {
        world_from_nodes.clear();
        for node in &self.nodes {
            let world_from_node = node.parent.place(world_from_nodes) * node.parent_from_node(clip_time);
            world_from_nodes.push(node.or_rest(world_from_node));
        }
    }

    pub(super) fn world_transform(&self, index: usize, clip_time: ClipTime) -> DMat4 {
        let (mut node, mut transform) = (&self.nodes[index], DMat4::IDENTITY);
        loop {
            transform = node.parent_from_node(clip_time) * transform;
            match node.parent {
                Anchor::Moving(parent) => node = &self.nodes[parent],
                Anchor::Fixed(world_from_parent) => return self.nodes[index].or_rest(world_from_parent * transform),
            }
        }
    }
}

impl MovingNode {
    fn parent_from_node(&self, clip_time: ClipTime) -> DMat4 {
        let scale = clip_time.sample(&self.tracks.scale).map(|sample| sample.vector());
        let rotation = clip_time.sample(&self.tracks.rotation).and_then(|sample| sample.rotation());
        let translation = clip_time.sample(&self.tracks.translation).map(|sample| sample.vector());
        if (scale, rotation, translation) == (None, None, None) {
            return self.rest.matrix();
        }
        let (rest_scale, rest_rotation, rest_translation) = self.rest.parts();
        DMat4::from_scale_rotation_translation(
            scale.unwrap_or(rest_scale),
            rotation.unwrap_or(rest_rotation),
            translation.unwrap_or(rest_translation),
        )
    }

    fn or_rest(&self, world_from_node: DMat4) -> DMat4 {
        if is_in_reach(&world_from_node) { world_from_node } else { self.world_from_rest }
    }
}
