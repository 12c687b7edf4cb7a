//! What the sparse methods share: a compacted list of samples, its tracing, and the passes that read the results.
//!
//! A method's compute shader appends samples to the list. A second shader turns the list's length into indirect
//! dispatches, so the CPU never waits for the count. The tracer writes each result to the texel that the sample names,
//! and the method's full-screen passes reconstruct the image from those textures.

use foveal_shaders::{SPARSE_BATCHES, Shader};

use crate::error::RenderError;
use crate::gpu::{
    Binding, BindingLayout, Cached, Count, Counter, Gpu, Kernel, Pass, Pipelines, Recorder, ScreenPass, Target,
    Uniform, attach, overwrite,
};
use crate::samples::SampleBuffer;
use crate::settings::Show;
use crate::source::trace::caster::{Caster, GROUP_SIZE, Job, TraceTarget, Work};
use crate::units::Size;

/// The size of one sample in the list, and of the header that holds the count.
const ENTRY_BYTES: u64 = 16;

/// One view's list, and what the tracer found for it.
pub(super) struct SampleList {
    pub aim: TraceTarget,
    batch_size: Uniform<u32>,
    counter: Counter,
    storage: Cached<(u64, u32), Storage>,
    results: [Target; 3],
    result_group: Cached<Size, wgpu::BindGroup>,
    camera_group: Cached<(), wgpu::BindGroup>,
}

struct Storage {
    list: wgpu::Buffer,
    dispatches: wgpu::Buffer,
    listing_group: wgpu::BindGroup,
    batches_group: wgpu::BindGroup,
}

impl SampleList {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            aim: TraceTarget::new(gpu),
            batch_size: Uniform::new(gpu, "batch size"),
            counter: Counter::new(gpu),
            storage: Cached::default(),
            results: [(); 3].map(|()| Target::new("traced samples", SampleBuffer::COLOUR_FORMAT).storable()),
            result_group: Cached::default(),
            camera_group: Cached::default(),
        }
    }

    pub fn check(gpu: &Gpu, samples: u64) -> Result<(), RenderError> {
        let limits = gpu.device.limits();
        let limit = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) / ENTRY_BYTES - 1;
        if samples > limit {
            return Err(RenderError::DeviceLimit { what: "places in its list of samples", needed: samples, limit });
        }
        Ok(())
    }
}

/// One of a method's shaders, with the method's own bind group, which is group 1.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub shader: Shader,
    pub entry: &'static str,
    pub bindings: &'a BindingLayout,
    pub group: &'a wgpu::BindGroup,
}

/// How a method lists its samples.
pub(super) struct Listing<'a> {
    pub step: Step<'a>,
    pub groups: Size,
    pub max_samples: u64,
    /// The size of the result textures, which the samples' addresses index.
    pub results: Size,
}

pub(super) struct Stages {
    pipelines: Pipelines,
    listing_bindings: BindingLayout,
    batches_bindings: BindingLayout,
    result_bindings: BindingLayout,
    camera_bindings: BindingLayout,
}

impl Stages {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            pipelines: Pipelines::new(gpu, Vec::new()),
            listing_bindings: BindingLayout::new(gpu, "listing", &[Binding::Writable]),
            batches_bindings: BindingLayout::new(
                gpu,
                "batches",
                &[Binding::Uniform, Binding::Storage, Binding::Writable],
            ),
            result_bindings: BindingLayout::new(gpu, "traced samples", &[Binding::Texture; 3]),
            camera_bindings: BindingLayout::new(gpu, "camera", &[Binding::Uniform]),
        }
    }

    pub fn begin<'a, 'f>(
        &'a mut self,
        frame: &'a mut Recorder<'f>,
        job: &'a Job,
        caster: &'a mut Caster,
    ) -> SparsePass<'a, 'f> {
        SparsePass { stages: self, frame, job, caster }
    }
}

/// One view's frame under a sparse method.
pub(super) struct SparsePass<'a, 'f> {
    stages: &'a mut Stages,
    pub frame: &'a mut Recorder<'f>,
    pub job: &'a Job<'a>,
    caster: &'a mut Caster,
}

/// The results of a list, for the passes that follow.
pub(super) struct Traced {
    results: wgpu::BindGroup,
    camera: wgpu::BindGroup,
    pub count: Count,
}

impl SparsePass<'_, '_> {
    /// Group 3 of a pass that needs the view's camera.
    pub fn camera(&self, list: &mut SampleList) -> (&BindingLayout, wgpu::BindGroup) {
        let bindings = &self.stages.camera_bindings;
        (bindings, list.camera_group.get((), || bindings.bind(self.frame.gpu, &[&list.aim.camera])).clone())
    }

