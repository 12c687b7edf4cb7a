//! What the rasteriser keeps for one view: its visibility buffer, and the projections of the base layer and the inset.

use glam::{Mat4, Vec2};

use super::culling::Selection;
use super::detail::DetailRule;
use super::rasteriser::{DEPTH_FORMAT, Projection, Rasteriser, VISIBILITY_ID_FORMAT};
use super::transparency::LayersView;
use crate::foveation::{GeometryLayer, GeometryLayers, Layout};
use crate::gpu::{BindingLayout, Cached, Gpu, Target, Uniform, shader_struct};
use crate::scene::Bounds;
use crate::settings::Settings;
use crate::source::scene::PosedScene;
use crate::source::view_cameras::{CameraUniform, ViewCameras, screen_from_clip, screen_from_relative};
use crate::units::{Rect, Size};

shader_struct! {
    #[mirrors("Atlas", atlas_matches_the_shader)]
    pub(super) struct AtlasUniform {
        base_origin: Vec2,
        base_texel: Vec2,
        base_size: Vec2,
        inset_origin: Vec2,
        inset_size: Vec2,
    }
}

pub(super) struct Gbuffer {
    pub visibility_ids: wgpu::TextureView,
    pub depths: wgpu::TextureView,
    pub group: wgpu::BindGroup,
    /// Where each of the view's projections is drawn, if it is.
    pub areas: [Option<Rect>; 2],
}

impl Gbuffer {
    /// Calls `draw` once for each layer of the geometry, with the pass aimed at its part of the atlas.
    pub fn each_area(
        &self,
        pass: &mut wgpu::RenderPass,
        projections: &[Projection; 2],
        mut draw: impl FnMut(&mut wgpu::RenderPass, &Projection),
    ) {
        for (Rect { x, y, size }, projection) in self.areas.into_iter().flatten().zip(projections) {
            pass.set_viewport(x as f32, y as f32, size.width as f32, size.height as f32, 0.0, 1.0);
            pass.set_scissor_rect(x, y, size.width, size.height);
            draw(pass, projection);
        }
    }
}

pub(super) struct RasterView {
    /// The base layer's and the inset's.
    pub(super) projections: [Projection; 2],
    pub(super) camera: Uniform<CameraUniform>,
    pub(super) atlas: Uniform<AtlasUniform>,
    pub(super) layers: LayersView,
    visibility_ids: Target,
    pub(super) depths: Target,
    group: Cached<Size, wgpu::BindGroup>,
}

impl RasterView {
    pub(super) fn new(gpu: &Gpu, rasteriser: &Rasteriser) -> Self {
        Self {
            projections: [(); 2].map(|()| rasteriser.new_projection()),
            camera: Uniform::new(gpu, "camera"),
            atlas: Uniform::new(gpu, "atlas"),
            layers: LayersView::new(),
            visibility_ids: Target::new("visibility IDs", VISIBILITY_ID_FORMAT),
            depths: Target::new("gbuffer depths", DEPTH_FORMAT),
            group: Cached::default(),
        }
    }

    pub(super) fn aim(
        &mut self,
        gpu: &Gpu,
        bindings: &BindingLayout,
        cameras: &ViewCameras,
        layout: &Layout,
        settings: &Settings,
        scene: Bounds,
    ) -> Gbuffer {
        let (layers, camera) = (layout.geometry_layers(), &cameras.camera);
        let GeometryLayers { base, inset } = layers;
        let now = screen_from_relative(camera, layout.screen);
        let inset_clip = inset.map(|inset| layer_clip_from_screen(&inset, 0.0) * now);
        // Samples just outside the inset read base texels whose centres may be inside it.
        let hidden = inset.map(|inset| layer_clip_from_screen(&inset, base.texel.max_element() + 1.0) * now);
        self.projections[0].set(gpu, layer_clip_from_screen(&base, 0.0) * now, camera.position, hidden);
        if let Some(clip_from_relative) = inset_clip {
            self.projections[1].set(gpu, clip_from_relative, camera.position, None);
        }

        self.camera.write(gpu, &cameras.uniform(layout, settings.output.show, scene.diagonal()));
        let atlas = AtlasUniform {
            base_origin: base.origin.0,
            base_texel: base.texel,
            base_size: base.size.as_vec2(),
            inset_origin: inset.map_or(Vec2::ZERO, |inset| inset.origin.0),
            inset_size: inset.map_or(Vec2::ZERO, |inset| inset.size.as_vec2()),
        };
        self.atlas.write(gpu, &atlas);

        let (visibility_ids, depths) =
            (self.visibility_ids.sized(gpu, layers.atlas()), self.depths.sized(gpu, layers.atlas()));
        let group = self
            .group
            .get(layers.atlas(), || bindings.bind(gpu, &[&self.camera, &self.atlas, &visibility_ids]))
            .clone();
        let areas = [Some(base.size.into()), inset.map(|inset| Rect { x: base.size.width, y: 0, size: inset.size })];
        Gbuffer { visibility_ids, depths, group, areas }
    }

    /// Chooses what each layer draws, once for the opaque pass and all the transparent ones.
    pub(super) fn cull(&mut self, posed: &PosedScene, gbuffer: &Gbuffer, detail: Option<&DetailRule>) {
        for projection in &mut self.projections[..gbuffer.areas.iter().flatten().count()] {
            projection.cull(posed, Selection { detail, drops_back_faces: true });
        }
    }
}

/// For the layer less `margin` pixels on each side.
fn layer_clip_from_screen(layer: &GeometryLayer, margin: f32) -> Mat4 {
    let extent = (layer.size.as_vec2() * layer.texel - 2.0 * margin).max(Vec2::splat(1e-3));
    screen_from_clip(layer.origin.0 + margin, extent).inverse()
}
