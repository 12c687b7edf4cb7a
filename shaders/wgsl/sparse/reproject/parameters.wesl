import package::layouts::parameters::mapping;
import package::maths::texel_holding;

struct Reprojection {
    // From the camera to where it was a frame ago.
    last_position: vec3f,
    // Frames since the cache was last emptied.
    age: u32,
    gaze: vec2f,
    support_size: vec2i,
    // From one of its samples to the next, in 65536ths of a pixel. Whole numbers round alike in every pass.
    support_spacing: vec2i,
    // From the eye to the image, in pixels.
    viewing_distance: f32,
    // In radians.
    inner: f32,
    outer: f32,
    least_share: f32,
    depth_edge: f32,
    luminance_edge: f32,
    grazing_edge: f32,
    // 1 if anything in the scene has moved, which ages even what stands still, since its light may have changed.
    scene_moved: f32,
}

@group(1) @binding(0) var<uniform> reprojection: Reprojection;

// The support image is a grid of the frame's own pixels that takes in all four edges.
fn support_pixel(index: vec2i) -> vec2i {
    return (min(index, reprojection.support_size - 1) * reprojection.support_spacing + 0x8000) >> vec2u(16u);
}

// Where a pixel lies in that grid.
fn support_place(pixel: vec2i) -> vec2f {
    return vec2f(pixel) * (65536.0 / vec2f(max(reprojection.support_spacing, vec2i(1))));
}

fn nearest_support_pixel(pixel: vec2i) -> vec2i {
    return support_pixel(texel_holding(support_place(pixel) + 0.5));
}

fn last_pixel() -> vec2i {
    return texel_holding(mapping.screen) - 1;
}

// Section 3.1's foveal function.
fn traced_share(pixel: vec2f) -> f32 {
    let towards_gaze = vec3f(reprojection.gaze - mapping.screen / 2.0, reprojection.viewing_distance);
    let towards_pixel = vec3f(pixel - mapping.screen / 2.0, reprojection.viewing_distance);
    let eccentricity = atan2(length(cross(towards_gaze, towards_pixel)), dot(towards_gaze, towards_pixel));
    let fallen = saturate((eccentricity - reprojection.inner) / max(reprojection.outer - reprojection.inner, 1e-6));
    return mix(1.0, reprojection.least_share, fallen);
}

// What the mesh says of a pixel: its motion; its surface's distance now over that a frame ago; and one of these.
const WARP_MISSING: f32 = 0.0;
const WARP_TRUSTED: f32 = 1.0;
const WARP_DOUBTED: f32 = 2.0;

fn unpack_warp(stored: vec4u) -> vec4f {
    return bitcast<vec4f>(stored);
}
