//! The video memory that an entry holds, from wgpu's allocator report.

use anyhow::Result;
use foveal_engine::Gpu;

/// Drops `holder` and gives the bytes that this frees, or `None` where the backend has no report.
///
/// Entries warm up in turn and allocate as they go, so what each frees is easier to tell apart than what each takes.
/// It also leaves out anything that the first entry built and the rest share.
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
