//! The ray tracer: the rasteriser's scenes, materials and lights, with visibility found by rays in a compute shader.

mod caster;
mod forest;
mod sparse;
#[cfg(test)]
mod tests;
mod tiles;

use super::lighting::{self, Lights};
use super::scene::PosedScene;
use super::{GpuScene, Kept, Moment, Readiness, Sight, Source};
use crate::error::RenderError;
use crate::gpu::{Count, Gpu, Recorder, SampleBuffer};
use crate::resolve::Advice;
use crate::settings::{Eye, Settings};
use crate::units::Size;
use caster::{Caster, Job};
use forest::Forest;
use sparse::SparseMethods;
use tiles::Tiles;

/// Mesa's software driver ends a shader's loops after 65535 turns in all, which so many rays come close to.
const MOST_SOFTWARE_RAYS: u64 = 600;

pub(super) struct Tracer {
    posed: PosedScene,
    lights: Lights,
    forest: Forest,
    caster: Caster,
    sparse: SparseMethods,
    has_moved: bool,
}

impl Tracer {
    pub fn new(gpu: &Gpu, scene: GpuScene) -> Result<Self, RenderError> {
        let posed = PosedScene::new(scene);
        let forest = gpu.within_memory(|| Forest::new(gpu, &posed))?;
        let caster = Caster::new(gpu, [posed.scene.0.constants.clone(), forest.constants(&posed)].concat());
        Ok(Self { posed, lights: Lights::new(gpu), forest, caster, sparse: SparseMethods::new(gpu), has_moved: false })
    }
}

impl Source for Tracer {
    fn get_ready(&mut self, gpu: &Gpu, settings: &Settings, views: &[(Size, Option<Eye>)], waits: bool) -> Readiness {
        let needed = caster::rays_a_sample(&settings.tracing);
        if needed > MOST_SOFTWARE_RAYS && gpu.is_software() {
            return Err(RenderError::DeviceLimit { what: "rays for each sample", needed, limit: MOST_SOFTWARE_RAYS });
        }
        self.sparse.get_ready(gpu, settings, views, waits)
    }

    fn prepare(&mut self, frame: &mut Recorder, moment: &Moment) {
        self.has_moved = self.posed.playhead.is_some_and(|last| last != moment.playhead);
        self.posed.advance(frame.gpu, moment.playhead);
        self.forest.follow(frame.gpu, &self.posed);
        self.lights.set(frame.gpu, moment, lighting::sun(&self.posed, moment), None);
    }

    fn shade(
        &mut self,
        frame: &mut Recorder,
        moment: &Moment,
        sight: &Sight,
        kept: &mut Kept,
        samples: &SampleBuffer,
    ) -> Count {
        let job = Job {
            settings: moment.settings,
            sight,
            samples,
            scene: &self.posed.scene.0,
            lights: &self.lights,
            forest: &self.forest,
            scene_has_moved: self.has_moved,
        };
        if moment.settings.foveation.method.is_sparse() {
            return self.sparse.shade(frame, &job, &mut self.caster, kept);
        }
        kept.get_or(|| Tiles::new(frame.gpu)).trace(frame, &job, &mut self.caster);
        Count::known(samples.shaded_samples())
    }

    fn advice(&self, _kept: &Kept) -> Advice {
        lighting::advice(&self.posed)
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
