// The ray tracer's compute entry points. One thread shades one sample: it traces `tracing.samples` camera rays (`path.wesl`),
// averages their colours, and stores the colour and the motion vector.
//
// `trace_tiles` fills the sample buffer of a layout such as `full`, `kfr` or `balanced`, one tile of texels for each
// workgroup. `trace_list` traces the compacted list of a sparse method (`list.wesl`), and also stores `PathResult.details`
// for `reproject`.

import package::layouts::current::{material_site, sample_site};
import package::layouts::parameters::{mapping, Site};
import package::maths::morton_place;
import package::random::{disc_point, random_pair, pcg_hash};
import package::samples::pack_sample;
import package::scene::prefilter::full_widening;
import package::scene::surface::Footprint;
import package::trace::list::{pack_address, place_in_dispatch, unpack_address, Sample};
import package::trace::parameters::tracing;
import package::trace::path::{follow, PathResult};

struct SampleList {
    count: u32,
    @align(16) samples: array<Sample>,
}

// Each entry point uses one of these two, so they share a binding. A tile is its first texel and its size, which is at most
// 16 by 4, both packed by `pack_address`.
@group(3) @binding(4) var<storage> tiles: array<vec2u>;
@group(3) @binding(4) var<storage> list: SampleList;
@group(3) @binding(5) var out_colours: texture_storage_2d<rgba16float, write>;
@group(3) @binding(6) var out_motions: texture_storage_2d<rgba16float, write>;
@group(3) @binding(7) var out_details: texture_storage_2d<rgba16float, write>;

// Traces one sample, stores it at `texel` and returns its details. The first ray goes through the centre and supplies the
// motion vector and depth. The rest are spread over the footprint by Roberts' R2 low-discrepancy sequence, or over a disc if
// `disc_radius` is positive.
fn trace_site(site: Site, widening: f32, disc_radius: f32, texel: vec2u) -> vec3f {
    let seed = pcg_hash(pack_address(texel)) + tracing.seed * 0x85ebca6bu;
    // Several rays supersample the footprint, so each filters textures over a smaller part of it.
    let narrowing = max(inverseSqrt(f32(tracing.samples)), 0.5);
    let footprint = Footprint(vec2f(0.0), site.along_u * narrowing, site.along_v * narrowing);
    var sum: PathResult;
    for (var ray = 0u; ray < tracing.samples; ray++) {
        let in_square = fract(0.5 + f32(ray) * vec2f(0.75487767, 0.56984029)) - 0.5;
        let in_disc = disc_point(ray, tracing.samples, random_pair(seed)) * disc_radius;
        let offset = select(site.along_u * in_square.x + site.along_v * in_square.y, in_disc, disc_radius > 0.0 && ray > 0u);
        let seen = follow(site.position + offset, footprint, widening, seed + ray);
        let light = sum.details.y + seen.details.y;
        if ray == 0u {
            sum = PathResult(vec4f(0.0), seen.motion, seen.details);
        }
        sum.colour += seen.colour;
        sum.details.y = light;
    }
    let sample = pack_sample(sum.colour.rgb / max(sum.colour.a, 1e-4), sum.colour.a / f32(tracing.samples), sum.motion.xy, sum.motion.z);
    textureStore(out_colours, texel, sample.colour);
    textureStore(out_motions, texel, sample.motion);
    return sum.details / vec3f(1.0, f32(tracing.samples), 1.0);
}

@compute @workgroup_size(64)
fn trace_tiles(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let tile = tiles[tracing.first + place_in_dispatch(group)];
    // Each 16 lanes take a 4×4 block in Morton order, so that the rays of a SIMD group are coherent.
    let within = morton_place(lane & 15u) + vec2u(4u * (lane >> 4u), 0u);
    if all(within < unpack_address(tile.y)) {
        let texel = unpack_address(tile.x) + within;
        let centre = vec2f(texel) + 0.5;
        var site = material_site(centre);
        // A single ray has the narrow footprint that temporal upsampling wants. Several are spread over more of the texel.
        let wide = sample_site(centre);
        site.along_u = select(site.along_u, wide.along_u, tracing.samples > 1u);
        site.along_v = select(site.along_v, wide.along_v, tracing.samples > 1u);
        trace_site(site, full_widening(centre, site), 0.0, texel);
    }
}

@compute @workgroup_size(64)
fn trace_list(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let index = tracing.first + 64u * place_in_dispatch(group) + lane;
    if index < list.count {
        let sample = list.samples[index];
        let side = select(abs(sample.side), mapping.pixel_share, abs(sample.side) <= 1.0);
        let site = Site(sample.position + mapping.pixel_jitter, vec2f(side, 0.0), vec2f(0.0, side));
        let texel = unpack_address(sample.address);
        textureStore(out_details, texel, vec4f(trace_site(site, 0.0, -sample.side, texel), 0.0));
    }
}
