//! The pass that draws the debug views of a finished frame: the sample buffer, the sample density, eccentricity rings,
//! and two comparisons with an unfoveated frame. `resolve/inspect.wesl` describes each.

use foveal_shaders::constants::resolve_inspect::{VIEW_BUFFER, VIEW_DENSITY, VIEW_DIFFERENCE, VIEW_RINGS, VIEW_SPLIT};
use glam::Vec2;

use super::Output;
use crate::gpu::{
    Binding, BindingLayout, Cached, Gpu, Pass, Pipelines, Recorder, ScreenPass, Target, Uniform, attach, shader_struct,
    size_of_view,
};
use crate::samples::SampleBuffer;
use crate::settings::{self, Show, ToneMap};
use crate::units::Size;

shader_struct! {
    #[mirrors("Inspection", inspection_matches_the_shader)]
    struct InspectionUniform {
        target_size: Vec2,
        gaze: Vec2,
        view: u32,
        wipe: f32,
        viewing_distance: f32,
        _end: f32,
    }
}

#[repr(u32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Inspection {
    Buffer = VIEW_BUFFER,
    Split = VIEW_SPLIT,
    Difference = VIEW_DIFFERENCE,
    Density = VIEW_DENSITY,
    Rings = VIEW_RINGS,
}

impl Inspection {
    /// `None` for the views that the source and the resolve stage draw by themselves.
    pub fn of(show: Show) -> Option<Self> {
        match show {
            Show::Buffer => Some(Self::Buffer),
            Show::Split => Some(Self::Split),
            Show::Difference => Some(Self::Difference),
            Show::Density => Some(Self::Density),
            Show::Rings => Some(Self::Rings),
            _ => None,
        }
    }

    pub fn needs_full(self) -> bool {
        matches!(self, Self::Split | Self::Difference)
    }
}

/// What the inspector keeps for one view.
pub(crate) struct InspectView {
    uniform: Uniform<InspectionUniform>,
    finished: [Target; 2],
    group: Cached<[wgpu::TextureView; 3], wgpu::BindGroup>,
}

impl InspectView {
    pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

    pub fn new(gpu: &Gpu) -> Self {
        let finished = [(); 2].map(|()| Target::new("finished image", Self::FORMAT));
        Self { uniform: Uniform::new(gpu, "inspection"), finished, group: Cached::default() }
    }

    /// Where to resolve the method's image and `full`'s, for the inspector to read.
    pub fn inputs(&mut self, gpu: &Gpu, screen: Size) -> [wgpu::TextureView; 2] {
        self.finished.each_mut().map(|target| target.sized(gpu, screen))
    }
}

pub(crate) struct Inspector {
    pipelines: Pipelines,
    bindings: BindingLayout,
}

impl Inspector {
    pub fn new(gpu: &Gpu) -> Self {
        let bindings = [Binding::Uniform, Binding::Texture, Binding::Texture, Binding::Texture, Binding::Texture];
        Self { pipelines: Pipelines::new(gpu, Vec::new()), bindings: BindingLayout::new(gpu, "inspection", &bindings) }
    }

    pub fn draw(
        &mut self,
        frame: &mut Recorder,
        inspection: Inspection,
        settings: &settings::Output,
        view: &mut InspectView,
        (samples, tone_map): (&SampleBuffer, ToneMap),
        output: Output,
    ) {
        let uniform = InspectionUniform {
            target_size: size_of_view(output.view).as_vec2(),
            gaze: samples.layout.gaze.0,
            view: inspection as u32,
            wipe: settings.wipe,
            viewing_distance: settings.display.distance_in_pixels(samples.layout.screen),
            ..Default::default()
        };
        view.uniform.write(frame.gpu, &uniform);
        let [finished, full] = view.inputs(frame.gpu, samples.layout.screen);
        let bind =
            || self.bindings.bind(frame.gpu, &[&view.uniform, &samples.colours, &finished, &full, &samples.motions]);
        let group = view.group.get([&samples.colours, &finished, &full].map(Clone::clone), bind);
        let pipeline = self.pipelines.screen_pass(&ScreenPass {
            shader: foveal_shaders::RESOLVE_INSPECT,
            entry: "inspect",
            groups: &[&samples.bindings, &self.bindings],
            targets: &[output.format],
            layout: samples.specialisation().shown_with(tone_map),
            switch: None,
        });
        frame.pass(Pass::Inspect, &[attach(output.view)], None, |pass| {
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(1, group, &[]);
            samples.draw_pixels(pass);
        });
    }
}
