// Finds a ray's closest hit, or any hit, in a compressed eight-wide bounding volume hierarchy (CWBVH): Ylitie, Karras and
// Laine 2017, "Efficient Incoherent Ray Traversal on GPUs Through Compressed Wide BVHs". The `obvhs` crate builds the tree.
//
// A node is 80 bytes, and holds eight child boxes quantised to a byte for each plane. Testing it gives a bit mask of the
// children that the ray enters, and one stack entry holds a whole mask. The builder puts children in slots by octant, so
// XORing a slot with the ray's octant gives a roughly front-to-back order without sorting. A node is five texels:
//
//   0     the origin of the quantisation grid; then an exponent byte for each axis, and a mask of the inner nodes
//   1     the index of the first child node and of the first triangle; then a metadata byte for each of the eight slots
//   2..4  for x, y and z: the eight low planes, then the eight high planes

import package::table::table_entry;
import package::trace::cutout::is_cut_out;

// 2 if the scene is animated. Node 0 is the root of the static triangles' tree, and node 1 that of the moving ones.
override TREES: u32 = 1u;
override HAS_CUTOUTS: bool = true;

const TRIANGLE_ONE_SIDED: u32 = 1u;
const TRIANGLE_MASKED: u32 = 2u;
const TRIANGLE_BLENDED: u32 = 4u;
const TRIANGLE_GLASS: u32 = 8u;
const TRIANGLE_VOLUME: u32 = 16u;
const TRIANGLE_CLOCKWISE: u32 = 32u;

// The size of the traversal stack.
const MAX_DEPTH: u32 = 32u;
const NO_HIT: u32 = 0xffffffffu;

// Both arrays are kept in textures (`table.wesl`), which lavapipe reads as fast as storage buffers. A triangle is three
// texels: a world-space vertex in each xyz, and in w its instance, its triangle ID and its `TRIANGLE_` flags.
@group(3) @binding(2) var tree_nodes: texture_2d<u32>;
@group(3) @binding(3) var tree_triangles: texture_2d<u32>;

struct Query {
    origin: vec3f,
    direction: vec3f,
    // The range of the ray parameter t, in multiples of `direction`, which need not be a unit vector.
    near: f32,
    far: f32,
    // The ray cone, for the alpha test's mip level: its width at the origin, and its growth for each unit of t.
    cone: vec2f,
    // Triangles with any of these flags are skipped.
    ignored: u32,
    // Triangles with any of these flags are skipped when hit from behind.
    ignored_behind: u32,
    // Blended triangles are skipped where their alpha is below this.
    min_alpha: f32,
}

struct Hit {
    instance: u32,
    triangle: u32,
    distance: f32,
    is_from_behind: bool,
}

fn bytes_of(word: u32) -> vec4u {
    return (vec4u(word) >> vec4u(0u, 8u, 16u, 24u)) & vec4u(255u);
}

// The slab test on four child boxes at once. Each word of the planes holds a byte for each box, and `byte * scale + offset`
// is the t at which the ray crosses that plane. Returns the hit mask: inner nodes in the top 8 bits, and triangles in the low
// 24.
fn entered_boxes(near_planes: vec3u, far_planes: vec3u, slots: u32, scale: vec3f, offset: vec3f, span: vec2f, order: u32) -> u32 {
    let enters = max(
        max(vec4f(bytes_of(near_planes.x)) * scale.x + offset.x, vec4f(bytes_of(near_planes.y)) * scale.y + offset.y),
        max(vec4f(bytes_of(near_planes.z)) * scale.z + offset.z, vec4f(span.x)),
    );
    let leaves = min(
        min(vec4f(bytes_of(far_planes.x)) * scale.x + offset.x, vec4f(bytes_of(far_planes.y)) * scale.y + offset.y),
        min(vec4f(bytes_of(far_planes.z)) * scale.z + offset.z, vec4f(span.y)),
    );
    // A metadata byte's high three bits are what to set in the mask: one bit for an inner node, or one for each triangle of a
    // leaf. Its low five bits say where. Inner nodes have 24 plus their slot, which is XORed with `order` to put the nearest
    // highest.
    let inner = ((slots & (slots << 1u)) >> 4u) & 0x01010101u;
    let places = bytes_of(slots ^ (inner * order)) & vec4u(31u);
    // The factor makes the test conservative, or rounding would open cracks along the boxes' faces.
    let bits = select(vec4u(0u), (bytes_of(slots) >> vec4u(5u)) << places, enters <= leaves * 1.000001);
    return bits.x | bits.y | bits.z | bits.w;
}

// What the slab test needs of a ray. `inverse` is 1 / direction, and `order` is the ray's octant, with a bit for each axis.
struct Slabs {
    origin: vec3f,
    inverse: vec3f,
    is_negative: vec3<bool>,
    order: u32,
}

// The paper's node group and triangle group. In each, x is the index of the first, and y has a bit for each that is still to
// be visited. `nodes.y` has those bits in its top byte, so it exceeds 0xffffff while any remain. Its low byte is the mask of
// the slots that are inner nodes.
struct Children {
    nodes: vec2u,
    triangles: vec2u,
}

