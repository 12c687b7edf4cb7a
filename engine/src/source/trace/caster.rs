//! Dispatches the tracing kernel, in batches that are short enough for any GPU's watchdog.
//!
//! Each batch is submitted separately and is planned at four million rays. The rays a sample are estimated from the
//! settings, the number of lamps whose ranges overlap, and half of the bounces and transparent layers allowed. A batch
//! has at least 512 samples, which is one column of workgroups.

use super::GpuBvh;
use crate::camera::Lens;
use crate::gpu::{
    Binding, BindingLayout, Cached, Constants, Gpu, Kernel, Pass, Pipelines, Recorder, Resource, Uniform, shader_struct,
};
use crate::samples::SampleBuffer;
use crate::settings::{Method, Settings, Tracing};
use crate::source::lighting::Lights;
use crate::source::scene::Resident;
use crate::source::view_cameras::{self, CameraUniform, ViewCameras};

pub(super) const GROUP_SIZE: u32 = 64;
/// The height of a dispatch in workgroups. `INTERLEAVED_ROWS` in `trace/list.wesl` says why.
pub(super) const INTERLEAVED_ROWS: u32 = foveal_shaders::constants::trace_list::INTERLEAVED_ROWS;
/// About a fifth of a second on a weak integrated GPU, where watchdogs allow two seconds.
const RAYS_A_BATCH: u64 = 4 << 20;
/// A dispatch has at most 65535 groups in a row.
const MAX_COLUMNS: u64 = 0xffff;

shader_struct! {
    #[mirrors("Tracing", tracing_matches_the_shader)]
    struct TracingUniform {
        near: f32,
        far: f32,
        samples: u32,
        seed: u32,
        ao_samples: u32,
        ao_reach: f32,
        light_samples: u32,
        lamp_shadows: u32,
        sun_shadows: u32,
        sun_slope: f32,
        lamp_radius: f32,
        bounces: u32,
        transparent_layers: u32,
        first: u32,
    }
}

/// One view of one frame.
pub(super) struct Job<'a> {
    pub settings: &'a Settings,
    pub cameras: &'a ViewCameras,
    pub samples: &'a SampleBuffer,
    pub scene: &'a Resident,
    pub lights: &'a Lights,
    pub bvh: &'a GpuBvh,
    pub scene_has_moved: bool,
}

/// The rays that one sample traces, given one light and no reflection or refraction.
pub(super) fn rays_a_sample(tracing: &Tracing) -> u64 {
    u64::from(tracing.samples) * u64::from(1 + tracing.ao_samples + tracing.light_samples)
}

impl Job<'_> {
    /// How many workgroups one dispatch may have. It is a multiple of `INTERLEAVED_ROWS`.
    pub fn groups_a_batch(&self) -> u32 {
        let Settings { tracing, output, .. } = self.settings;
        let lamps = if tracing.lamp_shadows { self.scene.lamps_in_reach as u64 } else { 0 };
        // Every further hit casts its own shadow and occlusion rays. Few paths reach the limits, so plan for half.
        let surfaces =
            1 + (tracing.bounces + if self.scene.has_transparency { output.transparent_layers } else { 0 }) / 2;
        let rays =
            (rays_a_sample(tracing) + lamps * u64::from(tracing.samples * tracing.light_samples)) * u64::from(surfaces);
        (RAYS_A_BATCH / rays / u64::from(GROUP_SIZE * INTERLEAVED_ROWS)).clamp(1, MAX_COLUMNS) as u32 * INTERLEAVED_ROWS
    }

    fn uniform(&self) -> TracingUniform {
        let Settings { tracing, lighting, filters, foveation, output, .. } = self.settings;
        let (near, far) = match self.cameras.camera.lens {
            Lens::Perspective { near, .. } | Lens::Asymmetric { near, .. } => (near, 1e30),
            Lens::Orthographic { near, far, .. } => (near, far),
        };
        // Reseed only if temporal anti-aliasing will average the noise. Molenaar's method has a fixed seed.
        let has_fresh_noise = filters.taa && foveation.method != Method::Poisson;
        TracingUniform {
            near,
            far,
            samples: tracing.samples,
            seed: if has_fresh_noise { self.cameras.age as u32 } else { 0 },
            ao_samples: tracing.ao_samples,
            ao_reach: tracing.ao_reach * self.scene.bounds.diagonal(),
            light_samples: tracing.light_samples,
            lamp_shadows: (tracing.lamp_shadows && lighting.shadows).into(),
            sun_shadows: lighting.shadows.into(),
            sun_slope: tracing.sun_radius.0.to_radians().tan(),
            lamp_radius: tracing.lamp_radius,
            bounces: tracing.bounces,
            transparent_layers: output.transparent_layers,
            first: 0,
        }
    }
}

