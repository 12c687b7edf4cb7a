// Whitted-style ray tracing of one camera ray: Whitted 1980, "An Improved Illumination Model for Shaded Display".
//
// Each hit is lit directly (`light.wesl`), and may spawn a reflection ray if it is smooth and a refraction ray if it
// transmits light. There is no diffuse indirect light. WGSL has no recursion, so `follow` is a loop with a small stack of
// pending rays, each weighted by its throughput. A ray carries on through alpha-blended surfaces, compositing them front to
// back.
//
// Textures are filtered by ray differentials on the camera ray, and by ray cones after a bounce: Akenine-Möller et al. 2019,
// "Texture Level of Detail Strategies for Real-Time Ray Tracing".

import package::camera::{camera, motion_of, ray_through, Ray};
import package::colour::compress;
import package::light::brdf::lobes_of;
import package::light::environment::{reflected_radiance, sky_radiance};
import package::light::parameters::lighting;
import package::light::radiance::{appearance_under, exposed};
import package::maths::{axes_across, largest, unit};
import package::random::{disc_point, random_pair, pcg_hash};
import package::samples::FARTHEST;
import package::scene::channels::{channel_colour, SHOW_CHANNEL};
import package::scene::shading_inputs::{shading_inputs_of, ShadingInputs};
import package::scene::material::{material_has, materials, scene_has, FEATURE_BLEND, FEATURE_TRANSMISSION, OPAQUE_ENOUGH};
import package::scene::prefilter::widening;
import package::scene::surface::{rebuild_surface, widened, Footprint, Surface};
import package::trace::light::{light_at, ShadingPoint, ENDLESS};
import package::trace::parameters::tracing;
import package::trace::traverse::{traverse, Query, NO_HIT, TRIANGLE_GLASS, TRIANGLE_ONE_SIDED, TRIANGLE_VOLUME};

// Between these roughnesses, the traced reflection fades into the prefiltered environment map.
const MIRROR_LIKE: f32 = 0.12;
const TOO_ROUGH: f32 = 0.25;
// A refraction ray with less throughput than this is not traced.
const MIN_WEIGHT: f32 = 0.004;
// The size of the stack of pending rays.
const MAX_WAITING: u32 = 4u;

// What one ray from the camera saw.
struct PathResult {
    // Exposed radiance after `compress`, premultiplied by the coverage in its alpha.
    colour: vec4f,
    // Of the primary surface, the first on the camera ray that is opaque enough to notice. xy: its motion vector. z: its
    // distance in scene diagonals.
    motion: vec3f,
    // Of the same surface, for `reproject`. x: n·v. y: the unoccluded fraction of its light. z: 1 if it is moving.
    details: vec3f,
}

// One ray of the ray tree.
struct PendingRay {
    origin: vec3f,
    direction: vec3f,
    // The ray cone: its width at the origin, and its growth for each unit along the ray.
    cone: vec2f,
    // The throughput: the factor on this ray's radiance in the final colour.
    weight: vec3f,
    bounces: u32,
    is_in_glass: bool,
    // The absorption coefficient of the glass that the ray is in.
    absorption: vec3f,
}

// Expresses the cone as ray differentials, which `rebuild_surface` takes.
fn ray_of(branch: PendingRay) -> Ray {
    let across = axes_across(branch.direction);
    return Ray(branch.origin, branch.direction, across * branch.cone.x, across * branch.cone.y);
}

// How far to offset a new ray's origin to avoid self-intersection. It grows with the coordinates, as their rounding error
// does.
fn clearance_of(surface: Surface) -> f32 {
    return 1e-5 * (largest(abs(surface.position + camera.position)) + largest(abs(surface.position)) + 0.1 * camera.scene_diagonal);
}

// The direction of a transmitted ray. A volume bends it by Snell's law, or reflects it at total internal reflection.
// Thin-walled glass does not bend it.
fn refracted(direction: vec3f, surface: Surface, inputs: ShadingInputs, is_leaving: bool, seed: u32) -> vec3f {
    let ior = materials[surface.material].ior;
    var bent = direction;
    if inputs.thickness > 0.0 || is_leaving {
        bent = refract(direction, inputs.microsurface.normal, select(1.0 / ior, ior, is_leaving));
        bent = select(bent, reflect(direction, surface.face_normal), all(bent == vec3f(0.0)));
    }
    // Rough glass perturbs the direction at random, and temporal anti-aliasing averages the blur. At an index of 1 there is
    // none.
    let frost = max(inputs.microsurface.roughness * inputs.microsurface.roughness - 0.01, 0.0) * saturate(2.0 * ior - 2.0);
    return unit(bent + axes_across(bent) * disc_point(0u, 1u, random_pair(seed)) * (0.5 * frost));
}

