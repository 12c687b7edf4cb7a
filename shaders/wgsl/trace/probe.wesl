// A compute entry point for tests only. It traces rays from a buffer through the BVH, once for the closest hit and once for
// any hit, and writes back both distances. `engine/src/source/trace/tests.rs` compares them with a brute-force intersection
// of every triangle on the CPU.

import package::trace::traverse::{traverse, Query};

// Each ray's origin and direction. The closest hit's distance is written to the origin's w, and any hit's to the direction's.
@group(3) @binding(4) var<storage, read_write> probes: array<array<vec4f, 2>>;

@compute @workgroup_size(1)
fn probe_rays(@builtin(global_invocation_id) thread: vec3u) {
    let query = Query(probes[thread.x][0].xyz, probes[thread.x][1].xyz, 0.0, 1e30, vec2f(0.0), 0u, 0u, 0.5);
    probes[thread.x][0].w = traverse(query, false).distance;
    probes[thread.x][1].w = traverse(query, true).distance;
}
