//! Per-pass times from timestamp queries, read back some frames later so that no frame waits for them.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::Gpu;
use crate::settings::{Choice, choice};

choice! {
    /// A part of the frame that is timed.
    #[non_exhaustive]
    Pass {
        Shadow = "shadow": "The sun's shadow map, drawn only when it changes.",
        Gbuffer = "gbuffer": "Rasterising which triangle each pixel sees.",
        Reproject = "reproject": "Drawing the last frame's depth mesh from the new camera.",
        Select = "select": "Listing the sparse samples to trace.",
        Shade = "shade": "Rays, materials and light, for each sample.",
        Reconstruct = "reconstruct": "From sparse samples to a colour for each pixel.",
        Transparency = "transparency": "Rasterising and shading the layers of blended surfaces and glass.",
        Gaussian = "gaussian": "Both Gaussians, in the buffer.",
        Contrast = "contrast": "Contrast preservation, in the buffer.",
        Gather = "gather": "Gathering the samples into a history that is smaller than the screen.",
        Resolve = "resolve": "The inverse mapping, the tone curve and any history of the screen's size, for each pixel.",
        Inspect = "inspect": "Views other than the final image, with the `full` frame of a comparison.",
    }
}

choice! {
    /// How passes are timed.
    #[non_exhaustive]
    Timing {
        Timestamps = "timestamps": "The device's timestamp queries, which stall nothing.",
        Fenced = "fenced": "Each pass is submitted alone and waited for, which stalls the frame.",
    }
}

/// The device's time in each pass of one frame, summed over its views.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PassTimes([Duration; Pass::ALL.len()]);

impl PassTimes {
    /// The time in one pass; zero if it did not run.
    pub fn get(&self, pass: Pass) -> Duration {
        self.0[pass as usize]
    }

    /// The sum over the passes.
    pub fn total(&self) -> Duration {
        self.0.iter().sum()
    }

    /// The sum without [`Pass::Inspect`]: what the method costs, whichever view of it is shown.
    pub fn of_method(&self) -> Duration {
        self.total() - self.get(Pass::Inspect)
    }

    pub(super) fn add(&mut self, pass: Pass, time: Duration) {
        self.0[pass as usize] += time;
    }
}

/// What became known about a frame after it was submitted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FrameTimes {
    /// The frame's [`crate::FrameReport::frame`].
    pub frame: u64,
    /// `None` when the device has no timestamps, or reported ones that cannot be true.
    pub passes: Option<PassTimes>,
}

const MAX_PASSES: usize = 128;
/// Frames past this many in flight go untimed, and untaken results past it are dropped.
const MAX_IN_FLIGHT: usize = 8;
const MAX_UNTAKEN: usize = 1024;

/// The queries of one frame.
pub(super) struct Queries {
    set: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
    passes: Vec<Pass>,
}

impl Queries {
    fn new(gpu: &Gpu) -> Self {
        use wgpu::BufferUsages as Usage;
        let count = 2 * MAX_PASSES as u32;
        let descriptor = wgpu::QuerySetDescriptor { label: Some("pass times"), ty: wgpu::QueryType::Timestamp, count };
        let buffer = |usage| gpu.buffer("pass times", &[0_u64; 2 * MAX_PASSES], usage);
        Self {
            set: gpu.device.create_query_set(&descriptor),
            resolved: buffer(Usage::QUERY_RESOLVE | Usage::COPY_SRC),
            readable: buffer(Usage::COPY_DST | Usage::MAP_READ),
            passes: Vec::new(),
        }
    }

    /// Queries are handed out only to passes that run: resolving one that was never written can hang.
    pub fn around(&mut self, pass: Pass) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        let first = 2 * self.passes.len() as u32;
        self.passes.push(pass);
        (self.passes.len() <= MAX_PASSES).then_some(wgpu::RenderPassTimestampWrites {
            query_set: &self.set,
            beginning_of_pass_write_index: Some(first),
            end_of_pass_write_index: Some(first + 1),
        })
    }

    /// Some Vulkan drivers copy stale values when one encoder both resolves and copies.
    fn copy_out(&self, gpu: &Gpu) -> [wgpu::CommandBuffer; 2] {
        let [mut resolve, mut copy] = [(); 2].map(|()| gpu.device.create_command_encoder(&Default::default()));
        resolve.resolve_query_set(&self.set, 0..2 * self.passes.len() as u32, &self.resolved, 0);
        copy.copy_buffer_to_buffer(&self.resolved, 0, &self.readable, 0, None);
        [resolve.finish(), copy.finish()]
    }
}

enum Outcome {
    Known(Option<PassTimes>),
    Awaited { queries: Queries, began: Instant, mapped: Arc<OnceLock<bool>> },
}

pub(crate) struct Timer {
    gpu: Gpu,
    pub timing: Timing,
    spare: Vec<Queries>,
    created: usize,
    last_start: u64,
    frames: VecDeque<(u64, Outcome)>,
}

