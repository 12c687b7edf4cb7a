//! The scene as one renderer sees it this frame. Poses are worked out on the CPU, which keeps every bound exact.

use std::sync::PoisonError;

use super::GpuScene;
use super::geometry::{VertexAttributes, VertexPosition};
use super::lamps::Lamps;
use super::objects::{InstanceRecord, Object};
use crate::environment::Sun;
use crate::gpu::Gpu;
use crate::scene::{Animation, Bounds, Playhead, Pose, PosedMesh};

pub(crate) struct PosedScene {
    pub scene: GpuScene,
    pub objects: Vec<Object>,
    pub sun: Option<Sun>,
    /// Bounds every pose that these clips have reached so far, so that the shadow map does not shimmer.
    pub bounds: Bounds,
    /// Where the animation stands, if there is one.
    pub playhead: Option<Playhead>,
    now: Pose,
    before: Pose,
    records: Vec<InstanceRecord>,
    vertex_positions: Vec<VertexPosition>,
    vertex_attributes: Vec<VertexAttributes>,
}

impl PosedScene {
    pub fn new(scene: GpuScene) -> Self {
        Self {
            objects: scene.0.objects.clone(),
            sun: scene.0.sun,
            bounds: scene.0.bounds,
            playhead: None,
            now: Pose::default(),
            before: Pose::default(),
            records: Vec::new(),
            vertex_positions: Vec::new(),
            vertex_attributes: Vec::new(),
            scene,
        }
    }

    pub fn advance(&mut self, gpu: &Gpu, playhead: Playhead) {
        let scene = self.scene.clone();
        let Some(animation) = &scene.0.animation else { return };
        let last = self.playhead.replace(playhead);
        if last.is_none_or(|last| last.clips != playhead.clips) {
            self.bounds = scene.0.bounds;
        }
        if last != Some(playhead) {
            self.pose(animation, playhead);
        }
        // Renderers that share the scene share its buffers, so each checks that they hold its own two poses.
        let wanted = Some([last.unwrap_or(playhead), playhead]);
        if std::mem::replace(&mut *scene.0.uploaded_poses.lock().unwrap_or_else(PoisonError::into_inner), wanted)
            != wanted
        {
            self.upload(gpu, last.is_some_and(|last| last != playhead));
        }
    }

    pub(super) fn posed_mesh(&self, mesh: usize) -> Option<&PosedMesh> {
        self.now.meshes.iter().find(|posed| posed.mesh == mesh)
    }

    fn pose(&mut self, animation: &Animation, playhead: Playhead) {
        std::mem::swap(&mut self.now, &mut self.before);
        animation.pose(playhead, &mut self.now);
        for mesh in &self.now.meshes {
            let mesh_bounds = Bounds::around(mesh.positions.iter().copied());
            for &instance in self.scene.0.instances_of_deformed.get(&mesh.mesh).into_iter().flatten() {
                let object = &mut self.objects[instance];
                object.mesh_bounds = mesh_bounds;
                object.place(object.world_from_mesh);
            }
        }
        for &(instance, world_from_mesh) in &self.now.instances {
            self.objects[instance].place(world_from_mesh);
        }
        if !self.now.lights.is_empty() {
            self.sun = Lamps::new(&self.now.lights).sun;
        }
        self.bounds = self.objects.iter().fold(self.bounds, |bounds, object| bounds.union(object.bounds));
    }

    fn upload(&mut self, gpu: &Gpu, has_moved: bool) {
        let (scene, before) = (&self.scene.0, if has_moved { &self.before } else { &self.now });
        let moving = || self.now.instances.iter().map(|(instance, _)| *instance);
        if let Some((first, last)) = moving().min().zip(moving().max()) {
            self.records.clear();
            self.records.extend(self.objects[first..=last].iter().map(|object| object.record(&object.world_from_mesh)));
            for (instance, previous) in &before.instances {
                self.records[instance - first] = self.objects[*instance].record(previous);
            }
            write(gpu, &scene.resources.instances, first as u32, &self.records);
        }

        let tables = scene.tables();
        for (now, before) in self.now.meshes.iter().zip(&before.meshes) {
            let deformable = &scene.deformables[&now.mesh];
            for (mesh, first) in [(now, deformable.first), (before, deformable.first_previous)] {
                deformable.place(mesh, &mut self.vertex_positions);
                write(gpu, &tables.vertices[0], first, &self.vertex_positions);
            }
            if !now.tangents.is_empty() {
                deformable.paint(now, &mut self.vertex_attributes);
                write(gpu, &tables.vertices[1], deformable.first, &self.vertex_attributes);
            }
        }

        if !self.now.lights.is_empty() {
            write(gpu, &scene.resources.lamps, 0, &Lamps::new(&self.now.lights).records());
        }
    }
}

fn write<T: bytemuck::Pod>(gpu: &Gpu, buffer: &wgpu::Buffer, first: u32, items: &[T]) {
    gpu.queue.write_buffer(buffer, u64::from(first) * size_of::<T>() as u64, bytemuck::cast_slice(items));
}