// Traces the camera ray through `position`, in pixels. `scene/prefilter.wesl` explains `full_widening`.
fn follow(position: vec2f, camera_footprint: Footprint, full_widening: f32, first_seed: u32) -> PathResult {
    var ray = ray_through(position);
    var footprint = camera_footprint;
    let side = sqrt(0.5 * (dot(footprint.along_u, footprint.along_u) + dot(footprint.along_v, footprint.along_v)));
    let cone = vec2f(length(ray.origin_step[0]), length(ray.direction_step[0])) * side;
    var branch = PendingRay(ray.origin, ray.direction, cone, vec3f(1.0), 0u, false, vec3f(0.0));
    var span = vec2f(tracing.near, tracing.far);
    var waiting: array<PendingRay, MAX_WAITING>;
    var waiting_count = 0u;
    var layers = 0u;
    var seed = first_seed;

    var radiance = vec3f(0.0);
    // The colour of unlit materials, which bypasses exposure and tone mapping.
    var unlit = vec3f(0.0);
    // The weight with which the camera ray reaches a transparent background.
    var uncovered = 0.0;
    // The sky's motion vector. Under an orthographic camera a direction has no screen position, so it is zero.
    let sky_motion = select(vec2f(0.0), motion_of(ray.direction, ray.direction, 0.0), cone.y > 0.0);
    var seen = PathResult(vec4f(0.0), vec3f(sky_motion, FARTHEST), vec3f(1.0, 1.0, 0.0));
    var has_subject = false;
    loop {
        // Once the transparent layers are used up, the ray skips glass and hits only the opaque parts of blended surfaces.
        // The back faces of a volume are hit only from inside it.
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
            var inputs = shading_inputs_of(widened(surface, widening(select(0.0, full_widening, branch.bounces == 0u), position + motion, length(surface.position))));
            let direction = normalize(ray.direction);
            let is_blended = material_has(surface.material, FEATURE_BLEND) && inputs.alpha < OPAQUE_ENOUGH;
            let alpha = select(1.0, inputs.alpha, is_blended);
            // The primary surface supplies the motion vector and the depth.
            let is_primary = !has_subject && branch.bounces == 0u && (alpha > 0.35 || SHOW_CHANNEL);
            if is_primary {
                has_subject = true;
                let distance = length(surface.position - ray.origin) / camera.scene_diagonal;
                seen.motion = vec3f(motion, distance);
                seen.details = vec3f(-dot(direction, surface.face_normal), 1.0, f32(any(surface.position != surface.previous_position)));
            }
            if SHOW_CHANNEL {
                unlit = channel_colour(inputs, vec2u(hit.instance + 1u, hit.triangle), seen.motion.xy, seen.motion.z);
                break;
            }

            seed = pcg_hash(seed);
            let width = branch.cone.x + branch.cone.y * hit.distance;
            let lift = surface.face_normal * clearance_of(surface);
            if scene_has(FEATURE_TRANSMISSION) && branch.is_in_glass {
                // Beer-Lambert absorption over the distance travelled in the glass.
                branch.weight *= exp(-branch.absorption * (hit.distance - span.x));
            }
            let weight = branch.weight * alpha;
            // The transmitted ray. Where it leaves glass, the surface is not shaded again and passes all of the light.
            var onward = PendingRay(surface.position, direction, vec2f(width, branch.cone.y / length(ray.direction)), vec3f(0.0), branch.bounces + 1u, branch.is_in_glass, branch.absorption);
            let is_leaving = scene_has(FEATURE_TRANSMISSION) && branch.is_in_glass && hit.is_from_behind && inputs.transmission > 0.0;
            if is_leaving {
                onward.weight = weight;
            } else if inputs.is_unlit {
                unlit += weight * inputs.base_colour;
            } else {
                let lobes = lobes_of(inputs, -direction);
                let lit = light_at(ShadingPoint(surface.position + lift + camera.position, surface.face_normal, surface.normal, width, seed), lobes);
                inputs.occlusion *= lit.ambient_occlusion;
                seen.details.y = select(seen.details.y, lit.share, is_primary);

                // Trace a reflection only if it can contribute visibly, and keep a place on the stack for the transmitted
                // ray.
                let may_mirror = branch.bounces < tracing.bounces && waiting_count + 1u < MAX_WAITING && largest(weight) > 0.1;
                let traced_share = f32(may_mirror) * (1.0 - smoothstep(MIRROR_LIKE, TOO_ROUGH, inputs.microsurface.roughness));
                let appearance = appearance_under(lit.sums, inputs, lobes, traced_share);
                radiance += weight * appearance.radiance;
                onward.weight = weight * appearance.transmittance;
                if traced_share > 0.0 {
                    var mirrored = reflect(direction, lobes.base.normal);
                    // A shading normal can reflect the ray into the surface, so fold it back above the triangle's plane.
                    mirrored -= surface.face_normal * (2.0 * min(dot(mirrored, surface.face_normal), 0.0));
                    // A curved mirror widens the cone's angle.
                    let spread = onward.cone + vec2f(0.0, sqrt(2.0 * surface.curvature));
                    waiting[waiting_count] = PendingRay(surface.position + lift, mirrored, spread, weight * appearance.mirrored, onward.bounces, branch.is_in_glass, branch.absorption);
                    waiting_count++;
                }
            }

            if scene_has(FEATURE_TRANSMISSION) && largest(onward.weight) > MIN_WEIGHT {
                onward.direction = refracted(direction, surface, inputs, is_leaving, seed);
                let passes = dot(onward.direction, surface.face_normal) < 0.0;
                onward.origin += select(lift, -lift, passes);
                onward.is_in_glass = select(branch.is_in_glass || inputs.thickness > 0.0, !passes, is_leaving);
                onward.absorption = select(branch.absorption, materials[surface.material].absorption, inputs.thickness > 0.0);
                if branch.bounces < tracing.bounces && waiting_count < MAX_WAITING {
                    waiting[waiting_count] = onward;
                    waiting_count++;
                } else {
                    // With no bounces or stack left, the environment stands in for what the ray would hit.
                    radiance += onward.weight * reflected_radiance(onward.direction, inputs.microsurface.roughness);
                }
            }
            // Continue the same ray just behind a blended surface, with the weight that the surface did not take.
            if is_blended {
                goes_on = true;
                layers++;
                branch.weight -= weight;
                span.x = hit.distance * 1.00001;
            }
        }

        // This ray is finished, so pop the next.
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
