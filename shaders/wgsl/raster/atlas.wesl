import package::maths::texel_holding;

// The G-buffer holds a layer over the whole screen and, to its right, perhaps a native inset.
// Origins are on screen, and the base's texel is in pixels.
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
    // Its centre on screen.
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