    /// Lists the samples and traces them. `list.aim` must hold this job's camera. The colour texture is zero wherever
    /// no sample was stored.
    pub fn trace(&mut self, list: &mut SampleList, listing: Listing) -> Traced {
        let (_, camera) = self.camera(list);
        let Self { stages, frame, job, caster } = self;
        let (gpu, samples, batch_size) = (frame.gpu, job.samples, job.groups_a_batch() * GROUP_SIZE);
        let batches = listing.max_samples.div_ceil(batch_size.into()) as u32;
        let storage = list.storage.get((listing.max_samples, batches), || {
            use wgpu::BufferUsages as Usage;
            let buffer = |label, size, usage| {
                gpu.device.create_buffer(&wgpu::BufferDescriptor {
                    label: Some(label),
                    size,
                    usage,
                    mapped_at_creation: false,
                })
            };
            let bytes = (listing.max_samples + 1) * ENTRY_BYTES;
            let samples = buffer("sample list", bytes, Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST);
            let dispatches = buffer("dispatches", u64::from(batches) * 12, Usage::STORAGE | Usage::INDIRECT);
            Storage {
                listing_group: stages.listing_bindings.bind(gpu, &[&samples]),
                batches_group: stages.batches_bindings.bind(gpu, &[&list.batch_size, &samples, &dispatches]),
                list: samples,
                dispatches,
            }
        });
        list.batch_size.write(gpu, &batch_size);
        let results = list.results.each_mut().map(|target| target.sized(gpu, listing.results));

        let (Step { shader, entry, bindings, group }, layout) = (listing.step, samples.specialisation());
        let groups = [&samples.bindings, bindings, &stages.listing_bindings];
        let select = stages.pipelines.kernel(&Kernel { shader, entry, groups: &groups, layout, switch: None });
        let groups = [&stages.batches_bindings];
        let plan = Kernel { shader: SPARSE_BATCHES, entry: "plan_batches", groups: &groups, layout, switch: None };
        let plan = stages.pipelines.kernel(&plan);
        frame.encoder().clear_buffer(&storage.list, 0, Some(ENTRY_BYTES));
        frame.pass(Pass::Select, &[attach(&results[0])], None, |_| {});
        frame.compute(Pass::Select, 1, |pass, _| {
            pass.set_pipeline(&select);
            pass.set_bind_group(0, &samples.group, &[]);
            pass.set_bind_group(1, group, &[]);
            pass.set_bind_group(2, &storage.listing_group, &[]);
            pass.dispatch_workgroups(listing.groups.width, listing.groups.height, 1);
            pass.set_pipeline(&plan);
            pass.set_bind_group(0, &storage.batches_group, &[]);
            pass.dispatch_workgroups(batches.div_ceil(GROUP_SIZE), 1, 1);
        });
        list.counter.read(frame.encoder(), &storage.list);
        let work = Work::List { list: &storage.list, dispatches: &storage.dispatches, batches, results: &results };
        caster.cast(frame, job, &mut list.aim, work);

        let bind = || stages.result_bindings.bind(gpu, &[&results[0], &results[1], &results[2]]);
        Traced {
            results: list.result_group.get(listing.results, bind).clone(),
            camera,
            count: list.counter.count.clone(),
        }
    }

    /// Runs `step` for each texel of `targets`.
    pub fn draw<const N: usize>(&mut self, traced: &Traced, step: Step, targets: [&wgpu::TextureView; N]) {
        let Self { stages, frame, job: Job { samples, settings, .. }, .. } = self;
        let pipeline = stages.pipelines.screen_pass(&ScreenPass {
            shader: step.shader,
            entry: step.entry,
            groups: &[&samples.bindings, step.bindings, &stages.result_bindings, &stages.camera_bindings],
            targets: &targets.map(|target| target.texture().format()),
            layout: samples.specialisation(),
            switch: Some(("SHOW_PATTERN", settings.output.show == Show::Buffer)),
        });
        frame.pass(Pass::Reconstruct, &targets.map(|target| overwrite(frame.gpu, target)), None, |pass| {
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(1, step.group, &[]);
            pass.set_bind_group(2, &traced.results, &[]);
            pass.set_bind_group(3, &traced.camera, &[]);
            samples.draw_pixels(pass);
        });
    }

    /// The last step, which gives every pixel to the resolve stage.
    pub fn finish(&mut self, traced: Traced, step: Step) -> Count {
        self.draw(&traced, step, [&self.job.samples.colours, &self.job.samples.motions]);
        traced.count
    }
}

impl<'a> Listing<'a> {
    /// For a kernel whose groups each look at 64 by 32 pixels, and whose samples are addressed by pixel.
    pub fn of_pixels(step: Step<'a>, screen: Size) -> Self {
        let groups = Size::new(screen.width.div_ceil(64), screen.height.div_ceil(32));
        Self { step, groups, max_samples: screen.area(), results: screen }
    }
}
