//! Merges the rings' buffers into the layout's samples, with `light_field/merge.wesl`.
//!
//! The pass runs at the first ring's resolution. It adds the rings' colours and divides by their total weight. Its
//! sampler repeats vertically, because the rows of a log-polar buffer are angles.

use glam::Vec2;

use super::aperture::RINGS;
use super::optics::Optics;
use super::ring::RingInputs;
use crate::gpu::{
    Binding, BindingLayout, Cached, Gpu, Pass, Pipelines, Recorder, ScreenPass, Uniform, attach, linear_sampler,
    shader_struct,
};
use crate::samples::SampleBuffer;
use crate::settings::{Background, Settings};

shader_struct! {
    #[mirrors("FieldMerge", field_merge_matches_the_shader)]
    struct MergeUniform {
        picture_origin: Vec2,
        picture_extent: Vec2,
        motion: Vec2,
        gain: f32,
        background_coverage: f32,
        buffer_count: u32,
        has_changed: u32,
    }
}

pub(super) struct Merger {
    bindings: BindingLayout,
    sampler: wgpu::Sampler,
    pipelines: Pipelines,
}

/// What the merger keeps for one view.
pub(super) struct MergeView {
    uniform: Uniform<MergeUniform>,
    group: Cached<[wgpu::TextureView; RINGS], wgpu::BindGroup>,
}

impl MergeView {
    pub fn new(gpu: &Gpu) -> Self {
        Self { uniform: Uniform::new(gpu, "merge"), group: Cached::default() }
    }

    pub fn set(&self, gpu: &Gpu, settings: &Settings, exposure: &RingInputs, last: &Optics, buffer_count: usize) {
        let RingInputs { optics, framing, .. } = exposure;
        let uniform = MergeUniform {
            picture_origin: framing.origin,
            picture_extent: framing.extent,
            motion: optics.motion_since(last) * framing.scale,
            gain: settings.lighting.exposure.exp2(),
            background_coverage: (settings.output.background != Background::Transparent).into(),
            buffer_count: buffer_count as u32,
            has_changed: (optics != last).into(),
        };
        self.uniform.write(gpu, &uniform);
    }
}

impl Merger {
    pub fn new(gpu: &Gpu) -> Self {
        use Binding::{Sampler, Texture};
        let sampler = wgpu::SamplerDescriptor { address_mode_v: wgpu::AddressMode::Repeat, ..linear_sampler("rings") };
        Self {
            bindings: BindingLayout::new(gpu, "merge", &[Binding::Uniform, Texture, Texture, Texture, Sampler]),
            sampler: gpu.device.create_sampler(&sampler),
            pipelines: Pipelines::new(gpu, Vec::new()),
        }
    }

    pub fn merge(
        &mut self,
        frame: &mut Recorder,
        view: &mut MergeView,
        sums: [wgpu::TextureView; RINGS],
        samples: &SampleBuffer,
    ) {
        let bind = || self.bindings.bind(frame.gpu, &[&view.uniform, &sums[0], &sums[1], &sums[2], &self.sampler]);
        let group = view.group.get(sums.clone(), bind);
        let pipeline = self.pipelines.screen_pass(&ScreenPass {
            shader: foveal_shaders::LIGHT_FIELD_MERGE,
            entry: "merge_rings",
            groups: &[&samples.bindings, &self.bindings],
            targets: &[SampleBuffer::COLOUR_FORMAT, SampleBuffer::MOTION_FORMAT],
            layout: samples.specialisation(),
            switch: None,
        });
        frame.pass(Pass::Shade, &[attach(&samples.colours), attach(&samples.motions)], None, |pass| {
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(1, group, &[]);
            samples.draw_samples(pass);
        });
    }
}
