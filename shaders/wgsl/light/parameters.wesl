// The lighting uniform, which the rasteriser and the ray tracer share: the sun and its shadow cascades, the environment, the
// exposure and the tone curve. `engine/src/source/lighting.rs` fills it in each frame. The other punctual lights have a
// buffer of their own, in `lamps.wesl`.

struct Lighting {
    // World space to light space, as the rows of an affine matrix: x and y are lengths across the sun's direction, and z is
    // the shadow maps' depth.
    sunlit_from_world: mat3x4f,
    // The shadow cascades, from the one that covers the whole scene to the finest. xy: its centre in light space. z: a
    // texel's width.
    cascades: array<vec4f, 4>,
    towards_sun: vec3f,
    sun_intensity: vec3f,
    // Multiplies the intensity of every lamp.
    lamp_scale: f32,
    // The cosine and sine of the environment's rotation about the vertical axis.
    environment_turn: vec2f,
    environment_scale: f32,
    // The cube map's mip level for roughness 0. Smaller levels are prefiltered for rough reflections, and larger ones are for
    // the sky.
    first_rough_level: f32,
    exposure: f32,
    tone_curve: u32,
    // The alpha of the background: 1 for the sky, or 0 if it is transparent.
    background_coverage: f32,
    // The environment's spherical harmonics, as `diffuse_radiance` evaluates them.
    irradiance: array<vec4f, 9>,
}

@group(2) @binding(0) var<uniform> lighting: Lighting;
