//! Records a frame's render and compute passes into a command encoder, and times each of them.
//!
//! Timing uses timestamp queries or, in fenced mode, submits each pass alone and waits for it.

use std::time::Instant;

use super::timer::Queries;
use super::{Gpu, Pass, PassTimes, Timer, Timing};
use crate::settings::Choice;

type Attachment<'a> = Option<wgpu::RenderPassColorAttachment<'a>>;

/// Records one frame's passes and times each.
pub(crate) struct Recorder<'a> {
    pub gpu: &'a Gpu,
    /// While set, the time of every pass is attributed to this one.
    pub booked_to: Option<Pass>,
    timer: &'a mut Timer,
    encoder: wgpu::CommandEncoder,
    began: Instant,
    queries: Option<Queries>,
    fenced: Option<PassTimes>,
}

impl<'a> Recorder<'a> {
    pub fn new(gpu: &'a Gpu, timer: &'a mut Timer) -> Self {
        let (queries, fenced) = match timer.timing {
            Timing::Timestamps => (timer.lend_queries(), None),
            Timing::Fenced => (None, Some(PassTimes::default())),
        };
        Self { gpu, booked_to: None, timer, encoder: new_encoder(gpu), began: Instant::now(), queries, fenced }
    }

    /// `depth` is cleared to the far plane.
    pub fn pass(
        &mut self,
        pass: Pass,
        colours: &[Attachment],
        depth: Option<&wgpu::TextureView>,
        draw: impl FnOnce(&mut wgpu::RenderPass),
    ) {
        let booked = self.booked_to.unwrap_or(pass);
        draw(&mut self.encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(pass.name()),
            color_attachments: colours,
            depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Store }),
                stencil_ops: None,
            }),
            timestamp_writes: self.queries.as_mut().and_then(|queries| queries.around(booked)),
            ..Default::default()
        }));
        if self.fenced.is_some() {
            self.flush(booked);
        }
    }

    /// Runs `record` for each of `batches`, each in a submission of its own, so that none lasts long enough
    /// to trip a watchdog. What `record` writes through the queue is seen by its own batch.
    pub fn compute(&mut self, pass: Pass, batches: u32, mut record: impl FnMut(&mut wgpu::ComputePass, u32)) {
        let (booked, batches) = (self.booked_to.unwrap_or(pass), batches.max(1));
        let stamps = self.queries.as_mut().and_then(|queries| queries.around(booked)).map(|stamps| {
            (stamps.query_set.clone(), stamps.beginning_of_pass_write_index, stamps.end_of_pass_write_index)
        });
        let stamped = |starts: bool, ends: bool| wgpu::ComputePassDescriptor {
            label: Some(pass.name()),
            timestamp_writes: stamps.as_ref().filter(|_| starts || ends).map(|(query_set, start, end)| {
                wgpu::ComputePassTimestampWrites {
                    query_set,
                    beginning_of_pass_write_index: start.filter(|_| starts),
                    end_of_pass_write_index: end.filter(|_| ends),
                }
            }),
        };

        // Mesa's software driver may write a stamp only when its submission ends, so there the first goes ahead alone.
        let is_stamped_early = self.gpu.is_software();
        if is_stamped_early {
            self.encoder.begin_compute_pass(&stamped(true, false));
            self.flush(booked);
        }
        for batch in 0..batches {
            let descriptor = stamped(batch == 0 && !is_stamped_early, batch + 1 == batches);
            record(&mut self.encoder.begin_compute_pass(&descriptor), batch);
            self.flush(booked);
        }
    }

    /// For copies and clears, which are not timed.
    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        &mut self.encoder
    }

    fn flush(&mut self, booked: Pass) {
        let commands = std::mem::replace(&mut self.encoder, new_encoder(self.gpu)).finish();
        let submitted = Instant::now();
        self.gpu.queue.submit([commands]);
        if let Some(times) = &mut self.fenced {
            match self.gpu.wait() {
                Ok(()) => times.add(booked, submitted.elapsed()),
                Err(_) => self.fenced = None,
            }
        }
    }

    pub fn submit(self, frame: u64) {
        let commands = self.encoder.finish();
        match self.queries {
            Some(queries) => self.timer.submit_with_queries(frame, commands, queries, self.began),
            None => self.timer.submit(frame, commands, self.fenced),
        }
    }
}

fn new_encoder(gpu: &Gpu) -> wgpu::CommandEncoder {
    gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("frame") })
}

/// A colour attachment that starts as zeros.
pub(crate) fn attach(view: &wgpu::TextureView) -> Attachment<'_> {
    attach_with(view, wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT))
}

/// A colour attachment of which the pass writes every texel that will be read.
///
/// A GPU clears at no cost, and a tiled one is spared a load by it. A software driver would write everything twice.
pub(crate) fn overwrite<'a>(gpu: &Gpu, view: &'a wgpu::TextureView) -> Attachment<'a> {
    if gpu.is_software() { attach_with(view, wgpu::LoadOp::Load) } else { attach(view) }
}

fn attach_with(view: &wgpu::TextureView, load: wgpu::LoadOp<wgpu::Color>) -> Attachment<'_> {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
}
