//! Order-independent transparency by depth peeling (Everitt 2001), for blended surfaces and glass.
//!
//! The nearest few transparent surfaces are peeled into further visibility buffers, then shaded and composited once for
//! each sample. A forward pass could not be foveated, would sort only whole objects, and would give the history no
//! motion vectors. Each layer costs a pass over the transparent triangles; surfaces behind the last are left out.

use super::Raster;
use super::rasteriser::{DEPTH_FORMAT, Purpose, VISIBILITY_ID_FORMAT};
use super::view::{Gbuffer, RasterView};
use crate::gpu::{Cached, Gpu, Layered, Pass, Recorder, ScreenPass, Target, attach, size_of_view};
use crate::samples::SampleBuffer;
use crate::units::Size;

/// What one view keeps for its transparent layers.
pub(super) struct LayersView {
    opaque: [Target; 2],
    layers: Cached<(wgpu::TextureView, [wgpu::TextureView; 2], u32), Layers>,
}

struct Layers {
    visibility_ids: Layered,
    /// A ping-pong pair: each layer reads the depths of the one before it.
    depths: [wgpu::TextureView; 2],
    peel_groups: [wgpu::BindGroup; 2],
    compose_group: wgpu::BindGroup,
}

impl LayersView {
    pub fn new() -> Self {
        let opaque = [SampleBuffer::COLOUR_FORMAT, SampleBuffer::MOTION_FORMAT]
            .map(|format| Target::new("opaque samples", format));
        Self { opaque, layers: Cached::default() }
    }

    /// Where to shade the opaque surfaces' colours and motions, for the layers to go over.
    pub fn opaque(&mut self, gpu: &Gpu, size: Size) -> [wgpu::TextureView; 2] {
        self.opaque.each_mut().map(|target| target.sized(gpu, size))
    }
}

impl Raster {
    pub(super) fn add_transparency(
        &mut self,
        frame: &mut Recorder,
        count: u32,
        view: &mut RasterView,
        gbuffer: &Gbuffer,
        samples: &SampleBuffer,
    ) {
        let (gpu, atlas) = (frame.gpu, size_of_view(&gbuffer.visibility_ids));
        let opaque = view.layers.opaque(gpu, samples.texture_size());
        let layers = view.layers.layers.get((gbuffer.depths.clone(), opaque.clone(), count), || {
            let visibility_ids = Layered::new(gpu, "transparent layers", atlas, count, VISIBILITY_ID_FORMAT);
            let depths =
                [(); 2].map(|()| gpu.attachment("peeled depths", atlas, DEPTH_FORMAT, wgpu::TextureUsages::empty()));
            Layers {
                peel_groups: [1, 0]
                    .map(|last| self.rasteriser.peel_bindings.bind(gpu, &[&gbuffer.depths, &depths[last]])),
                compose_group: self
                    .layer_bindings
                    .bind(gpu, &[&view.camera, &view.atlas, &visibility_ids.whole, &opaque[0], &opaque[1]]),
                visibility_ids,
                depths,
            }
        });

        for (index, visibility_ids) in layers.visibility_ids.layers.iter().enumerate() {
            let purpose = if index == 0 { Purpose::FirstLayer } else { Purpose::NextLayer };
            frame.pass(Pass::Transparency, &[attach(visibility_ids)], Some(&layers.depths[index % 2]), |pass| {
                pass.set_bind_group(2, &layers.peel_groups[index % 2], &[]);
                gbuffer.each_area(pass, &view.projections, |pass, projection| {
                    self.rasteriser.draw(pass, purpose, &self.posed, projection)
                });
            });
        }

        let scene = &self.posed.scene.0;
        let pipeline = self.shading.screen_pass(&ScreenPass {
            shader: foveal_shaders::RASTER_TRANSPARENCY,
            entry: "compose",
            groups: &[&samples.bindings, &scene.bindings, &self.lights.bindings, &self.layer_bindings],
            targets: &[SampleBuffer::COLOUR_FORMAT, SampleBuffer::MOTION_FORMAT],
            layout: samples.specialisation(),
            switch: None,
        });
        frame.pass(Pass::Transparency, &[attach(&samples.colours), attach(&samples.motions)], None, |pass| {
            self.shade_samples(pass, &pipeline, &layers.compose_group, samples);
        });
    }
}
