struct LogPolar {
    polynomial_low: vec3f,
    alpha: f32,
    polynomial_high: vec3f,
    log_reach: f32,
    core_radius: f32,
    core_columns: f32,
}

struct Balanced {
    centre: vec2f,
    disc_origin: vec2f,
    fan_apex: vec2f,
    radius: f32,
    faded_radius: f32,
    first_fan_column: f32,
    exponent: f32,
    // A point r pixels from the centre is fan_scale · r^exponent texels from the apex.
    fan_scale: f32,
}

struct Mapping {
    screen: vec2f,
    buffer: vec2f,
    centre: vec2f,
    // Moves the samples within their texels. The resolve stage undoes it.
    texel_jitter: vec2f,
    // Moves everything within a pixel. It is left in, so that the history averages over the pixel.
    pixel_jitter: vec2f,
    // The buffer is the top left of textures of this size.
    texture_size: vec2f,
    // A sample is prefiltered over this share of its texel, and no less than this share of a pixel.
    texel_share: f32,
    pixel_share: f32,
    // In place of `texel_share`, for materials that are lit after they are filtered.
    material_share: f32,
    // How far a material's sample may stray within its texel.
    scatter: f32,
    @align(16) log_polar: LogPolar,
    @align(16) balanced: Balanced,
}

@group(0) @binding(0) var<uniform> mapping: Mapping;

// A place on screen, and the steps from it to the next column and the next row, in pixels.
struct Site {
    position: vec2f,
    along_u: vec2f,
    along_v: vec2f,
}
