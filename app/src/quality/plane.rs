//! A single-channel floating-point image, with the separable filter that SSIM needs.

use image::{Rgba, RgbaImage};

/// One number for each pixel, row by row.
pub struct Plane {
    pub width: usize,
    pub values: Vec<f64>,
}

impl Plane {
    /// Rec. 709's weights on the sRGB codes, from 0 to 255.
    pub fn luma(image: &RgbaImage) -> Self {
        let luma =
            |&Rgba([r, g, b, _]): &Rgba<u8>| 0.2126 * f64::from(r) + 0.7152 * f64::from(g) + 0.0722 * f64::from(b);
        Self { width: image.width() as usize, values: image.pixels().map(luma).collect() }
    }

    pub fn combined(&self, other: &Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            width: self.width,
            values: self.values.iter().zip(&other.values).map(|(a, b)| combine(*a, *b)).collect(),
        }
    }

    /// Separable convolution with an odd number of `weights`, clamping at the edges.
    pub fn filtered(&self, weights: &[f64]) -> Self {
        let (width, reach) = (self.width, weights.len() / 2);
        let last_row = self.values.len() / width - 1;
        let add_scaled = |sums: &mut [f64], row: &[f64], weight: f64| {
            sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += value * weight)
        };

        let mut values = vec![0.0; self.values.len()];
        for (y, filtered) in values.chunks_mut(width).enumerate() {
            let mut padded = vec![0.0; width + 2 * reach];
            for (tap, &weight) in weights.iter().enumerate() {
                let row = (y + tap).saturating_sub(reach).min(last_row);
                add_scaled(&mut padded[reach..], &self.values[row * width..][..width], weight);
            }
            let (first, last) = (padded[reach], padded[reach + width - 1]);
            padded[..reach].fill(first);
            padded[reach + width..].fill(last);
            for (tap, &weight) in weights.iter().enumerate() {
                add_scaled(filtered, &padded[tap..], weight);
            }
        }
        Self { width, values }
    }
}
