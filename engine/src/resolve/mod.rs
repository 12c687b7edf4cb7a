//! The resolve stage, which reconstructs the image from the samples.
//!
//! It filters the samples, accumulates them into the history (temporal anti-aliasing and upsampling), maps the result
//! back to the screen and tone maps it. Only work done for each sample or history texel gets cheaper as σ rises, so as
//! little as possible is left to the one pass that runs for each pixel.
//!
//! Filtering happens in linear light, compressed above white, and tone mapping comes last. Light fields, scenes with
//! unlit materials and views of a material's channels arrive ready for display, and get no tone curve here.

mod filters;
mod history;
mod inspect;
mod parameters;
mod samplers;

use crate::camera::Camera;
use crate::foveation::{Feature, Layout};
use crate::gpu::{
    Binding, BindingLayout, Cached, Gpu, Pass, Pipelines, Recorder, Resource, ScreenPass, Uniform, overwrite,
};
use crate::samples::{ResolveHints, SampleBuffer};
use crate::settings::{Filters, ToneMap};
use crate::units::{Rect, Size};
use filters::{FilterView, Filtered};
pub(crate) use history::Change;
use history::{History, Images};
pub(crate) use inspect::{InspectView, Inspection, Inspector};
use parameters::ResolveUniform;
use samplers::Samplers;

/// A texture to draw into, and the format that it is viewed in.
#[derive(Clone, Copy)]
pub(crate) struct Output<'a> {
    pub view: &'a wgpu::TextureView,
    pub format: wgpu::TextureFormat,
}

/// The inputs and the target for resolving one view.
pub(crate) struct Job<'a> {
    pub filters: &'a Filters,
    pub samples: &'a SampleBuffer,
    pub hints: ResolveHints,
    pub tone_map: ToneMap,
    /// This frame's and the last one's.
    pub cameras: [Camera; 2],
    pub output: Output<'a>,
}

pub(crate) struct Resolver {
    pipelines: Pipelines,
    /// For the passes that read one image, and for those that read the history as well.
    sample_bindings: BindingLayout,
    history_bindings: BindingLayout,
    samplers: Samplers,
    no_depths: wgpu::TextureView,
}

type Groups<const VIEWS: usize> = [Cached<([wgpu::TextureView; VIEWS], bool), wgpu::BindGroup>; 2];

/// What the resolve stage keeps for one view.
pub(crate) struct ResolveView {
    pub history: History,
    uniform: Uniform<ResolveUniform>,
    filters: FilterView,
    /// One of each for each of the history's two images.
    accumulating_groups: Groups<7>,
    presenting_groups: Groups<2>,
}

impl ResolveView {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            history: History::new(gpu),
            uniform: Uniform::new(gpu, "resolve"),
            filters: FilterView::new(),
            accumulating_groups: Default::default(),
            presenting_groups: Default::default(),
        }
    }
}

impl Resolver {
    pub fn new(gpu: &Gpu) -> Self {
        use Binding::{Depth, Integers, Sampler, Texture, Uniform};
        let bindings =
            [Uniform, Texture, Texture, Sampler, Sampler, Integers, Texture, Texture, Sampler, Uniform, Uniform, Depth];
        let no_depths = gpu.attachment(
            "no depths",
            Size::new(1, 1),
            wgpu::TextureFormat::Depth32Float,
            wgpu::TextureUsages::empty(),
        );
        Self {
            pipelines: Pipelines::new(gpu, Vec::new()),
            sample_bindings: BindingLayout::new(gpu, "samples", &bindings[..5]),
            history_bindings: BindingLayout::new(gpu, "samples and history", &bindings),
            samplers: Samplers::new(gpu),
            no_depths,
        }
    }

    pub fn resolve(&mut self, frame: &mut Recorder, job: &Job, view: &mut ResolveView) {
        let layout = &job.samples.layout;
        if job.hints.is_cut {
            view.history.forget();
        }
        let weights = view.history.advance(layout, job.filters.taa);
        view.uniform.write(frame.gpu, &ResolveUniform::new(job, &view.history, &weights));
        let filtered = self.run_filters(frame, job, &view.uniform, &mut view.filters);
        if !job.filters.taa {
            view.history.release(frame.gpu);
            view.accumulating_groups = Default::default();
            view.presenting_groups[1] = Default::default();
            let group = &mut view.presenting_groups[0];
            return self.present(frame, job, (job.samples, &filtered.colours), &view.uniform, group);
        }

        view.history.arrange(frame.gpu, layout);
        self.accumulate(frame, job, &filtered, view);
        let Images { next, turn, .. } = view.history.images();
        if !next.layout.has(Feature::Native) {
            self.present(frame, job, (next, &next.colours), &view.uniform, &mut view.presenting_groups[turn]);
        } else {
            // They would keep an earlier history's textures alive.
            view.presenting_groups = Default::default();
        }
    }

