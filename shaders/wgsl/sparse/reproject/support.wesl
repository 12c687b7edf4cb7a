// Stores the support image of `reproject`, and detects its edges: Weier et al. 2016, section 3.3. `parameters.wesl` outlines
// the method.
//
// The support image is the coarse grid of pixels that is traced in every frame. For each of them this pass writes the hit's
// camera-relative position, which becomes a vertex of the next frame's depth mesh (`mesh.wesl`). It also flags the quad to
// the lower right if reprojection would be unreliable there: at an edge in depth or lightness, at a grazing angle, or on a
// moving object. Pixels in a flagged quad are traced again. The paper gives no thresholds, so the defaults are this
// project's.

import package::camera::{camera, ray_through};
import package::maths::{luminance_of, texel_holding};
import package::samples::FARTHEST;
import package::sparse::reproject::parameters::{reprojection, support_pixel};
import package::sparse::results::{traced_details, traced_motions};

// The colours after the merge with the cache, so that one frame's lighting noise is not taken for an edge.
@group(1) @binding(2) var merged_colours: texture_2d<f32>;

@fragment
fn keep_support(@builtin(position) texel: vec4f) -> @location(0) vec4u {
    // The bounds over the quad's four corners of: distance, lightness, n·v, and whether the surface moves.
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
    // The sky is stored as a very distant point. An orthographic projection does not divide that point's rounding error by
    // its distance, so there the sky is put just behind the scene.
    if all(ray.direction_step[0] == vec3f(0.0)) && distance > 0.99 * FARTHEST * camera.scene_diagonal {
        distance = length(camera.position) + 4.0 * camera.scene_diagonal;
    }
    let position = ray.origin + normalize(ray.direction) * distance;
    return vec4u(bitcast<vec3u>(position), u32(is_edge));
}