/// What is to be traced, and where the results go.
pub(super) enum Work<'a> {
    /// One workgroup for each tile of the layout's buffer. `count` is a multiple of `INTERLEAVED_ROWS`.
    Tiles { tiles: &'a wgpu::Buffer, count: u32 },
    /// A sparse method's list. `dispatches` holds the indirect arguments of each batch.
    List { list: &'a wgpu::Buffer, dispatches: &'a wgpu::Buffer, batches: u32, results: &'a [wgpu::TextureView; 3] },
}

/// What the kernel needs for one view.
pub(super) struct TraceTarget {
    pub camera: Uniform<CameraUniform>,
    tracing: Uniform<TracingUniform>,
    group: Cached<(wgpu::Buffer, wgpu::TextureView), wgpu::BindGroup>,
}

impl TraceTarget {
    pub fn new(gpu: &Gpu) -> Self {
        Self { camera: Uniform::new(gpu, "camera"), tracing: Uniform::new(gpu, "tracing"), group: Cached::default() }
    }

    pub fn point(&self, gpu: &Gpu, job: &Job) {
        let uniform = job.cameras.uniform(&job.samples.layout, job.settings.output.show, job.scene.bounds.diagonal());
        self.camera.write(gpu, &uniform);
    }
}

pub(super) struct Caster {
    pipelines: Pipelines,
    tile_bindings: BindingLayout,
    list_bindings: BindingLayout,
}

impl Caster {
    pub fn new(gpu: &Gpu, constants: Constants) -> Self {
        use Binding::{Image, Integers, Storage};
        let bindings = [Binding::Uniform, Binding::Uniform, Integers, Integers, Storage, Image, Image, Image];
        Self {
            pipelines: Pipelines::new(gpu, constants),
            tile_bindings: BindingLayout::new(gpu, "traced tiles", &bindings[..7]),
            list_bindings: BindingLayout::new(gpu, "traced list", &bindings),
        }
    }

    /// Traces `work`. [`TraceTarget::point`] must have written this job's camera to `aim`.
    pub fn cast(&mut self, frame: &mut Recorder, job: &Job, aim: &mut TraceTarget, work: Work) {
        let (gpu, Job { samples, scene, bvh, .. }, groups) = (frame.gpu, job, job.groups_a_batch());
        let (entry, bindings, source, outputs, batches) = match work {
            Work::Tiles { tiles, count } => {
                let outputs = [Some(&samples.colours), Some(&samples.motions), None];
                ("trace_tiles", &self.tile_bindings, tiles, outputs, count.div_ceil(groups))
            }
            Work::List { list, batches, results, .. } => {
                ("trace_list", &self.list_bindings, list, results.each_ref().map(Some), batches)
            }
        };
        let group = aim.group.get((source.clone(), outputs[0].unwrap_or(&samples.colours).clone()), || {
            let inputs: [&dyn Resource; 5] = [&aim.camera, &aim.tracing, &bvh.nodes.0, &bvh.triangles.0, source];
            let outputs = outputs.into_iter().flatten().map(|output| output as &dyn Resource);
            bindings.bind(gpu, &inputs.into_iter().chain(outputs).collect::<Vec<_>>())
        });
        let pipeline = self.pipelines.kernel(&Kernel {
            shader: foveal_shaders::TRACE_KERNEL,
            entry,
            groups: &[&samples.bindings, &scene.bindings, &job.lights.bindings, bindings],
            layout: samples.specialisation(),
            switch: Some(("SHOW_CHANNEL", view_cameras::channel(job.settings.output.show).is_some())),
        });

        let uniform = job.uniform();
        frame.compute(Pass::Shade, batches, |pass, batch| {
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, &samples.group, &[]);
            pass.set_bind_group(1, &scene.tables().group, &[]);
            pass.set_bind_group(2, job.lights.group(), &[]);
            pass.set_bind_group(3, group, &[]);
            let first = batch * groups;
            match work {
                Work::Tiles { count, .. } => {
                    aim.tracing.write(gpu, &TracingUniform { first, ..uniform });
                    pass.dispatch_workgroups(groups.min(count - first) / INTERLEAVED_ROWS, INTERLEAVED_ROWS, 1);
                }
                Work::List { dispatches, .. } => {
                    aim.tracing.write(gpu, &TracingUniform { first: first * GROUP_SIZE, ..uniform });
                    pass.dispatch_workgroups_indirect(dispatches, u64::from(batch) * size_of::<[u32; 3]>() as u64);
                }
            }
        });
    }
}
