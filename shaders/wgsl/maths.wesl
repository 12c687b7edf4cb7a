// Small maths helpers that all the shaders share.
//
// Several stand in for a built-in function that is undefined at some input or slow on some driver; each says which.

const PI: f32 = 3.14159265359;
const TAU: f32 = 6.28318530718;

fn cross2(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn largest(v: vec3f) -> f32 {
    return max(v.x, max(v.y, v.z));
}

fn smallest(v: vec3f) -> f32 {
    return min(v.x, min(v.y, v.z));
}

// `vec2i(floor(point))` for points within ±2²², by the magic-number trick: adding 1.5·2²³ leaves the integer in the
// float's low bits. A GPU does either at about the same cost, but Mesa's software driver converts one lane at a time.
fn texel_holding(point: vec2f) -> vec2i {
    return bitcast<vec2i>(floor(point) + 12582912.0) - 0x4b400000;
}

// A safe `normalize`: zero stays zero. The built-in gives a NaN, which temporal accumulation would keep for ever.
fn unit(v: vec3f) -> vec3f {
    return v * inverseSqrt(max(dot(v, v), 1e-36));
}

fn sign_or_one(x: f32) -> f32 {
    return select(1.0, -1.0, x < 0.0);
}

// atan2 is undefined at the origin, and some drivers fail wherever x is 0.
fn angle_of(v: vec2f) -> f32 {
    return atan2(v.y, select(v.x, 1e-6, v.x == 0.0));
}

// Completes an orthonormal basis round a unit vector: Duff et al. 2017, "Building an Orthonormal Basis, Revisited".
fn axes_across(axis: vec3f) -> mat2x3f {
    let side = sign_or_one(axis.z);
    let a = -1.0 / (side + axis.z);
    let b = axis.x * axis.y * a;
    return mat2x3f(1.0 + side * axis.x * axis.x * a, side * b, -side * axis.x, b, side + axis.y * axis.y * a, -axis.y);
}

// With the Rec. 709 weights.
fn luminance_of(colour: vec3f) -> f32 {
    return dot(colour, vec3f(0.2126, 0.7152, 0.0722));
}

// Decodes a Morton (Z-order) index below 64 into a column and a row. Consecutive indices lie close together.
fn morton_place(index: u32) -> vec2u {
    let bits = vec2u(index, index >> 1u);
    return (bits & vec2u(1u)) | ((bits >> vec2u(1u)) & vec2u(2u)) | ((bits >> vec2u(2u)) & vec2u(4u));
}
