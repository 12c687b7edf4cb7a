// The sparse samples of one frame, packed together so that no lane of the tracer idles.

struct Sample {
    position: vec2f,
    // The side of its square, or less than 0 for the radius of its disc; in pixels.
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

// Groups follow each other down the columns of a dispatch. A software driver gives each core an equal run of rows,
// and a row then has its share of every part of the image, dear or cheap.
const INTERLEAVED_ROWS: u32 = 8u;

fn place_in_dispatch(group: vec3u) -> u32 {
    return group.x * INTERLEAVED_ROWS + group.y;
}
