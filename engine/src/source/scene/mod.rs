//! A scene on the device, with every triangle, material and texture reachable from one shader.

mod clusters;
mod geometry;
mod lamps;
mod lod;
mod materials;
mod objects;
mod pools;
mod posed;
mod tables;
mod tree;
mod triangles;

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use crate::environment::Sun;
use crate::error::RenderError;
use crate::gpu::{BindingLayout, Constants, Gpu};
use crate::scene::{Animation, Bounds, Instance, Playhead, Scene, Topology};
pub(super) use clusters::Cluster;
pub(super) use geometry::VERTEX_LAYOUTS;
use geometry::{Deformable, Geometry};
use lamps::Lamps;
pub(super) use lod::Group;
use lod::LodBuild;
pub(super) use objects::{Object, Opacity, Sides, Style};
use pools::Pools;
pub(super) use posed::PosedScene;
use tables::{MeshTables, SceneResources};
pub(super) use tree::Tree;
pub(super) use triangles::WorldTriangle;

/// A [`Scene`] uploaded to a device. Clones share it, and the `Scene` may be dropped.
#[derive(Clone, Debug)]
pub struct GpuScene(pub(super) Arc<Resident>);

#[derive(Debug)]
pub(super) struct Resident {
    pub bindings: BindingLayout,
    /// What the shaders are specialised to.
    pub constants: Constants,
    /// By mesh.
    pub clusters: Vec<Vec<Cluster>>,
    pub bounds: Bounds,
    pub has_lights: bool,
    pub has_unlit: bool,
    /// About how many lights other than the sun can reach one point.
    pub lamps_in_reach: usize,
    pub has_transparency: bool,
    /// The BVH of the static triangles. It is built when a renderer first traces the scene.
    pub still_tree: OnceLock<Tree>,
    tables: Mutex<Arc<MeshTables>>,
    lod: LodBuild,
    /// By instance, in the rest pose.
    objects: Vec<Object>,
    sun: Option<Sun>,
    resources: SceneResources,
    animation: Option<Arc<Animation>>,
    deformables: HashMap<usize, Deformable>,
    instances_of_deformed: HashMap<usize, Vec<usize>>,
    /// The earlier and the later pose that the buffers hold.
    uploaded_poses: Mutex<Option<[Playhead; 2]>>,
}

impl GpuScene {
    /// Uploads `scene`. It may be called on any thread while frames are being drawn.
    pub fn new(gpu: &Gpu, scene: &Scene) -> Result<Self, RenderError> {
        gpu.within_memory(|| Self::with_anisotropy(gpu, scene, !gpu.is_software()))
    }

