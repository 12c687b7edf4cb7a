// The `uniform` layout: the screen scaled down by σ each way, whatever the gaze.
//
// It is the baseline that foveation must beat. `layouts/convert.wesl` says what the three functions do.

import package::layouts::parameters::Site;

struct Uniform {
    // In pixels.
    texel_size: vec2f,
    texels_a_pixel: vec2f,
}

fn uniform_site(shape: Uniform, variant: u32, texel: vec2f) -> Site {
    return Site(texel * shape.texel_size, vec2f(shape.texel_size.x, 0.0), vec2f(0.0, shape.texel_size.y));
}

fn uniform_texel(shape: Uniform, variant: u32, position: vec2f) -> vec2f {
    return position * shape.texels_a_pixel;
}

fn uniform_side(shape: Uniform, variant: u32, position: vec2f) -> f32 {
    return shape.texel_size.x;
}
