//! Evaluates the animation at one time: instance transforms, lights and deformed meshes.
//!
//! Node transforms come first, then each skin's matrix palette, and then the meshes, in parallel if they are large.

use glam::{DMat4, Mat4, Vec3, Vec4};
use rayon::prelude::*;

use super::playhead::{ClipTime, Playhead};
use super::shape::VERTICES_PER_JOB;
use super::{Animation, DeformedMesh};
use crate::scene::{Light, placement};

/// Filled by [`Animation::pose`], always with the same entries in the same order.
#[derive(Default)]
pub(crate) struct Pose {
    /// The index and the `world_from_mesh` of every instance that some clip moves.
    pub instances: Vec<(usize, Mat4)>,
    /// Every mesh that some clip deforms.
    pub meshes: Vec<PosedMesh>,
    /// All of the scene's lights if some clip moves one, else none.
    pub lights: Vec<Light>,
    world_from_nodes: Vec<DMat4>,
    palettes: Vec<Vec<Mat4>>,
    weights: Vec<Vec<f32>>,
}

/// Indexed like the mesh's own vertices. Normals and tangents are empty where the mesh's are.
#[derive(Debug, Default)]
pub(crate) struct PosedMesh {
    pub mesh: usize,
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    pub tangents: Vec<Vec4>,
}

impl Animation {
    /// Every result is finite. A `pose` that has been filled before is reused without allocating.
    pub(crate) fn pose(&self, playhead: Playhead, pose: &mut Pose) {
        let clip_time = ClipTime::new(&self.clips, playhead);
        self.skeleton.world_transforms(clip_time, &mut pose.world_from_nodes);
        let nodes = &pose.world_from_nodes;

        pose.instances.clear();
        pose.instances.extend(
            self.instances
                .iter()
                .map(|moving| (moving.instance, (nodes[moving.node] * moving.node_from_mesh).as_mat4())),
        );
        pose.lights.clear();
        pose.lights.extend(self.lights.iter().map(|carried| {
            let mut light = carried.rest;
            if let Some(node) = carried.node {
                placement::move_light(&mut light, &nodes[node]);
            }
            light
        }));
        pose.palettes.resize_with(self.skins.len(), Vec::new);
        for (palette, joints) in pose.palettes.iter_mut().zip(&self.skins) {
            palette.clear();
            palette.extend(joints.iter().map(|joint| (joint.anchor.place(nodes) * joint.joint_from_mesh).as_mat4()));
        }
        self.deform_meshes(clip_time, pose);
    }

    fn deform_meshes(&self, clip_time: ClipTime, pose: &mut Pose) {
        let Pose { meshes, weights, palettes, .. } = pose;
        meshes.resize_with(self.meshes.len(), PosedMesh::default);
        weights.resize_with(self.meshes.len(), Vec::new);
        let deform = |((deformed, posed), weights): ((&DeformedMesh, &mut PosedMesh), &mut Vec<f32>)| {
            weights.clone_from(&deformed.rest_weights);
            if let Some(sample) = clip_time.sample(&deformed.weight_tracks) {
                weights.iter_mut().zip(sample.components()).for_each(|(weight, value)| *weight = value as f32);
            }
            posed.mesh = deformed.mesh;
            deformed.shape.deform(weights, deformed.skin.map_or(&[], |skin| &palettes[skin]), posed);
        };
        if self.meshes.iter().map(|deformed| deformed.shape.positions.len()).sum::<usize>() <= VERTICES_PER_JOB {
            self.meshes.iter().zip(meshes).zip(weights).for_each(deform);
        } else {
            self.meshes.par_iter().zip(meshes).zip(weights).for_each(deform);
        }
    }
}
