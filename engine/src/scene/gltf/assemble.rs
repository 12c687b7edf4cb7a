//! Builds the scene from a parsed file: first its structure, then its meshes and images in parallel.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::document::Document;
use super::error::{Fault, Within};
use super::geometry::Geometry;
use super::layout::Layout;
use super::nodes::Hierarchy;
use super::options::{self, LoadOptions};
use super::progress::LoadProgress;
use super::{cameras, clips, images, lights, motion, primitive, variants};
use crate::scene::Scene;

pub(super) fn scene(document: Document, options: &LoadOptions, progress: &LoadProgress) -> Result<Scene, Fault> {
    let scene_names = options::labels(document.root.scenes.iter().map(|scene| scene.name.as_deref()), "scene");
    let variants = variants::names(document.root);
    let scene = options::choose(options.scene.as_deref(), &scene_names, "scene")?;
    let variant = options::choose(options.variant.as_deref(), &variants, "variant")?;

    let mut hierarchy = Hierarchy::new(&document, scene)?;
    let timelines = clips::read(&document, &hierarchy)?;
    let mut layout = Layout::new(&document, &hierarchy, &timelines, variant)?;
    if layout.placements.is_empty() {
        document.warnings.add("the scene has no triangles, lines or points to draw");
    }

    let Layout { parts, materials, .. } = &layout;
    progress.plan(parts.len() + materials.textures.sources.len() + 1);
    let (meshes, decoded) = rayon::join(
        || in_parallel(parts, progress, |part| primitive::read(&document, part, materials).within(part.name)),
        || in_parallel(&materials.textures.sources, progress, |sources| images::read_any(&document, sources)),
    );
    let geometry = Geometry::new(&document, &mut hierarchy, &mut layout, meshes?)?;
    let images = images::attach(&mut layout.materials.list, decoded?);
    let cameras = cameras::read(&document, &hierarchy)?;
    let lights = lights::read(&document, &hierarchy)?;
    let animation = motion::animation(&document, &hierarchy, timelines, &layout, &geometry, &lights, &cameras)?;
    progress.step();
    Ok(Scene {
        meshes: geometry.meshes,
        instances: geometry.instances,
        materials: layout.materials.list,
        images,
        lights: lights.into_iter().map(|(_, light)| light).collect(),
        cameras: cameras.into_iter().map(|(_, camera)| camera).collect(),
        animation: animation.map(Arc::new),
        bounds: geometry.bounds,
        origin: hierarchy.origin,
        scene_names,
        variants,
        files: document.files.into_paths(),
        warnings: document.warnings.into_vec(),
    })
}

/// Reports the first fault in the file's order, whichever thread meets one first.
fn in_parallel<T: Sync, R: Send>(
    jobs: &[T],
    progress: &LoadProgress,
    work: impl Fn(&T) -> Result<R, Fault> + Sync,
) -> Result<Vec<R>, Fault> {
    let first_failed = AtomicUsize::new(usize::MAX);
    let run = |(index, job)| {
        (index < first_failed.load(Relaxed)).then(|| {
            let result = work(job);
            if result.is_err() {
                first_failed.fetch_min(index, Relaxed);
            }
            progress.step();
            result
        })
    };
    // Jobs differ greatly in size, so none are batched.
    let results: Vec<_> = jobs.par_iter().enumerate().with_max_len(1).filter_map(run).collect();
    results.into_iter().collect()
}
