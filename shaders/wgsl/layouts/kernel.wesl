// The kernel functions K of kernel foveated rendering (Meng et al. 2018; Meng 2020, chapter 2), and their inverses.
//
// K maps the normalised logarithm of the distance from the gaze to a fraction of the log-polar buffer's width, so it
// decides how many columns each radius gets. Each rises from K(0) = 0 to K(1) = 1. The families are x^α, a polynomial
// of degree six, sin(πx/2) and (eˣ − 1)/(e − 1).

import package::layouts::mappings::log_polar::LogPolar;
import package::maths::PI;

const KERNEL_POWER: u32 = 0u;
const KERNEL_POLYNOMIAL: u32 = 1u;
const KERNEL_SINE: u32 = 2u;
const KERNEL_EXPONENTIAL: u32 = 3u;
const E_MINUS_ONE: f32 = 1.71828182846;

// Returns K(x) and its derivative.
fn polynomial(shape: LogPolar, x: f32) -> vec2f {
    let low = shape.polynomial_low;
    let high = shape.polynomial_high * (x * x * x);
    let powers = vec3f(1.0, x, x * x);
    return vec2f(x * dot(low + high, powers), dot(low * vec3f(1.0, 2.0, 3.0) + high * vec3f(4.0, 5.0, 6.0), powers));
}

// Newton's method on log K against log x, where a sum of powers is convex and nearly straight.
fn invert_polynomial(shape: LogPolar, y: f32) -> f32 {
    var x = 1.0;
    for (var step = 0; step < 5; step++) {
        let at = polynomial(shape, x);
        x *= pow(y / at.x, at.x / (x * at.y));
    }
    return x;
}

fn apply_kernel(shape: LogPolar, kernel: u32, x: f32) -> f32 {
    if kernel == KERNEL_POWER {
        return pow(x, shape.alpha);
    } else if kernel == KERNEL_POLYNOMIAL {
        return polynomial(shape, x).x;
    } else if kernel == KERNEL_SINE {
        return sin(x * PI / 2.0);
    }
    return (exp(x) - 1.0) / E_MINUS_ONE;
}

fn invert_kernel(shape: LogPolar, kernel: u32, y: f32) -> f32 {
    if kernel == KERNEL_POWER {
        return pow(y, 1.0 / shape.alpha);
    } else if kernel == KERNEL_POLYNOMIAL {
        return invert_polynomial(shape, y);
    } else if kernel == KERNEL_SINE {
        return asin(min(y, 1.0)) * 2.0 / PI;
    }
    return log(y * E_MINUS_ONE + 1.0);
}