impl Timer {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            timing: Timing::Timestamps,
            spare: Vec::new(),
            created: 0,
            last_start: 0,
            frames: VecDeque::new(),
        }
    }

    pub(super) fn lend_queries(&mut self) -> Option<Queries> {
        self.collect();
        let supported = self.gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        if supported && self.spare.is_empty() && self.created < MAX_IN_FLIGHT {
            self.spare.push(Queries::new(&self.gpu));
            self.created += 1;
        }
        self.spare.pop()
    }

    pub(super) fn submit(&mut self, frame: u64, commands: wgpu::CommandBuffer, times: Option<PassTimes>) {
        self.gpu.queue.submit([commands]);
        self.frames.push_back((frame, Outcome::Known(times)));
    }

    pub(super) fn submit_with_queries(
        &mut self,
        frame: u64,
        commands: wgpu::CommandBuffer,
        mut queries: Queries,
        began: Instant,
    ) {
        if !(1..=MAX_PASSES).contains(&queries.passes.len()) {
            queries.passes.clear();
            self.spare.push(queries);
            return self.submit(frame, commands, None);
        }
        // One submission: on a software driver a second would wait for the first.
        self.gpu.queue.submit([commands].into_iter().chain(queries.copy_out(&self.gpu)));
        let mapped = Arc::new(OnceLock::new());
        let signal = Arc::clone(&mapped);
        queries.readable.map_async(wgpu::MapMode::Read, .., move |result| _ = signal.set(result.is_ok()));
        self.frames.push_back((frame, Outcome::Awaited { queries, began, mapped }));
    }

    /// The oldest frame's times, once they are known.
    pub fn take(&mut self) -> Option<FrameTimes> {
        self.collect();
        let &(frame, Outcome::Known(passes)) = self.frames.front()? else { return None };
        self.frames.pop_front();
        Some(FrameTimes { frame, passes })
    }

    fn collect(&mut self) {
        // A lost device leaves its frames untimed, and is the host's to notice.
        _ = self.gpu.poll(wgpu::PollType::Poll);
        let tick = f64::from(self.gpu.queue.get_timestamp_period()) * 1e-9;
        for (_, outcome) in &mut self.frames {
            let Outcome::Awaited { queries, began, mapped } = outcome else { continue };
            let Some(&is_mapped) = mapped.get() else { break };
            let stamps = is_mapped.then(|| queries.readable.get_mapped_range(..).ok()).flatten();
            let times = stamps.and_then(|bytes| {
                let stamps: &[[u64; 2]] = bytemuck::cast_slice(&bytes);
                let last_frame_start = std::mem::replace(&mut self.last_start, stamps[0][0]);
                plausible_times(&queries.passes, stamps, last_frame_start, tick, began.elapsed())
            });
            if let Outcome::Awaited { mut queries, .. } = std::mem::replace(outcome, Outcome::Known(times)) {
                if is_mapped {
                    queries.readable.unmap();
                }
                queries.passes.clear();
                self.spare.push(queries);
            }
        }
        while self.frames.len() > MAX_UNTAKEN && matches!(self.frames.front(), Some((_, Outcome::Known(_)))) {
            self.frames.pop_front();
        }
    }
}

/// Refuses stamps that are zero or left from an earlier frame, run backwards, all coincide, or add up to more time than has passed.
fn plausible_times(
    passes: &[Pass],
    stamps: &[[u64; 2]],
    last_frame_start: u64,
    tick_seconds: f64,
    elapsed: Duration,
) -> Option<PassTimes> {
    let mut times = PassTimes::default();
    let mut busy_until = 0;
    for (&pass, &[start, end]) in passes.iter().zip(stamps) {
        if start <= last_frame_start || end < start {
            return None;
        }
        // A GPU starts a pass before the last has drained; the overlap is counted once.
        let ticks = end.saturating_sub(start.max(busy_until));
        times.add(pass, Duration::try_from_secs_f64(ticks as f64 * tick_seconds).ok().filter(|time| *time <= elapsed)?);
        busy_until = busy_until.max(end);
    }
    (!times.total().is_zero() && times.total() <= elapsed).then_some(times)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn times(stamps: [[u64; 2]; 3]) -> Option<PassTimes> {
        plausible_times(&[Pass::Shade, Pass::Resolve, Pass::Shade], &stamps, 5, 1.0, Duration::from_secs(100))
    }

    #[test]
    fn a_pass_is_summed_over_views_and_overlap_counts_once() {
        let times = times([[10, 20], [18, 25], [30, 34]]).unwrap();
        assert_eq!(
            [times.get(Pass::Shade), times.get(Pass::Resolve), times.total()].map(|time| time.as_secs()),
            [14, 5, 19]
        );
    }

    #[test]
    fn a_comparison_is_no_part_of_what_the_method_costs() {
        let mut times = times([[10, 20], [20, 25], [30, 34]]).unwrap();
        times.add(Pass::Inspect, Duration::from_secs(50));
        assert_eq!([times.of_method(), times.total()].map(|time| time.as_secs()), [19, 69]);
    }

    #[test]
    fn impossible_stamps_give_no_times() {
        for stamps in [
            [[0, 0]; 3],
            [[7, 7]; 3],
            [[10, 20], [25, 22], [30, 34]],
            [[6, 60], [60, 120], [120, 121]],
            [[10, 20], [2, 4], [30, 34]],
        ] {
            assert_eq!(times(stamps), None, "{stamps:?}");
        }
    }
}
