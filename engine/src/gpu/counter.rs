//! A count made on the device, read back without waiting for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use super::Gpu;

/// More than are ever in flight; a frame that finds none free goes uncounted.
const SLOTS: usize = 4;

/// The newest count that has come back. Clones share it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Count(Arc<AtomicU64>);

impl Count {
    pub fn known(count: u64) -> Self {
        Self(Arc::new(count.into()))
    }

    pub fn get(&self) -> u64 {
        self.0.load(Ordering::Acquire)
    }
}

pub(crate) struct Counter {
    pub count: Count,
    /// Each with whether it is in use.
    slots: [(wgpu::Buffer, Arc<AtomicBool>); SLOTS],
}

impl Counter {
    pub fn new(gpu: &Gpu) -> Self {
        let slot = |()| (gpu.buffer("counter", &[0_u32], wgpu::BufferUsages::MAP_READ), Arc::default());
        Self { count: Count::default(), slots: [(); SLOTS].map(slot) }
    }

    /// The count is the first word of `source`.
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder, source: &wgpu::Buffer) {
        let Some((buffer, in_use)) = self.slots.iter().find(|(_, in_use)| !in_use.swap(true, Ordering::AcqRel)) else {
            return;
        };
        encoder.copy_buffer_to_buffer(source, 0, buffer, 0, size_of::<u32>() as u64);
        let (mapped, in_use, count) = (buffer.clone(), Arc::clone(in_use), self.count.clone());
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., move |result| {
            if result.is_ok() {
                if let Ok(bytes) = mapped.get_mapped_range(..) {
                    count.0.store(bytemuck::pod_read_unaligned::<u32>(&bytes).into(), Ordering::Release);
                }
                mapped.unmap();
            }
            in_use.store(false, Ordering::Release);
        });
    }
}
