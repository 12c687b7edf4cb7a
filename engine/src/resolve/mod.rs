//! From samples back to pixels: the Gaussians, the inverse mapping and temporal anti-aliasing.
//!
//! Whatever can be done for each sample is, so that one short pass runs for each pixel.

mod advice;
mod history;
mod inspect;

use glam::Vec2;

use crate::foveation::{Layout, Shape};
use crate::gpu::{
    Binding, BindingLayout, Cached, Gpu, Pass, Pipelines, Recorder, SampleBuffer, ScreenPass, Target, Uniform, attach,
    linear_sampler, nearest_sampler, overwrite, shader_struct,
};
use crate::settings::Filters;
use crate::units::Size;
pub(crate) use advice::Advice;
use history::History;
pub(crate) use inspect::{InspectView, Inspection, Inspector};

const NEIGHBOURHOOD_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;

/// In pixels: with texels smaller than this, a bilinear history would be the greater blur.
const FINE_TEXEL: f32 = 2.0;

shader_struct! {
    #[mirrors("Resolve", resolve_matches_the_shader)]
    struct ResolveUniform {
        abandoned_gaze: Vec2,
        landing_weight: f32,
        least_weight: f32,
        inner_gaussian: f32,
        post_gaussian: f32,
        contrast: f32,
        fine_texel: f32,
        clamp_slack: f32,
        widest_gaussian: f32,
    }
}

/// A texture to draw into, and the format that it is viewed in.
#[derive(Clone, Copy)]
pub(crate) struct Output<'a> {
    pub view: &'a wgpu::TextureView,
    pub format: wgpu::TextureFormat,
}

pub(crate) struct Resolver {
    pipelines: Pipelines,
    /// For the passes over the samples, and for the one over the pixels.
    filter_bindings: BindingLayout,
    inverse_bindings: BindingLayout,
    clamping: Samplers,
    wrapping: Samplers,
}

struct Samplers {
    nearest: wgpu::Sampler,
    linear: wgpu::Sampler,
}

impl Samplers {
    fn new(gpu: &Gpu, label: &str, address_mode_v: wgpu::AddressMode) -> Self {
        let make = |base| gpu.device.create_sampler(&wgpu::SamplerDescriptor { address_mode_v, ..base });
        Self { nearest: make(nearest_sampler(label)), linear: make(linear_sampler(label)) }
    }
}

/// What the resolve stage keeps for one view.
pub(crate) struct ResolveView {
    pub history: History,
    pub advice: Advice,
    uniform: Uniform<ResolveUniform>,
    filtered: [Target; 2],
    neighbourhoods: Target,
    filter_groups: [Cached<([wgpu::TextureView; 2], bool), wgpu::BindGroup>; 4],
    /// One for each of the history's two images.
    inverse_groups: [Cached<([wgpu::TextureView; 4], bool), wgpu::BindGroup>; 2],
}

impl ResolveView {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            history: History::new(),
            advice: Advice::default(),
            uniform: Uniform::new(gpu, "resolve"),
            filtered: [(); 2].map(|()| Target::new("filtered samples", SampleBuffer::COLOUR_FORMAT)),
            neighbourhoods: Target::new("neighbourhoods", NEIGHBOURHOOD_FORMAT),
            filter_groups: Default::default(),
            inverse_groups: Default::default(),
        }
    }
}

/// A pass from one image of the samples to another.
#[derive(Clone, Copy)]
enum Filter {
    RadialBlur,
    AngularBlur,
    Contrast,
    Gather,
}

impl Resolver {
    pub fn new(gpu: &Gpu) -> Self {
        use Binding::{Integers, Sampler, Texture};
        let inverse = [Binding::Uniform, Texture, Texture, Sampler, Sampler, Integers, Texture, Sampler];
        Self {
            pipelines: Pipelines::new(gpu, Vec::new()),
            filter_bindings: BindingLayout::new(gpu, "filter", &inverse[..4]),
            inverse_bindings: BindingLayout::new(gpu, "inverse", &inverse),
            clamping: Samplers::new(gpu, "clamping", wgpu::AddressMode::ClampToEdge),
            wrapping: Samplers::new(gpu, "wrapping rows", wgpu::AddressMode::Repeat),
        }
    }

    fn samplers(&self, layout: &Layout) -> &Samplers {
        if layout.wraps() { &self.wrapping } else { &self.clamping }
    }

