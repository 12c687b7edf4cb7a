// Direct lighting at a ray's hit, with traced shadows and ambient occlusion.
//
// Each punctual light gets `light_samples` shadow rays. One ray gives a hard shadow. Several are spread over a disc that
// faces the point, which gives a soft shadow as in distributed ray tracing (Cook, Porter and Carpenter 1984). The unoccluded
// fraction scales the light, and the BRDF is evaluated once, towards its centre. Ambient occlusion is the unoccluded fraction
// of `ao_samples` short, cosine-weighted rays, and scales the environment's light. Glass blocks neither kind of ray.

import package::light::brdf::{add_light, LightSums, Lobes};
import package::light::environment::diffuse_radiance;
import package::light::lamps::{arrival_of, lamp_at, reaches, IncidentLight, DIRECTIONAL_LAMPS, GROUP_SIZE, LAMP_GROUPS};
import package::light::parameters::lighting;
import package::maths::{axes_across, luminance_of, PI};
import package::random::{random_pair, sector_point};
import package::trace::parameters::tracing;
import package::trace::traverse::{traverse, Query, NO_HIT, TRIANGLE_GLASS};

const ENDLESS: f32 = 1e30;

// A hit, already offset from its surface to avoid self-intersection.
struct ShadingPoint {
    position: vec3f,
    face_normal: vec3f,
    normal: vec3f,
    // The width of the ray cone here, which sets the mip level for the shadow rays' alpha tests.
    width: f32,
    seed: u32,
}

struct Lit {
    sums: LightSums,
    // Ambient occlusion, from 0 when enclosed to 1 when open.
    ambient_occlusion: f32,
    // The unoccluded fraction of all the incoming light, weighted by luminance. `reproject`'s light filter uses it.
    share: f32,
}

// A set of visibility rays of length `reach`. They aim at a disc of radius `slope`, a unit distance along `axis`. A negative
// `slope` asks for a cosine-weighted hemisphere round `axis` instead.
struct RayBundle {
    axis: vec3f,
    slope: f32,
    reach: f32,
    rays: u32,
}

// The fraction of the rays that hit nothing. It is 1 if there are no rays.
fn unblocked_share(point: ShadingPoint, bundle: RayBundle, seed: u32) -> f32 {
    let across = axes_across(bundle.axis);
    let shift = random_pair(seed);
    var blocked = 0u;
    for (var ray = 0u; ray < bundle.rays; ray++) {
        // The rays are stratified by angle, so the nth rays of neighbouring samples are coherent and visit the same BVH
        // nodes. On lavapipe that saves about 10% of the time for 2% more noise. The radius is left random: matching it too
        // would save only 3% more, for 10% more noise in all.
        let on_disc = sector_point(ray, bundle.rays, shift);
        var direction = bundle.axis + across * (on_disc * bundle.slope);
        if bundle.slope < 0.0 {
            // Projecting a uniform disc up onto the hemisphere gives a cosine distribution (Malley's method).
            direction = bundle.axis * sqrt(saturate(1.0 - dot(on_disc, on_disc))) + across * on_disc;
            // The hemisphere of an interpolated normal dips below the triangle's plane, so fold such rays back above it.
            direction -= point.face_normal * (2.0 * min(dot(direction, point.face_normal), 0.0));
        }
        let query = Query(point.position, direction, 0.0, bundle.reach, vec2f(point.width, 0.0), TRIANGLE_GLASS, 0u, 0.5);
        blocked += u32(traverse(query, true).instance != NO_HIT);
    }
    return 1.0 - f32(blocked) / f32(max(bundle.rays, 1u));
}

// Turn 0 of the loop is ambient occlusion, turn 1 is the sun, and the rest walk the lamp list of `light/lamps.wesl`. Shader
// compilers inline every call, so one loop for all three keeps a single copy of the traversal here.
fn light_at(point: ShadingPoint, lobes: Lobes) -> Lit {
    var sums: LightSums;
    var ambient_occlusion = 1.0;
    // The incoming luminance with occlusion, and without.
    var arriving = vec2f(1e-6);
    let is_soft = f32(tracing.light_samples > 1u);
    for (var turn = 0u; turn < 2u + DIRECTIONAL_LAMPS + LAMP_GROUPS * (GROUP_SIZE + 1u); turn++) {
        var arrival = IncidentLight(lighting.towards_sun, ENDLESS, lighting.sun_intensity);
        var bundle = RayBundle(arrival.towards_lamp, tracing.sun_slope * is_soft, ENDLESS, tracing.light_samples * tracing.sun_shadows);
        if turn == 0u {
            bundle = RayBundle(point.normal, -1.0, tracing.ao_reach, tracing.ao_samples);
            arrival = IncidentLight(lobes.base.normal, ENDLESS, diffuse_radiance(point.normal) * PI);
        } else if turn > 1u {
            let lamp = lamp_at(turn - 2u);
            arrival = IncidentLight(lamp.towards_lamp.xyz, ENDLESS, lamp.intensity.rgb);
            if turn >= 2u + DIRECTIONAL_LAMPS {
                let to_lamp = lamp.position.xyz - point.position;
                if (turn - 2u - DIRECTIONAL_LAMPS) % (GROUP_SIZE + 1u) == 0u {
                    // This entry is a group's bounding sphere. Skip the group's lamps if the point is outside it.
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
            // Shadow rays stop a lamp's radius short of it, so that a modelled bulb does not hide its own light.
            bundle = RayBundle(arrival.towards_lamp, bundle.slope, arrival.distance - tracing.lamp_radius, tracing.light_samples * tracing.lamp_shadows);
        }

        let brightness = luminance_of(arrival.intensity) * dot(arrival.towards_lamp, lobes.base.normal);
        if brightness > 0.0 || turn == 0u {
            let share = unblocked_share(point, bundle, point.seed + turn * 0x9e3779b9u);
            arriving += brightness * vec2f(share, 1.0);
            if turn == 0u {
                ambient_occlusion = share;
            } else {
                add_light(&sums, lobes, arrival.towards_lamp, arrival.intensity * share);
            }
        }
    }
    return Lit(sums, ambient_occlusion, arriving.x / arriving.y);
}