    /// Blends the samples into the history. A history with a texel for each pixel is shown by the same pass.
    fn accumulate(&mut self, frame: &mut Recorder, job: &Job, filtered: &Filtered, view: &mut ResolveView) {
        let (Job { samples, output, .. }, Images { past, next, turn }) = (job, view.history.images());
        let Filtered { colours, neighbourhoods } = filtered;
        let depths = job.visibility().unwrap_or(&self.no_depths);
        let views = [colours, &samples.motions, neighbourhoods, &past.colours, &past.motions, &next.colours, depths];
        let group = view.accumulating_groups[turn].get((views.map(Clone::clone), samples.layout.wraps()), || {
            let samplers = self.samplers.of(&samples.layout);
            let of_samples: [&dyn Resource; 6] =
                [&view.uniform, colours, &samples.motions, &samplers.nearest, &samplers.linear, neighbourhoods];
            let of_history: [&dyn Resource; 6] =
                [&past.colours, &past.motions, &self.samplers.clamping.linear, &past.mapping, &next.mapping, depths];
            self.history_bindings.bind(frame.gpu, &[of_samples, of_history].concat())
        });

        let mut layout = samples.specialisation().between(next.specialisation(), past.specialisation());
        let targets = [output.view, &next.colours, &next.motions].map(|target| overwrite(frame.gpu, target));
        let formats = [output.format, SampleBuffer::COLOUR_FORMAT, SampleBuffer::MOTION_FORMAT];
        let (shader, entry, used) = match (samples.layout.has(Feature::Gaussians), next.layout.has(Feature::Native)) {
            (true, _) => (foveal_shaders::RESOLVE_PLAIN_TAA, "blend_and_show", 0..2),
            (_, true) => (foveal_shaders::RESOLVE_ACCUMULATE, "accumulate_and_show", 0..3),
            _ => (foveal_shaders::RESOLVE_ACCUMULATE, "accumulate", 1..3),
        };
        let is_shown = used.contains(&0);
        let areas = if is_shown {
            layout = layout.shown_with(job.tone_map);
            screen_areas(&samples.layout)
        } else {
            next.strips().iter().map(|&strip| (strip, next.layout.is_peripheral(strip))).collect()
        };
        let groups = [&samples.bindings, &self.history_bindings];
        let mut screen_pass =
            ScreenPass { shader, entry, groups: &groups, targets: &formats[used.clone()], layout, switch: None };
        frame.pass(if is_shown { Pass::Resolve } else { Pass::Gather }, &targets[used], None, |pass| {
            pass.set_bind_group(1, group, &[]);
            draw_areas(pass, &mut self.pipelines, &mut screen_pass, samples, &areas);
        });
    }

    /// The pass over every pixel: the inverse mapping of the samples or of the history, and the tone curve.
    fn present(
        &mut self,
        frame: &mut Recorder,
        job: &Job,
        (image, colours): (&SampleBuffer, &wgpu::TextureView),
        uniform: &Uniform<ResolveUniform>,
        group: &mut Cached<([wgpu::TextureView; 2], bool), wgpu::BindGroup>,
    ) {
        let group = group.get(([colours.clone(), image.motions.clone()], image.layout.wraps()), || {
            let samplers = self.samplers.of(&image.layout);
            self.sample_bindings
                .bind(frame.gpu, &[uniform, colours, &image.motions, &samplers.nearest, &samplers.linear])
        });
        let mut screen_pass = ScreenPass {
            shader: foveal_shaders::RESOLVE_PRESENT,
            entry: "present",
            groups: &[&image.bindings, &self.sample_bindings],
            targets: &[job.output.format],
            layout: image.specialisation().shown_with(job.tone_map),
            switch: None,
        };
        frame.pass(Pass::Resolve, &[overwrite(frame.gpu, job.output.view)], None, |pass| {
            pass.set_bind_group(1, group, &[]);
            draw_areas(pass, &mut self.pipelines, &mut screen_pass, image, &screen_areas(&image.layout));
        });
    }
}

/// The screen in rectangles, each with whether it lies wholly beyond a native disc.
fn screen_areas(layout: &Layout) -> Vec<(Rect, bool)> {
    let fine = layout.foveal_area();
    let coarse = fine.surroundings(layout.screen).map(|area| (area, true));
    [(fine, false)].into_iter().chain(coarse).filter(|(area, _)| area.size.area() > 0).collect()
}

/// Draws each area under a scissor. Areas outside the disc use a pipeline with the disc's code compiled out.
fn draw_areas(
    pass: &mut wgpu::RenderPass,
    pipelines: &mut Pipelines,
    screen_pass: &mut ScreenPass,
    source: &SampleBuffer,
    areas: &[(Rect, bool)],
) {
    for alike in areas.chunk_by(|a, b| a.1 == b.1) {
        screen_pass.switch = Some(("IS_COARSE", alike[0].1));
        pass.set_pipeline(&pipelines.screen_pass(screen_pass));
        for (area, _) in alike {
            pass.set_scissor_rect(area.x, area.y, area.size.width, area.size.height);
            source.draw_pixels(pass);
        }
    }
}
