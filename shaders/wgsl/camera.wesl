// A ray, relative to the camera's position, and its change from one pixel to the next in x and y.
struct Ray {
    origin: vec3f,
    direction: vec3f,
    origin_step: mat2x3f,
    direction_step: mat2x3f,
}

// Positions are relative to the camera's. A matrix that gives rays takes a pixel as (x, y, 1).
struct Camera {
    ray_origins: mat3x3f,
    ray_directions: mat3x3f,
    // The rows x, y and w of the projections to pixels.
    screen_from_relative: mat3x4f,
    previous_screen_from_relative: mat3x4f,
    position: vec3f,
    scene_diagonal: f32,
    channel: u32,
    // Changes with the jitter, to turn patterns of taps that the history then averages.
    dither: f32,
    // How far the camera has moved since the last frame; 0 under a parallel projection, where that changes no look.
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

// `w` is 1 for positions and 0 for directions. What was behind the camera comes out far off screen.
fn motion_of(point: vec3f, previous_point: vec3f, w: f32) -> vec2f {
    return to_pixels(vec4f(previous_point, w) * camera.previous_screen_from_relative) - pixel_of(vec4f(point, w));
}

fn pixel_of(point: vec4f) -> vec2f {
    return to_pixels(point * camera.screen_from_relative);
}

fn to_pixels(projected: vec3f) -> vec2f {
    return projected.xy / max(projected.z, 1e-12);
}
