// Keeps this frame's support samples for the next one's mesh, and finds section 3.3's edges between them.

import package::camera::{camera, ray_through};
import package::maths::{luminance_of, texel_holding};
import package::samples::FARTHEST;
import package::sparse::reproject::parameters::{reprojection, support_pixel};
import package::sparse::results::{traced_details, traced_motions};

// Merged, so that noise in the light is not taken for an edge.
@group(1) @binding(2) var merged_colours: texture_2d<f32>;

@fragment
fn keep_support(@builtin(position) texel: vec4f) -> @location(0) vec4u {
    // Of distance, lightness, the cosine at which the surface is seen, and whether it moves.
    var low = vec4f(1e30);
    var high = vec4f(0.0);
    for (var corner = 0; corner < 4; corner++) {
        let pixel = support_pixel(texel_holding(texel.xy) + vec2i(corner & 1, corner >> 1u));
        let lightness = sqrt(luminance_of(textureLoad(merged_colours, pixel, 0).rgb));
        let found = vec4f(textureLoad(traced_motions, pixel, 0).z, lightness, textureLoad(traced_details, pixel, 0).xz);
        low = min(low, found);
        high = max(high, found);
    }
    let is_edge = high.x - low.x > reprojection.depth_edge * low.x
        || high.y - low.y > reprojection.luminance_edge
        || low.z < reprojection.grazing_edge
        || high.w > 0.0;

    let pixel = support_pixel(texel_holding(texel.xy));
    let ray = ray_through(vec2f(pixel) + 0.5);
    var distance = textureLoad(traced_motions, pixel, 0).z * camera.scene_diagonal;
    // A parallel projection does not shrink the rounding of so far a point, so its sky is put just behind the scene.
    if all(ray.direction_step[0] == vec3f(0.0)) && distance > 0.99 * FARTHEST * camera.scene_diagonal {
        distance = length(camera.position) + 4.0 * camera.scene_diagonal;
    }
    let position = ray.origin + normalize(ray.direction) * distance;
    return vec4u(bitcast<vec3u>(position), u32(is_edge));
}
