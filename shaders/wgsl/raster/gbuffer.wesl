// Rasterises which instance and triangle each pixel sees. The shadow map uses the same vertices and alpha test.

import package::scene::geometry::{instances, transform_point, unpack_vertex_colour};
import package::scene::material::{materials, pools_of, transformed, FEATURE_BLEND, FEATURE_TRANSMISSION, OPAQUE_ENOUGH, SLOT_BASE_COLOUR};
import package::scene::textures::{sample_texture, Coordinates, TextureRef, TEXTURE_SECOND_UV};

struct Projection {
    clip_from_relative: mat4x4f,
    origin: vec3f,
}

@group(0) @binding(0) var<uniform> projection: Projection;

@group(2) @binding(0) var opaque_depths: texture_depth_2d;
@group(2) @binding(1) var nearer_depths: texture_depth_2d;

struct Solid {
    @builtin(position) clip: vec4f,
    // The instance counted from 1, so that 0 is the sky, and the triangle's first vertex.
    @location(0) @interpolate(flat) name: vec2u,
}

struct Cutout {
    // Each layer of transparency compares its depths with the last one's, which another pipeline drew.
    @builtin(position) @invariant clip: vec4f,
    @location(0) @interpolate(flat) name: vec2u,
    @location(1) uv_and_alpha: vec3f,
    // The texture's reference, the cut-off's bits and the features, which saves each fragment reading the material.
    @location(2) @interpolate(flat) mask: vec4u,
}

// The transform comes as attributes, which are fetched once for an instance and not read again by each vertex.
struct Vertex {
    @builtin(instance_index) instance: u32,
    @builtin(vertex_index) index: u32,
    @location(0) position: vec3f,
    @location(4) row_x: vec4f,
    @location(5) row_y: vec4f,
    @location(6) row_z: vec4f,
}

fn project(vertex: Vertex) -> vec4f {
    let relative = transform_point(mat3x4f(vertex.row_x, vertex.row_y, vertex.row_z), vertex.position, projection.origin);
    return projection.clip_from_relative * vec4f(relative, 1.0);
}

@vertex
fn place_solid(vertex: Vertex) -> Solid {
    return Solid(project(vertex), vec2u(vertex.instance + 1u, vertex.index));
}

@vertex
fn place_cutout(
    vertex: Vertex,
    @location(1) first_uv: vec2f,
    @location(2) colour: u32,
    @location(3) second_uv: vec2f,
) -> Cutout {
    let index = instances[vertex.instance].material;
    let material = &materials[index];
    let texture = (*material).textures[SLOT_BASE_COLOUR];
    let uv = select(first_uv, second_uv, (texture.bits & TEXTURE_SECOND_UV) != 0u);
    let placed_uv = transformed(index, SLOT_BASE_COLOUR, Coordinates(uv, vec2f(0.0), vec2f(0.0))).uv;
    return Cutout(
        project(vertex),
        vec2u(vertex.instance + 1u, vertex.index),
        vec3f(placed_uv, (*material).base_colour.a * unpack_vertex_colour(colour).a),
        vec4u(texture.bits, texture.size, bitcast<u32>((*material).alpha_cutoff), (*material).features),
    );
}

fn alpha_of(in: Cutout) -> f32 {
    // A level sharper than the colour's keeps distant leaves from thinning away.
    let uv = in.uv_and_alpha.xy;
    let at = Coordinates(uv, dpdx(uv) * 0.5, dpdy(uv) * 0.5);
    var alpha = in.uv_and_alpha.z;
    if in.mask.y != 0u {
        alpha *= sample_texture(pools_of(SLOT_BASE_COLOUR), TextureRef(in.mask.x, in.mask.y), at, 1.0).a;
    }
    return alpha;
}

fn cutoff_of(in: Cutout, when_blended: f32) -> f32 {
    return select(bitcast<f32>(in.mask.z), when_blended, (in.mask.w & FEATURE_BLEND) != 0u);
}

@fragment
fn name_solid(in: Solid) -> @location(0) vec2u {
    return in.name;
}

@fragment
fn name_cutout(in: Cutout) -> @location(0) vec2u {
    if alpha_of(in) < cutoff_of(in, OPAQUE_ENOUGH) {
        discard;
    }
    return in.name;
}

@fragment
fn cast_cutout(in: Cutout) {
    if alpha_of(in) < cutoff_of(in, 0.5) {
        discard;
    }
}

fn is_transparent_layer(in: Cutout) -> bool {
    let alpha = alpha_of(in);
    let is_in_gbuffer = alpha >= OPAQUE_ENOUGH && (in.mask.w & FEATURE_TRANSMISSION) == 0u;
    return alpha >= cutoff_of(in, 1.0 - OPAQUE_ENOUGH) && !is_in_gbuffer && in.clip.z >= textureLoad(opaque_depths, vec2i(in.clip.xy), 0);
}

// Everitt 2001's depth peeling: each pass finds the nearest surface behind the last one found.
@fragment
fn peel_first(in: Cutout) -> @location(0) vec2u {
    if !is_transparent_layer(in) {
        discard;
    }
    return in.name;
}

@fragment
fn peel_next(in: Cutout) -> @location(0) vec2u {
    if !is_transparent_layer(in) || in.clip.z >= textureLoad(nearer_depths, vec2i(in.clip.xy), 0) {
        discard;
    }
    return in.name;
}
