// Sections 3.2 and 3.3: the last frame's support samples are the corners of a mesh, drawn from the new camera.

import package::camera::camera;
import package::layouts::parameters::mapping;
import package::sparse::reproject::parameters::{reprojection, support_pixel, WARP_DOUBTED, WARP_TRUSTED};

// Each sample's position relative to its camera, and whether the square to its lower right is an edge.
@group(1) @binding(1) var support: texture_2d<u32>;

// Where the image is stretched or squeezed by more than this, the last frame has too little or too much for it.
const MOST_STRETCH: f32 = 0.4;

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
    // The outer samples lie on the outer pixels' centres, so the mesh is drawn a little larger.
    let outward = 0.5 * (vec2f(index == reprojection.support_size - 1) - vec2f(index == vec2i(0)));
    let across = (projected.xy + outward * projected.z) / mapping.screen * 2.0 - projected.z;
    let nearness = 1.0 / (1.0 + length(now) / camera.scene_diagonal);
    let warp = vec3f(motion, length(now) / max(length(before), 1e-20));
    return Corner(vec4f(across.x, -across.y, projected.z * nearness, projected.z), warp, stored.w);
}

@fragment
fn write_warp(corner: Corner) -> @location(0) vec4u {
    let stretch = fwidth(corner.warp.xy);
    let is_doubted = corner.is_edge != 0u || !(max(stretch.x, stretch.y) < MOST_STRETCH);
    // Rounding must not resample a still image, or it would blur.
    let motion = select(corner.warp.xy, vec2f(0.0), length(corner.warp.xy) < 0.01);
    return bitcast<vec4u>(vec4f(motion, corner.warp.z, select(WARP_TRUSTED, WARP_DOUBTED, is_doubted)));
}
