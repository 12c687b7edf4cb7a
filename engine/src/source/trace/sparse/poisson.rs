//! The `poisson` method: Molenaar 2018, "Towards real-time ray tracing through foveated rendering".
//!
//! Rays are traced at a precomputed Poisson-disc point set, whose dense centre is moved to the gaze in whole pixels. A
//! gaze outside the image is clamped to its edge. Pixels are then interpolated from their nearest points. This file
//! runs the passes of `sparse/poisson.wesl`, and `point_sets` supplies the points.

use foveal_shaders::SPARSE_POISSON;
use glam::Vec2;

use super::list::{Listing, SampleList, SparsePass, Step};
use super::point_sets::GpuPointSet;
use crate::gpu::{Binding, BindingLayout, Cached, Count, Gpu, Table, Uniform, shader_struct};
use crate::settings::Reconstruction;
use crate::source::PerViewState;
use crate::units::Size;

const POINTS_A_GROUP: u32 = 64 * 32;

shader_struct! {
    #[mirrors("PointSet", point_set_matches_the_shader)]
    struct PointSetUniform {
        corner: Vec2,
        count: u32,
        candidates: u32,
        margin: f32,
        _end: f32,
    }
}

pub(super) struct Poisson {
    bindings: BindingLayout,
}

struct PoissonView {
    list: SampleList,
    uniform: Uniform<PointSetUniform>,
    group: Cached<wgpu::TextureView, wgpu::BindGroup>,
}

impl Poisson {
    pub fn new(gpu: &Gpu) -> Self {
        use Binding::Integers;
        Self { bindings: BindingLayout::new(gpu, "point set", &[Binding::Uniform, Integers, Integers, Integers]) }
    }

    pub fn draw(&self, pass: &mut SparsePass, view_state: &mut PerViewState, set: &GpuPointSet) -> Count {
        let (gpu, layout) = (pass.frame.gpu, &pass.job.samples.layout);
        let view = view_state.get_or(|| PoissonView {
            list: SampleList::new(gpu),
            uniform: Uniform::new(gpu, "point set"),
            group: Cached::default(),
        });
        let screen = layout.screen.as_vec2();
        let uniform = PointSetUniform {
            corner: screen - layout.gaze.0.round().clamp(Vec2::ZERO, screen),
            count: set.count,
            candidates: set.candidates_each,
            // In local spacings. The paper's margin of ten pixels would miss an edge pixel's neighbours in a coarse
            // set.
            margin: 0.5 + (set.request.neighbours as f32).sqrt(),
            _end: 0.0,
        };
        view.uniform.write(gpu, &uniform);
        let bind = || self.bindings.bind(gpu, &[&view.uniform, &set.points.0, &set.pixels, &set.candidates.0]);
        let group = view.group.get(set.pixels.clone(), bind);

        let step = |entry| Step { shader: SPARSE_POISSON, entry, bindings: &self.bindings, group };
        let listing = Listing {
            step: step("list_points"),
            groups: Size::new(set.count.div_ceil(POINTS_A_GROUP), 1),
            max_samples: set.count.into(),
            results: Table::size_for(set.count as usize),
        };
        view.list.aim.point(gpu, pass.job);
        let traced = pass.trace(&mut view.list, listing);
        let entry = match pass.job.settings.poisson.reconstruction {
            Reconstruction::Nearest => "take_nearest",
            Reconstruction::Shepard => "blend_shepard",
            Reconstruction::RadialBasis => "fit_radial_basis",
        };
        pass.finish(traced, step(entry))
    }
}
