// Reconstructs a surface point from a visibility ID (an instance and a triangle) and the ray that hit it. This is the
// attribute fetch of visibility-buffer shading: Burns and Hunt 2013, "The Visibility Buffer". The ray tracer uses it for its
// hits too.
//
// `rebuild_surface` fetches the three vertices, intersects the ray with their plane for the barycentric coordinates, and
// interpolates the position, tangent frame, UVs and colour. Neighbouring samples need not be neighbouring pixels, so hardware
// derivatives are of no use, and the gradients for texture filtering come from ray differentials (Igehy 1999). All this runs
// once a sample, so the rasteriser stores only two integers a pixel, however many attributes a mesh has.

import package::camera::Ray;
import package::maths::{sign_or_one, smallest, unit};
import package::scene::geometry::{
    instances, vertex_links, normal_transform, vertex_attributes, vertex_positions, transform_point, transform_vector, unpack_direction,
    unpack_handedness, unpack_vertex_colour, INSTANCE_FLAT, INSTANCE_MIRRORED, INSTANCE_THIN,
};
import package::scene::textures::Coordinates;

override HAS_VERTEX_COLOURS: bool = true;
override HAS_SECOND_UV: bool = true;
override HAS_THIN_MESHES: bool = true;
override IS_ANIMATED: bool = true;

// The screen area that a sample stands for, in pixels: its centre's offset from the ray, and its two axes.
struct Footprint {
    offset: vec2f,
    along_u: vec2f,
    along_v: vec2f,
}

// Positions are relative to the `origin` given to `rebuild_surface`. Directions are in world space, flipped to the visible
// side.
struct Surface {
    material: u32,
    position: vec3f,
    previous_position: vec3f,
    // The instance's mean scale factor, from mesh units to world units.
    scale: f32,
    is_unlit: bool,
    face_normal: vec3f,
    normal: vec3f,
    tangent: vec3f,
    bitangent: vec3f,
    // The squared change of the normal across the footprint.
    curvature: f32,
    colour: vec4f,
    first_uv: Coordinates,
    second_uv: Coordinates,
}

// Barycentric coordinates, and their change along the footprint's two axes.
struct Weights {
    at: vec3f,
    along_u: vec3f,
    along_v: vec3f,
}

// How far outside its triangle a sample may be shaded, in barycentric units.
const OVERHANG: f32 = 0.25;

// The barycentrics at the footprint's centre, in the triangle that has the vertex `first` and these two edges from it.
fn corner_weights(first: vec3f, edges: mat2x3f, ray: Ray, footprint: Footprint) -> Weights {
    // Ray-plane intersection by Cramer's rule, as in Möller and Trumbore 1997. Each column of `across` is perpendicular to
    // the ray and to one edge, so a dot product with it gives the other edge's coordinate.
    let across = mat2x3f(cross(ray.direction, edges[1]), cross(edges[0], ray.direction));
    let determinant = dot(edges[0], across[0]);
    let inverse = sign_or_one(determinant) / max(abs(determinant), 1e-30);
    let to_origin = ray.origin - first;
    let hit = saturate(to_origin * across * inverse);
    let travelled = dot(edges * hit - to_origin, ray.direction) / dot(ray.direction, ray.direction);
    // The ray differentials at the hit give the barycentrics' change for a step of one pixel in x and in y.
    let gradient = transpose(across) * (ray.origin_step + ray.direction_step * travelled) * inverse;

    // Extrapolate from the hit to the footprint's centre, but no more than `OVERHANG` outside the triangle, or a thin
    // triangle's attributes would run wild.
    let at = with_first_corner(hit, 1.0);
    let shift = with_first_corner(gradient * footprint.offset, 0.0);
    let allowed = saturate(smallest((max(at, vec3f(0.0)) + OVERHANG) / max(-shift, vec3f(1e-6))));
    return Weights(
        at + shift * allowed,
        with_first_corner(gradient * footprint.along_u, 0.0),
        with_first_corner(gradient * footprint.along_v, 0.0),
    );
}

// For a line primitive: the barycentrics of its point nearest to the ray.
fn line_weights(first: vec3f, edge: vec3f, ray: Ray) -> Weights {
    let across = cross(ray.direction, edge);
    let along = saturate(dot(cross(ray.direction, ray.origin - first), across) / max(dot(across, across), 1e-30));
    return Weights(vec3f(1.0 - along, along, 0.0), vec3f(0.0), vec3f(0.0));
}

// Completes two barycentrics with the first vertex's. `sum` is 1 for a point and 0 for a derivative.
fn with_first_corner(others: vec2f, sum: f32) -> vec3f {
    return vec3f(sum - others.x - others.y, others);
}

fn interpolate_uv(corners: mat3x2f, weights: Weights) -> Coordinates {
    return Coordinates(corners * weights.at, corners * weights.along_u, corners * weights.along_v);
}

