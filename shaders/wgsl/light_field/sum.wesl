// Synthetic-aperture rendering of a light field by shift-and-add: each sample is a weighted sum of many camera views, each
// shifted so that the plane in focus lines up (Isaksen, McMillan and Gortler 2000, "Dynamically Reparameterized Light
// Fields").
//
// One draw adds up to 64 views from one texture array to a buffer, by additive blending: weighted colour in rgb and the
// weights in alpha. `merge.wesl` normalises the result. A "ring" is the set of views that share a buffer: 3D-KFR has up to
// three, and the other methods one. `engine/src/source/light_field/ring.rs` computes each view's shift and weight.
//
// A foveated sample can cover a long, thin area of the screen. The mip level filters its short axis, and each view is read at
// a different point along its long axis, so the sum is also an anisotropic filter that costs no extra taps.

import package::layouts::current::{is_native, steady_site};

// Set when a view has more texels than the screen has pixels for it.
override IS_REDUCED: bool = false;

const MAX_TAPS: u32 = 64u;
// The factor on a view's weight when its shift takes the lookup outside it. It is not zero, so that a point outside every
// view still has a colour.
const UNSEEN_WEIGHT: f32 = 1e-3;
// Bilinear filtering blurs by more than one texel, so the mip level is chosen for this fraction of the footprint.
const LEVEL_SHARE: f32 = 0.7;

struct FieldRing {
    // The rectangle that the views fill on screen, in pixels.
    picture_origin: vec2f,
    picture_extent: vec2f,
    // A view's texels for each screen pixel.
    texels_a_pixel: f32,
    // The filter's width, as a fraction of one texel of the sample buffer.
    filter_share: f32,
    // The effective number of views: (Σ weight)² / Σ weight².
    @size(8) view_count: f32,
}

// One lookup in one view. A weight of 0 ends the list.
struct FieldTap {
    // The shift that aligns the plane in focus, in texture coordinates.
    shift: vec2f,
    weight: f32,
    // Where the view is read along the footprint's long axis, from −½ to ½.
    spread: f32,
    @size(16) layer: u32,
}

@group(1) @binding(0) var<uniform> ring: FieldRing;
@group(1) @binding(1) var<uniform> taps: array<FieldTap, MAX_TAPS>;
@group(1) @binding(2) var views: texture_2d_array<f32>;
@group(1) @binding(3) var view_sampler: sampler;

@fragment
fn sum_views(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    let site = steady_site(texel.xy);
    let sides = vec2f(length(site.along_u), length(site.along_v));
    let offset = site.position - ring.picture_origin;
    let within = clamp(offset, vec2f(0.5), ring.picture_extent - 0.5);
    // Skip samples that are well outside the picture, in the letterbox bars.
    if distance(offset, within) > 2.0 * (sides.x + sides.y) {
        return vec4f(0.0);
    }

    // `width` is what the mip level filters: the short axis, or more if there are too few views to cover the long one. The
    // views are spread over `stretch`, the rest of the long axis.
    let longer = max(sides.x, sides.y) * ring.filter_share;
    let width = max(max(min(sides.x, sides.y) * ring.filter_share, longer / ring.view_count) * LEVEL_SHARE, 1.0);
    let heading = select(site.along_v, site.along_u, sides.x > sides.y) / max(max(sides.x, sides.y), 1e-6);
    let stretch = heading * max(longer - width, 0.0) / ring.picture_extent;
    let level = max(log2(width * ring.texels_a_pixel), 0.0);

    let centre = within / ring.picture_extent;
    var sum = vec4f(0.0);
    for (var index = 0u; index < MAX_TAPS; index++) {
        let tap = taps[index];
        if tap.weight == 0.0 {
            break;
        }
        var place = centre + tap.shift;
        if !is_native() {
            place += stretch * tap.spread;
        }
        let weight = tap.weight * select(UNSEEN_WEIGHT, 1.0, all(abs(place - 0.5) <= vec2f(0.5)));
        // Dither the mip level across the views. The sampler rounds to the nearest level, so each view reads one of two,
        // and their sum is a trilinear filter at half the cost.
        let own_level = select(level + tap.spread, 0.0, is_native() && !IS_REDUCED);
        sum += vec4f(textureSampleLevel(views, view_sampler, place, tap.layer, own_level).rgb, 1.0) * weight;
    }
    return sum;
}
