// Converts between screen and buffer coordinates for any layout: that of the samples, or that of a history image.
//
// The identity mapping and the full-resolution disc are handled here. The rest goes to the layout's own module under
// `mappings/`, through `dispatch`, which the build script generates. A module NAME declares a struct Name and these:
//
//     NAME_site(shape: Name, variant: u32, texel: vec2f) -> Site        from the buffer to the screen
//     NAME_texel(shape: Name, variant: u32, position: vec2f) -> vec2f   from the screen to the buffer
//     NAME_side(shape: Name, variant: u32, position: vec2f) -> f32      a texel's side there, in pixels

import package::layouts::dispatch::{module_side, module_site, module_texel};
import package::layouts::features::{has, NATIVE, NATIVE_DISC};
import package::layouts::parameters::{Mapping, Site};

fn is_disc_texel(kind: u32, map: Mapping, texel: vec2f) -> bool {
    return has(kind, NATIVE_DISC) && texel.x < map.disc.columns;
}

// The disc's blend weight at this screen position: 1 within its radius, falling to 0 across the fade.
fn disc_weight(map: Mapping, position: vec2f) -> f32 {
    return 1.0 - smoothstep(map.disc.radius, map.disc.faded_radius, distance(position, map.centre));
}

// From a buffer position to the screen, with the texel's footprint there.
fn site_in(kind: u32, map: Mapping, texel: vec2f) -> Site {
    if has(kind, NATIVE) {
        return Site(texel, vec2f(1.0, 0.0), vec2f(0.0, 1.0));
    }
    let site = module_site(kind, map.shapes, texel);
    let is_disc = is_disc_texel(kind, map, texel);
    return Site(
        select(site.position, map.disc.origin + texel, is_disc),
        select(site.along_u, vec2f(1.0, 0.0), is_disc),
        select(site.along_v, vec2f(0.0, 1.0), is_disc),
    );
}

// From a screen position to the buffer.
fn texel_in(kind: u32, map: Mapping, position: vec2f) -> vec2f {
    if has(kind, NATIVE) {
        return position;
    }
    let is_disc = has(kind, NATIVE_DISC) && distance(position, map.centre) < map.disc.radius;
    return select(module_texel(kind, map.shapes, position), position - map.disc.origin, is_disc);
}

// The spacing of the samples at this position, in pixels. It blends towards 1 across the disc's fade.
fn side_in(kind: u32, map: Mapping, position: vec2f) -> f32 {
    let side = module_side(kind, map.shapes, position);
    return select(side, mix(side, 1.0, disc_weight(map, position)), has(kind, NATIVE_DISC));
}
