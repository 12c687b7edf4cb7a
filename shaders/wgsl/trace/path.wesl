// Follows a ray from the camera through blended surfaces, glass and mirrors: Whitted 1980.

import package::camera::{camera, motion_of, ray_through, Ray};
import package::colour::compress;
import package::light::brdf::lobes_of;
import package::light::environment::{reflected_radiance, sky_radiance};
import package::light::parameters::lighting;
import package::light::radiance::{appearance_under, exposed};
import package::maths::{axes_across, largest, unit};
import package::random::{disc_point, random_pair, scramble};
import package::samples::FARTHEST;
import package::scene::channels::{channel_colour, SHOW_CHANNEL};
import package::scene::finish::{finish_of, Finish};
import package::scene::material::{material_has, materials, scene_has, FEATURE_BLEND, FEATURE_TRANSMISSION, OPAQUE_ENOUGH};
import package::scene::prefilter::widening;
import package::scene::surface::{rebuild_surface, widened, Footprint, Surface};
import package::trace::light::{light_at, Standpoint, ENDLESS};
import package::trace::parameters::tracing;
import package::trace::traverse::{traverse, Query, NO_HIT, TRIANGLE_GLASS, TRIANGLE_ONE_SIDED, TRIANGLE_VOLUME};

// Between these roughnesses a mirror ray gives way to the blurred environment.
const MIRROR_LIKE: f32 = 0.12;
const TOO_ROUGH: f32 = 0.25;
// A ray that would bring less than this is not worth tracing.
const LEAST_WEIGHT: f32 = 0.004;
const MOST_WAITING: u32 = 4u;

// What one ray from the camera saw.
struct Seen {
    // Compressed, and multiplied by the coverage in its alpha.
    colour: vec4f,
    // Of the surface that shows most: its motion, and its distance in scene diagonals.
    motion: vec3f,
    // The cosine at which it is seen, the share of the light that reaches it, and 1 if it moves by itself.
    details: vec3f,
}

// A ray after the first surface, with a round footprint: Akenine-Möller et al. 2019's ray cones.
struct Branch {
    origin: vec3f,
    direction: vec3f,
    cone: vec2f,
    weight: vec3f,
    bounces: u32,
    is_in_glass: bool,
    // Of the glass that it is in.
    absorption: vec3f,
}

fn ray_of(branch: Branch) -> Ray {
    let across = axes_across(branch.direction);
    return Ray(branch.origin, branch.direction, across * branch.cone.x, across * branch.cone.y);
}

// Far enough off the surface that rounding cannot put a ray back behind it.
fn clearance_of(surface: Surface) -> f32 {
    return 1e-5 * (largest(abs(surface.position + camera.position)) + largest(abs(surface.position)) + 0.1 * camera.scene_diagonal);
}

fn refracted(direction: vec3f, surface: Surface, finish: Finish, is_leaving: bool, seed: u32) -> vec3f {
    let ior = materials[surface.material].ior;
    var bent = direction;
    if finish.thickness > 0.0 || is_leaving {
        bent = refract(direction, finish.gloss.normal, select(1.0 / ior, ior, is_leaving));
        bent = select(bent, reflect(direction, surface.face_normal), all(bent == vec3f(0.0)));
    }
    // Frost scatters the ray, and the history gathers the spread. A surface with the index of air scatters nothing.
    let frost = max(finish.gloss.roughness * finish.gloss.roughness - 0.01, 0.0) * saturate(2.0 * ior - 2.0);
    return unit(bent + axes_across(bent) * disc_point(0u, 1u, random_pair(seed)) * (0.5 * frost));
}