// Decodes node `index`, and tests its eight children against the part of the ray within `span`.
fn children_entered(index: u32, slabs: Slabs, span: vec2f) -> Children {
    let frame = table_entry(tree_nodes, 5u * index);
    let slots = table_entry(tree_nodes, 5u * index + 1u);
    let x = table_entry(tree_nodes, 5u * index + 2u);
    let y = table_entry(tree_nodes, 5u * index + 3u);
    let z = table_entry(tree_nodes, 5u * index + 4u);
    // Shifting an exponent byte into a float's exponent field gives the grid's step, a power of two.
    let scale = bitcast<vec3f>(bytes_of(frame.w).xyz << vec3u(23u)) * slabs.inverse;
    let offset = (bitcast<vec3f>(frame.xyz) - slabs.origin) * slabs.inverse;
    let low = array(vec3u(x.x, y.x, z.x), vec3u(x.y, y.y, z.y));
    let high = array(vec3u(x.z, y.z, z.z), vec3u(x.w, y.w, z.w));
    let flip = slabs.is_negative;
    let entered = entered_boxes(select(low[0], high[0], flip), select(high[0], low[0], flip), slots.z, scale, offset, span, slabs.order)
        | entered_boxes(select(low[1], high[1], flip), select(high[1], low[1], flip), slots.w, scale, offset, span, slabs.order);
    return Children(vec2u(slots.x, (entered & 0xff000000u) | (frame.w >> 24u)), vec2u(slots.y, entered & 0xffffffu));
}

// Returns the closest hit or, with `is_any`, the first one found, which is enough for a shadow ray. A miss has the instance
// `NO_HIT`.
fn traverse(query: Query, is_any: bool) -> Hit {
    let is_negative = query.direction < vec3f(0.0);
    let inverse = select(vec3f(1.0), vec3f(-1.0), is_negative) / max(abs(query.direction), vec3f(1e-18));
    let order = dot(select(vec3u(4u, 2u, 1u), vec3u(0u), is_negative), vec3u(1u));
    let slabs = Slabs(query.origin, inverse, is_negative, order);
    var hit = Hit(NO_HIT, 0u, query.far, false);

    var stack: array<vec2u, MAX_DEPTH>;
    var height = 0u;
    // Start with a node group that holds the one or two roots.
    var nodes = vec2u(0u, (1u << (24u + order)) | ((TREES - 1u) << (24u + (order ^ 1u))) | 3u);
    while nodes.y > 0xffffffu {
        // "While-while" traversal (Aila and Laine 2009): every lane descends until it has triangles, and then all test theirs
        // together. That reduces SIMD divergence, and saves up to 10% on lavapipe. Testing one triangle a step gains nothing
        // there.
        var triangles = vec2u(0u);
        while nodes.y > 0xffffffu && triangles.y == 0u {
            let next = firstLeadingBit(nodes.y);
            nodes.y ^= 1u << next;
            if nodes.y > 0xffffffu && height < MAX_DEPTH {
                stack[height] = nodes;
                height++;
            }
            // Child nodes are stored consecutively, so a child's offset is the number of inner nodes in the slots below its
            // own.
            let index = nodes.x + countOneBits(nodes.y & ((1u << ((next - 24u) ^ order)) - 1u));
            let children = children_entered(index, slabs, vec2f(query.near, hit.distance));
            nodes = children.nodes;
            triangles = children.triangles;
            if nodes.y <= 0xffffffu && height > 0u {
                height--;
                nodes = stack[height];
            }
        }
        while triangles.y != 0u {
            let which = firstLeadingBit(triangles.y);
            triangles.y ^= 1u << which;
            if test_triangle(triangles.x + which, query, &hit) && is_any {
                return hit;
            }
        }
    }
    return hit;
}

// Intersects one triangle. If the hit is the closest so far, and passes the query's flags and the alpha test, it updates
// `hit`.
fn test_triangle(index: u32, query: Query, hit: ptr<function, Hit>) -> bool {
    let first = table_entry(tree_triangles, 3u * index);
    let second = table_entry(tree_triangles, 3u * index + 1u);
    let third = table_entry(tree_triangles, 3u * index + 2u);
    let a = bitcast<vec3f>(first.xyz) - query.origin;
    let b = bitcast<vec3f>(second.xyz) - query.origin;
    let c = bitcast<vec3f>(third.xyz) - query.origin;
    // The signed volume between the ray and each edge (a Plücker test) is an unnormalised barycentric. Two triangles compute
    // their shared edge from the same numbers, so the test is watertight along edges.
    let sides = query.direction * mat3x3f(cross(c - b, c + b), cross(a - c, a + c), cross(b - a, b + a));
    // At a vertex, rounding could still reject every triangle, so each is enlarged very slightly.
    let weights = sides / (sides.x + sides.y + sides.z);
    if !all(weights >= vec3f(-2e-5)) {
        return false;
    }

    let normal = cross(b - a, c - a);
    let approach = dot(normal, query.direction);
    let distance = dot(normal, a) / approach;
    let is_from_behind = (approach > 0.0) != ((third.w & TRIANGLE_CLOCKWISE) != 0u);
    let ignored = query.ignored | select(0u, query.ignored_behind, is_from_behind);
    if approach == 0.0 || !(distance > query.near && distance < (*hit).distance) || (third.w & ignored) != 0u {
        return false;
    }
    if HAS_CUTOUTS && (third.w & (TRIANGLE_MASKED | TRIANGLE_BLENDED)) != 0u {
        let width = (query.cone.x + query.cone.y * distance) * inverseSqrt(length(normal));
        if is_cut_out(first.w, second.w, weights, width, query.min_alpha) {
            return false;
        }
    }
    *hit = Hit(first.w, second.w, distance, is_from_behind);
    return true;
}
