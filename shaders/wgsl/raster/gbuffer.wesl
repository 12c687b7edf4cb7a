// The geometry pass, which writes a visibility buffer (Burns and Hunt 2013, "The Visibility Buffer").
//
// Each texel stores only a depth and a visibility ID: which instance and which triangle is seen. `raster/shade.wesl`
// fetches attributes and textures later, once for each sample, so their cost falls with foveation. A triangle is
// identified by its provoking (first) vertex, which it shares with no other, so `primitive_index` is not needed.
//
// "Solid" entry points draw opaque geometry, and "cutout" ones add an alpha test. The same shaders draw the shadow maps
// and peel the transparent layers. Depth is reversed, so greater is nearer.

import package::scene::geometry::{instances, transform_point, unpack_vertex_colour};
import package::scene::material::{materials, pools_of, transformed, FEATURE_BLEND, FEATURE_TRANSMISSION, OPAQUE_ENOUGH, SLOT_BASE_COLOUR};
import package::scene::textures::{sample_texture, Coordinates, TextureRef, TEXTURE_SECOND_UV};

struct Projection {
    clip_from_relative: mat4x4f,
    origin: vec3f,
}

@group(0) @binding(0) var<uniform> projection: Projection;

// For depth peeling: the depths of the opaque surfaces, and those of the layer peeled before this one.
@group(2) @binding(0) var opaque_depths: texture_depth_2d;
@group(2) @binding(1) var nearer_depths: texture_depth_2d;

struct Solid {
    @builtin(position) clip: vec4f,
    // The instance's index plus 1, so that 0 means the background, and the index of the triangle's first vertex.
    @location(0) @interpolate(flat) visibility_id: vec2u,
}

struct Cutout {
    // Invariant, because depth peeling compares depths exactly with those that another pipeline wrote.
    @builtin(position) @invariant clip: vec4f,
    @location(0) @interpolate(flat) visibility_id: vec2u,
    @location(1) uv_and_alpha: vec3f,
    // The base colour's `TextureRef`, the alpha cut-off as bits, and the material's feature flags. Passing them down
    // saves each fragment from reading the material.
    @location(2) @interpolate(flat) mask: vec4u,
}

// The model matrix's rows are per-instance attributes, so a vertex need not read them from a storage buffer.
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
fn vertex_opaque(vertex: Vertex) -> Solid {
    return Solid(project(vertex), vec2u(vertex.instance + 1u, vertex.index));
}

@vertex
fn vertex_alpha_tested(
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
    // A mip bias of −1 keeps distant alpha-tested foliage from thinning away.
    let uv = in.uv_and_alpha.xy;
    let at = Coordinates(uv, dpdx(uv) * 0.5, dpdy(uv) * 0.5);
    var alpha = in.uv_and_alpha.z;
    if in.mask.y != 0u {
        alpha *= sample_texture(pools_of(SLOT_BASE_COLOUR), TextureRef(in.mask.x, in.mask.y), at, 1.0).a;
    }
    return alpha;
}

// The alpha test's threshold: the material's own, or `when_blended` for an alpha-blended material.
fn cutoff_of(in: Cutout, when_blended: f32) -> f32 {
    return select(bitcast<f32>(in.mask.z), when_blended, (in.mask.w & FEATURE_BLEND) != 0u);
}

@fragment
fn write_id_solid(in: Solid) -> @location(0) vec2u {
    return in.visibility_id;
}

// Where a blended material is all but opaque, it is drawn here and needs no transparent layer.
@fragment
fn write_id_cutout(in: Cutout) -> @location(0) vec2u {
    if alpha_of(in) < cutoff_of(in, OPAQUE_ENOUGH) {
        discard;
    }
    return in.visibility_id;
}

// The alpha test of the shadow pass.
@fragment
fn cast_cutout(in: Cutout) {
    if alpha_of(in) < cutoff_of(in, 0.5) {
        discard;
    }
}

// Whether a fragment is visible, was left out of the opaque pass, and lies in front of the opaque surface.
fn is_transparent_layer(in: Cutout) -> bool {
    let alpha = alpha_of(in);
    let is_in_gbuffer = alpha >= OPAQUE_ENOUGH && (in.mask.w & FEATURE_TRANSMISSION) == 0u;
    return alpha >= cutoff_of(in, 1.0 - OPAQUE_ENOUGH) && !is_in_gbuffer && in.clip.z >= textureLoad(opaque_depths, vec2i(in.clip.xy), 0);
}

// Depth peeling (Everitt 2001): `peel_first` finds the nearest transparent surface, and each `peel_next` pass finds the
// nearest one behind the last.
@fragment
fn peel_first(in: Cutout) -> @location(0) vec2u {
    if !is_transparent_layer(in) {
        discard;
    }
    return in.visibility_id;
}

@fragment
fn peel_next(in: Cutout) -> @location(0) vec2u {
    if !is_transparent_layer(in) || in.clip.z >= textureLoad(nearer_depths, vec2i(in.clip.xy), 0) {
        discard;
    }
    return in.visibility_id;
}
