// Shades the depth-peeled transparent layers and composites them over the opaque image, once for each sample.
//
// Each layer is a visibility buffer (see `raster/gbuffer.wesl`) and is shaded as in `raster/shade.wesl`. Layers are
// blended front to back in linear light. Alpha blending lets the opaque sample through as it is. Transmission (glass)
// uses screen-space refraction: the nearest glass offsets the lookup into the opaque image, and its roughness blurs it.

import package::camera::{camera, motion_of, pixel_of, ray_through};
import package::colour::{compress, expand};
import package::layouts::current::{look_up, material_site, within_buffer};
import package::layouts::parameters::mapping;
import package::light::environment::reflected_radiance;
import package::light::radiance::{appearance_of, displayed, exposed};
import package::maths::{largest, texel_holding, TAU};
import package::random::GOLDEN_ANGLE;
import package::raster::atlas::nearest_gbuffer_texel;
import package::samples::{pack_sample, unpack_colour, ShadedSample, FOLLOWS_TRANSPARENT_LAYER};
import package::scene::shading_inputs::{shading_inputs_of, ShadingInputs};
import package::scene::material::{material_has, materials, scene_has, FEATURE_BLEND, FEATURE_TRANSMISSION};
import package::scene::prefilter::{full_widening, widening};
import package::scene::surface::{rebuild_surface, widened, Footprint, Surface};

@group(3) @binding(2) var layers: texture_2d_array<u32>;
@group(3) @binding(3) var opaque_colours: texture_2d<f32>;
@group(3) @binding(4) var opaque_motions: texture_2d<f32>;

// The number of taps in the blur behind rough glass.
const FROST_TAPS: f32 = 16.0;

// How the nearest glass bends and scatters the view of the opaque image.
struct Refraction {
    is_found: bool,
    position: vec2f,
    roughness: f32,
    direction: vec3f,
    // In scene diagonals.
    distance: f32,
}

// Refracts the view ray, follows it through the material's thickness, and projects the exit point to the screen.
fn refraction_through(surface: Surface, inputs: ShadingInputs, direction: vec3f, position: vec2f) -> Refraction {
    let ior = materials[surface.material].ior;
    let exit = surface.position + refract(direction, inputs.microsurface.normal, 1.0 / ior) * inputs.thickness;
    let shift = pixel_of(vec4f(exit, 1.0)) - pixel_of(vec4f(surface.position, 1.0));
    let beyond = select(direction, normalize(exit + direction * inputs.thickness), inputs.thickness > 0.0);
    // The blur fades out as the index of refraction nears 1, where even a rough surface does not scatter.
    return Refraction(true, position + shift, inputs.microsurface.roughness * saturate(2.0 * ior - 2.0), beyond, length(surface.position) / camera.scene_diagonal);
}

// The opaque image's light, made linear again for blending.
fn opaque_at(address: vec2i) -> vec4f {
    let colour = unpack_colour(textureLoad(opaque_colours, address, 0));
    return vec4f(expand(colour.rgb), colour.a);
}

// The opaque image as seen through the glass, blurred by taps on a golden-angle spiral. `own` is the opaque colour
// directly behind the sample, which replaces any tap that is rejected.
fn seen_through(refraction: Refraction, own: vec4f, texel: vec2f) -> vec4f {
    let radius = 0.12 * refraction.roughness * refraction.roughness * mapping.screen.y;
    let taps = select(FROST_TAPS, 1.0, radius < 0.5);
    // Interleaved gradient noise (Jimenez 2014) rotates the spiral for each texel, which turns banding into fine noise.
    let turn = TAU * fract(52.9829189 * fract(dot(texel, vec2f(0.06711056, 0.00583715))) + camera.dither);
    var sum = vec4f(0.0);
    for (var tap = 0.0; tap < taps; tap += 1.0) {
        let angle = turn + tap * GOLDEN_ANGLE;
        let position = refraction.position - mapping.pixel_jitter + vec2f(cos(angle), sin(angle)) * (radius * (tap + 0.5) / taps);
        let nearest = floor(look_up(clamp(position, vec2f(0.5), mapping.screen - 0.5)).texel);
        let address = within_buffer(texel_holding(nearest));
        // Reject taps on objects in front of the glass. That also rejects unshaded texels, whose distance is 0.
        let is_behind = textureLoad(opaque_motions, address, 0).z > refraction.distance * 0.99;
        sum += select(own, opaque_at(address), is_behind);
    }
    // Glass still shows the environment where the background is left transparent.
    let sky = exposed(reflected_radiance(refraction.direction, refraction.roughness));
    return vec4f(sum.rgb / taps + sky * (1.0 - sum.a / taps), 1.0);
}

