// The format of the sample list, and the order in which workgroups take their work.
//
// A sparse method (`sparse/`) traces only some positions on screen. It compacts them into a list of `Sample`s, and
// `kernel.wesl` runs one thread for each entry. No SIMD lane then idles on a skipped pixel, so the time follows the number of
// rays.

struct Sample {
    // On screen, in pixels.
    position: vec2f,
    // The area that the sample covers, in pixels: the side of a square if positive, or minus the radius of a disc.
    side: f32,
    // The texel that takes its result: the column in the low half and the row in the high.
    address: u32,
}

fn pack_address(texel: vec2u) -> u32 {
    return texel.x | (texel.y << 16u);
}

fn unpack_address(address: u32) -> vec2u {
    return vec2u(address & 0xffffu, address >> 16u);
}

// A dispatch is this many workgroups high, and consecutive work goes down its columns. A software driver gives each core an
// equal run of rows, so this balances the load: every row gets a share of both the costly and the cheap parts of the image.
// On lavapipe it saves about 10% of the tracing time under `balanced:3`, and makes no difference under `full`.
const INTERLEAVED_ROWS: u32 = 8u;

// A workgroup's index in that order.
fn place_in_dispatch(group: vec3u) -> u32 {
    return group.x * INTERLEAVED_ROWS + group.y;
}
