//! glTF animation: a scene's clips, and what they do to its instances, meshes, lights and cameras at a given time.
//!
//! Everything is evaluated on the CPU. Keyframe tracks are sampled (`track.rs`), node transforms are composed down the
//! hierarchy (`skeleton.rs`), and meshes are morphed and skinned (`shape.rs`) into a pose (`pose.rs`).

mod playhead;
mod pose;
mod shape;
mod skeleton;
mod track;

use std::sync::Arc;

use glam::DMat4;

use super::{Light, placement};
use crate::camera::Camera;
use playhead::ClipTime;
pub use playhead::{Clip, Clips, Playhead};
pub(crate) use pose::{Pose, PosedMesh};
pub(super) use shape::{Influence, MorphTarget, Shape};
pub(super) use skeleton::{Anchor, Joint, MovingNode, NodeTracks, Skeleton, Transform};
pub(super) use track::{Interpolation, Track};

/// Everything that moves in a scene. It holds its own data, so it can outlive the [`Scene`](super::Scene).
#[derive(Debug)]
pub struct Animation {
    pub(super) clips: Vec<Clip>,
    pub(super) skeleton: Skeleton,
    pub(super) skins: Vec<Vec<Joint>>,
    pub(super) instances: Vec<MovingInstance>,
    pub(super) meshes: Vec<DeformedMesh>,
    /// All the scene's lights if a clip moves any of them, else empty.
    pub(super) lights: Vec<NodeAttachment<Light>>,
    pub(super) cameras: Vec<NodeAttachment<Camera>>,
}

#[derive(Debug)]
pub(super) struct MovingInstance {
    pub instance: usize,
    /// An index into the skeleton's nodes.
    pub node: usize,
    pub node_from_mesh: DMat4,
}

#[derive(Debug)]
pub(super) struct DeformedMesh {
    pub mesh: usize,
    pub shape: Arc<Shape>,
    pub skin: Option<usize>,
    /// One for each of the shape's morph targets.
    pub rest_weights: Vec<f32>,
    pub weight_tracks: Arc<[Track]>,
}

/// A light or a camera in its rest pose, and the skeleton node that moves it, if one does.
#[derive(Debug)]
pub(super) struct NodeAttachment<T> {
    pub rest: T,
    pub node: Option<usize>,
}

impl Animation {
    /// The clips, in the file's order. There is at least one.
    pub fn clips(&self) -> &[Clip] {
        &self.clips
    }

    /// The camera at `index` of [`Scene::cameras`](super::Scene::cameras), or `None` if no clip moves it.
    pub fn camera(&self, index: usize, playhead: Playhead) -> Option<Camera> {
        let NodeAttachment { rest, node } = self.cameras.get(index)?;
        let world_from_node = self.skeleton.world_transform((*node)?, ClipTime::new(&self.clips, playhead));
        Some(Camera {
            position: placement::position(&world_from_node),
            orientation: placement::orientation(&world_from_node).unwrap_or(rest.orientation),
            lens: rest.lens,
        })
    }

    /// The instances that some clip moves.
    pub(crate) fn moving_instances(&self) -> impl Iterator<Item = usize> {
        self.instances.iter().map(|moving| moving.instance)
    }

    /// The meshes that some clip deforms, in the order of [`Pose::meshes`].
    pub(crate) fn deformed_meshes(&self) -> impl Iterator<Item = usize> {
        self.meshes.iter().map(|deformed| deformed.mesh)
    }
}
