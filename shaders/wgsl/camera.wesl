// The camera that all sources share: primary rays, projection to pixels, and motion vectors.
//
// Rendering is camera-relative: positions have the camera's position subtracted, so they stay precise far from the
// world's origin. A ray's origin and direction are both linear in the pixel's coordinates, which covers perspective and
// orthographic lenses alike and gives the ray differentials (Igehy 1999) that texture filtering needs.

// A camera-relative ray and its differentials: the change for a step of one pixel in x and in y. The direction is not
// normalised.
struct Ray {
    origin: vec3f,
    direction: vec3f,
    origin_step: mat2x3f,
    direction_step: mat2x3f,
}

// `ray_origins` and `ray_directions` multiply a pixel position written as (x, y, 1).
struct Camera {
    ray_origins: mat3x3f,
    ray_directions: mat3x3f,
    // The rows x, y and w of the projections to pixels.
    screen_from_relative: mat3x4f,
    previous_screen_from_relative: mat3x4f,
    position: vec3f,
    scene_diagonal: f32,
    channel: u32,
    // A per-frame offset that rotates sampling patterns, so that temporal anti-aliasing averages their noise away.
    dither: f32,
    // The distance that the camera has moved since the last frame. It is 0 under an orthographic lens, where moving
    // changes neither a surface's size nor its highlights.
    travelled: f32,
}

@group(3) @binding(0) var<uniform> camera: Camera;

fn ray_through(pixel: vec2f) -> Ray {
    return Ray(
        camera.ray_origins * vec3f(pixel, 1.0),
        camera.ray_directions * vec3f(pixel, 1.0),
        mat2x3f(camera.ray_origins[0], camera.ray_origins[1]),
        mat2x3f(camera.ray_directions[0], camera.ray_directions[1]),
    );
}

// The motion vector: pixels from where a point is now to where it was in the last frame. `w` is 1 for positions and 0
// for directions. A point that was behind the camera lands far off screen, so its history is rejected.
fn motion_of(point: vec3f, previous_point: vec3f, w: f32) -> vec2f {
    return to_pixels(vec4f(previous_point, w) * camera.previous_screen_from_relative) - pixel_of(vec4f(point, w));
}

fn pixel_of(point: vec4f) -> vec2f {
    return to_pixels(point * camera.screen_from_relative);
}

// The perspective divide. `projected` holds x, y and w.
fn to_pixels(projected: vec3f) -> vec2f {
    return projected.xy / max(projected.z, 1e-12);
}
