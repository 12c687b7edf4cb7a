// Stream compaction for the sparse methods: appends the samples that they choose to the list that the ray tracer reads.
//
// A thread tests 32 neighbouring candidates, keeps its choices as a bit mask, and reserves room for them all with one atomic
// add. That keeps contention on the counter low. It also keeps neighbours together in the list, so that their rays are
// coherent. Reserving once for a whole workgroup is no faster on lavapipe.

import package::maths::morton_place;
import package::trace::list::Sample;

struct GrowingList {
    count: atomic<u32>,
    @align(16) samples: array<Sample>,
}

@group(2) @binding(0) var<storage, read_write> growing: GrowingList;

// Reserves a list entry for each set bit of `chosen`, and returns the index of the first.
fn reserve(chosen: u32) -> u32 {
    return atomicAdd(&growing.count, countOneBits(chosen));
}

// The top left of a thread's block of 8×4 pixels. A workgroup's blocks are in Morton order and cover 64×32 pixels, so samples
// that are close in the list are close on screen.
fn first_pixel(group: vec3u, lane: u32) -> vec2u {
    return (8u * group.xy + morton_place(lane).yx) * vec2u(8u, 4u);
}
