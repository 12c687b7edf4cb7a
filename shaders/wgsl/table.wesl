// Reads a long array that is stored in an integer texture, in rows of 8192 texels of 16 bytes.
//
// The ray tracer keeps its data this way. The scene already takes six of WebGPU's eight storage buffers, a texture can
// be eight times their size, and on the software driver it is no slower. `gpu/table.rs` uploads the data.

const TABLE_ROW_BITS: u32 = 13u;

fn table_texel(index: u32) -> vec2u {
    return vec2u(index & ((1u << TABLE_ROW_BITS) - 1u), index >> TABLE_ROW_BITS);
}

fn table_entry(table: texture_2d<u32>, index: u32) -> vec4u {
    return textureLoad(table, table_texel(index), 0);
}