fn follow(position: vec2f, camera_footprint: Footprint, full_widening: f32, first_seed: u32) -> Seen {
    var ray = ray_through(position);
    var footprint = camera_footprint;
    let side = sqrt(0.5 * (dot(footprint.along_u, footprint.along_u) + dot(footprint.along_v, footprint.along_v)));
    let cone = vec2f(length(ray.origin_step[0]), length(ray.direction_step[0])) * side;
    var branch = Branch(ray.origin, ray.direction, cone, vec3f(1.0), 0u, false, vec3f(0.0));
    var span = vec2f(tracing.near, tracing.far);
    var waiting: array<Branch, MOST_WAITING>;
    var waiting_count = 0u;
    var layers = 0u;
    var seed = first_seed;

    var radiance = vec3f(0.0);
    // What is shown as it is, with no tone curve.
    var unlit = vec3f(0.0);
    var uncovered = 0.0;
    // A parallel projection has one direction, which is nowhere on screen.
    let sky_motion = select(vec2f(0.0), motion_of(ray.direction, ray.direction, 0.0), cone.y > 0.0);
    var seen = Seen(vec4f(0.0), vec3f(sky_motion, FARTHEST), vec3f(1.0, 1.0, 0.0));
    var has_subject = false;
    loop {
        let has_layers_left = layers < tracing.transparent_layers;
        let hit = traverse(Query(
            ray.origin + camera.position, ray.direction, span.x, span.y, branch.cone,
            select(TRIANGLE_GLASS, 0u, has_layers_left || branch.is_in_glass),
            TRIANGLE_ONE_SIDED | select(TRIANGLE_VOLUME, 0u, branch.is_in_glass),
            select(OPAQUE_ENOUGH, 1.0 - OPAQUE_ENOUGH, has_layers_left),
        ), false);

        var goes_on = false;
        if hit.instance == NO_HIT {
            let shown = select(1.0, lighting.background_coverage, branch.bounces == 0u);
            uncovered += branch.weight.g * (1.0 - shown);
            if !SHOW_CHANNEL {
                radiance += branch.weight * shown * sky_radiance(ray.direction, branch.cone.y / length(ray.direction));
            }
        } else {
            let surface = rebuild_surface(hit.instance, hit.triangle, camera.position, ray, footprint);
            let motion = motion_of(surface.position, surface.previous_position, 1.0);
            var finish = finish_of(widened(surface, widening(select(0.0, full_widening, branch.bounces == 0u), position + motion, length(surface.position))));
            let direction = normalize(ray.direction);
            let is_blended = material_has(surface.material, FEATURE_BLEND) && finish.alpha < OPAQUE_ENOUGH;
            let alpha = select(1.0, finish.alpha, is_blended);
            let is_subject = !has_subject && branch.bounces == 0u && (alpha > 0.35 || SHOW_CHANNEL);
            if is_subject {
                has_subject = true;
                let distance = length(surface.position - ray.origin) / camera.scene_diagonal;
                seen.motion = vec3f(motion, distance);
                seen.details = vec3f(-dot(direction, surface.face_normal), 1.0, f32(any(surface.position != surface.previous_position)));
            }
            if SHOW_CHANNEL {
                unlit = channel_colour(finish, vec2u(hit.instance + 1u, hit.triangle), seen.motion.xy, seen.motion.z);
                break;
            }

            seed = scramble(seed);
            let width = branch.cone.x + branch.cone.y * hit.distance;
            let lift = surface.face_normal * clearance_of(surface);
            if scene_has(FEATURE_TRANSMISSION) && branch.is_in_glass {
                branch.weight *= exp(-branch.absorption * (hit.distance - span.x));
            }
            let weight = branch.weight * alpha;
            var onward = Branch(surface.position, direction, vec2f(width, branch.cone.y / length(ray.direction)), vec3f(0.0), branch.bounces + 1u, branch.is_in_glass, branch.absorption);
            let is_leaving = scene_has(FEATURE_TRANSMISSION) && branch.is_in_glass && hit.is_from_behind && finish.transmission > 0.0;
            if is_leaving {
                onward.weight = weight;
            } else if finish.is_unlit {
                unlit += weight * finish.base_colour;
            } else {
                let lobes = lobes_of(finish, -direction);
                let lit = light_at(Standpoint(surface.position + lift + camera.position, surface.face_normal, surface.normal, width, seed), lobes);
                finish.occlusion *= lit.openness;
                seen.details.y = select(seen.details.y, lit.share, is_subject);

                let may_mirror = branch.bounces < tracing.bounces && waiting_count + 1u < MOST_WAITING && largest(weight) > 0.1;
                let traced_share = f32(may_mirror) * (1.0 - smoothstep(MIRROR_LIKE, TOO_ROUGH, finish.gloss.roughness));
                let appearance = appearance_under(lit.sums, finish, lobes, traced_share);
                radiance += weight * appearance.radiance;
                onward.weight = weight * appearance.transmittance;
                if traced_share > 0.0 {
                    var mirrored = reflect(direction, lobes.base.normal);
                    mirrored -= surface.face_normal * (2.0 * min(dot(mirrored, surface.face_normal), 0.0));
                    // A curved mirror spreads the footprint.
                    let spread = onward.cone + vec2f(0.0, sqrt(2.0 * surface.curvature));
                    waiting[waiting_count] = Branch(surface.position + lift, mirrored, spread, weight * appearance.mirrored, onward.bounces, branch.is_in_glass, branch.absorption);
                    waiting_count++;
                }
            }

            if scene_has(FEATURE_TRANSMISSION) && largest(onward.weight) > LEAST_WEIGHT {
                onward.direction = refracted(direction, surface, finish, is_leaving, seed);
                let passes = dot(onward.direction, surface.face_normal) < 0.0;
                onward.origin += select(lift, -lift, passes);
                onward.is_in_glass = select(branch.is_in_glass || finish.thickness > 0.0, !passes, is_leaving);
                onward.absorption = select(branch.absorption, materials[surface.material].absorption, finish.thickness > 0.0);
                if branch.bounces < tracing.bounces && waiting_count < MOST_WAITING {
                    waiting[waiting_count] = onward;
                    waiting_count++;
                } else {
                    radiance += onward.weight * reflected_radiance(onward.direction, finish.gloss.roughness);
                }
            }
            if is_blended {
                goes_on = true;
                layers++;
                branch.weight -= weight;
                span.x = hit.distance * 1.00001;
            }
        }

        if !goes_on {
            if waiting_count == 0u {
                break;
            }
            waiting_count--;
            branch = waiting[waiting_count];
            ray = ray_of(branch);
            footprint = Footprint(vec2f(0.0), vec2f(1.0, 0.0), vec2f(0.0, 1.0));
            span = vec2f(0.0, ENDLESS);
            layers = 0u;
        }
    }

    let coverage = saturate(1.0 - uncovered);
    let straight = exposed(radiance / max(coverage, 1e-4)) + unlit / max(coverage, 1e-4);
    seen.colour = vec4f(compress(straight) * coverage, coverage);
    return seen;
}
