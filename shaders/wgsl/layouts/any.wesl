// The layout as sources and the resolve stage see it.

import package::layouts::balanced::{balanced_site, disc_texel, disc_weight, fan_texel, is_in_disc, is_native_at};
import package::layouts::log_polar::{log_polar_site, log_polar_texel};
import package::layouts::parameters::{mapping, Site};
import package::maths::texel_holding;

const LAYOUT_FULL: u32 = 0u;
const LAYOUT_UNIFORM: u32 = 1u;
const LAYOUT_LOG_POLAR: u32 = 2u;
const LAYOUT_BALANCED: u32 = 3u;
const LAYOUT_BALANCED_ROOT: u32 = 4u;

override LAYOUT: u32 = 0u;
// Set for pixels that are known to lie where texels are large, which compiles away what only the fovea needs.
override IS_COARSE: bool = false;

// Whether texels and pixels are one and the same.
fn is_native() -> bool {
    return LAYOUT == LAYOUT_FULL;
}

fn is_balanced() -> bool {
    return LAYOUT >= LAYOUT_BALANCED;
}

fn site_of(texel: vec2f) -> Site {
    if is_balanced() {
        return balanced_site(mapping.balanced, texel, LAYOUT == LAYOUT_BALANCED_ROOT);
    }
    if LAYOUT == LAYOUT_LOG_POLAR {
        return log_polar_site(texel);
    }
    let size = mapping.screen / mapping.buffer;
    return Site(texel * size, vec2f(size.x, 0.0), vec2f(0.0, size.y));
}

fn texel_of(position: vec2f) -> vec2f {
    if is_balanced() {
        return select(fan_texel(mapping.balanced, position, LAYOUT == LAYOUT_BALANCED_ROOT), disc_texel(mapping.balanced, position), is_native_at(mapping.balanced, position));
    }
    if LAYOUT == LAYOUT_LOG_POLAR {
        return log_polar_texel(position);
    }
    return position * (mapping.buffer / mapping.screen);
}

// Brings a texel that a filter has stepped to back into the buffer.
fn within_buffer(texel: vec2i) -> vec2i {
    let size = texel_holding(mapping.buffer);
    var inside = texel;
    if LAYOUT == LAYOUT_LOG_POLAR {
        inside.y += select(0, size.y, texel.y < 0) - select(0, size.y, texel.y >= size.y);
    }
    return clamp(inside, vec2i(0), size - 1);
}

fn texel_jitter_at(texel: vec2f) -> vec2f {
    return select(mapping.texel_jitter, vec2f(0.0), is_balanced() && is_in_disc(mapping.balanced, texel));
}

// For a source that is already anti-aliased: the texel's whole area, with only the jitter that is later undone.
// A sample beyond the screen's edge repeats the edge, so that no filter pulls in what cannot be seen.
fn steady_site(centre: vec2f) -> Site {
    let site = site_of(centre + texel_jitter_at(centre));
    return Site(clamp(site.position, vec2f(0.5), mapping.screen - 0.5), site.along_u, site.along_v);
}

// Where this frame shades the texel with this centre, and the area to filter over.
fn sample_site(centre: vec2f) -> Site {
    return jittered_site(centre, vec2f(0.0), mapping.texel_share);
}

// The same for a textured surface. Samples on a regular grid would beat against a weave as moiré, so each strays by
// its own offset. The offsets come from a low-discrepancy lattice, in which neighbours differ most.
fn material_site(centre: vec2f) -> Site {
    const LATTICE = mat2x2f(0.75487767, 0.56984029, 0.38196601, 0.70710678);
    let offset = fract(floor(centre) * LATTICE + mapping.texel_jitter * vec2f(5.0, 7.0)) - 0.5;
    return jittered_site(centre, offset * select(0.0, mapping.scatter, is_upsampled(centre)), mapping.material_share);
}

// `offset` is in texels, and `share` is of a texel's side.
fn jittered_site(centre: vec2f, offset: vec2f, share: f32) -> Site {
    let site = steady_site(centre);
    let pixel_jitter = select(mapping.pixel_jitter, vec2f(0.0), is_balanced() && !is_in_disc(mapping.balanced, centre));
    let position = site.position + pixel_jitter + site.along_u * offset.x + site.along_v * offset.y;
    return Site(position, filtered_part(site.along_u, share), filtered_part(site.along_v, share));
}

fn filtered_part(axis: vec2f, share: f32) -> vec2f {
    return axis * max(share, mapping.pixel_share * inverseSqrt(max(dot(axis, axis), 1e-12)));
}

// Whether the history should gather detail finer than this texel. `kfr` keeps the paper's plain bilinear tap.
fn is_upsampled(texel: vec2f) -> bool {
    return LAYOUT == LAYOUT_UNIFORM || (is_balanced() && (IS_COARSE || !is_in_disc(mapping.balanced, texel)));
}

// Where this frame's samples hold a pixel's colour. Where two parts of a layout overlap, a second place has a share.
struct Lookup {
    texel: vec2f,
    second_texel: vec2f,
    second_share: f32,
}

fn look_up(pixel: vec2f) -> Lookup {
    if is_balanced() && IS_COARSE {
        return Lookup(fan_texel(mapping.balanced, pixel, LAYOUT == LAYOUT_BALANCED_ROOT) - mapping.texel_jitter, pixel, 0.0);
    }
    let texel = texel_of(pixel);
    let overlaps = is_balanced() && !is_in_disc(mapping.balanced, texel);
    return Lookup(texel - texel_jitter_at(texel), disc_texel(mapping.balanced, pixel), select(0.0, disc_weight(mapping.balanced, pixel), overlaps));
}