// The same point, filtered over a footprint that is `factor` times as wide.
fn widened(surface: Surface, factor: f32) -> Surface {
    var wider = surface;
    wider.curvature *= factor * factor;
    wider.first_uv = Coordinates(surface.first_uv.uv, surface.first_uv.along_u * factor, surface.first_uv.along_v * factor);
    wider.second_uv = Coordinates(surface.second_uv.uv, surface.second_uv.along_u * factor, surface.second_uv.along_v * factor);
    return wider;
}

// `triangle` is the index of the triangle's first vertex. The ray and the result are relative to `origin`, to keep precision.
fn rebuild_surface(instance_index: u32, triangle: u32, origin: vec3f, ray: Ray, footprint: Footprint) -> Surface {
    let instance = instances[instance_index];
    let rows = instance.world_from_mesh;
    let corners = vec3u(triangle, vertex_links[triangle].other_corners);
    let placed = array(vertex_positions[corners.x], vertex_positions[corners.y], vertex_positions[corners.z]);
    let painted = array(vertex_attributes[corners.x], vertex_attributes[corners.y], vertex_attributes[corners.z]);

    let first = transform_point(rows, placed[0].position, origin);
    let edges = mat2x3f(
        transform_vector(rows, placed[1].position - placed[0].position),
        transform_vector(rows, placed[2].position - placed[0].position),
    );
    var weights = corner_weights(first, edges, ray, footprint);
    var wound_normal = unit(cross(edges[0], edges[1]));
    let is_thin = HAS_THIN_MESHES && (instance.flags & INSTANCE_THIN) != 0u;
    if is_thin {
        weights = line_weights(first, edges[0], ray);
        wound_normal = -unit(ray.direction);
    }
    // A mirrored instance reverses both the winding and the cofactor matrix, so one sign serves both.
    let facing = -sign_or_one(dot(wound_normal, ray.direction));
    let mirror = select(1.0, -1.0, (instance.flags & INSTANCE_MIRRORED) != 0u);

    var surface: Surface;
    surface.material = instance.material;
    surface.position = first + edges * weights.at.yz;
    surface.previous_position = surface.position;
    if IS_ANIMATED {
        let earlier = corners + instance.previous_vertices;
        let moved = mat3x3f(vertex_positions[earlier.x].position, vertex_positions[earlier.y].position, vertex_positions[earlier.z].position);
        let now = mat3x3f(placed[0].position, placed[1].position, placed[2].position) * weights.at;
        // Both positions go through the same arithmetic, so that a static surface has a motion vector of exactly zero.
        surface.previous_position +=
            transform_point(instance.previous_world_from_mesh, moved * weights.at, origin) - transform_point(rows, now, origin);
    }
    surface.scale = (length(rows[0].xyz) + length(rows[1].xyz) + length(rows[2].xyz)) / 3.0;
    surface.is_unlit = is_thin && (instance.flags & INSTANCE_FLAT) != 0u;
    surface.face_normal = wound_normal * facing;

    let normals = mat3x3f(
        unpack_direction(placed[0].normal), unpack_direction(placed[1].normal), unpack_direction(placed[2].normal),
    );
    let smooth_normal = unit(normal_transform(rows) * (normals * weights.at)) * facing;
    surface.normal = select(smooth_normal, surface.face_normal, (instance.flags & INSTANCE_FLAT) != 0u);
    let bend = mat2x3f(normals * weights.along_u, normals * weights.along_v);
    surface.curvature = dot(bend[0], bend[0]) + dot(bend[1], bend[1]);

    let tangents = mat3x3f(
        unpack_direction(painted[0].tangent), unpack_direction(painted[1].tangent), unpack_direction(painted[2].tangent),
    );
    let tangent = transform_vector(rows, tangents * weights.at);
    // Gram-Schmidt: make the tangent perpendicular to the interpolated normal.
    let upright = unit(tangent - surface.normal * dot(surface.normal, tangent));
    surface.tangent = upright * (facing * mirror);
    surface.bitangent = cross(surface.normal, upright) * (unpack_handedness(painted[0].tangent) * mirror);

    surface.first_uv = interpolate_uv(mat3x2f(painted[0].uv, painted[1].uv, painted[2].uv), weights);
    if HAS_SECOND_UV {
        let uvs = mat3x2f(vertex_links[corners.x].second_uv, vertex_links[corners.y].second_uv, vertex_links[corners.z].second_uv);
        surface.second_uv = interpolate_uv(uvs, weights);
    }
    surface.colour = vec4f(1.0);
    if HAS_VERTEX_COLOURS {
        surface.colour = saturate(mat3x4f(
            unpack_vertex_colour(painted[0].colour),
            unpack_vertex_colour(painted[1].colour),
            unpack_vertex_colour(painted[2].colour),
        ) * weights.at);
    }
    return surface;
}
