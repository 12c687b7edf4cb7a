//! The rasteriser: deferred shading with a visibility buffer (Burns and Hunt 2013, "The Visibility Buffer").
//!
//! A geometry pass stores only the instance and triangle seen at each texel, and a reversed depth. A second pass runs
//! once for each sample of the layout, and fetches that triangle's attributes, samples its textures and lights it. A
//! conventional G-buffer would pay for attributes and textures at every rasterised texel, which foveation cannot
//! reduce. Transparent surfaces are then depth peeled and composited over the result.

mod culling;
mod detail;
mod rasteriser;
mod shadow;
mod transparency;
mod view;

use super::lighting::{Lights, ShadowFrame};
use super::scene::PosedScene;
use super::{FrameInputs, GpuScene, PerViewState, Readiness, Source, ViewCameras, view_cameras};
use crate::gpu::{Binding, BindingLayout, Count, Gpu, Pass, Pipelines, Recorder, ScreenPass, attach};
use crate::samples::{ResolveHints, SampleBuffer};
use crate::settings::{Eye, Settings};
use crate::units::Size;
use detail::DetailRule;
use rasteriser::{Purpose, Rasteriser};
use shadow::ShadowMaps;
use view::RasterView;

pub(super) struct Raster {
    lights: Lights,
    view_bindings: BindingLayout,
    layer_bindings: BindingLayout,
    posed: PosedScene,
    rasteriser: Rasteriser,
    shading: Pipelines,
    shadow_maps: ShadowMaps,
    /// This frame's, if the sun casts shadows.
    shadow: Option<ShadowFrame>,
}

impl Raster {
    pub fn new(gpu: &Gpu, scene: GpuScene) -> Self {
        use Binding::{IntegerArray, Integers, Texture, Uniform};
        let rasteriser = Rasteriser::new(gpu, scene.clone());
        let shadow_maps = ShadowMaps::new(gpu, &rasteriser, scene.0.bounds);
        let mut constants = scene.0.constants.clone();
        constants.push(("SHADOW_CASCADES", shadow_maps.count() as f64));
        Self {
            lights: Lights::new(gpu),
            view_bindings: BindingLayout::new(gpu, "raster view", &[Uniform, Uniform, Integers]),
            layer_bindings: BindingLayout::new(
                gpu,
                "transparent layers",
                &[Uniform, Uniform, IntegerArray, Texture, Texture],
            ),
            posed: PosedScene::new(scene),
            rasteriser,
            shading: Pipelines::new(gpu, constants),
            shadow_maps,
            shadow: None,
        }
    }

    fn shade_samples(
        &self,
        pass: &mut wgpu::RenderPass,
        pipeline: &wgpu::RenderPipeline,
        view_group: &wgpu::BindGroup,
        samples: &SampleBuffer,
    ) {
        pass.set_pipeline(pipeline);
        pass.set_bind_group(1, &self.posed.scene.0.tables().group, &[]);
        pass.set_bind_group(2, self.lights.group(), &[]);
        pass.set_bind_group(3, view_group, &[]);
        samples.draw_samples(pass);
    }
}

impl Source for Raster {
    /// No frame waits for the levels of detail: it draws the full meshes until they arrive.
    fn get_ready(&mut self, gpu: &Gpu, settings: &Settings, _: &[(Size, Option<Eye>)], _: bool) -> Readiness {
        if settings.foveation.lod {
            self.posed.scene.0.poll_lod(gpu);
        }
        Ok(None)
    }

    /// Poses the scene and draws its shadows, finest round the viewer.
    fn prepare(&mut self, frame: &mut Recorder, inputs: &FrameInputs) {
        self.posed.advance(frame.gpu, inputs.playhead);
        let sun = super::lighting::sun(&self.posed, inputs);
        let caster = sun.filter(|_| inputs.settings.lighting.shadows);
        let shadow = caster
            .map(|sun| self.shadow_maps.update(frame, &mut self.rasteriser, &self.posed, sun.towards, inputs.viewer));
        self.shadow = shadow;
        self.lights.set(frame.gpu, inputs, sun, shadow.map(|frame| (frame, self.shadow_maps.depths())));
    }

    fn hints(&self, view_state: &PerViewState) -> ResolveHints {
        let depths = view_state.get::<RasterView>().and_then(|view| view.depths.held()).cloned();
        ResolveHints { depths, ..super::lighting::hints(&self.posed) }
    }

    fn is_animated(&self) -> bool {
        self.posed.playhead.is_some()
    }

    fn forget_motion(&mut self) {
        self.posed.playhead = None;
    }

    fn shade(
        &mut self,
        frame: &mut Recorder,
        FrameInputs { settings, .. }: &FrameInputs,
        cameras: &ViewCameras,
        view_state: &mut PerViewState,
        samples: &SampleBuffer,
    ) -> Count {
        let (scene, view) = (&self.posed.scene.0, view_state.get_or(|| RasterView::new(frame.gpu, &self.rasteriser)));
        let gbuffer = view.aim(frame.gpu, &self.view_bindings, cameras, &samples.layout, settings, scene.bounds);
        let detail = settings.foveation.lod.then(|| DetailRule::new(&cameras.camera, &samples.layout, self.shadow));
        view.cull(&self.posed, &gbuffer, detail.as_ref());
        frame.pass(Pass::Gbuffer, &[attach(&gbuffer.visibility_ids)], Some(&gbuffer.depths), |pass| {
            gbuffer.each_area(pass, &view.projections, |pass, projection| {
                self.rasteriser.draw(pass, Purpose::Gbuffer, &self.posed, projection)
            });
        });

        let shows_channel = view_cameras::channel(settings.output.show).is_some();
        let has_layers = scene.has_transparency && !shows_channel;
        let [colours, motions] = match has_layers {
            true => view.layers.opaque(frame.gpu, samples.texture_size()),
            false => [samples.colours.clone(), samples.motions.clone()],
        };
        let pipeline = self.shading.screen_pass(&ScreenPass {
            shader: foveal_shaders::RASTER_SHADE,
            entry: "shade",
            groups: &[&samples.bindings, &scene.bindings, &self.lights.bindings, &self.view_bindings],
            targets: &[SampleBuffer::COLOUR_FORMAT, SampleBuffer::MOTION_FORMAT],
            layout: samples.specialisation(),
            switch: Some(("SHOW_CHANNEL", shows_channel)),
        });
        frame.pass(Pass::Shade, &[attach(&colours), attach(&motions)], None, |pass| {
            self.shade_samples(pass, &pipeline, &gbuffer.group, samples);
        });
        if has_layers {
            self.add_transparency(frame, settings.output.transparent_layers, view, &gbuffer, samples);
        }
        Count::known(samples.shaded_samples())
    }
}