    pub(crate) fn with_anisotropy(gpu: &Gpu, scene: &Scene, in_hardware: bool) -> Result<Self, RenderError> {
        use wgpu::BufferUsages as Usage;
        let deformed: HashSet<_> = scene.animation.iter().flat_map(|animation| animation.deformed_meshes()).collect();
        let mut geometry = Geometry::pack(&scene.meshes, &deformed);
        let objects = objects(scene, &geometry);
        let instances: Vec<_> = objects.iter().map(|object| object.record(&object.world_from_mesh)).collect();
        let lamps = Lamps::new(&scene.lights);
        let pools = Pools::plan(scene, &gpu.device.limits())?;

        let (vertices, indices) = tables::upload(gpu, &geometry)?;
        let (lamp_buffer, uniform_lamp_bytes) = lamps.upload(gpu)?;
        let resources = SceneResources {
            instances: checked_buffer(gpu, "bytes of instances", &instances, Usage::STORAGE | Usage::VERTEX)?,
            materials: materials::upload(gpu, scene, &pools)?,
            lamps: lamp_buffer,
            uniform_lamp_bytes,
            sampler: pools::sampler(gpu, in_hardware),
            textures: pools.upload(gpu, scene)?,
        };
        let bindings = SceneResources::layout(gpu);
        let lod = LodBuild::new(lod::candidates(scene, &mut geometry));
        let tables = MeshTables {
            group: resources.bind(gpu, &bindings, &vertices),
            vertices,
            indices,
            positions: geometry.positions(),
            corners: geometry.indices,
            hierarchies: Vec::new(),
        };

        let has_unlit = materials::has_unlit(scene);
        let mut constants = materials::constants(scene, &pools);
        constants.extend(lamps.constants());
        constants.push(("HARDWARE_ANISOTROPY", in_hardware.into()));
        constants.push(("HAS_UNLIT", has_unlit.into()));
        constants.push(("IS_ANIMATED", scene.animation.is_some().into()));
        constants
            .push(("HAS_THIN_MESHES", scene.meshes.iter().any(|mesh| mesh.topology != Topology::Triangles).into()));
        let mut instances_of_deformed: HashMap<_, Vec<_>> = HashMap::new();
        for (instance, object) in objects.iter().enumerate().filter(|(_, object)| deformed.contains(&object.mesh)) {
            instances_of_deformed.entry(object.mesh).or_default().push(instance);
        }
        Ok(Self(Arc::new(Resident {
            bindings,
            constants,
            still_tree: OnceLock::new(),
            tables: Mutex::new(Arc::new(tables)),
            lod,
            clusters: geometry.clusters,
            bounds: scene.bounds,
            has_unlit,
            has_lights: !scene.lights.is_empty(),
            lamps_in_reach: lamps.max_in_reach(),
            has_transparency: objects.iter().any(|object| object.style.opacity >= Opacity::Blended),
            objects,
            sun: lamps.sun,
            resources,
            animation: scene.animation.clone(),
            deformables: geometry.deformables,
            instances_of_deformed,
            uploaded_poses: Mutex::default(),
        })))
    }
}

impl Resident {
    pub fn instances(&self) -> &wgpu::Buffer {
        &self.resources.instances
    }

    pub fn tables(&self) -> Arc<MeshTables> {
        self.tables.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Starts building the levels of detail, or adds them to the tables if they are ready. It never waits for them.
    pub fn poll_lod(&self, gpu: &Gpu) {
        let Some(meshes) = self.lod.take().filter(|meshes| !meshes.is_empty()) else { return };
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let bind = |vertices: &_| self.resources.bind(gpu, &self.bindings, vertices);
        // A device with no room for them goes on drawing the full meshes.
        if let Ok(extended) = gpu.within_memory(|| tables.extended(gpu, meshes, bind)) {
            *tables = Arc::new(extended);
        }
    }

    pub fn wait_for_lod(&self) {
        self.lod.wait();
    }
}

fn objects(scene: &Scene, geometry: &Geometry) -> Vec<Object> {
    let mesh_bounds: Vec<_> = geometry.clusters.iter().map(|clusters| clusters::bounds(clusters)).collect();
    let object = |instance: &Instance| {
        let previous_vertices =
            geometry.deformables.get(&instance.mesh).map_or(0, |run| run.first_previous - run.first);
        Object::new(scene, instance, mesh_bounds[instance.mesh], previous_vertices)
    };
    let mut objects: Vec<_> = scene.instances.iter().map(object).collect();
    for instance in scene.animation.iter().flat_map(|animation| animation.moving_instances()) {
        objects[instance].is_moving = true;
    }
    objects
}

fn checked_buffer<T: bytemuck::Pod>(
    gpu: &Gpu,
    what: &'static str,
    items: &[T],
    usage: wgpu::BufferUsages,
) -> Result<wgpu::Buffer, RenderError> {
    check_buffer(gpu, what, size_of_val(items) as u64, usage)?;
    Ok(gpu.buffer(what.trim_start_matches("bytes of "), items, usage))
}

fn check_buffer(gpu: &Gpu, what: &'static str, needed: u64, usage: wgpu::BufferUsages) -> Result<(), RenderError> {
    let limits = gpu.device.limits();
    let binding_limit =
        if usage.contains(wgpu::BufferUsages::STORAGE) { limits.max_storage_buffer_binding_size } else { u64::MAX };
    let limit = limits.max_buffer_size.min(binding_limit);
    if needed > limit {
        return Err(RenderError::DeviceLimit { what, needed, limit });
    }
    Ok(())
}
