// What the passes of `reproject` share. The method is Weier et al. 2016, "Foveated Real-Time Ray Tracing for Head-Mounted
// Displays". It traces few peripheral pixels in each frame, and reprojects the rest from a cache of the last frame.
//
// The "support image" is a coarse grid of pixels that is traced in every frame. The passes run in this order:
// 1. `mesh.wesl` draws the last support image as a depth mesh from the new camera, for each pixel's motion vector ("warp").
// 2. `select.wesl` lists the pixels to trace, and the ray tracer traces them.
// 3. `merge.wesl` blends the new samples into the reprojected cache.
// 4. `support.wesl` stores this frame's support image, with its edges marked, for the next mesh.
// 5. `light_filter.wesl` optionally reduces the noise of pixels that have no history.

import package::layouts::parameters::mapping;
import package::maths::texel_holding;

struct Reprojection {
    // The last frame's camera position, relative to this frame's.
    last_position: vec3f,
    // Frames since the cache was last emptied.
    age: u32,
    gaze: vec2f,
    support_size: vec2i,
    // The distance between support samples in pixels, as 16.16 fixed point, so that every pass rounds alike.
    support_spacing: vec2i,
    // From the eye to the image, in pixels.
    viewing_distance: f32,
    // Every pixel is traced within the eccentricity `inner`, falling to the fraction `least_share` at `outer`. Both are in
    // radians.
    inner: f32,
    outer: f32,
    least_share: f32,
    // The thresholds for edges: a relative difference in distance, a difference in lightness, and a minimum n·v.
    depth_edge: f32,
    luminance_edge: f32,
    grazing_edge: f32,
    // 1 if anything in the scene has moved. That ages the cache of static surfaces too, since their lighting may have
    // changed.
    scene_moved: f32,
}

@group(1) @binding(0) var<uniform> reprojection: Reprojection;

// The pixel of the support sample at `index`. Support samples are pixels of the frame itself, and include all four borders.
fn support_pixel(index: vec2i) -> vec2i {
    return (min(index, reprojection.support_size - 1) * reprojection.support_spacing + 0x8000) >> vec2u(16u);
}

// The inverse: a pixel's fractional coordinates in the support grid.
fn support_place(pixel: vec2i) -> vec2f {
    return vec2f(pixel) * (65536.0 / vec2f(max(reprojection.support_spacing, vec2i(1))));
}

fn nearest_support_pixel(pixel: vec2i) -> vec2i {
    return support_pixel(texel_holding(support_place(pixel) + 0.5));
}

fn last_pixel() -> vec2i {
    return texel_holding(mapping.screen) - 1;
}

// The probability that a pixel is traced, which falls linearly with eccentricity: the foveal function of the paper's section
// 3.1.
fn traced_share(pixel: vec2f) -> f32 {
    let towards_gaze = vec3f(reprojection.gaze - mapping.screen / 2.0, reprojection.viewing_distance);
    let towards_pixel = vec3f(pixel - mapping.screen / 2.0, reprojection.viewing_distance);
    let eccentricity = atan2(length(cross(towards_gaze, towards_pixel)), dot(towards_gaze, towards_pixel));
    let fallen = saturate((eccentricity - reprojection.inner) / max(reprojection.outer - reprojection.inner, 1e-6));
    return mix(1.0, reprojection.least_share, fallen);
}

// A warp has the motion vector in xy, the surface's distance over its distance in the last frame in z, and one of these in w.
// MISSING: the mesh does not cover the pixel. VALID: the cache can be reused. UNRELIABLE: the pixel must be traced again.
const WARP_MISSING: f32 = 0.0;
const WARP_VALID: f32 = 1.0;
const WARP_UNRELIABLE: f32 = 2.0;

// Warps are floats stored by their bits in an integer texture.
fn unpack_warp(stored: vec4u) -> vec4f {
    return bitcast<vec4f>(stored);
}
