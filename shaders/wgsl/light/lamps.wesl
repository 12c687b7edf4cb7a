// Direct light from the "lamps": every punctual light (KHR_lights_punctual) except the sun, which is the brightest
// directional light. `lamp_light` sums them without shadows for the rasteriser. The ray tracer has its own loop in
// `trace/light.wesl`.
//
// Lights are culled in world space. The CPU sorts nearby lamps into groups of eight with a bounding sphere round their
// ranges, and a sample outside the sphere skips the group. Unlike screen tiles, this works for any sample layout and any ray.
// Every sample walks the same list, so a wave of samples reads each lamp once.

import package::light::brdf::{add_light, LightSums, Lobes};
import package::light::parameters::lighting;

// The list holds the directional lamps, then each group as its bounding sphere followed by its lamps.
override DIRECTIONAL_LAMPS: u32 = 0u;
override LAMP_GROUPS: u32 = 0u;
override HAS_SPOTS: bool = true;
override LAMPS_FIT_UNIFORM: bool = true;

const GROUP_SIZE: u32 = 8u;
// As many as fit in the 64 KiB of a uniform buffer.
const UNIFORM_LAMPS: u32 = 1365u;

struct Lamp {
    // xyz: the position. w: 1 / range². A group's bounding sphere uses this field alone.
    position: vec4f,
    // The w components of these two are the scale and the offset that turn the cosine from a spot's axis into its fall-off.
    intensity: vec4f,
    towards_lamp: vec4f,
}

// One buffer is bound twice. A uniform binding is faster but limited in size, so it is used when all the lamps fit.
@group(1) @binding(5) var<storage> all_lamps: array<Lamp>;
@group(1) @binding(15) var<uniform> first_lamps: array<Lamp, UNIFORM_LAMPS>;

fn lamp_at(index: u32) -> Lamp {
    if LAMPS_FIT_UNIFORM {
        return first_lamps[index];
    }
    return all_lamps[index];
}

// A lamp's light as it arrives at a point, before `lighting.lamp_scale` is applied.
struct IncidentLight {
    towards_lamp: vec3f,
    distance: f32,
    intensity: vec3f,
}

// Whether the point is within the lamp's range and faces it. `place` is `Lamp.position`.
fn reaches(place: vec4f, world_position: vec3f, normal: vec3f) -> bool {
    let offset = place.xyz - world_position;
    return dot(offset, offset) * place.w < 1.0 && dot(offset, normal) > 0.0;
}

fn arrival_of(lamp: Lamp, world_position: vec3f) -> IncidentLight {
    let offset = lamp.position.xyz - world_position;
    let distance_squared = dot(offset, offset);
    let reach = distance_squared * lamp.position.w;
    let inverse_distance = inverseSqrt(max(distance_squared, 1e-12));
    let towards_lamp = offset * inverse_distance;
    // Inverse-square attenuation, windowed to reach zero at the range, and the spot's cone, as KHR_lights_punctual
    // recommends.
    var strength = (1.0 - reach * reach) * inverse_distance * inverse_distance;
    if HAS_SPOTS {
        let cone = saturate(dot(towards_lamp, lamp.towards_lamp.xyz) * lamp.intensity.w + lamp.towards_lamp.w);
        strength *= cone * cone;
    }
    return IncidentLight(towards_lamp, distance_squared * inverse_distance, lamp.intensity.rgb * strength);
}

fn add_lamp(sums: ptr<function, LightSums>, lobes: Lobes, world_position: vec3f, index: u32) {
    if reaches(lamp_at(index).position, world_position, lobes.base.normal) {
        let arrival = arrival_of(lamp_at(index), world_position);
        add_light(sums, lobes, arrival.towards_lamp, arrival.intensity);
    }
}

fn lamp_light(lobes: Lobes, world_position: vec3f) -> LightSums {
    var sums: LightSums;
    for (var index = 0u; index < DIRECTIONAL_LAMPS; index++) {
        add_light(&sums, lobes, lamp_at(index).towards_lamp.xyz, lamp_at(index).intensity.rgb);
    }
    for (var group = 0u; group < LAMP_GROUPS; group++) {
        let first = DIRECTIONAL_LAMPS + group * (GROUP_SIZE + 1u);
        let sphere = lamp_at(first).position;
        let offset = sphere.xyz - world_position;
        if dot(offset, offset) * sphere.w < 1.0 {
            for (var member = 1u; member <= GROUP_SIZE; member++) {
                add_lamp(&sums, lobes, world_position, first + member);
            }
        }
    }
    let scale = lighting.lamp_scale;
    return LightSums(sums.irradiance * scale, sums.specular * scale, sums.grazing * scale, sums.coat * scale, sums.sheen * scale);
}
