//! The shader on the device, and the one pass that runs it for each sample.

use super::check::HOST_GROUP;
use super::{Shader, ShaderError};
use crate::gpu::{
    Binding, BindingLayout, Count, Gpu, Pass, Pipelines, Recorder, ScreenPass, Uniform, attach, shader_struct,
};
use crate::samples::{ResolveHints, SampleBuffer};
use crate::scene::Clips;
use crate::settings::Background;
use crate::source::view_cameras::{self, CameraUniform};
use crate::source::{FrameInputs, PerViewState, Source, ViewCameras};

shader_struct! {
    #[mirrors("Shading", shading_matches_the_shader)]
    struct ShadingUniform {
        time: f32,
        exposure: f32,
        background_coverage: f32,
    }
}

/// A [`Shader`] that the device has accepted, for a [`crate::Renderer`] to draw. Clones share it.
#[derive(Clone, Debug)]
pub struct GpuShader {
    module: wgpu::ShaderModule,
    host_bindings: BindingLayout,
    host_group: wgpu::BindGroup,
    scene_diagonal: f32,
    is_animated: bool,
}

impl GpuShader {
    /// Compiles a shader that binds no resources. One that fails leaves the device as it was.
    pub fn new(gpu: &Gpu, shader: &Shader) -> Result<Self, ShaderError> {
        if shader.first_binding.is_some() {
            let message = "nothing is bound here: only a host program can supply textures and buffers";
            return Err(shader.text.fault(shader.first_binding, message));
        }
        let nothing = BindingLayout::new(gpu, "nothing", &[]);
        let compiled = Self::with_bindings(gpu, shader, &nothing.layout, &nothing.bind(gpu, &[]))?;
        Ok(Self { is_animated: shader.is_animated(), ..compiled })
    }

    /// Compiles a shader that reads the host's resources as `@group(1)`. `group` must have been made with `layout`.
    ///
    /// While the camera, the settings and the playhead all stand still the image is taken to be still too, so
    /// advance the playhead in frames that change the resources.
    pub fn with_bindings(
        gpu: &Gpu,
        shader: &Shader,
        layout: &wgpu::BindGroupLayout,
        group: &wgpu::BindGroup,
    ) -> Result<Self, ShaderError> {
        let source = wgpu::ShaderSource::Wgsl(shader.linked().into());
        let compiled = gpu.contained(|| {
            let compiled = Self {
                module: gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
                host_bindings: layout.clone().into(),
                host_group: group.clone(),
                scene_diagonal: shader.bounds().diagonal(),
                is_animated: true,
            };
            // Only a pipeline shows whether the bindings fit. Those of other layouts differ in nothing of the user's.
            ShaderSource::new(gpu, compiled.clone()).pipeline(&SampleBuffer::new(gpu), false);
            compiled
        });
        compiled.map_err(|error| {
            let cause = error.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
            shader.text.fault(None, format!("the graphics device refuses it: {cause}"))
        })
    }
}

pub(in crate::source) struct ShaderSource {
    shader: GpuShader,
    pipelines: Pipelines,
    unused_bindings: BindingLayout,
    unused_group: wgpu::BindGroup,
    view_bindings: BindingLayout,
}

struct ShaderView {
    camera: Uniform<CameraUniform>,
    shading: Uniform<ShadingUniform>,
    group: wgpu::BindGroup,
}

impl ShaderSource {
    pub fn new(gpu: &Gpu, shader: GpuShader) -> Self {
        let unused_bindings = BindingLayout::new(gpu, "unused", &[]);
        Self {
            pipelines: Pipelines::new(gpu, Vec::new()).with_module(foveal_shaders::CUSTOM_SHADE, shader.module.clone()),
            unused_group: unused_bindings.bind(gpu, &[]),
            unused_bindings,
            view_bindings: BindingLayout::new(gpu, "shader view", &[Binding::Uniform, Binding::Uniform]),
            shader,
        }
    }

    fn pipeline(&mut self, samples: &SampleBuffer, shows_channel: bool) -> wgpu::RenderPipeline {
        self.pipelines.screen_pass(&ScreenPass {
            shader: foveal_shaders::CUSTOM_SHADE,
            entry: "shade",
            groups: &[&samples.bindings, &self.shader.host_bindings, &self.unused_bindings, &self.view_bindings],
            targets: &[SampleBuffer::COLOUR_FORMAT, SampleBuffer::MOTION_FORMAT],
            layout: samples.specialisation(),
            switch: Some(("SHOW_CHANNEL", shows_channel)),
        })
    }
}

impl Source for ShaderSource {
    fn hints(&self, _view_state: &PerViewState) -> ResolveHints {
        ResolveHints { scene_diagonal: Some(self.shader.scene_diagonal), ..Default::default() }
    }

    fn is_animated(&self) -> bool {
        self.shader.is_animated
    }

    fn shade(
        &mut self,
        frame: &mut Recorder,
        FrameInputs { settings, playhead, .. }: &FrameInputs,
        cameras: &ViewCameras,
        view_state: &mut PerViewState,
        samples: &SampleBuffer,
    ) -> Count {
        let (gpu, show) = (frame.gpu, settings.output.show);
        let view = view_state.get_or(|| {
            let (camera, shading) = (Uniform::new(gpu, "camera"), Uniform::new(gpu, "shading"));
            ShaderView { group: self.view_bindings.bind(gpu, &[&camera, &shading]), camera, shading }
        });
        view.camera.write(gpu, &cameras.uniform(&samples.layout, show, self.shader.scene_diagonal));
        let shading = ShadingUniform {
            time: if playhead.clips == Clips::None { 0.0 } else { playhead.time_s as f32 },
            exposure: settings.lighting.exposure.exp2(),
            background_coverage: (settings.output.background == Background::Sky).into(),
        };
        view.shading.write(gpu, &shading);

        let pipeline = self.pipeline(samples, view_cameras::channel(show).is_some());
        frame.pass(Pass::Shade, &[attach(&samples.colours), attach(&samples.motions)], None, |pass| {
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(HOST_GROUP, &self.shader.host_group, &[]);
            pass.set_bind_group(2, &self.unused_group, &[]);
            pass.set_bind_group(3, &view.group, &[]);
            samples.draw_samples(pass);
        });
        Count::known(samples.shaded_samples())
    }
}
