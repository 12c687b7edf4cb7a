//! The `cells` method: Siekawa 2014, "Gaze-dependent Ray Tracing".
//!
//! The screen is divided into cells as wide as the angle within which the eye resolves no detail, and every cell gets
//! the same number of rays. This file uploads the radius at which each cell size ends, and runs the two passes of
//! `sparse/cells.wesl`.

use foveal_shaders::SPARSE_CELLS;
use glam::IVec2;

use super::list::{Listing, SampleList, SparsePass, Step};
use crate::foveation::{MAX_CELL_SIDE, cell_ring_ends};
use crate::gpu::{Binding, BindingLayout, Count, Gpu, Uniform, shader_struct};
use crate::source::PerViewState;

shader_struct! {
    #[mirrors("Cells", cells_match_the_shader)]
    struct CellsUniform {
        ring_ends: [u32; MAX_CELL_SIDE],
        gaze: IVec2,
        _end: IVec2,
    }
}

pub(super) struct Cells {
    bindings: BindingLayout,
}

struct CellsView {
    list: SampleList,
    uniform: Uniform<CellsUniform>,
    group: wgpu::BindGroup,
}

impl Cells {
    pub fn new(gpu: &Gpu) -> Self {
        Self { bindings: BindingLayout::new(gpu, "cells", &[Binding::Uniform]) }
    }

    pub fn draw(&self, pass: &mut SparsePass, view_state: &mut PerViewState) -> Count {
        let (gpu, settings, layout) = (pass.frame.gpu, pass.job.settings, &pass.job.samples.layout);
        let view = view_state.get_or(|| {
            let uniform = Uniform::new(gpu, "cells");
            CellsView { list: SampleList::new(gpu), group: self.bindings.bind(gpu, &[&uniform]), uniform }
        });
        let viewing_distance = settings.output.display.distance_in_pixels(layout.screen);
        let ring_ends = cell_ring_ends(viewing_distance, settings.strength(pass.job.cameras.eye));
        view.uniform.write(gpu, &CellsUniform { ring_ends, gaze: layout.gaze.0.floor().as_ivec2(), _end: IVec2::ZERO });

        let step = |entry| Step { shader: SPARSE_CELLS, entry, bindings: &self.bindings, group: &view.group };
        view.list.aim.point(gpu, pass.job);
        let traced = pass.trace(&mut view.list, Listing::of_pixels(step("list_cells"), layout.screen));
        pass.finish(traced, step("fill_cells"))
    }
}
