//! Fills in the uniform that the resolve stage's shaders read. `resolve/parameters.wesl` documents its fields.

use glam::{Vec2, Vec3};

use super::Job;
use super::history::{History, Weights};
use crate::foveation::Feature;
use crate::gpu::shader_struct;

shader_struct! {
    #[mirrors("Resolve", resolve_matches_the_shader)]
    pub(super) struct ResolveUniform {
        pre_saccade_gaze: Vec2,
        saccade_weight: f32,
        min_weight: f32,
        inner_gaussian: f32,
        post_gaussian: f32,
        contrast: f32,
        is_static: f32,
        widest_gaussian: f32,
        earlier_frames: f32,
        shading_stability: f32,
        was_at_rest: f32,
        ray_at_origin: Vec2,
        ray_step: Vec2,
        camera_step: Vec3,
        near: f32,
        depths_origin: Vec2,
        depths_texel: Vec2,
        depths_size: Vec2,
        inset_start: Vec2,
        inset_end: Vec2,
        image_jitter: Vec2,
        magnification: f32,
        is_perspective: f32,
        _end: Vec2,
    }
}

impl ResolveUniform {
    pub fn new(job: &Job, history: &History, weights: &Weights) -> Self {
        let Job { filters, hints, cameras: [camera, previous], .. } = job;
        let layout = &job.samples.layout;
        let plane = camera.lens.image_plane(layout.screen);
        let in_diagonals = hints.scene_diagonal.map_or(0.0, |diagonal| diagonal.max(f32::MIN_POSITIVE).recip());
        let spreads = f32::from(plane.near.is_some());
        let layers = layout.geometry_layers();
        let (inset_start, inset_size) =
            layers.inset.map_or((Vec2::ZERO, Vec2::ZERO), |inset| (inset.origin.0, inset.size.as_vec2()));
        Self {
            pre_saccade_gaze: weights.pre_saccade_gaze.0,
            saccade_weight: weights.landing,
            min_weight: weights.least,
            inner_gaussian: filters.inner_gaussian.into(),
            post_gaussian: if filters.post_gaussian { filters.gaussian_scale } else { 0.0 },
            contrast: filters.contrast,
            is_static: history.is_static().into(),
            widest_gaussian: hints.widest_gaussian,
            earlier_frames: weights.earlier_frames as f32,
            shading_stability: if hints.scene_diagonal.is_some() { history.shading_stability() } else { 0.0 },
            ray_at_origin: plane.top_left * spreads,
            ray_step: plane.step * spreads,
            camera_step: camera.orientation.normalize().inverse()
                * (camera.position - previous.position)
                * in_diagonals,
            near: plane.near.filter(|_| job.visibility().is_some()).unwrap_or(0.0) * in_diagonals,
            depths_origin: layers.base.origin.0,
            depths_texel: layers.base.texel,
            depths_size: layers.base.size.as_vec2(),
            inset_start,
            inset_end: inset_start + inset_size,
            was_at_rest: history.was_at_rest().into(),
            image_jitter: if hints.is_jittered { layout.jitter.pixel } else { Vec2::ZERO },
            magnification: weights.refinement * (previous.lens.image_plane(layout.screen).step.x / plane.step.x),
            is_perspective: spreads,
            ..Default::default()
        }
    }
}

impl Job<'_> {
    /// The source's depths, if they are finer than its samples.
    pub(super) fn visibility(&self) -> Option<&wgpu::TextureView> {
        self.hints.depths.as_ref().filter(|_| self.samples.layout.has(Feature::FinerDepths))
    }
}
