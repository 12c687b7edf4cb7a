// The ray tracer's uniform: how many rays of each kind to trace, and the sizes of the area lights. Most fields are the
// `[tracing]` settings of the same name. `engine/src/source/trace/caster.rs` writes it again before each dispatch, because a
// frame is traced in several batches that differ in `first`.

struct Tracing {
    // The near and far clipping depths of camera rays.
    near: f32,
    far: f32,
    // Camera rays for each sample.
    samples: u32,
    // Changes each frame when temporal anti-aliasing will average the noise, and is 0 otherwise.
    seed: u32,
    // Ambient occlusion rays for each hit, and their length in world units.
    ao_samples: u32,
    ao_reach: f32,
    // Shadow rays for each light. The two switches after it are 0 or 1, and multiply it.
    light_samples: u32,
    lamp_shadows: u32,
    sun_shadows: u32,
    // The tangent of the sun's angular radius.
    sun_slope: f32,
    lamp_radius: f32,
    bounces: u32,
    transparent_layers: u32,
    // The index of this dispatch's first tile or listed sample.
    first: u32,
}

@group(3) @binding(1) var<uniform> tracing: Tracing;
