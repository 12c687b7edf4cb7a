//! The kernel functions of kernel foveated rendering (Meng 2020, chapter 2), and their inverses.
//!
//! A kernel decides how the log-polar buffer's columns are distributed over the radii. The polynomial has no inverse in
//! closed form, so it is inverted by bisection. `layouts/kernel.wesl` has the same functions for the GPU.

use std::f32::consts::{E, FRAC_PI_2};

use crate::settings::{Foveation, KernelFamily};

/// A rising function with K(0) = 0 and K(1) = 1, from a share of the log radius to a share of the columns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kernel {
    Power(f32),
    /// Weights of x to x⁶ that sum to 1.
    Polynomial([f32; 6]),
    Sine,
    Exponential,
}

impl Kernel {
    pub fn new(foveation: &Foveation) -> Self {
        match foveation.kernel {
            KernelFamily::Power => Self::Power(foveation.alpha),
            KernelFamily::Polynomial => {
                let sum: f32 = foveation.polynomial.iter().sum();
                Self::Polynomial(foveation.polynomial.map(|weight| weight / sum))
            }
            KernelFamily::Sine => Self::Sine,
            KernelFamily::Exponential => Self::Exponential,
        }
    }

    pub fn apply(self, x: f32) -> f32 {
        match self {
            Self::Power(alpha) => x.powf(alpha),
            Self::Polynomial(weights) => weights.iter().rev().fold(0.0, |sum, weight| (sum + weight) * x),
            Self::Sine => (x * FRAC_PI_2).sin(),
            Self::Exponential => x.exp_m1() / (E - 1.0),
        }
    }

    pub fn invert(self, y: f32) -> f32 {
        match self {
            Self::Power(alpha) => y.powf(alpha.recip()),
            Self::Polynomial(_) => {
                let halve = |(low, high): (f32, f32), _| {
                    let middle = (low + high) / 2.0;
                    if self.apply(middle) < y { (middle, high) } else { (low, middle) }
                };
                (0..f32::MANTISSA_DIGITS).fold((0.0, 1.0), halve).1
            }
            Self::Sine => y.asin() / FRAC_PI_2,
            Self::Exponential => (y * (E - 1.0)).ln_1p(),
        }
    }
}
