// The scene's vertex and instance buffers, with functions to unpack and transform their contents.
//
// Shading fetches vertices itself, so it needs an ID for each triangle, and WGSL's `primitive_index` is an optional feature.
// Instead, meshes are packed so that each vertex is the first (provoking) vertex of at most one triangle. That vertex's index
// is the triangle's ID, and its `VertexLinks` hold the other two indices. `engine/src/source/scene/geometry.rs` does the
// packing.

struct VertexPosition {
    position: vec3f,
    normal: u32,
}

struct VertexAttributes {
    uv: vec2f,
    tangent: u32,
    colour: u32,
}

struct VertexLinks {
    // The second and third vertices of the triangle that starts at this one.
    other_corners: vec2u,
    second_uv: vec2f,
}

struct Instance {
    // The rows of an affine matrix.
    world_from_mesh: mat3x4f,
    material: u32,
    flags: u32,
    // The offset from a vertex's index to its position in the last frame, for motion vectors. It is 0 unless the mesh
    // deforms.
    previous_vertices: u32,
    previous_world_from_mesh: mat3x4f,
}

// The transform has a negative determinant.
const INSTANCE_MIRRORED: u32 = 1u;
// The mesh has no normals, so it is flat shaded.
const INSTANCE_FLAT: u32 = 2u;
// The mesh is lines or points, stored as degenerate triangles: (a, b, b) for a line and (a, a, a) for a point.
const INSTANCE_THIN: u32 = 4u;

@group(1) @binding(0) var<storage> vertex_positions: array<VertexPosition>;
@group(1) @binding(1) var<storage> vertex_attributes: array<VertexAttributes>;
@group(1) @binding(2) var<storage> vertex_links: array<VertexLinks>;
@group(1) @binding(3) var<storage> instances: array<Instance>;

// Decodes an octahedral unit vector: Cigolle et al. 2014, "A Survey of Efficient Representations for Independent Unit
// Vectors".
fn unpack_direction(packed: u32) -> vec3f {
    let square = unpack2x16snorm(packed);
    let z = 1.0 - abs(square.x) - abs(square.y);
    let fold = max(-z, 0.0);
    return normalize(vec3f(square + select(vec2f(fold), vec2f(-fold), square >= vec2f(0.0)), z));
}

// The bitangent's sign, which is kept in the tangent's lowest bit.
fn unpack_handedness(packed_tangent: u32) -> f32 {
    return select(1.0, -1.0, (packed_tangent & 1u) != 0u);
}

// Stored as square roots, which keeps dark colours from banding in eight bits.
fn unpack_vertex_colour(packed: u32) -> vec4f {
    let root = unpack4x8unorm(packed);
    return root * root;
}

fn transform_vector(rows: mat3x4f, vector: vec3f) -> vec3f {
    return vec3f(dot(rows[0].xyz, vector), dot(rows[1].xyz, vector), dot(rows[2].xyz, vector));
}

// The world position relative to `origin`. Subtracting it from the translation first keeps precision far from the world's
// origin.
fn transform_point(rows: mat3x4f, point: vec3f, origin: vec3f) -> vec3f {
    return transform_vector(rows, point) + (vec3f(rows[0].w, rows[1].w, rows[2].w) - origin);
}

// The matrix that transforms normals: the cofactor matrix, which is the inverse transpose times the determinant. It is scaled
// so that its entries neither overflow nor underflow.
fn normal_transform(rows: mat3x4f) -> mat3x3f {
    let scale = inverseSqrt(dot(rows[0].xyz, rows[0].xyz) + dot(rows[1].xyz, rows[1].xyz));
    let x = rows[0].xyz * scale;
    let y = rows[1].xyz * scale;
    let z = rows[2].xyz * scale;
    return transpose(mat3x3f(cross(y, z), cross(z, x), cross(x, y)));
}
