// The `kfr` layout: the kernel log-polar mapping (Meng et al. 2018, "Kernel Foveated Rendering"; Meng 2020, chapter 2).
//
// Rows are angles round the gaze. Columns are radii: u = K(ln r / L) · w, where K is the kernel function, L the
// logarithm of the distance to the farthest corner, and w the buffer's width. The logarithm would leave a hole at the
// gaze, so within a small core the columns are linear in r. The variant is the kernel's family.

import package::layouts::kernel::{apply_kernel, invert_kernel};
import package::layouts::parameters::Site;
import package::maths::{angle_of, TAU};

struct LogPolar {
    // The polynomial kernel's weights for x to x³, and for x⁴ to x⁶.
    polynomial_low: vec3f,
    alpha: f32,
    polynomial_high: vec3f,
    // L in the formula above.
    log_reach: f32,
    centre: vec2f,
    buffer: vec2f,
    // The linear core's extent, in pixels on screen and in columns of the buffer.
    core_radius: f32,
    core_columns: f32,
}

fn log_polar_radius(shape: LogPolar, kernel: u32, column: f32) -> f32 {
    let fraction = clamp(column, shape.core_columns, shape.buffer.x) / shape.buffer.x;
    let radius = exp(shape.log_reach * invert_kernel(shape, kernel, fraction));
    return select(radius, column * shape.core_radius / shape.core_columns, column < shape.core_columns);
}

fn log_polar_column(shape: LogPolar, kernel: u32, radius: f32) -> f32 {
    let column = apply_kernel(shape, kernel, min(log(max(radius, shape.core_radius)) / shape.log_reach, 1.0)) * shape.buffer.x;
    return select(column, radius * shape.core_columns / shape.core_radius, radius < shape.core_radius);
}

// From the buffer to the screen. The footprint's radial axis is a finite difference over one column.
fn log_polar_site(shape: LogPolar, kernel: u32, texel: vec2f) -> Site {
    let row_angle = TAU / shape.buffer.y;
    let outward = vec2f(cos(texel.y * row_angle), sin(texel.y * row_angle));
    let radius = log_polar_radius(shape, kernel, texel.x);
    let depth = radius - log_polar_radius(shape, kernel, texel.x - 1.0);
    let sideways = vec2f(-outward.y, outward.x);
    return Site(shape.centre + outward * radius, outward * depth, sideways * (radius * row_angle));
}

// From the screen to the buffer.
fn log_polar_texel(shape: LogPolar, kernel: u32, position: vec2f) -> vec2f {
    let offset = position - shape.centre;
    return vec2f(log_polar_column(shape, kernel, length(offset)), fract(angle_of(offset) / TAU) * shape.buffer.y);
}

// The arc that one row spans at this radius, in pixels.
fn log_polar_side(shape: LogPolar, kernel: u32, position: vec2f) -> f32 {
    return distance(position, shape.centre) * TAU / shape.buffer.y;
}
