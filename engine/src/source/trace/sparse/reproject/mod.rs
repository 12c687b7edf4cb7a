//! The `reproject` method: Weier et al. 2016, "Foveated Real-Time Ray Tracing for Head-Mounted Displays".
//!
//! Few peripheral pixels are traced in each frame, and the rest are reprojected from a cache of the last frame. A
//! coarse grid of pixels, the support image, is always traced, and its depths form the mesh that does the reprojection.
//! A frame draws that mesh, selects and traces pixels, merges them into the cache, and stores the new support image.
//! `sparse/reproject/parameters.wesl` lists the shaders.

mod images;
mod mesh;

use foveal_shaders::{
    SPARSE_REPROJECT_LIGHT_FILTER, SPARSE_REPROJECT_MERGE, SPARSE_REPROJECT_SELECT, SPARSE_REPROJECT_SUPPORT,
};
use glam::{IVec2, Vec2, Vec3};

use super::list::{Listing, SampleList, SparsePass, Step};
use crate::gpu::{Cached, Count, Gpu, Uniform, shader_struct};
use crate::settings::{Background, Lighting, Show, Tracing};
use crate::source::PerViewState;
use crate::source::trace::caster::Job;
use crate::source::view_cameras::channel;
use crate::units::Size;
use images::{Bindings, Images};
use mesh::Mesh;

shader_struct! {
    #[mirrors("Reprojection", reprojection_matches_the_shader)]
    struct ReprojectionUniform {
        last_position: Vec3,
        age: u32,
        gaze: Vec2,
        support_size: IVec2,
        support_spacing: IVec2,
        viewing_distance: f32,
        inner: f32,
        outer: f32,
        least_share: f32,
        depth_edge: f32,
        luminance_edge: f32,
        grazing_edge: f32,
        scene_moved: f32,
        _end: Vec2,
    }
}

pub(super) struct Reproject {
    bindings: Bindings,
    mesh: Mesh,
}

struct ReprojectView {
    list: SampleList,
    uniform: Uniform<ReprojectionUniform>,
    images: Cached<[Size; 2], Images>,
    /// The settings that the cache was made with, and its age in frames.
    cache: Option<(CacheKey, u32)>,
}

/// The settings that affect the cached colours. The cache is dropped when they change, or the old look would linger.
#[derive(PartialEq)]
struct CacheKey {
    sizes: [Size; 2],
    lighting: Lighting,
    tracing: Tracing,
    background: Background,
    transparent_layers: u32,
    channel: Option<Show>,
}

impl Reproject {
    pub fn new(gpu: &Gpu) -> Self {
        Self { bindings: Bindings::new(gpu), mesh: Mesh::default() }
    }

    pub fn draw(&mut self, pass: &mut SparsePass, view_state: &mut PerViewState) -> Count {
        let (gpu, job, bindings) = (pass.frame.gpu, pass.job, &self.bindings);
        let view = view_state.get_or(|| ReprojectView {
            list: SampleList::new(gpu),
            uniform: Uniform::new(gpu, "reprojection"),
            images: Cached::default(),
            cache: None,
        });
        let look = CacheKey::of(job);
        let sizes @ [screen, support] = look.sizes;
        let age = view.cache.take().filter(|(held, _)| *held == look && job.cameras.age > 0).map_or(0, |(_, age)| age);
        view.cache = Some((look, age.checked_add(1).unwrap_or(2)));
        view.uniform.write(gpu, &uniform(job, support, age));
        let images = view.images.get(sizes, || Images::new(gpu, bindings, &view.uniform, screen, support));
        let now = &images.caches[age as usize % 2];

        view.list.aim.point(gpu, job);
        self.mesh.draw(pass, &mut view.list, &bindings.integers, images, age > 0);
        let step = |shader, entry, bindings, group| Step { shader, entry, bindings, group };
        let select = step(SPARSE_REPROJECT_SELECT, "list_pixels", &bindings.integers, &images.select_group);
        let traced = pass.trace(&mut view.list, Listing::of_pixels(select, screen));
        let merge = step(SPARSE_REPROJECT_MERGE, "merge", &bindings.cache, &now.merge_group);
        pass.draw(&traced, merge, [&now.colours, &now.states, &job.samples.colours, &job.samples.motions]);
        let merged = |shader, entry| step(shader, entry, &bindings.cache, &now.group);
        pass.draw(&traced, merged(SPARSE_REPROJECT_SUPPORT, "keep_support"), [&images.support]);
        if job.settings.reproject.light_filter {
            pass.draw(&traced, merged(SPARSE_REPROJECT_LIGHT_FILTER, "filter_light"), [&job.samples.colours]);
        }
        traced.count
    }
}

impl CacheKey {
    fn of(Job { settings, samples, .. }: &Job) -> Self {
        let screen = samples.layout.screen;
        let support = (screen.as_vec2() / settings.reproject.support_step).round().max(Vec2::splat(2.0));
        Self {
            sizes: [screen, Size::enclosing(support)],
            lighting: settings.lighting,
            tracing: settings.tracing,
            background: settings.output.background,
            transparent_layers: settings.output.transparent_layers,
            channel: channel(settings.output.show).map(|_| settings.output.show),
        }
    }
}

fn uniform(job: &Job, support: Size, age: u32) -> ReprojectionUniform {
    let (settings, layout, scale) =
        (&job.settings.reproject, &job.samples.layout, job.settings.strength(job.cameras.eye));
    let support_size = support.as_vec2().as_ivec2();
    ReprojectionUniform {
        last_position: job.cameras.previous.position - job.cameras.camera.position,
        age,
        gaze: layout.gaze.0,
        support_size,
        support_spacing: ((layout.screen.as_vec2().as_ivec2() - 1) << 16) / (support_size - 1),
        viewing_distance: job.settings.output.display.distance_in_pixels(layout.screen),
        inner: settings.inner.0.to_radians() / scale,
        outer: settings.outer.0.to_radians() / scale,
        least_share: settings.least_share,
        depth_edge: settings.depth_edge,
        luminance_edge: settings.luminance_edge,
        grazing_edge: settings.grazing_edge,
        scene_moved: job.scene_has_moved.into(),
        _end: Vec2::ZERO,
    }
}
