// The sun's shadow in the rasteriser: cascaded shadow maps with percentage-closer filtering (PCF).
//
// A point uses the finest cascade that contains it, and is offset along its normal to avoid shadow acne. The filter is a 3×3
// tent, built from four bilinear comparisons whose positions and weights are chosen to add up to it: Castaño 2013, "Shadow
// Mapping Summary". `engine/src/source/raster/shadow.rs` places and draws the maps.

import package::light::parameters::lighting;

override SHADOW_CASCADES: u32 = 1u;

const SHADOW_SIDE: f32 = 2048.0;

@group(2) @binding(4) var shadow_sampler: sampler_comparison;
@group(2) @binding(5) var shadow_maps: texture_depth_2d_array;

// From 0 in full shadow to 1 in full sunlight. With shadows off, the map is one empty texel and the result is 1.
fn sun_visibility(position: vec3f, face_normal: vec3f) -> f32 {
    let across = (vec4f(position, 1.0) * lighting.sunlit_from_world).xy;
    var layer = 0u;
    var cascade = lighting.cascades[0];
    // Find the finest cascade that contains the point. 0.49 in place of 0.5 leaves a border for the filter.
    for (var finer = 1u; finer < SHADOW_CASCADES; finer++) {
        let other = lighting.cascades[finer];
        if all(abs(across - other.xy) < vec2f(other.z * 0.49 * SHADOW_SIDE)) {
            layer = finer;
            cascade = other;
        }
    }

    // Normal-offset bias, in texels of this cascade. It is largest where the light grazes, and keeps the surface from
    // shadowing itself.
    let cosine = dot(face_normal, lighting.towards_sun);
    let lift = face_normal * (sqrt(saturate(1.0 - cosine * cosine)) * 2.0 + 0.25) + lighting.towards_sun * 0.5;
    let lifted = vec4f(position + lift * cascade.z, 1.0) * lighting.sunlit_from_world;
    let at = (lifted.xy - cascade.xy) / cascade.z * vec2f(1.0, -1.0) + SHADOW_SIDE / 2.0;

    // Along each axis, two bilinear taps with these weights and positions cover the tent. The weights sum to 4 an axis.
    let corner = floor(at + 0.5);
    let within = at + 0.5 - corner;
    let low_weight = 3.0 - 2.0 * within;
    let high_weight = 1.0 + 2.0 * within;
    let low = (corner - 1.5 + (2.0 - within) / low_weight) / SHADOW_SIDE;
    let high = (corner + 0.5 + within / high_weight) / SHADOW_SIDE;
    return (
        low_weight.x * low_weight.y * is_lit(low, layer, lifted.z)
        + high_weight.x * low_weight.y * is_lit(vec2f(high.x, low.y), layer, lifted.z)
        + low_weight.x * high_weight.y * is_lit(vec2f(low.x, high.y), layer, lifted.z)
        + high_weight.x * high_weight.y * is_lit(high, layer, lifted.z)
    ) / 16.0;
}

fn is_lit(uv: vec2f, layer: u32, depth: f32) -> f32 {
    return textureSampleCompareLevel(shadow_maps, shadow_sampler, uv, layer, depth);
}
