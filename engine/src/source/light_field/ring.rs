//! One ring of views, and the draws that sum them into its buffer with `light_field/sum.wesl`.
//!
//! In each frame, every view in the ring becomes a tap: a texture layer, a weight, and the shift that aligns the plane
//! in focus. Views are stored in texture arrays ("banks") of at most 64. Each bank is one additive draw, so a heavy
//! frame is many short draws.

use std::iter::repeat_n;

use glam::Vec2;

use super::aperture::OpenView;
use super::optics::{Framing, Optics};
use super::store::{MAX_VIEWS_A_BANK, Store};
use crate::gpu::{BindingLayout, Gpu, Uniform, shader_struct};
use crate::samples::SampleBuffer;

/// With few views, each is read this many times, so that there are enough taps for the anisotropic filter.
const MIN_TAPS: usize = 4;

shader_struct! {
    #[mirrors("FieldTap", field_tap_matches_the_shader)]
    struct Tap {
        shift: Vec2,
        weight: f32,
        spread: f32,
        layer: u32,
        _end: [u32; 3],
    }
}

shader_struct! {
    #[mirrors("FieldRing", field_ring_matches_the_shader)]
    struct RingUniform {
        picture_origin: Vec2,
        picture_extent: Vec2,
        texels_a_pixel: f32,
        filter_share: f32,
        view_count: f32,
        _end: f32,
    }
}

/// The frame's lens and framing, which all rings share. `is_cut` means that the temporal history is dropped.
pub(super) struct RingInputs<'a> {
    pub store: &'a Store,
    pub optics: Optics,
    pub framing: Framing,
    pub is_cut: bool,
}

impl RingInputs<'_> {
    pub fn texels_a_pixel(&self) -> f32 {
        self.store.size.width as f32 / self.framing.extent.x
    }
}

pub(super) struct Ring {
    uniform: Uniform<RingUniform>,
    /// Each bank has a run of its own, which ends at the first tap with no weight.
    taps: Vec<Tap>,
    tap_buffer: wgpu::Buffer,
    counts: Vec<usize>,
    groups: Vec<wgpu::BindGroup>,
}

impl Ring {
    pub fn new(gpu: &Gpu, store: &Store, bindings: &BindingLayout, sampler: &wgpu::Sampler) -> Self {
        let taps = vec![Tap::default(); store.banks.len() * MAX_VIEWS_A_BANK];
        let (uniform, buffer) = (Uniform::new(gpu, "ring"), gpu.buffer("taps", &taps, wgpu::BufferUsages::UNIFORM));
        let run = (MAX_VIEWS_A_BANK * size_of::<Tap>()) as u64;
        let bind = |(number, bank): (u64, &wgpu::TextureView)| {
            let taps = wgpu::BufferBinding { buffer: &buffer, offset: number * run, size: run.try_into().ok() };
            bindings.bind(gpu, &[&uniform, &taps, bank, sampler])
        };
        let groups = (0..).zip(&store.banks).map(bind).collect();
        Self { uniform, taps, tap_buffer: buffer, counts: vec![0; store.banks.len()], groups }
    }

    /// Uploads the taps. Each view is read at its own offset along the long axis of a sample's footprint, in the order
    /// given, so their sum is an anisotropic filter that costs no extra taps.
    pub fn fill(
        &mut self,
        gpu: &Gpu,
        exposure: &RingInputs,
        samples: &SampleBuffer,
        views: impl ExactSizeIterator<Item = OpenView> + Clone,
    ) {
        let RingInputs { store, optics, framing, is_cut } = exposure;
        let is_filtered = samples.layout.buffer != samples.layout.screen || exposure.texels_a_pixel() > 1.0;
        // Count the whole aperture's views and not this ring's, or the ring would pop as a view entered it.
        let copies = if is_filtered && views.len() * MIN_TAPS <= MAX_VIEWS_A_BANK { MIN_TAPS } else { 1 };
        let views = views.filter(|view| view.weight > 0.0);
        let views = views.flat_map(|view| repeat_n(OpenView { weight: view.weight / copies as f32, ..view }, copies));
        let total: f32 = views.clone().map(|view| view.weight).sum();
        let (mut passed, mut squares) = (0.0, f32::MIN_POSITIVE);
        self.taps.fill(Tap::default());
        self.counts.fill(0);
        for OpenView { index, place, weight } in views {
            let bank = index / store.views_a_bank;
            self.taps[bank * MAX_VIEWS_A_BANK + self.counts[bank]] = Tap {
                shift: (optics.viewpoint - place) * optics.focus / store.field.view_size().as_vec2(),
                weight,
                spread: (passed + weight / 2.0) / total - 0.5,
                layer: (index % store.views_a_bank) as u32,
                ..Default::default()
            };
            self.counts[bank] += 1;
            (passed, squares) = (passed + weight, squares + weight * weight);
        }
        gpu.queue.write_buffer(&self.tap_buffer, 0, bytemuck::cast_slice(&self.taps));
        let uniform = RingUniform {
            picture_origin: framing.origin,
            picture_extent: framing.extent,
            texels_a_pixel: exposure.texels_a_pixel(),
            // With no history to average over the jitter, a sample must stand for its whole texel.
            filter_share: if *is_cut { 1.0 } else { samples.layout.jitter.texel_share },
            view_count: (total * total / squares).max(1.0),
            ..Default::default()
        };
        self.uniform.write(gpu, &uniform);
    }

    /// Adds each bank's views to the pass's target, and gives how many samples that shades.
    pub fn draw(&self, pass: &mut wgpu::RenderPass, samples: &SampleBuffer) -> u64 {
        let mut shaded = 0;
        for (group, _) in self.groups.iter().zip(&self.counts).filter(|(_, count)| **count > 0) {
            pass.set_bind_group(1, group, &[]);
            samples.draw_samples(pass);
            shaded = samples.shaded_samples();
        }
        shaded
    }
}
