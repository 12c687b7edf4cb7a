// Finds the texel of the visibility buffer that is nearest to a position on screen.
//
// The visibility buffer is an atlas of up to two layers. The base layer covers the whole screen, perhaps at a reduced
// resolution. To its right there may be a full-resolution inset round the gaze, which is used wherever it covers the
// position. The lookup is never filtered, since IDs cannot be interpolated.

import package::maths::texel_holding;

// Origins are screen positions, `base_texel` is a base texel's size in pixels, and sizes are in texels.
struct Atlas {
    base_origin: vec2f,
    base_texel: vec2f,
    base_size: vec2f,
    inset_origin: vec2f,
    inset_size: vec2f,
}

@group(3) @binding(1) var<uniform> atlas: Atlas;

struct GbufferTexel {
    address: vec2i,
    // The screen position at which the rasteriser sampled this texel.
    seen_at: vec2f,
}

fn nearest_gbuffer_texel(position: vec2f) -> GbufferTexel {
    let in_base = clamp(floor((position - atlas.base_origin) / atlas.base_texel), vec2f(0.0), atlas.base_size - 1.0);
    let in_inset = floor(position - atlas.inset_origin);
    let is_inset = all(in_inset >= vec2f(0.0)) && all(in_inset < atlas.inset_size);
    return GbufferTexel(
        texel_holding(select(in_base, in_inset + vec2f(atlas.base_size.x, 0.0), is_inset)),
        select(atlas.base_origin + (in_base + 0.5) * atlas.base_texel, atlas.inset_origin + in_inset + 0.5, is_inset),
    );
}
