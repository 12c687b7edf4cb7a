//! The structural similarity (SSIM) map of Wang, Bovik, Sheikh and Simoncelli, "Image Quality Assessment: From Error
//! Visibility to Structural Similarity" (2004).
//!
//! It compares local means, variances and covariance in an 11×11 Gaussian window of standard deviation 1.5. It is
//! implemented here because scoring by eccentricity needs the value at each pixel, and other crates give a pooled one.

use super::plane::Plane;

const C1: f64 = (0.01 * 255.0) * (0.01 * 255.0);
const C2: f64 = (0.03 * 255.0) * (0.03 * 255.0);

pub fn map(a: &Plane, b: &Plane) -> Plane {
    let bell: [f64; 11] = std::array::from_fn(|tap| (-(tap as f64 - 5.0).powi(2) / (2.0 * 1.5 * 1.5)).exp());
    let window = bell.map(|weight| weight / bell.iter().sum::<f64>());
    let (mean_a, mean_b) = (a.filtered(&window), b.filtered(&window));
    let mean_product = a.combined(b, |a, b| a * b).filtered(&window);
    let mean_squares = a.combined(b, |a, b| a * a + b * b).filtered(&window);

    let at = |index: usize| {
        let (a, b) = (mean_a.values[index], mean_b.values[index]);
        let covariance = mean_product.values[index] - a * b;
        let variances = mean_squares.values[index] - a * a - b * b;
        (2.0 * a * b + C1) * (2.0 * covariance + C2) / ((a * a + b * b + C1) * (variances + C2))
    };
    Plane { width: a.width, values: (0..a.values.len()).map(at).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plane(value: impl Fn(usize, usize) -> f64) -> Plane {
        Plane { width: 48, values: (0..48 * 40).map(|index| value(index % 48, index / 48)).collect() }
    }

    fn pattern(x: usize, y: usize) -> f64 {
        ((x * x + 3 * y * y + x * y) % 200 + 20) as f64
    }

    #[test]
    fn flat_images_give_the_luminance_term_alone() {
        let expected = (2.0 * 100.0 * 50.0 + C1) / (100.0 * 100.0 + 50.0 * 50.0 + C1);
        assert!(
            map(&plane(|_, _| 100.0), &plane(|_, _| 50.0)).values.iter().all(|ssim| (ssim - expected).abs() < 1e-9)
        );
    }

    /// The values are scikit-image's, with Gaussian weights and population covariance. It leaves out a border of five.
    #[test]
    fn distortions_give_known_values() {
        for (distorted, expected) in [
            (plane(pattern), 1.0),
            (plane(|x, y| pattern(x, y) + 15.0), 0.993_066_706_7),
            (plane(|x, y| (pattern(x, y) / 32.0).floor() * 32.0), 0.978_381_824_2),
            (plane(|x, y| pattern((x + 47) % 48, y)), -0.236_699_788_9),
            (plane(|x, y| 255.0 - pattern(x, y)), -0.970_443_413_2),
        ] {
            let map = map(&plane(pattern), &distorted);
            let mean = (5..35).flat_map(|y| &map.values[y * 48..][5..43]).sum::<f64>() / (30.0 * 38.0);
            assert!((mean - expected).abs() < 1e-9, "{mean} is not {expected}");
        }
    }
}
