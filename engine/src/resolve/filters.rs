//! The resolve stage's passes that run once for each sample, before the history is updated.
//!
//! In order, and each only where it applies, they are `kfr`'s separable Gaussians, contrast enhancement, and the
//! prepass that gathers each sample's neighbourhood for temporal anti-aliasing. Their shaders describe them.

use super::parameters::ResolveUniform;
use super::{Job, Resolver};
use crate::foveation::Feature;
use crate::gpu::{Cached, Pass, Recorder, ScreenPass, Target, Uniform, attach, overwrite};
use crate::samples::SampleBuffer;
use crate::units::Size;

const NEIGHBOURHOOD_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Uint;

#[derive(Clone, Copy)]
enum Filter {
    RadialBlur,
    AngularBlur,
    Contrast,
    Gather,
}

/// What the filters keep for one view.
pub(super) struct FilterView {
    filtered: [Target; 2],
    neighbourhoods: Target,
    groups: [Cached<([wgpu::TextureView; 2], bool), wgpu::BindGroup>; 4],
}

/// The samples as the passes over the history and the pixels read them.
pub(super) struct Filtered {
    pub colours: wgpu::TextureView,
    pub neighbourhoods: wgpu::TextureView,
}

impl FilterView {
    pub fn new() -> Self {
        Self {
            filtered: [(); 2].map(|()| Target::new("filtered samples", SampleBuffer::COLOUR_FORMAT)),
            neighbourhoods: Target::new("neighbourhoods", NEIGHBOURHOOD_FORMAT),
            groups: Default::default(),
        }
    }
}

impl Resolver {
    pub(super) fn run_filters(
        &mut self,
        frame: &mut Recorder,
        &Job { filters, samples, .. }: &Job,
        uniform: &Uniform<ResolveUniform>,
        view: &mut FilterView,
    ) -> Filtered {
        let layout = &samples.layout;
        let mut run = |filter, colours| self.filter(frame, filter, (uniform, view), samples, colours);
        let mut colours = samples.colours.clone();
        let blurs = filters.inner_gaussian || filters.post_gaussian && filters.gaussian_scale > 0.0;
        if layout.has(Feature::Gaussians) && blurs {
            colours = run(Filter::RadialBlur, colours);
            colours = run(Filter::AngularBlur, colours);
        }
        if layout.has(Feature::Upsampled) && filters.contrast > 0.0 {
            colours = run(Filter::Contrast, colours);
        }
        let gathered = (filters.taa && !layout.has(Feature::Native)).then(|| run(Filter::Gather, colours.clone()));
        let neighbourhoods = gathered.unwrap_or_else(|| view.neighbourhoods.sized(frame.gpu, Size::new(1, 1)));
        Filtered { colours, neighbourhoods }
    }

    fn filter(
        &mut self,
        frame: &mut Recorder,
        filter: Filter,
        (uniform, view): (&Uniform<ResolveUniform>, &mut FilterView),
        samples: &SampleBuffer,
        colours: wgpu::TextureView,
    ) -> wgpu::TextureView {
        use foveal_shaders::{RESOLVE_CONTRAST, RESOLVE_GATHER, RESOLVE_GAUSSIAN};
        let (timed_as, shader, entry, target) = match filter {
            Filter::RadialBlur => (Pass::Gaussian, RESOLVE_GAUSSIAN, "blur_radially", &mut view.filtered[0]),
            Filter::AngularBlur => (Pass::Gaussian, RESOLVE_GAUSSIAN, "blur_angularly", &mut view.filtered[1]),
            Filter::Contrast => (Pass::Contrast, RESOLVE_CONTRAST, "restore_contrast", &mut view.filtered[0]),
            Filter::Gather => (Pass::Gather, RESOLVE_GATHER, "gather", &mut view.neighbourhoods),
        };
        let result = target.sized(frame.gpu, samples.texture_size());
        let samplers = self.samplers.of(&samples.layout);
        let bind = || {
            self.sample_bindings
                .bind(frame.gpu, &[uniform, &colours, &samples.motions, &samplers.nearest, &samplers.linear])
        };
        let key = ([colours.clone(), samples.motions.clone()], samples.layout.wraps());
        let group = view.groups[filter as usize].get(key, bind);
        let pipeline = self.pipelines.screen_pass(&ScreenPass {
            shader,
            entry,
            groups: &[&samples.bindings, &self.sample_bindings],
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
