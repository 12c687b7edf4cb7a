// Writes the indirect dispatch arguments for tracing a sparse method's sample list.
//
// The list is traced in batches, so that no submission runs long enough to trip the GPU's watchdog. Only the GPU knows the
// list's length, so the CPU records enough dispatches for the longest possible list, and one thread here sizes each of them.
// Batches beyond the end of the list get no workgroups.

import package::trace::list::INTERLEAVED_ROWS;

@group(0) @binding(0) var<uniform> batch_size: u32;
// The number of samples in the list.
@group(0) @binding(1) var<storage> listed: u32;
@group(0) @binding(2) var<storage, read_write> dispatches: array<array<u32, 3>>;

@compute @workgroup_size(64)
fn plan_batches(@builtin(global_invocation_id) batch: vec3u) {
    if batch.x >= arrayLength(&dispatches) {
        return;
    }
    let samples = min(listed - min(batch.x * batch_size, listed), batch_size);
    // A dispatch is a whole number of columns, each of `INTERLEAVED_ROWS` workgroups of 64 threads. `trace/list.wesl` says
    // why.
    let column = 64u * INTERLEAVED_ROWS;
    dispatches[batch.x] = array((samples + column - 1u) / column, INTERLEAVED_ROWS, 1u);
}
