//! The sparse methods: `reproject`, `poisson` and `cells`, which only the ray tracer can serve.
//!
//! Their samples do not form a regular buffer. Each method lists its samples on the GPU, has the list traced, and
//! reconstructs a full-resolution image from the results. `list` holds the steps that they share.

mod cells;
mod list;
mod point_sets;
mod poisson;
mod reproject;

use super::caster::{Caster, Job};
use crate::gpu::{Count, Gpu, Recorder};
use crate::settings::{Eye, Method, Settings};
use crate::source::{PerViewState, Readiness};
use crate::units::Size;
use cells::Cells;
use list::{SampleList, Stages};
use point_sets::PointSets;
use poisson::Poisson;
use reproject::Reproject;

pub(super) struct SparseMethods {
    stages: Stages,
    point_sets: PointSets,
    cells: Cells,
    poisson: Poisson,
    reproject: Reproject,
}

impl SparseMethods {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            stages: Stages::new(gpu),
            point_sets: PointSets::default(),
            cells: Cells::new(gpu),
            poisson: Poisson::new(gpu),
            reproject: Reproject::new(gpu),
        }
    }

    pub fn get_ready(
        &mut self,
        gpu: &Gpu,
        settings: &Settings,
        views: &[(Size, Option<Eye>)],
        waits: bool,
    ) -> Readiness {
        let method = settings.foveation.method;
        if matches!(method, Method::Cells | Method::Reproject) {
            views.iter().try_for_each(|(size, _)| SampleList::check(gpu, size.area()))?;
        }
        let wanted = views.iter().filter(|_| method == Method::Poisson);
        self.point_sets.get_ready(gpu, wanted.map(|&(size, eye)| point_sets::request(settings, size, eye)), waits)
    }

    pub fn shade(
        &mut self,
        frame: &mut Recorder,
        job: &Job,
        caster: &mut Caster,
        view_state: &mut PerViewState,
    ) -> Count {
        let mut pass = self.stages.begin(frame, job, caster);
        match job.settings.foveation.method {
            Method::Cells => self.cells.draw(&mut pass, view_state),
            Method::Reproject => self.reproject.draw(&mut pass, view_state),
            _ => {
                let request = point_sets::request(job.settings, job.samples.layout.screen, job.cameras.eye);
                self.point_sets
                    .built(&request)
                    .map_or(Count::known(0), |set| self.poisson.draw(&mut pass, view_state, set))
            }
        }
    }
}
