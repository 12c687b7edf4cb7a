//! Estimates how much memory a light field's views may take, on Linux.
//!
//! A discrete GPU refuses an allocation that it cannot hold. A device that shares system memory may grant it, and the
//! process is then killed as the views fill it, so the free memory and the container's limit are checked first.

use std::fs;

use crate::gpu::Gpu;

/// The bytes that views may take, if the device shares the system's memory and the system says how much is free.
pub(super) fn available(gpu: &Gpu) -> Option<u64> {
    if gpu.device.adapter_info().device_type == wgpu::DeviceType::DiscreteGpu {
        return None;
    }
    let report = fs::read_to_string("/proc/meminfo").ok()?;
    let kilobytes = report.lines().find_map(|line| line.strip_prefix("MemAvailable:")?.split_whitespace().next())?;
    let free = kilobytes.parse::<u64>().ok()? * 1024;
    let limit = fs::read_to_string("/sys/fs/cgroup/memory.max").ok().and_then(|limit| limit.trim().parse::<u64>().ok());
    // The page cache can be reclaimed, so only anonymous and shared memory count against the container's limit.
    let usage = fs::read_to_string("/sys/fs/cgroup/memory.stat").unwrap_or_default();
    let held = |line: &str| line.strip_prefix("anon ").or(line.strip_prefix("shmem "))?.parse::<u64>().ok();
    let container = limit.map(|limit| limit.saturating_sub(usage.lines().filter_map(held).sum()));
    // A tenth is left for decoding and for the frame's own buffers.
    Some(free.min(container.unwrap_or(u64::MAX)) / 10 * 9)
}
