//! Builds Poisson-disc point sets on a background thread, and caches the last few on the device.
//!
//! A set depends on the image's size, the viewing distance, the scale and the number of neighbours, and takes seconds
//! to build. A caller either waits or polls for progress. A build that is no longer wanted is cancelled.

use std::sync::Arc;
use std::thread::{self, JoinHandle};

use super::list::SampleList;
use crate::error::RenderError;
use crate::foveation::poisson::{PointRequest, PointSet, Progress};
use crate::gpu::{Gpu, Table, sampled_texture};
use crate::settings::{Eye, Reconstruction, Settings};
use crate::source::Readiness;
use crate::units::Size;

/// Enough for both eyes, at the current settings and the previous ones.
const MAX_KEPT: usize = 4;

pub(super) fn request(settings: &Settings, screen: Size, eye: Option<Eye>) -> PointRequest {
    let is_nearest = settings.poisson.reconstruction == Reconstruction::Nearest;
    PointRequest {
        screen,
        viewing_distance: settings.output.display.distance_in_pixels(screen),
        scale: settings.strength(eye),
        neighbours: if is_nearest { 1 } else { settings.poisson.neighbours },
    }
}

pub(super) struct GpuPointSet {
    pub request: PointRequest,
    pub count: u32,
    pub candidates_each: u32,
    pub points: Table,
    pub candidates: Table,
    pub pixels: wgpu::TextureView,
}

impl GpuPointSet {
    fn upload(gpu: &Gpu, request: PointRequest, mut set: PointSet) -> Result<Self, RenderError> {
        SampleList::check(gpu, set.points.len() as u64)?;
        set.candidates.resize(set.candidates.len().next_multiple_of(4), 0);
        let pixels = sampled_texture("nearest points", request.canvas(), wgpu::TextureFormat::Rg32Uint);
        let pixels = gpu.device.create_texture(&pixels);
        gpu.write_level(&pixels, 0, 0, bytemuck::cast_slice(&set.pixels));
        Ok(Self {
            request,
            count: set.points.len() as u32,
            candidates_each: set.candidates_each as u32,
            points: Table::of(gpu, "bytes of points", &set.points)?,
            candidates: Table::of(gpu, "bytes of neighbours", &set.candidates)?,
            pixels: pixels.create_view(&Default::default()),
        })
    }
}

struct Build {
    request: PointRequest,
    progress: CancelOnDrop,
    thread: JoinHandle<Option<PointSet>>,
}

struct CancelOnDrop(Arc<Progress>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[derive(Default)]
pub(super) struct PointSets {
    /// From least to most recently used.
    built: Vec<GpuPointSet>,
    building: Option<Build>,
}

impl PointSets {
    pub fn built(&self, request: &PointRequest) -> Option<&GpuPointSet> {
        self.built.iter().find(|set| set.request == *request)
    }

    pub fn get_ready(&mut self, gpu: &Gpu, wanted: impl Iterator<Item = PointRequest>, waits: bool) -> Readiness {
        let mut in_use = 0;
        for request in wanted {
            let set = match self.built.iter().position(|set| set.request == request) {
                Some(place) => self.built.remove(place),
                None => {
                    let build = self.building.take().filter(|build| build.request == request);
                    let build = build.map_or_else(|| Build::start(gpu, request), Ok)?;
                    if !waits && !build.thread.is_finished() {
                        return Ok(Some(self.building.insert(build).progress.0.fraction()));
                    }
                    let Build { thread, progress: _until_done, .. } = build;
                    let set = thread.join().ok().flatten().ok_or(RenderError::OutOfMemory)?;
                    gpu.within_memory(|| GpuPointSet::upload(gpu, request, set))?
                }
            };
            self.built.push(set);
            in_use += 1;
        }
        self.building = None;
        self.built.drain(..self.built.len().saturating_sub(MAX_KEPT.max(in_use)));
        Ok(None)
    }
}

impl Build {
    fn start(gpu: &Gpu, request: PointRequest) -> Result<Self, RenderError> {
        let (canvas, limit) = (request.canvas(), gpu.device.limits().max_texture_dimension_2d);
        if canvas.width.max(canvas.height) > limit {
            return Err(RenderError::Size { size: request.screen, limit: limit / 2 });
        }
        let progress = Arc::<Progress>::default();
        let watched = Arc::clone(&progress);
        let thread = thread::Builder::new().name("point set".into()).spawn(move || PointSet::build(&request, &watched));
        Ok(Self { request, progress: CancelOnDrop(progress), thread: thread.map_err(|_| RenderError::OutOfMemory)? })
    }
}
