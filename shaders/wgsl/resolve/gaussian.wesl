// The two anti-aliasing Gaussians of `kfr` (Meng 2020, chapter 2), as one separable filter in the log-polar buffer.
//
// The "inner" Gaussian is 3×3 texels, on the outer columns. The "post" Gaussian is defined on screen, with a width of η
// = 3 + 2·(r/e^L − 0.10)/0.05 pixels at a distance r from the gaze. It fades in as r/e^L goes from 0.10 to 0.15. The
// paper gives no standard deviation, so it is η/6 times `--gaussian-scale`.
//
// Rows and columns meet at right angles on screen, so a round Gaussian there is separable here, with each deviation
// divided by the texel's size on that axis. The cost is then paid for each sample and not for each pixel.

import package::layouts::current::site_of;
import package::layouts::parameters::mapping;
import package::resolve::parameters::{resolve, sample_colours, texel_at};
import package::samples::was_shaded;

const MAX_TAPS_A_SIDE: f32 = 64.0;

// The post Gaussian's standard deviation in pixels. The paper's width grows in steps of two pixels, which would show as
// rings, so it is made continuous.
fn post_deviation(radius: f32) -> f32 {
    let beyond = (radius / exp(mapping.shapes.log_polar.log_reach) - 0.10) / 0.05;
    return min(3.0 + 2.0 * beyond, resolve.widest_gaussian) / 6.0 * saturate(beyond) * resolve.post_gaussian;
}

// The inner Gaussian covers the last quarter of the columns. It fades in, since a hard start would show as a ring.
fn inner_strength(column: f32) -> f32 {
    return smoothstep(0.70, 0.80, column / mapping.buffer.x) * resolve.inner_gaussian;
}

fn blur(centre: vec2f, axis: vec2f) -> vec4f {
    let site = site_of(centre);
    let texel_size = length(select(site.along_v, site.along_u, axis.x == 1.0));
    let deviation = max(post_deviation(distance(site.position, mapping.centre)) / max(texel_size, 1e-3), 0.1);
    let side = inner_strength(centre.x) / 4.0;
    let reach = min(floor(2.5 * deviation + 0.5) + ceil(side), MAX_TAPS_A_SIDE);

    // Each weight is the post Gaussian's, convolved with the inner kernel (side, 1 − 2·side, side). `bell` holds three
    // consecutive Gaussian weights, which are computed incrementally to avoid an `exp` for each tap.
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
        // An unshaded texel is all zeros, so it need only be left out of the total weight.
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
