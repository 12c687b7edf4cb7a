// What one frame's coarse samples say of a history texel that lies between them.

import package::layouts::any::Lookup;
import package::maths::texel_holding;
import package::resolve::parameters::{colour_at, resolve, sample_colours, sample_motions, texel_at};
import package::samples::{FARTHEST, FOLLOWS_TRANSPARENT_LAYER, NEAREST};

@group(1) @binding(11) var depths: texture_depth_2d;

// Distances that differ by more than this share belong to different surfaces.
const SURFACE_GAP: f32 = 0.04;

// The distance of what the rasteriser saw here, which it knows more finely than the samples do; 0 if that is unknown.
fn visible_distance(position: vec2f, ray_length: f32) -> f32 {
    let texel = clamp((position - resolve.depths_origin) / resolve.depths_texel, vec2f(0.0), resolve.depths_size - 1.0);
    let distance = resolve.near * ray_length / max(textureLoad(depths, texel_holding(texel), 0), 1e-20);
    let is_in_inset = all(position >= resolve.inset_start) && all(position <= resolve.inset_end);
    return select(clamp(distance, NEAREST, FARTHEST), 0.0, is_in_inset || resolve.near == 0.0);
}

// A bilinear tap, drawn towards the nearest sample by `leaning`. Over the jitter's cycle the history then gathers
// detail finer than a sample. Alone it would be blocky, so a young history asks for no leaning.
fn leaning_colour(lookup: Lookup, leaning: f32) -> vec4f {
    let offset = fract(lookup.texel) - 0.5;
    let texel = lookup.texel + (2.0 * abs(offset) - 1.0) * offset * leaning;
    return colour_at(Lookup(texel, lookup.second_texel, lookup.second_share));
}

// Joint bilateral upsampling, Kopf et al. 2007: of the four samples round a point, only those on the surface that is
// visible there count. An edge then follows the geometry and not the samples' grid. Away from edges it gives `plain`.
fn colour_of_surface(texel: vec2f, distance: f32, plain: vec4f) -> vec4f {
    let first = floor(texel - 0.5) + 0.5;
    var sum = vec4f(0.0);
    var total = 0.0;
    var least_fit = 1.0;
    for (var index = 0u; index < 4u; index++) {
        let corner = vec2f(vec2u(index & 1u, index >> 1u));
        let other = texel_at(sample_motions, first + corner).zw;
        let alike = saturate(2.0 - abs(other.x - distance) / (SURFACE_GAP * min(other.x, distance) + 1e-9));
        let fit = select(alike, 1.0, other.y == FOLLOWS_TRANSPARENT_LAYER);
        let nearness = 1.0 - abs(texel - first - corner);
        let weight = (nearness.x * nearness.y + 1e-3) * fit;
        sum += texel_at(sample_colours, first + corner) * weight;
        total += weight;
        least_fit = min(least_fit, fit);
    }
    return mix(plain, sum / max(total, 1e-9), select(0.0, 1.0 - least_fit, total > 1e-6));
}
