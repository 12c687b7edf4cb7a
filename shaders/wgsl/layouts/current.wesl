// This frame's layout, with jitter applied: the interface through which sources and the resolve stage use it.
//
// A source calls `sample_site` or `material_site` to get a texel's sampling position on screen and its filter
// footprint. The resolve stage calls `look_up` for the inverse mapping, from a pixel to a position in the buffer.
//
// There are two jitters. The texel jitter moves samples within their texels and `look_up` undoes it, which gives
// temporal upsampling. The pixel jitter moves the image within a pixel and is left in, which gives anti-aliasing.

import package::layouts::dispatch::module_texel;
import package::layouts::features::{has, NATIVE, NATIVE_DISC, UPSAMPLED, WRAPPING_ROWS};
import package::layouts::convert::{disc_weight, is_disc_texel, site_in, texel_in};
import package::layouts::parameters::{mapping, Site};
import package::maths::texel_holding;

// The layout's kind: see `features.wesl`.
override LAYOUT: u32 = NATIVE;
// Set in the pipeline that draws areas wholly outside the full-resolution disc, so the disc's code is compiled out.
override IS_COARSE: bool = false;

fn layout_has(feature: u32) -> bool {
    return has(LAYOUT, feature);
}

// Whether texels and pixels are one and the same.
fn is_native() -> bool {
    return layout_has(NATIVE);
}

fn site_of(texel: vec2f) -> Site {
    return site_in(LAYOUT, mapping, texel);
}

fn texel_of(position: vec2f) -> vec2f {
    return texel_in(LAYOUT, mapping, position);
}

fn is_in_disc(texel: vec2f) -> bool {
    return is_disc_texel(LAYOUT, mapping, texel);
}

fn is_beyond_disc(texel: vec2f) -> bool {
    return layout_has(NATIVE_DISC) && !is_in_disc(texel);
}

// The buffer's address mode: rows wrap in a log-polar layout, and everything else is clamped.
fn within_buffer(texel: vec2i) -> vec2i {
    let size = texel_holding(mapping.buffer);
    var inside = texel;
    if layout_has(WRAPPING_ROWS) {
        inside.y += select(0, size.y, texel.y < 0) - select(0, size.y, texel.y >= size.y);
    }
    return clamp(inside, vec2i(0), size - 1);
}

fn texel_jitter_at(texel: vec2f) -> vec2f {
    return select(mapping.texel_jitter, vec2f(0.0), is_in_disc(texel));
}

// The sampling position with texel jitter only, and the whole texel as its footprint, for a source that is already
// anti-aliased. It is clamped to the screen, so that filters do not bleed in colours from outside the view.
fn steady_site(centre: vec2f) -> Site {
    let site = site_of(centre + texel_jitter_at(centre));
    return Site(clamp(site.position, vec2f(0.5), mapping.screen - 0.5), site.along_u, site.along_v);
}

// The fully jittered sampling position of the texel with this centre, and the footprint to prefilter over.
fn sample_site(centre: vec2f) -> Site {
    return jittered_site(centre, vec2f(0.0), mapping.texel_share);
}

// As `sample_site`, for a textured surface. A regular grid of samples aliases with fine patterns as moiré, so each
// texel gets a further offset of its own. A low-discrepancy lattice makes neighbours' offsets differ the most.
fn material_site(centre: vec2f) -> Site {
    const LATTICE = mat2x2f(0.75487767, 0.56984029, 0.38196601, 0.70710678);
    let offset = fract(floor(centre) * LATTICE + mapping.texel_jitter * vec2f(5.0, 7.0)) - 0.5;
    return jittered_site(centre, offset * select(0.0, mapping.scatter, is_upsampled(centre)), mapping.material_share);
}

// `offset` is in texels, and `share` is the footprint as a fraction of the texel's side.
fn jittered_site(centre: vec2f, offset: vec2f, share: f32) -> Site {
    let site = steady_site(centre);
    let pixel_jitter = select(mapping.pixel_jitter, vec2f(0.0), is_beyond_disc(centre));
    let position = site.position + pixel_jitter + site.along_u * offset.x + site.along_v * offset.y;
    return Site(position, filtered_part(site.along_u, share), filtered_part(site.along_v, share));
}

// Scales a texel's axis by `share`, but to no less than `pixel_share` of a pixel.
fn filtered_part(axis: vec2f, share: f32) -> vec2f {
    return axis * max(share, mapping.pixel_share * inverseSqrt(max(dot(axis, axis), 1e-12)));
}

// Whether this texel is temporally upsampled: it is larger than a pixel, and the history recovers finer detail.
fn is_upsampled(texel: vec2f) -> bool {
    return layout_has(UPSAMPLED) && (IS_COARSE || !is_in_disc(texel));
}

// The buffer position of a pixel's colour. In the ring where the disc fades out, the disc's texel (`second_texel`) is
// blended in with weight `second_share`.
struct Lookup {
    texel: vec2f,
    second_texel: vec2f,
    second_share: f32,
}

fn look_up(pixel: vec2f) -> Lookup {
    if layout_has(NATIVE_DISC) && IS_COARSE {
        return Lookup(module_texel(LAYOUT, mapping.shapes, pixel) - mapping.texel_jitter, pixel, 0.0);
    }
    let texel = texel_of(pixel);
    return Lookup(texel - texel_jitter_at(texel), pixel - mapping.disc.origin, select(0.0, disc_weight(mapping, pixel), is_beyond_disc(texel)));
}
