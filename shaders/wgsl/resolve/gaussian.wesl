// Both of the paper's Gaussians, as one separable filter in the log-polar buffer.
//
// Rows and columns meet at right angles on screen, so a round Gaussian there is a separable one here, with each
// deviation divided by the texel's size. That costs taps for each sample and none for each pixel.

import package::layouts::any::site_of;
import package::layouts::parameters::mapping;
import package::resolve::parameters::{resolve, sample_colours, texel_at};
import package::samples::was_shaded;

const MOST_TAPS_A_SIDE: f32 = 64.0;

// The paper's width grows in steps of two pixels, which would show as rings; this line joins their corners.
fn post_deviation(radius: f32) -> f32 {
    let beyond = (radius / exp(mapping.log_polar.log_reach) - 0.10) / 0.05;
    return min(3.0 + 2.0 * beyond, resolve.widest_gaussian) / 6.0 * saturate(beyond) * resolve.post_gaussian;
}

// The inner 3×3 covers the last quarter of the columns, faded in so that its edge is no ring.
fn inner_strength(column: f32) -> f32 {
    return smoothstep(0.70, 0.80, column / mapping.buffer.x) * resolve.inner_gaussian;
}

fn blur(centre: vec2f, axis: vec2f) -> vec4f {
    let site = site_of(centre);
    let texel_size = length(select(site.along_v, site.along_u, axis.x == 1.0));
    let deviation = max(post_deviation(distance(site.position, mapping.centre)) / max(texel_size, 1e-3), 0.1);
    let side = inner_strength(centre.x) / 4.0;
    let reach = min(floor(2.5 * deviation + 0.5) + ceil(side), MOST_TAPS_A_SIDE);

    // Each weight is the Gaussian's, convolved with the inner filter's (side, 1 − 2·side, side).
    let decay = exp(-0.5 / (deviation * deviation));
    var ratio = decay;
    var bell = vec3f(decay, 1.0, decay);
    let inner = vec3f(side, 1.0 - 2.0 * side, side);
    var total = dot(bell, inner);
    var sum = texel_at(sample_colours, centre) * total;
    for (var step = 1.0; step <= reach; step += 1.0) {
        ratio *= decay * decay;
        bell = vec3f(bell.yz, bell.z * ratio);
        let weight = dot(bell, inner);
        let before = texel_at(sample_colours, centre - axis * step);
        let after = texel_at(sample_colours, centre + axis * step);
        // An unshaded texel is all zeros, and takes its weight with it.
        sum += (before + after) * weight;
        total += (f32(was_shaded(before)) + f32(was_shaded(after))) * weight;
    }
    return sum / total;
}

@fragment
fn blur_radially(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    return blur(texel.xy, vec2f(1.0, 0.0));
}

@fragment
fn blur_angularly(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    return blur(texel.xy, vec2f(0.0, 1.0));
}
