// The last pass of light-field rendering: turns the sums that `sum.wesl` made into samples for the resolve stage.
//
// 3D-KFR (chapter 3 of Meng's 2020 dissertation) sums three rings of views in log-polar buffers of falling resolution. This
// pass runs at the first buffer's resolution, adds the other two by bilinear upsampling, and divides the summed colour by the
// summed weight. The dissertation's Algorithm 4 averages the buffers equally. Dividing by weight instead makes every view
// count as much as it does without foveation. The other methods have one buffer, which is only normalised.

import package::layouts::current::steady_site;
import package::layouts::parameters::mapping;
import package::maths::texel_holding;
import package::samples::{pack_sample, ShadedSample, FARTHEST};

struct FieldMerge {
    // The rectangle that the views fill on screen, in pixels.
    picture_origin: vec2f,
    picture_extent: vec2f,
    // The motion vector of the plane in focus. Reprojected by it, the last frame is the same picture through a shifted
    // aperture.
    motion: vec2f,
    // The exposure, as a factor.
    gain: f32,
    background_coverage: f32,
    buffer_count: u32,
    // Whether the viewpoint, the aperture or the focus differs from the last frame's.
    has_changed: u32,
}

@group(1) @binding(0) var<uniform> merging: FieldMerge;
@group(1) @binding(1) var first_sums: texture_2d<f32>;
@group(1) @binding(2) var second_sums: texture_2d<f32>;
@group(1) @binding(3) var third_sums: texture_2d<f32>;
@group(1) @binding(4) var sum_sampler: sampler;

@fragment
fn merge_rings(@builtin(position) texel: vec4f) -> ShadedSample {
    var sum = textureLoad(first_sums, texel_holding(texel.xy), 0);
    // The coarser buffers have the same mapping and no jitter, so one normalised coordinate addresses both.
    let place = (texel.xy + mapping.texel_jitter) / mapping.buffer;
    if merging.buffer_count > 1u {
        sum += textureSampleLevel(second_sums, sum_sampler, place, 0.0);
    }
    if merging.buffer_count > 2u {
        sum += textureSampleLevel(third_sums, sum_sampler, place, 0.0);
    }

    // Outside the picture are letterbox bars, which are black or transparent.
    let site = steady_site(texel.xy);
    let offset = site.position - merging.picture_origin;
    let margin = min(offset, merging.picture_extent - offset);
    let inside = saturate(min(margin.x, margin.y) + 0.5);
    let colour = saturate(sum.rgb / max(sum.a, 1e-7) * merging.gain);
    let coverage = mix(merging.background_coverage, 1.0, inside);

    // The views are already anti-aliased, so a reprojected history could only blur samples that are as fine as pixels. A
    // motion vector that points far off screen makes the resolve stage discard it.
    let is_fine = max(length(site.along_u), length(site.along_v)) < 1.001;
    let motion = select(merging.motion * inside, vec2f(FARTHEST), is_fine && merging.has_changed != 0u);
    return pack_sample(colour * inside / max(coverage, 1e-6), coverage, motion, 1.0);
}
