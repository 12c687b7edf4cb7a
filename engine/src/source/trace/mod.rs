//! The ray tracer: the rasteriser's scenes, materials and lights, with visibility found by rays in a compute shader.
//!
//! It is a Whitted-style tracer with soft shadows and ambient occlusion, and needs no ray-tracing hardware. `bvh` keeps
//! the acceleration structure, and `caster` dispatches the kernel in `shaders/wgsl/trace`. The samples to trace come
//! either from a layout's buffer (`tiles`) or from a list that a sparse method builds on the GPU (`sparse`).

mod bvh;
mod caster;
mod sparse;
#[cfg(test)]
mod tests;
mod tiles;

use super::lighting::{self, Lights};
use super::scene::PosedScene;
use super::{FrameInputs, GpuScene, PerViewState, Readiness, Source, ViewCameras};
use crate::error::RenderError;
use crate::gpu::{Count, Gpu, Recorder};
use crate::samples::{ResolveHints, SampleBuffer};
use crate::settings::{Eye, Settings};
use crate::units::Size;
use bvh::GpuBvh;
use caster::{Caster, Job};
use sparse::SparseMethods;
use tiles::Tiles;

/// Mesa's software driver stops a shader's loops after 65535 iterations in all. This many rays a sample come close.
const MAX_SOFTWARE_RAYS: u64 = 600;

pub(super) struct Tracer {
    posed: PosedScene,
    lights: Lights,
    bvh: GpuBvh,
    caster: Caster,
    sparse: SparseMethods,
    has_moved: bool,
}

impl Tracer {
    pub fn new(gpu: &Gpu, scene: GpuScene) -> Result<Self, RenderError> {
        let posed = PosedScene::new(scene);
        let bvh = gpu.within_memory(|| GpuBvh::new(gpu, &posed))?;
        let caster = Caster::new(gpu, [posed.scene.0.constants.clone(), bvh.constants(&posed)].concat());
        Ok(Self { posed, lights: Lights::new(gpu), bvh, caster, sparse: SparseMethods::new(gpu), has_moved: false })
    }
}

impl Source for Tracer {
    fn get_ready(&mut self, gpu: &Gpu, settings: &Settings, views: &[(Size, Option<Eye>)], waits: bool) -> Readiness {
        let needed = caster::rays_a_sample(&settings.tracing);
        if needed > MAX_SOFTWARE_RAYS && gpu.is_software() {
            return Err(RenderError::DeviceLimit { what: "rays for each sample", needed, limit: MAX_SOFTWARE_RAYS });
        }
        self.sparse.get_ready(gpu, settings, views, waits)
    }

    fn prepare(&mut self, frame: &mut Recorder, inputs: &FrameInputs) {
        self.has_moved = self.posed.playhead.is_some_and(|last| last != inputs.playhead);
        self.posed.advance(frame.gpu, inputs.playhead);
        self.bvh.follow(frame.gpu, &self.posed);
        self.lights.set(frame.gpu, inputs, lighting::sun(&self.posed, inputs), None);
    }

    fn shade(
        &mut self,
        frame: &mut Recorder,
        inputs: &FrameInputs,
        cameras: &ViewCameras,
        view_state: &mut PerViewState,
        samples: &SampleBuffer,
    ) -> Count {
        let job = Job {
            settings: inputs.settings,
            cameras,
            samples,
            scene: &self.posed.scene.0,
            lights: &self.lights,
            bvh: &self.bvh,
            scene_has_moved: self.has_moved,
        };
        if inputs.settings.foveation.method.is_sparse() {
            return self.sparse.shade(frame, &job, &mut self.caster, view_state);
        }
        view_state.get_or(|| Tiles::new(frame.gpu)).trace(frame, &job, &mut self.caster);
        Count::known(samples.shaded_samples())
    }

    fn hints(&self, _view_state: &PerViewState) -> ResolveHints {
        lighting::hints(&self.posed)
    }

    fn is_animated(&self) -> bool {
        self.posed.playhead.is_some()
    }

    fn forget_motion(&mut self) {
        self.posed.playhead = None;
    }

    fn writes_from_compute(&self) -> bool {
        true
    }
}
