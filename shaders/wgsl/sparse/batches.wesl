// Divides the list, whose length only the device knows, among the tracer's dispatches.

import package::trace::list::INTERLEAVED_ROWS;

@group(0) @binding(0) var<uniform> batch_size: u32;
@group(0) @binding(1) var<storage> listed: u32;
@group(0) @binding(2) var<storage, read_write> dispatches: array<array<u32, 3>>;

@compute @workgroup_size(64)
fn plan_batches(@builtin(global_invocation_id) batch: vec3u) {
    if batch.x >= arrayLength(&dispatches) {
        return;
    }
    let samples = min(listed - min(batch.x * batch_size, listed), batch_size);
    let column = 64u * INTERLEAVED_ROWS;
    dispatches[batch.x] = array((samples + column - 1u) / column, INTERLEAVED_ROWS, 1u);
}
