// Spatial reconstruction for temporal upsampling: this frame's colour at a history texel that lies between samples.
//
// `reconstruct_colour` weights the samples by their distance from the texel, more sharply than a bilinear filter does, so
// that jitter adds sub-texel detail over several frames. Where the history is too short for that, `colour_of_surface`
// keeps edges sharp by joint bilateral upsampling (Kopf et al. 2007), guided by the rasteriser's depth buffer, which
// under `balanced` is finer than the samples.

import package::layouts::current::Lookup;
import package::maths::texel_holding;
import package::resolve::parameters::{colour_at, resolve, sample_colours, sample_motions, texel_at};
import package::samples::{FARTHEST, FOLLOWS_TRANSPARENT_LAYER, NEAREST};

@group(1) @binding(11) var depths: texture_depth_2d;

// Distances that differ by more than this share belong to different surfaces.
const SURFACE_GAP: f32 = 0.04;

// The distance from the camera at a screen position, from the depth buffer's base layer. It is 0 if there is no depth
// buffer, and within the inset.
fn visible_distance(position: vec2f, ray_length: f32) -> f32 {
    let texel = clamp((position - resolve.depths_origin) / resolve.depths_texel, vec2f(0.0), resolve.depths_size - 1.0);
    let distance = resolve.near * ray_length / max(textureLoad(depths, texel_holding(texel), 0), 1e-20);
    let is_in_inset = all(position >= resolve.inset_start) && all(position <= resolve.inset_end);
    return select(clamp(distance, NEAREST, FARTHEST), 0.0, is_in_inset || resolve.near == 0.0);
}

// A bilinear tap whose position is warped towards the nearest sample's centre, which narrows the filter. `sharpness` runs
// from 0 (plain bilinear) to 1. One frame of the narrow filter looks blocky, so a short history uses 0.
fn reconstruct_colour(lookup: Lookup, sharpness: f32) -> vec4f {
    let offset = fract(lookup.texel) - 0.5;
    let texel = lookup.texel + (2.0 * abs(offset) - 1.0) * offset * sharpness;
    return colour_at(Lookup(texel, lookup.second_texel, lookup.second_share));
}

// Weights the four samples round a point bilinearly and by how well their distances match the surface visible there.
// Edges then follow the geometry and not the sample grid. Where all four match, or none does, it returns `plain`.
fn colour_of_surface(texel: vec2f, distance: f32, plain: vec4f) -> vec4f {
    let first = floor(texel - 0.5) + 0.5;
    var sum = vec4f(0.0);
    var total = 0.0;
    var min_fit = 1.0;
    for (var index = 0u; index < 4u; index++) {
        let corner = vec2f(vec2u(index & 1u, index >> 1u));
        let other = texel_at(sample_motions, first + corner).zw;
        let alike = saturate(2.0 - abs(other.x - distance) / (SURFACE_GAP * min(other.x, distance) + 1e-9));
        let fit = select(alike, 1.0, other.y == FOLLOWS_TRANSPARENT_LAYER);
        let nearness = 1.0 - abs(texel - first - corner);
        let weight = (nearness.x * nearness.y + 1e-3) * fit;
        sum += texel_at(sample_colours, first + corner) * weight;
        total += weight;
        min_fit = min(min_fit, fit);
    }
    return mix(plain, sum / max(total, 1e-9), select(0.0, 1.0 - min_fit, total > 1e-6));
}
