// Image-based lighting: the lookups into the environment, which `engine/src/environment` prepares on the CPU.
//
// Specular light uses the split-sum approximation of Karis 2013, "Real Shading in Unreal Engine 4". One factor is a cube map
// whose mip levels are prefiltered for rising roughness. The other is a table of the BRDF's directional albedo by n·v and
// roughness (the DFG table). Diffuse light comes from nine spherical harmonics. The cube's sharpest levels are also the
// visible sky.

import package::light::parameters::lighting;

@group(2) @binding(1) var environment_sampler: sampler;
@group(2) @binding(2) var environment_cube: texture_cube<f32>;
@group(2) @binding(3) var reflectance_table: texture_2d<f32>;

const TABLE_SIDE: f32 = 32.0;
// The mip levels from roughness 0 to roughness 1.
const ROUGH_LEVELS: f32 = 5.0;
// The angle in radians of one texel at `first_rough_level`, whose faces are 256 wide.
const ROUGH_TEXEL_ANGLE: f32 = 2.0 / 256.0;

// Applies the environment's rotation about the vertical axis to a world-space direction.
fn into_environment(direction: vec3f) -> vec3f {
    let turn = lighting.environment_turn;
    return vec3f(turn.x * direction.x - turn.y * direction.z, direction.y, turn.y * direction.x + turn.x * direction.z);
}

fn environment_at(direction: vec3f, level: f32) -> vec3f {
    let at = into_environment(direction);
    return textureSampleLevel(environment_cube, environment_sampler, at, level).rgb * lighting.environment_scale;
}

// The background, at the mip level that suits a sample `footprint_angle` radians wide. The prefiltered levels are never used,
// because GGX's long tails would spread a bright sun as haze.
fn sky_radiance(direction: vec3f, footprint_angle: f32) -> vec3f {
    let below_rough = log2(clamp(footprint_angle / ROUGH_TEXEL_ANGLE, 1e-3, 1.0));
    return environment_at(direction, lighting.first_rough_level + below_rough);
}

// The prefiltered radiance round a reflection direction. The curve r(2 − r) gives more of the levels to low roughness.
fn reflected_radiance(direction: vec3f, roughness: f32) -> vec3f {
    return environment_at(direction, lighting.first_rough_level + ROUGH_LEVELS * roughness * (2.0 - roughness));
}

// Irradiance over π, which is what a white Lambertian surface reflects, from nine spherical harmonics: Ramamoorthi and
// Hanrahan 2001.
fn diffuse_radiance(normal: vec3f) -> vec3f {
    let n = into_environment(normal);
    let sum = lighting.irradiance[0]
        + lighting.irradiance[1] * n.x + lighting.irradiance[2] * n.y + lighting.irradiance[3] * n.z
        + lighting.irradiance[4] * (n.x * n.y) + lighting.irradiance[5] * (n.y * n.z)
        + lighting.irradiance[6] * (n.z * n.x) + lighting.irradiance[7] * (n.x * n.x - n.z * n.z)
        + lighting.irradiance[8] * (3.0 * n.y * n.y - 1.0);
    return max(sum.rgb, vec3f(0.0)) * lighting.environment_scale;
}

// The texture holds two square tables: 0 for the GGX lobe and, below it, 1 for sheen. Columns are √(n·v) and rows roughness.
fn table_at(square: f32, n_dot_v: f32, roughness: f32) -> vec2f {
    let at = (vec2f(sqrt(n_dot_v), roughness) * (TABLE_SIDE - 1.0) + vec2f(0.5, 0.5 + square * TABLE_SIDE)) / TABLE_SIDE;
    return textureSampleLevel(reflectance_table, environment_sampler, at * vec2f(1.0, 0.5), 0.0).xy;
}

// The DFG terms: the GGX lobe's directional albedo is x · F0 + y · F90.
fn lobe_albedo(n_dot_v: f32, roughness: f32) -> vec2f {
    return table_at(0.0, n_dot_v, roughness);
}

fn sheen_albedo(n_dot_v: f32, roughness: f32) -> f32 {
    return table_at(1.0, n_dot_v, roughness).x;
}