@fragment
fn compose(@builtin(position) texel: vec4f) -> ShadedSample {
    let site = material_site(texel.xy);
    let nearest = nearest_gbuffer_texel(site.position);
    let ray = ray_through(nearest.seen_at);
    let direction = normalize(ray.direction);
    let footprint = Footprint(site.position - nearest.seen_at, site.along_u, site.along_v);

    var colour = vec3f(0.0);
    // The throughput of the layers so far: `uncovered` passes by alpha blending alone, and `transmitted` through glass.
    var uncovered = 1.0;
    var transmitted = vec3f(0.0);
    var refraction: Refraction;
    var motion = textureLoad(opaque_motions, texel_holding(texel.xy), 0).xyz;
    var greatest_share = 0.0;
    for (var layer = 0u; layer < textureNumLayers(layers); layer++) {
        let visibility_id = textureLoad(layers, nearest.address, layer, 0).xy;
        if visibility_id.x == 0u {
            break;
        }
        let surface = rebuild_surface(visibility_id.x - 1u, visibility_id.y, camera.position, ray, footprint);
        let own_motion = motion_of(surface.position, surface.previous_position, 1.0);
        let inputs = shading_inputs_of(widened(surface, widening(full_widening(texel.xy, site), site.position + own_motion, length(surface.position))));
        let seen = appearance_of(surface, inputs, -direction, camera.position);
        let alpha = select(1.0, inputs.alpha, material_has(surface.material, FEATURE_BLEND));
        let reaching = (transmitted + uncovered) * alpha;
        let transmittance = seen.transmittance * exp(-materials[surface.material].absorption * inputs.thickness);
        colour += reaching * displayed(inputs, seen.radiance);
        transmitted = transmitted * (1.0 - alpha) + reaching * transmittance;
        uncovered *= 1.0 - alpha;
        if scene_has(FEATURE_TRANSMISSION) && inputs.transmission > 0.0 && !refraction.is_found {
            refraction = refraction_through(surface, inputs, direction, site.position);
        }

        // A sample has one motion vector, so take that of the layer that contributes most, if it contributes enough.
        // Thick glass counts as opaque here, because the refracted image moves with it.
        let clarity = select(largest(transmittance), 0.0, inputs.thickness > 0.0);
        let share = largest(reaching) * (1.0 - clarity);
        if share > max(greatest_share, 0.35) {
            greatest_share = share;
            motion = vec3f(own_motion, length(surface.position) / camera.scene_diagonal);
        }
    }

    let behind = opaque_at(texel_holding(texel.xy));
    colour += behind.rgb * uncovered;
    if scene_has(FEATURE_TRANSMISSION) && refraction.is_found {
        colour += transmitted * seen_through(refraction, behind, texel.xy).rgb;
    }
    let coverage = 1.0 - uncovered * (1.0 - behind.a);
    var sample = pack_sample(compress(colour / max(coverage, 1e-4)), coverage, motion.xy, motion.z);
    sample.motion.w = select(0.0, FOLLOWS_TRANSPARENT_LAYER, greatest_share > 0.0);
    return sample;
}
