// Deferred shading from the visibility buffer (Burns and Hunt 2013), run once for each sample of the layout.
//
// A sample reads the ID of the nearest visibility texel; interpolating across a silhouette would invent surfaces.
// Intersecting the camera ray with that triangle gives barycentrics and their analytic derivatives, which move the
// point to the sample's own position and give texture gradients for its footprint. The material is then evaluated and
// lit, and the pass writes the colour, the motion vector and the distance.

import package::camera::{camera, motion_of, ray_through};
import package::colour::compress;
import package::layouts::current::material_site;
import package::light::environment::sky_radiance;
import package::light::parameters::lighting;
import package::light::radiance::{appearance_of, displayed, exposed};
import package::raster::atlas::nearest_gbuffer_texel;
import package::samples::{pack_sample, ShadedSample, FARTHEST};
import package::scene::channels::{channel_colour, SHOW_CHANNEL};
import package::scene::shading_inputs::shading_inputs_of;
import package::scene::prefilter::{full_widening, widening};
import package::scene::surface::{rebuild_surface, widened, Footprint};

@group(3) @binding(2) var gbuffer: texture_2d<u32>;

@fragment
fn shade(@builtin(position) texel: vec4f) -> ShadedSample {
    let site = material_site(texel.xy);
    let nearest = nearest_gbuffer_texel(site.position);
    let visibility_id = textureLoad(gbuffer, nearest.address, 0).xy;
    let footprint = Footprint(site.position - nearest.seen_at, site.along_u, site.along_v);
    if visibility_id.x == 0u {
        return shade_sky(site.position, footprint);
    }

    let ray = ray_through(nearest.seen_at);
    let surface = rebuild_surface(visibility_id.x - 1u, visibility_id.y, camera.position, ray, footprint);
    let motion = motion_of(surface.position, surface.previous_position, 1.0);
    // Widen the texture footprint where the history will be too short to average the texel: see `scene/prefilter.wesl`.
    let inputs = shading_inputs_of(widened(surface, widening(full_widening(texel.xy, site), site.position + motion, length(surface.position))));
    let distance = length(surface.position) / camera.scene_diagonal;
    if SHOW_CHANNEL {
        return pack_sample(channel_colour(inputs, visibility_id, motion, distance), 1.0, motion, distance);
    }
    let radiance = appearance_of(surface, inputs, -normalize(ray.direction), camera.position).radiance;
    return pack_sample(compress(displayed(inputs, radiance)), 1.0, motion, distance);
}

// The background: the environment, filtered over the angle that the sample's footprint spans.
fn shade_sky(position: vec2f, footprint: Footprint) -> ShadedSample {
    let ray = ray_through(position);
    let spread = length(ray.direction_step * (footprint.along_u + footprint.along_v)) / length(ray.direction);
    let radiance = select(sky_radiance(ray.direction, spread * 0.7), vec3f(0.0), SHOW_CHANNEL);
    // The sky moves as a point at infinity. Under an orthographic lens that has no screen position, so it gets no
    // motion.
    let motion = select(vec2f(0.0), motion_of(ray.direction, ray.direction, 0.0), spread > 0.0);
    return pack_sample(compress(exposed(radiance)), lighting.background_coverage, motion, FARTHEST);
}
