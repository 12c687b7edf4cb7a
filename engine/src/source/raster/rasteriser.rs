//! Draws the scene's triangles into the visibility buffer, a shadow map or a depth-peeled layer.
//!
//! All three use `raster/gbuffer.wesl`. A pipeline is compiled on first use for each purpose and draw style.

use std::collections::HashMap;

use glam::{Mat4, Vec3};

use super::culling::{self, CullingView, Draw, Selection};
use crate::gpu::{Binding, BindingLayout, Gpu, Pipelines, Uniform, nearest_wins, shader_struct};
use crate::scene::Topology;
use crate::source::GpuScene;
use crate::source::scene::{Opacity, PosedScene, Sides, Style, VERTEX_LAYOUTS};

pub(super) const VISIBILITY_ID_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rg32Uint;
pub(super) const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

shader_struct! {
    #[mirrors("Projection", projection_matches_the_shader)]
    struct ProjectionUniform {
        clip_from_relative: Mat4,
        origin: Vec3,
        _end: f32,
    }
}

/// A view-projection to draw the scene with, and its culled draw list.
pub(super) struct Projection {
    culling_view: CullingView,
    uniform: Uniform<ProjectionUniform>,
    group: wgpu::BindGroup,
    draws: Vec<Draw>,
}

impl Projection {
    /// What lies wholly within the view of `hidden` is left out.
    pub fn set(&mut self, gpu: &Gpu, clip_from_relative: Mat4, origin: Vec3, hidden: Option<Mat4>) {
        self.culling_view = CullingView { clip_from_relative, origin, hidden };
        self.uniform.write(gpu, &ProjectionUniform { clip_from_relative, origin, ..Default::default() });
    }

    /// Chooses the clusters that later passes draw from this place.
    pub fn cull(&mut self, posed: &PosedScene, selection: Selection) {
        culling::cull(posed, &self.culling_view, selection, &mut self.draws);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    Gbuffer,
    Shadow,
    FirstLayer,
    NextLayer,
}

impl Purpose {
    fn draws(self, style: Style) -> bool {
        match self {
            Self::Gbuffer => style.opacity != Opacity::Glass,
            Self::Shadow => style.opacity != Opacity::Glass && style.topology == Topology::Triangles,
            Self::FirstLayer | Self::NextLayer => style.opacity >= Opacity::Blended,
        }
    }
}

pub(super) struct Rasteriser {
    gpu: Gpu,
    scene: GpuScene,
    bindings: BindingLayout,
    /// Group 2 when layers of transparency are drawn: the opaque depths and the last layer's.
    pub peel_bindings: BindingLayout,
    shaders: Pipelines,
    pipelines: HashMap<(Purpose, Style), wgpu::RenderPipeline>,
}

impl Rasteriser {
    pub fn new(gpu: &Gpu, scene: GpuScene) -> Self {
        Self {
            gpu: gpu.clone(),
            bindings: BindingLayout::new(gpu, "projection", &[Binding::Uniform]),
            peel_bindings: BindingLayout::new(gpu, "peeling", &[Binding::Depth; 2]),
            shaders: Pipelines::new(gpu, scene.0.constants.clone()),
            pipelines: HashMap::new(),
            scene,
        }
    }

    pub fn new_projection(&self) -> Projection {
        let uniform = Uniform::new(&self.gpu, "projection");
        Projection {
            culling_view: CullingView::default(),
            group: self.bindings.bind(&self.gpu, &[&uniform]),
            uniform,
            draws: Vec::new(),
        }
    }

    pub fn draw(&mut self, pass: &mut wgpu::RenderPass, purpose: Purpose, posed: &PosedScene, projection: &Projection) {
        let tables = posed.scene.0.tables();
        pass.set_bind_group(0, &projection.group, &[]);
        pass.set_bind_group(1, &tables.group, &[]);
        pass.set_index_buffer(tables.indices.slice(..), wgpu::IndexFormat::Uint32);
        for (slot, buffer) in (0..).zip([posed.scene.0.instances()].into_iter().chain(&tables.vertices)) {
            pass.set_vertex_buffer(slot, buffer.slice(..));
        }

        let batches = projection.draws.chunk_by(|a, b| a.style == b.style);
        for batch in batches.filter(|batch| purpose.draws(batch[0].style)) {
            pass.set_pipeline(self.pipeline(purpose, batch[0].style));
            for draw in batch {
                pass.draw_indexed(draw.indices.clone(), 0, draw.instance..draw.instance + 1);
            }
        }
    }

    fn pipeline(&mut self, purpose: Purpose, mut style: Style) -> &wgpu::RenderPipeline {
        if purpose == Purpose::Shadow {
            // A wall blocks the sun from behind as well.
            style.visible = Sides::Both;
        }
        if !self.pipelines.contains_key(&(purpose, style)) {
            let pipeline = self.compile(purpose, style);
            self.pipelines.insert((purpose, style), pipeline);
        }
        &self.pipelines[&(purpose, style)]
    }

    fn compile(&mut self, purpose: Purpose, style: Style) -> wgpu::RenderPipeline {
        let module = self.shaders.module(foveal_shaders::RASTER_GBUFFER);
        let constants = self.shaders.constants(foveal_shaders::RASTER_GBUFFER, []);
        let compilation_options = wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
        let is_cutout = style.opacity != Opacity::Solid;
        let (vertex_entry, buffers) = if is_cutout {
            ("vertex_alpha_tested", &VERTEX_LAYOUTS[..])
        } else {
            ("vertex_opaque", &VERTEX_LAYOUTS[..2])
        };
        let visibility_ids = [Some(VISIBILITY_ID_FORMAT.into())];
        let (fragment_entry, targets) = match purpose {
            Purpose::Gbuffer => {
                (Some(if is_cutout { "write_id_cutout" } else { "write_id_solid" }), &visibility_ids[..])
            }
            Purpose::FirstLayer => (Some("peel_first"), &visibility_ids[..]),
            Purpose::NextLayer => (Some("peel_next"), &visibility_ids[..]),
            Purpose::Shadow => (is_cutout.then_some("cast_cutout"), &[][..]),
        };
        let cull_mode = match style.visible {
            Sides::CounterClockwise => Some(wgpu::Face::Back),
            Sides::Clockwise => Some(wgpu::Face::Front),
            Sides::Both => None,
        };
        let topology = match style.topology {
            Topology::Triangles => wgpu::PrimitiveTopology::TriangleList,
            Topology::Lines => wgpu::PrimitiveTopology::LineList,
            Topology::Points => wgpu::PrimitiveTopology::PointList,
        };
        let groups = [&self.bindings, &self.scene.0.bindings, &self.peel_bindings];
        let groups =
            if matches!(purpose, Purpose::FirstLayer | Purpose::NextLayer) { &groups[..] } else { &groups[..2] };
        self.gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: fragment_entry.or(Some(vertex_entry)),
            layout: Some(&self.shaders.layout("triangles", groups)),
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: Some(vertex_entry),
                compilation_options: compilation_options.clone(),
                buffers,
            },
            fragment: fragment_entry.map(|entry| wgpu::FragmentState {
                module: &module,
                entry_point: Some(entry),
                compilation_options,
                targets,
            }),
            primitive: wgpu::PrimitiveState { topology, cull_mode, ..Default::default() },
            depth_stencil: Some(nearest_wins(DEPTH_FORMAT)),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }
}
