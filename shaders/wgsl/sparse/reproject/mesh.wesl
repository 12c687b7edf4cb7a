// The reprojection pass of `reproject`: Weier et al. 2016, sections 3.2 and 3.3. `parameters.wesl` outlines the method.
//
// Most pixels are not traced, so they have no depth to reproject with. Instead, the last frame's support samples (a coarse
// grid of traced pixels) become the vertices of a depth mesh, which is rasterised from the new camera. Each pixel that it
// covers gets an interpolated motion vector to its place in the cache. The vector is marked as unreliable (`WARP_UNRELIABLE`)
// where the quad spans an edge or is badly stretched, as it is across a disocclusion.

import package::camera::camera;
import package::layouts::parameters::mapping;
import package::sparse::reproject::parameters::{reprojection, support_pixel, WARP_UNRELIABLE, WARP_VALID};

// From `support.wesl`. xyz: the sample's position relative to the last camera. w: whether the quad to its lower right is an
// edge.
@group(1) @binding(1) var support: texture_2d<u32>;

// Where the motion vector changes by more than this from one pixel to the next, the cache is too magnified or minified to
// reuse.
const MAX_STRETCH: f32 = 0.4;

struct Corner {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(linear) warp: vec3f,
    @location(1) @interpolate(flat) is_edge: u32,
}

@vertex
fn place_corner(@builtin(vertex_index) vertex: u32) -> Corner {
    let index = vec2i(i32(vertex) % reprojection.support_size.x, i32(vertex) / reprojection.support_size.x);
    let stored = textureLoad(support, index, 0);
    let before = bitcast<vec3f>(stored.xyz);
    let now = before + reprojection.last_position;
    let projected = vec4f(now, 1.0) * camera.screen_from_relative;
    let motion = vec2f(support_pixel(index)) + 0.5 - projected.xy / max(projected.z, 1e-12);
    // The border samples lie on pixel centres, so they are pushed out by half a pixel for the mesh to cover the whole screen.
    let outward = 0.5 * (vec2f(index == reprojection.support_size - 1) - vec2f(index == vec2i(0)));
    let across = (projected.xy + outward * projected.z) / mapping.screen * 2.0 - projected.z;
    // A reversed depth that stays within 0 to 1 at any distance. `projected` is (x, y, w), in pixels.
    let nearness = 1.0 / (1.0 + length(now) / camera.scene_diagonal);
    let warp = vec3f(motion, length(now) / max(length(before), 1e-20));
    return Corner(vec4f(across.x, -across.y, projected.z * nearness, projected.z), warp, stored.w);
}

@fragment
fn write_warp(corner: Corner) -> @location(0) vec4u {
    let stretch = fwidth(corner.warp.xy);
    let is_doubted = corner.is_edge != 0u || !(max(stretch.x, stretch.y) < MAX_STRETCH);
    // Snap tiny motion to zero, or rounding error would resample a still image in every frame and blur it.
    let motion = select(corner.warp.xy, vec2f(0.0), length(corner.warp.xy) < 0.01);
    return bitcast<vec4u>(vec4f(motion, corner.warp.z, select(WARP_VALID, WARP_UNRELIABLE, is_doubted)));
}
