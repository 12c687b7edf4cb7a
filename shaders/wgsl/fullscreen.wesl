// The vertex shader of every full-screen pass: one oversized triangle, made from the vertex index, that covers the
// target. A quad would shade the pixel blocks along its diagonal twice. Passes that need only part of the target draw
// the same triangle under a scissor rectangle.

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(corner & 1u, corner >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}
