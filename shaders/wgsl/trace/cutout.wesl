// The ray tracer's alpha test, which plays the part of an any-hit shader. `traverse.wesl` calls it for each hit on a masked
// or blended triangle, for shadow rays too, and ignores the hit if the surface is cut out there.
//
// Alpha is the product of the material's factor, the vertex colours and the base colour texture. The texture's mip level
// comes from the width of the ray's cone at the hit.

import package::maths::cross2;
import package::scene::geometry::{instances, vertex_links, vertex_attributes, unpack_vertex_colour};
import package::scene::material::{material_has, materials, pools_of, transformed, FEATURE_BLEND, SLOT_BASE_COLOUR};
import package::scene::surface::{HAS_SECOND_UV, HAS_VERTEX_COLOURS};
import package::scene::textures::{sample_texture, Coordinates, TEXTURE_SECOND_UV};

// `weights` are the hit's barycentrics, and `width` is the ray cone's width relative to the triangle's size. A masked
// material is tested against its own cutoff, and a blended one against `min_alpha`.
fn is_cut_out(instance: u32, triangle: u32, weights: vec3f, width: f32, min_alpha: f32) -> bool {
    let material = instances[instance].material;
    let corners = vec3u(triangle, vertex_links[triangle].other_corners);
    var alpha = materials[material].base_colour.a;
    if HAS_VERTEX_COLOURS {
        alpha *= dot(weights, vec3f(
            unpack_vertex_colour(vertex_attributes[corners.x].colour).a,
            unpack_vertex_colour(vertex_attributes[corners.y].colour).a,
            unpack_vertex_colour(vertex_attributes[corners.z].colour).a,
        ));
    }
    let texture = materials[material].textures[SLOT_BASE_COLOUR];
    if texture.size != 0u {
        var uvs = mat3x2f(vertex_attributes[corners.x].uv, vertex_attributes[corners.y].uv, vertex_attributes[corners.z].uv);
        if HAS_SECOND_UV && (texture.bits & TEXTURE_SECOND_UV) != 0u {
            uvs = mat3x2f(vertex_links[corners.x].second_uv, vertex_links[corners.y].second_uv, vertex_links[corners.z].second_uv);
        }
        // Convert the width to UV units. Halving it reads alpha one mip level sharper than colour, as the rasteriser does.
        let side = 0.5 * width * sqrt(abs(cross2(uvs[1] - uvs[0], uvs[2] - uvs[0])));
        let at = transformed(material, SLOT_BASE_COLOUR, Coordinates(uvs * weights, vec2f(side, 0.0), vec2f(0.0, side)));
        alpha *= sample_texture(pools_of(SLOT_BASE_COLOUR), texture, at, 1.0).a;
    }
    return alpha < select(materials[material].alpha_cutoff, min_alpha, material_has(material, FEATURE_BLEND));
}
