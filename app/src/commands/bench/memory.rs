//! Measures an entry's video memory as the drop in wgpu's allocator report when its renderer is released.
//!
//! This happens after the last timed frame. It counts the sample buffers, the history, the shadow maps or BVH, and the
//! output images at 4 bytes a pixel.

use anyhow::Result;
use foveal_engine::Gpu;

/// Drops `holder` and gives the bytes that this frees, or `None` where the backend has no report.
///
/// Entries allocate lazily during their interleaved warm-up, so frees are easier to attribute than allocations.
/// Measuring frees also excludes anything that the first entry built and the rest share.
pub fn freed_by_dropping<T>(gpu: &Gpu, holder: T) -> Result<Option<u64>> {
    let before = allocated(gpu)?;
    drop(holder);
    Ok(before.zip(allocated(gpu)?).map(|(before, after)| before.saturating_sub(after)))
}

fn allocated(gpu: &Gpu) -> Result<Option<u64>> {
    // Staging buffers and dropped resources stay allocated until the queue is done with them.
    gpu.queue.submit([]);
    gpu.wait()?;
    Ok(gpu.device.generate_allocator_report().map(|report| report.total_allocated_bytes))
}