    pub fn resolve(
        &mut self,
        frame: &mut Recorder,
        filters: &Filters,
        view: &mut ResolveView,
        samples: &SampleBuffer,
        output: Output,
    ) {
        let layout = &samples.layout;
        if view.advice.is_cut {
            view.history.forget();
        }
        let weights = view.history.advance(layout, filters.taa);
        let uniform = ResolveUniform {
            abandoned_gaze: weights.abandoned_gaze.0,
            landing_weight: weights.landing,
            least_weight: weights.least,
            inner_gaussian: filters.inner_gaussian.into(),
            post_gaussian: if filters.post_gaussian { filters.gaussian_scale } else { 0.0 },
            contrast: filters.contrast,
            fine_texel: FINE_TEXEL,
            clamp_slack: view.history.is_trusted().into(),
            widest_gaussian: view.advice.widest_gaussian,
        };
        view.uniform.write(frame.gpu, &uniform);

        let mut colours = samples.colours.clone();
        if matches!(layout.shape, Shape::LogPolar(_)) && uniform.inner_gaussian + uniform.post_gaussian > 0.0 {
            colours = self.filter(frame, Filter::RadialBlur, view, samples, &colours);
            colours = self.filter(frame, Filter::AngularBlur, view, samples, &colours);
        }
        if matches!(layout.shape, Shape::Uniform | Shape::Balanced(_)) && filters.contrast > 0.0 {
            colours = self.filter(frame, Filter::Contrast, view, samples, &colours);
        }
        let neighbourhoods = if filters.taa && layout.shape != Shape::Native {
            self.filter(frame, Filter::Gather, view, samples, &colours)
        } else {
            view.neighbourhoods.sized(frame.gpu, Size::new(1, 1))
        };

        let history = view.history.images(frame.gpu, if filters.taa { layout.screen } else { Size::new(1, 1) });
        let key = ([&colours, &samples.motions, &neighbourhoods, &history.past].map(Clone::clone), layout.wraps());
        let group = view.inverse_groups[history.turn].get(key, || {
            let (Samplers { nearest, linear }, on_screen) = (self.samplers(layout), &self.clamping.linear);
            let resources: [&dyn crate::gpu::Resource; 8] =
                [&view.uniform, &colours, &samples.motions, nearest, linear, &neighbourhoods, &history.past, on_screen];
            self.inverse_bindings.bind(frame.gpu, &resources)
        });
        let (entry, outputs) = if filters.taa { ("restore_with_history", 2) } else { ("restore", 1) };
        // Most pixels are coarse, and get a shader without the fovea's work.
        let fine = layout.fine_area(FINE_TEXEL);
        let areas = [(fine, false)].into_iter().chain(fine.surroundings(layout.screen).map(|area| (area, true)));
        let targets = [output.view, &history.next].map(|target| overwrite(frame.gpu, target));
        frame.pass(Pass::Resolve, &targets[..outputs], None, |pass| {
            pass.set_bind_group(1, group, &[]);
            for (area, is_coarse) in areas.filter(|(area, _)| area.size.area() > 0) {
                pass.set_pipeline(&self.pipelines.screen_pass(&ScreenPass {
                    shader: foveal_shaders::RESOLVE_INVERSE,
                    entry,
                    groups: &[&samples.bindings, &self.inverse_bindings],
                    targets: &[output.format, History::FORMAT][..outputs],
                    layout: samples.specialisation(),
                    switch: Some(("IS_COARSE", is_coarse)),
                }));
                pass.set_scissor_rect(area.x, area.y, area.size.width, area.size.height);
                samples.draw_pixels(pass);
            }
        });
    }

    fn filter(
        &mut self,
        frame: &mut Recorder,
        filter: Filter,
        view: &mut ResolveView,
        samples: &SampleBuffer,
        colours: &wgpu::TextureView,
    ) -> wgpu::TextureView {
        use foveal_shaders::{RESOLVE_CONTRAST, RESOLVE_GATHER, RESOLVE_GAUSSIAN};
        let (timed_as, shader, entry, target) = match filter {
            Filter::RadialBlur => (Pass::Gaussian, RESOLVE_GAUSSIAN, "blur_radially", &mut view.filtered[0]),
            Filter::AngularBlur => (Pass::Gaussian, RESOLVE_GAUSSIAN, "blur_angularly", &mut view.filtered[1]),
            Filter::Contrast => (Pass::Contrast, RESOLVE_CONTRAST, "restore_contrast", &mut view.filtered[0]),
            Filter::Gather => (Pass::Gather, RESOLVE_GATHER, "gather", &mut view.neighbourhoods),
        };
        let result = target.sized(frame.gpu, samples.texture_size());
        let nearest = &self.samplers(&samples.layout).nearest;
        let bind = || self.filter_bindings.bind(frame.gpu, &[&view.uniform, colours, &samples.motions, nearest]);
        let key = ([colours.clone(), samples.motions.clone()], samples.layout.wraps());
        let group = view.filter_groups[filter as usize].get(key, bind);
        let pipeline = self.pipelines.screen_pass(&ScreenPass {
            shader,
            entry,
            groups: &[&samples.bindings, &self.filter_bindings],
            targets: &[result.texture().format()],
            layout: samples.specialisation(),
            switch: None,
        });
        // Later filters tell an unshaded texel by its zeros.
        let target = if matches!(filter, Filter::Gather) { overwrite(frame.gpu, &result) } else { attach(&result) };
        frame.pass(timed_as, &[target], None, |pass| {
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(1, group, &[]);
            samples.draw_samples(pass);
        });
        result
    }
}
