// The light that reaches a surface, with rays for its shadows and its occlusion.

import package::light::brdf::{add_light, LightSums, Lobes};
import package::light::environment::diffuse_radiance;
import package::light::lamps::{arrival_of, lamp_at, reaches, Arrival, DIRECTIONAL_LAMPS, GROUP_SIZE, LAMP_GROUPS};
import package::light::parameters::lighting;
import package::maths::{axes_across, luminance_of, PI};
import package::random::{random_pair, sector_point};
import package::trace::parameters::tracing;
import package::trace::traverse::{traverse, Query, NO_HIT, TRIANGLE_GLASS};

const ENDLESS: f32 = 1e30;

// A point just off a surface.
struct Standpoint {
    position: vec3f,
    face_normal: vec3f,
    normal: vec3f,
    // The sample's, for filtering what its rays pass.
    width: f32,
    seed: u32,
}

struct Lit {
    sums: LightSums,
    // The share of the environment that is seen, and of all the light that arrives.
    openness: f32,
    share: f32,
}

// Rays over a disc at a unit distance along `axis`, or, with a negative `slope`, over the hemisphere by its cosine.
struct Bundle {
    axis: vec3f,
    slope: f32,
    reach: f32,
    rays: u32,
}

fn unblocked_share(point: Standpoint, bundle: Bundle, seed: u32) -> f32 {
    let across = axes_across(bundle.axis);
    let shift = random_pair(seed);
    var blocked = 0u;
    for (var ray = 0u; ray < bundle.rays; ray++) {
        let on_disc = sector_point(ray, bundle.rays, shift);
        var direction = bundle.axis + across * (on_disc * bundle.slope);
        if bundle.slope < 0.0 {
            direction = bundle.axis * sqrt(saturate(1.0 - dot(on_disc, on_disc))) + across * on_disc;
            // A smooth normal's hemisphere dips under its facet.
            direction -= point.face_normal * (2.0 * min(dot(direction, point.face_normal), 0.0));
        }
        let query = Query(point.position, direction, 0.0, bundle.reach, vec2f(point.width, 0.0), TRIANGLE_GLASS, 0u, 0.5);
        blocked += u32(traverse(query, true).instance != NO_HIT);
    }
    return 1.0 - f32(blocked) / f32(max(bundle.rays, 1u));
}

// The environment, the sun and the lamps take turns in one loop, so that the traversal is compiled once.
fn light_at(point: Standpoint, lobes: Lobes) -> Lit {
    var sums: LightSums;
    var openness = 1.0;
    var arriving = vec2f(1e-6);
    let is_soft = f32(tracing.light_samples > 1u);
    for (var turn = 0u; turn < 2u + DIRECTIONAL_LAMPS + LAMP_GROUPS * (GROUP_SIZE + 1u); turn++) {
        var arrival = Arrival(lighting.towards_sun, ENDLESS, lighting.sun_intensity);
        var bundle = Bundle(arrival.towards_lamp, tracing.sun_slope * is_soft, ENDLESS, tracing.light_samples * tracing.sun_shadows);
        if turn == 0u {
            bundle = Bundle(point.normal, -1.0, tracing.ao_reach, tracing.ao_samples);
            arrival = Arrival(lobes.base.normal, ENDLESS, diffuse_radiance(point.normal) * PI);
        } else if turn > 1u {
            let lamp = lamp_at(turn - 2u);
            arrival = Arrival(lamp.towards_lamp.xyz, ENDLESS, lamp.intensity.rgb);
            if turn >= 2u + DIRECTIONAL_LAMPS {
                let to_lamp = lamp.position.xyz - point.position;
                if (turn - 2u - DIRECTIONAL_LAMPS) % (GROUP_SIZE + 1u) == 0u {
                    // This is a group's bounding sphere.
                    turn += select(GROUP_SIZE, 0u, dot(to_lamp, to_lamp) * lamp.position.w < 1.0);
                    continue;
                }
                if !reaches(lamp.position, point.position, lobes.base.normal) {
                    continue;
                }
                arrival = arrival_of(lamp, point.position);
                bundle.slope = tracing.lamp_radius * is_soft / max(arrival.distance, 1e-6);
            }
            arrival.intensity *= lighting.lamp_scale;
            bundle = Bundle(arrival.towards_lamp, bundle.slope, arrival.distance - tracing.lamp_radius, tracing.light_samples * tracing.lamp_shadows);
        }

        let brightness = luminance_of(arrival.intensity) * dot(arrival.towards_lamp, lobes.base.normal);
        if brightness > 0.0 || turn == 0u {
            let share = unblocked_share(point, bundle, point.seed + turn * 0x9e3779b9u);
            arriving += brightness * vec2f(share, 1.0);
            if turn == 0u {
                openness = share;
            } else {
                add_light(&sums, lobes, arrival.towards_lamp, arrival.intensity * share);
            }
        }
    }
    return Lit(sums, openness, arriving.x / arriving.y);
}
