//! Renders a light field through a synthetic aperture, by shift-and-add: each sample is the weighted mean of many
//! views, shifted so that the plane in focus lines up in all of them.
//!
//! Under `kfr` this is 3D-KFR, from chapter 3 of Meng's 2020 dissertation. The views are split into three rings by
//! their distance from the gaze (`aperture`), each ring is summed in a log-polar buffer of its own (`ring`), and the
//! buffers are merged (`merge`). The outer rings' buffers are coarser. Other layouts sum all views in one buffer.
//!
//! The views are already anti-aliased, so they get no sub-pixel jitter. The temporal history is reprojected with the
//! plane in focus, and is dropped while the focus or the aperture changes the image quickly.

mod aperture;
mod memory;
mod merge;
mod optics;
mod ring;
mod store;

use glam::Vec2;

use super::{FrameInputs, PerViewState, Source, ViewCameras};
use crate::gpu::{
    Binding, BindingLayout, Count, Gpu, Pass, Pipelines, Recorder, ScreenPass, Target, attach, linear_sampler,
};
use crate::samples::{ResolveHints, SampleBuffer};
use aperture::{OpenView, RINGS, Rings};
use merge::{MergeView, Merger};
use optics::{Focus, Framing, Optics};
use ring::{Ring, RingInputs};
pub use store::GpuLightField;

/// In pixels a frame. If the lens moves the image more than reprojection can follow, the history would ghost.
const GREATEST_DRIFT: f32 = 0.25;
/// The dissertation's chapter 3 filters the periphery with 5×5 pixels, whereas chapter 2's Gaussian keeps widening.
const WIDEST_GAUSSIAN: f32 = 5.0;

pub(super) struct SyntheticAperture {
    field: GpuLightField,
    /// Each view's index and grid position, in a low-discrepancy order. A view's rank sets its offset in the
    /// anisotropic filter, which must not correlate with its position.
    scattered: Vec<(usize, Vec2)>,
    open: Vec<OpenView>,
    focus: Focus,
    bindings: BindingLayout,
    sampler: wgpu::Sampler,
    summing: Pipelines,
    merger: Merger,
}

/// The state of one rendered view (an eye), as opposed to one of the light field's views.
struct FieldView {
    rings: [Ring; RINGS],
    first_sums: Target,
    /// The outer rings' coarser buffers, whose colour textures hold their sums.
    companions: [SampleBuffer; RINGS - 1],
    merge: MergeView,
    last: Option<Optics>,
    is_cut: bool,
}

impl SyntheticAperture {
    pub fn new(gpu: &Gpu, field: GpuLightField) -> Self {
        use Binding::{Sampler, TextureArray, Uniform};
        let mut scattered: Vec<_> = field.0.field.grid().places().map(|place| place.as_vec2()).enumerate().collect();
        // The R2 sequence: any run of its values is spread evenly over the grid.
        let rank = |place: Vec2| place.dot(Vec2::new(0.754_877_7, 0.569_840_3)).fract();
        scattered.sort_by(|a, b| rank(a.1).total_cmp(&rank(b.1)));
        Self {
            field,
            scattered,
            open: Vec::new(),
            focus: Focus::default(),
            bindings: BindingLayout::new(gpu, "ring", &[Uniform, Uniform, TextureArray, Sampler]),
            sampler: gpu.device.create_sampler(&linear_sampler("views")),
            summing: Pipelines::new(gpu, Vec::new()).additive(),
            merger: Merger::new(gpu),
        }
    }

    fn new_view(&self, gpu: &Gpu) -> FieldView {
        FieldView {
            rings: std::array::from_fn(|_| Ring::new(gpu, &self.field.0, &self.bindings, &self.sampler)),
            first_sums: Target::new("sums of views", SampleBuffer::COLOUR_FORMAT),
            companions: std::array::from_fn(|_| SampleBuffer::new(gpu)),
            merge: MergeView::new(gpu),
            last: None,
            is_cut: false,
        }
    }
}

