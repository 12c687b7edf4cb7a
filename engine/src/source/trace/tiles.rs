//! Ray traces a layout's sample buffer.
//!
//! A layout lists the parts of its buffer that need shading as rectangular strips. They are cut into tiles of at most
//! 16×4 texels, and the kernel runs one workgroup for each tile, so unused parts of the buffer cost nothing.

use super::caster::{Caster, INTERLEAVED_ROWS, Job, TraceTarget, Work};
use crate::gpu::{Cached, Gpu, Pass, Recorder, attach};
use crate::units::{Rect, Size};

/// Strips are mostly four rows high.
const TILE: Size = Size::new(16, 4);

pub(super) struct Tiles {
    aim: TraceTarget,
    strips: Vec<Rect>,
    tiles: Vec<[u32; 2]>,
    buffer: Cached<usize, wgpu::Buffer>,
}

impl Tiles {
    pub fn new(gpu: &Gpu) -> Self {
        Self { aim: TraceTarget::new(gpu), strips: Vec::new(), tiles: Vec::new(), buffer: Cached::default() }
    }

    pub fn trace(&mut self, frame: &mut Recorder, job: &Job, caster: &mut Caster) {
        let (gpu, samples) = (frame.gpu, job.samples);
        let has_changed = self.strips != samples.strips();
        if has_changed {
            samples.strips().clone_into(&mut self.strips);
            self.tiles.clear();
            self.tiles.extend(self.strips.iter().flat_map(|strip| cut(*strip)));
            self.tiles.resize(self.tiles.len().next_multiple_of(INTERLEAVED_ROWS as usize), [0; 2]);
        }
        let room = self.tiles.len().next_power_of_two();
        let tiles = self.buffer.get(room, || gpu.buffer("tiles", &vec![[0_u32; 2]; room], wgpu::BufferUsages::STORAGE));
        if has_changed {
            gpu.queue.write_buffer(tiles, 0, bytemuck::cast_slice(&self.tiles));
            // Clear the buffer, so that texels outside the new strips read as unshaded.
            frame.pass(Pass::Shade, &[attach(&samples.colours), attach(&samples.motions)], None, |_| {});
        }
        self.aim.point(gpu, job);
        caster.cast(frame, job, &mut self.aim, Work::Tiles { tiles, count: self.tiles.len() as u32 });
    }
}

/// Each tile's first texel and its size, both packed with x in the low 16 bits and y in the high.
fn cut(Rect { x, y, size }: Rect) -> impl Iterator<Item = [u32; 2]> {
    (0..size.height).step_by(TILE.height as usize).flat_map(move |down| {
        (0..size.width).step_by(TILE.width as usize).map(move |across| {
            let (width, height) = (TILE.width.min(size.width - across), TILE.height.min(size.height - down));
            [(x + across) | (y + down) << 16, width | height << 16]
        })
    })
}
