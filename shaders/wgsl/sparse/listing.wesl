// Appends to the list of samples. A thread decides on 32 neighbours and takes their places in one step,
// which keeps neighbouring rays together and the counter uncontended.

import package::maths::morton_place;
import package::trace::list::Sample;

struct GrowingList {
    count: atomic<u32>,
    @align(16) samples: array<Sample>,
}

@group(2) @binding(0) var<storage, read_write> growing: GrowingList;

// The first of as many places as `chosen` has bits.
fn reserve(chosen: u32) -> u32 {
    return atomicAdd(&growing.count, countOneBits(chosen));
}

// A thread's pixels are a block of 8 by 4. Neighbouring threads' blocks make squares, as their samples then do.
fn first_pixel(group: vec3u, lane: u32) -> vec2u {
    return (8u * group.xy + morton_place(lane).yx) * vec2u(8u, 4u);
}
