// Divides the rings' summed colours by their summed weights, so that every view counts as it does unfoveated.

import package::layouts::any::steady_site;
import package::layouts::parameters::mapping;
import package::maths::texel_holding;
import package::samples::{pack_sample, ShadedSample, FARTHEST};

struct FieldMerge {
    picture_origin: vec2f,
    picture_extent: vec2f,
    // Of the plane in focus. Moved with that plane, an earlier frame is the same picture through a shifted aperture.
    motion: vec2f,
    gain: f32,
    background_coverage: f32,
    buffer_count: u32,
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
    let place = (texel.xy + mapping.texel_jitter) / mapping.buffer;
    if merging.buffer_count > 1u {
        sum += textureSampleLevel(second_sums, sum_sampler, place, 0.0);
    }
    if merging.buffer_count > 2u {
        sum += textureSampleLevel(third_sums, sum_sampler, place, 0.0);
    }

    let site = steady_site(texel.xy);
    let offset = site.position - merging.picture_origin;
    let margin = min(offset, merging.picture_extent - offset);
    let inside = saturate(min(margin.x, margin.y) + 0.5);
    let colour = saturate(sum.rgb / max(sum.a, 1e-7) * merging.gain);
    let coverage = mix(merging.background_coverage, 1.0, inside);

    // The views are already anti-aliased, so resampling a history could only blur samples that are as fine as pixels.
    let is_fine = max(length(site.along_u), length(site.along_v)) < 1.001;
    let motion = select(merging.motion * inside, vec2f(FARTHEST), is_fine && merging.has_changed != 0u);
    return pack_sample(colour * inside / max(coverage, 1e-6), coverage, motion, 1.0);
}
