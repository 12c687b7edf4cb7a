// Shades each sample of the layout from the G-buffer texel nearest to it.

import package::camera::{camera, motion_of, ray_through};
import package::colour::compress;
import package::layouts::any::material_site;
import package::light::environment::sky_radiance;
import package::light::parameters::lighting;
import package::light::radiance::{appearance_of, displayed, exposed};
import package::raster::atlas::nearest_gbuffer_texel;
import package::samples::{pack_sample, ShadedSample, FARTHEST};
import package::scene::channels::{channel_colour, SHOW_CHANNEL};
import package::scene::finish::finish_of;
import package::scene::prefilter::{full_widening, widening};
import package::scene::surface::{rebuild_surface, widened, Footprint};

@group(3) @binding(2) var gbuffer: texture_2d<u32>;

@fragment
fn shade(@builtin(position) texel: vec4f) -> ShadedSample {
    let site = material_site(texel.xy);
    let nearest = nearest_gbuffer_texel(site.position);
    let name = textureLoad(gbuffer, nearest.address, 0).xy;
    let footprint = Footprint(site.position - nearest.seen_at, site.along_u, site.along_v);
    if name.x == 0u {
        return shade_sky(site.position, footprint);
    }

    let ray = ray_through(nearest.seen_at);
    let surface = rebuild_surface(name.x - 1u, name.y, camera.position, ray, footprint);
    let motion = motion_of(surface.position, surface.previous_position, 1.0);
    let finish = finish_of(widened(surface, widening(full_widening(texel.xy, site), site.position + motion, length(surface.position))));
    let distance = length(surface.position) / camera.scene_diagonal;
    if SHOW_CHANNEL {
        return pack_sample(channel_colour(finish, name, motion, distance), 1.0, motion, distance);
    }
    let radiance = appearance_of(surface, finish, -normalize(ray.direction), camera.position).radiance;
    return pack_sample(compress(displayed(finish, radiance)), 1.0, motion, distance);
}

fn shade_sky(position: vec2f, footprint: Footprint) -> ShadedSample {
    let ray = ray_through(position);
    let spread = length(ray.direction_step * (footprint.along_u + footprint.along_v)) / length(ray.direction);
    let radiance = select(sky_radiance(ray.direction, spread * 0.7), vec3f(0.0), SHOW_CHANNEL);
    // A parallel projection has one direction, which is nowhere on screen.
    let motion = select(vec2f(0.0), motion_of(ray.direction, ray.direction, 0.0), spread > 0.0);
    return pack_sample(compress(exposed(radiance)), lighting.background_coverage, motion, FARTHEST);
}
