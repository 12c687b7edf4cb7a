// The debug views of `--show`, which display one property of the surface in place of its shading. Both renderers use them.
//
// - Albedo is the base colour, and normals are the world-space shading normal mapped to 0..1.
// - Material has occlusion, roughness and metallic in red, green and blue.
// - Depth is white at the camera, and halves with each third of the scene's diagonal.
// - Motion has the motion vector in red and green, with mid grey for none.
// - Triangles gives each a colour from a hash of its visibility ID.

import package::camera::camera;
import package::channel_numbers::{CHANNEL_ALBEDO, CHANNEL_DEPTH, CHANNEL_MATERIAL, CHANNEL_MOTION, CHANNEL_TRIANGLES};
import package::colour::linear_from_srgb;
import package::scene::shading_inputs::ShadingInputs;

// Set in the pipelines that draw a debug view, so that the others do not pay for it.
override SHOW_CHANNEL: bool = false;

fn channel_colour(inputs: ShadingInputs, visibility_id: vec2u, motion: vec2f, distance: f32) -> vec3f {
    let scrambled = (visibility_id.x * 0x9e3779b9u) ^ (visibility_id.y * 0x85ebca6bu);
    var data = inputs.microsurface.normal * 0.5 + 0.5;
    data = select(data, vec3f(inputs.occlusion, inputs.microsurface.roughness, inputs.metallic), camera.channel == CHANNEL_MATERIAL);
    data = select(data, vec3f(exp2(-3.0 * distance)), camera.channel == CHANNEL_DEPTH);
    data = select(data, vec3f(0.5 - 0.5 * motion / (abs(motion) + 4.0), 0.5), camera.channel == CHANNEL_MOTION);
    data = select(data, unpack4x8unorm(scrambled).yzw, camera.channel == CHANNEL_TRIANGLES);
    // Decode the data as sRGB, so that the output's sRGB encoding gives back the values themselves.
    return select(linear_from_srgb(data), inputs.base_colour, camera.channel == CHANNEL_ALBEDO);
}