impl FieldView {
    /// Gives the buffer that each ring is summed in. A ring that would be no coarser than the last shares its buffer.
    fn arrange(&mut self, gpu: &Gpu, samples: &SampleBuffer, [second, third]: [f32; 2]) -> [usize; RINGS] {
        let (mut homes, mut used, mut size) = ([0; RINGS], 0, samples.layout.buffer);
        for (home, ratio) in homes[1..].iter_mut().zip([second, second * third]) {
            if let Some(layout) = samples.layout.coarser(ratio).filter(|layout| layout.buffer != size) {
                self.companions[used].arrange(gpu, layout);
                (used, size) = (used + 1, layout.buffer);
            }
            *home = used;
        }
        homes
    }
}

impl Source for SyntheticAperture {
    fn prepare(&mut self, _: &mut Recorder, _: &FrameInputs) {
        self.focus.begin_frame();
    }

    fn is_animated(&self) -> bool {
        false
    }

    fn forget_motion(&mut self) {
        self.focus = Focus::default();
    }

    fn hints(&self, view_state: &PerViewState) -> ResolveHints {
        let is_cut = view_state.get::<FieldView>().is_some_and(|view| view.is_cut);
        ResolveHints {
            is_cut,
            widest_gaussian: WIDEST_GAUSSIAN,
            is_display_referred: true,
            is_jittered: false,
            ..Default::default()
        }
    }

    fn shade(
        &mut self,
        frame: &mut Recorder,
        &FrameInputs { settings, .. }: &FrameInputs,
        cameras: &ViewCameras,
        view_state: &mut PerViewState,
        samples: &SampleBuffer,
    ) -> Count {
        let (gpu, view) = (frame.gpu, view_state.get_or(|| self.new_view(frame.gpu)));
        let (store, field) = (&*self.field.0, &self.field.0.field);
        let framing = Framing::new(field.view_size(), samples.layout.screen);
        let (viewpoint, gaze) = (field.viewpoint_of(&cameras.camera), framing.fractions(samples.layout.gaze));
        let optics = Optics::new(field, settings, viewpoint, self.focus.decide(field, settings, viewpoint, gaze));
        let last = view.last.replace(optics).unwrap_or(optics);
        view.is_cut = optics.drift_since(&last, field) * framing.scale > GREATEST_DRIFT;
        let exposure = RingInputs { store, optics, framing, is_cut: view.is_cut };

        self.open.clear();
        self.open.extend(self.scattered.iter().filter_map(|&(index, place)| optics.aperture.open(index, place)));
        let homes = view.arrange(gpu, samples, settings.light_field.ring_ratios);
        let buffer_count = homes[RINGS - 1] + 1;
        let rings =
            (buffer_count > 1).then(|| Rings::new(&optics.aperture, &self.open, gaze, settings.light_field.ring_radii));

        let [second, third] = &view.companions;
        let sums = [view.first_sums.sized(gpu, samples.texture_size()), second.colours.clone(), third.colours.clone()];
        let mut shaded = 0;
        for (number, (ring, buffer)) in
            view.rings.iter_mut().zip([samples, second, third]).enumerate().take(buffer_count)
        {
            let share_of = |place| {
                let shares = rings.map_or([1.0, 0.0, 0.0], |rings| rings.shares(place));
                shares.into_iter().zip(homes).filter(|(_, home)| *home == number).map(|(share, _)| share).sum::<f32>()
            };
            let views = self.open.iter().map(|open| OpenView { weight: open.weight * share_of(open.place), ..*open });
            ring.fill(gpu, &exposure, buffer, views);
            let pipeline = self.summing.screen_pass(&ScreenPass {
                shader: foveal_shaders::LIGHT_FIELD_SUM,
                entry: "sum_views",
                groups: &[&buffer.bindings, &self.bindings],
                targets: &[SampleBuffer::COLOUR_FORMAT],
                layout: buffer.specialisation(),
                switch: Some(("IS_REDUCED", exposure.texels_a_pixel() > 1.0)),
            });
            frame.pass(Pass::Shade, &[attach(&sums[number])], None, |pass| {
                pass.set_pipeline(&pipeline);
                shaded += ring.draw(pass, buffer);
            });
        }

        view.merge.set(gpu, settings, &exposure, &last, buffer_count);
        self.merger.merge(frame, &mut view.merge, sums, samples);
        Count::known(shaded)
    }
}
