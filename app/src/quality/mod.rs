//! Full-reference image metrics for a sequence of frames: PSNR, SSIM and temporal flicker, by band of eccentricity.
//!
//! Per-pixel errors are accumulated into the band that the pixel falls in for that frame's gaze. Flicker is the mean
//! absolute difference between the image's and the reference's frame-to-frame changes in luma. Gaze-weighted SSIM pools
//! the SSIM map with the weight (e₂ / (e₂ + e))² at eccentricity e. The half-resolution eccentricity e₂ = 2.3° is from
//! Geisler and Perry, "A real-time foveated multiresolution system for low-bandwidth video communication" (1998).

mod plane;
mod ssim;

use std::ops::Range;

use foveal_engine::Degrees;
use image::{Rgba, RgbaImage, imageops};
use serde::Serialize;

use plane::Plane;

/// The edges, in degrees, of the bands of eccentricity that are scored separately.
pub const BAND_EDGES: [f32; 7] = [0.0, 2.0, 5.0, 10.0, 20.0, 30.0, 180.0];
pub const FOVEA: Range<Degrees> = Degrees(0.0)..Degrees(5.0);
pub const PERIPHERY: Range<Degrees> = Degrees(10.0)..Degrees(180.0);
pub const WHOLE_IMAGE: Range<Degrees> = Degrees(0.0)..Degrees(180.0);
/// The eccentricity at which visual acuity is about half of its foveal value.
const HALF_ACUITY: Degrees = Degrees(2.3);
/// The PSNR given to identical images, since JSON has no infinity.
const IDENTICAL_DB: f64 = 100.0;

/// Every score is computed on 8-bit sRGB values, with alpha ignored.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Scores {
    /// The mean number of pixels scored in a frame.
    pub pixels: u64,
    /// Over red, green and blue.
    pub psnr: f64,
    /// On luma.
    pub ssim: f64,
    /// (1 − SSIM) / 2.
    pub dssim: f64,
    /// The mean of |the change in luma since the last frame − the reference's|. `None` with no frame before.
    pub flicker: Option<f64>,
}

/// Running sums over one band's pixels in every frame so far.
#[derive(Clone, Copy, Default)]
struct Sums {
    pixels: u64,
    squared_error: f64,
    ssim: f64,
    /// The number of pixels that had a previous frame, and so count towards flicker.
    changes: u64,
    flicker: f64,
}

/// Takes pictures that hold one view, or several side by side, and pools the views.
pub struct Comparison {
    view_width: u32,
    bands: [Sums; BAND_EDGES.len() - 1],
    weights: f64,
    weighted_ssim: f64,
    frames: u64,
    /// The previous frame's luma error (image − reference) for each view.
    last_luma_errors: Vec<Plane>,
}

impl Comparison {
    pub fn new(view_width: u32) -> Self {
        Self {
            view_width,
            bands: Default::default(),
            weights: 0.0,
            weighted_ssim: 0.0,
            frames: 0,
            last_luma_errors: Vec::new(),
        }
    }

    /// Records an unscored frame, so that the first scored frame has a predecessor for measuring flicker.
    pub fn warm_up(&mut self, image: &RgbaImage, reference: &RgbaImage) {
        let error =
            |[image, reference]: [RgbaImage; 2]| Plane::luma(&image).combined(&Plane::luma(&reference), |a, b| a - b);
        self.last_luma_errors = views([image, reference], self.view_width).map(error).collect();
    }

    /// `eccentricities` has one for each pixel of a view, row by row.
    pub fn add(&mut self, image: &RgbaImage, reference: &RgbaImage, eccentricities: &[Degrees]) {
        let mut last_errors = std::mem::take(&mut self.last_luma_errors).into_iter();
        for [image, reference] in views([image, reference], self.view_width) {
            let (luma, reference_luma) = (Plane::luma(&image), Plane::luma(&reference));
            let similarity = ssim::map(&luma, &reference_luma);
            let (error, last_error) = (luma.combined(&reference_luma, |a, b| a - b), last_errors.next());

            for (index, (a, b)) in image.pixels().zip(reference.pixels()).enumerate() {
                let (Degrees(angle), ssim) = (eccentricities[index], similarity.values[index]);
                let sums = &mut self.bands[BAND_EDGES[1..BAND_EDGES.len() - 1].partition_point(|edge| *edge <= angle)];
                sums.pixels += 1;
                sums.squared_error +=
                    f64::from(channel_errors(a, b).map(|error| error * error).iter().sum::<f32>()) / 3.0;
                sums.ssim += ssim;
                // Δimage − Δreference = Δ(image − reference), so flicker needs only the previous frame's error.
                if let Some(last) = &last_error {
                    sums.changes += 1;
                    sums.flicker += (error.values[index] - last.values[index]).abs();
                }
                let weight = f64::from(HALF_ACUITY.0 / (HALF_ACUITY.0 + angle)).powi(2);
                self.weights += weight;
                self.weighted_ssim += weight * ssim;
            }
            self.last_luma_errors.push(error);
        }
        self.frames += 1;
    }

    /// `range` runs between two of `BAND_EDGES`. `None` if it has held no pixel.
    pub fn scores(&self, range: &Range<Degrees>) -> Option<Scores> {
        let bands = || {
            self.bands.iter().zip(BAND_EDGES).filter(|(_, from)| range.contains(&Degrees(*from))).map(|(sums, _)| sums)
        };
        let (pixels, changes): (u64, u64) =
            (bands().map(|sums| sums.pixels).sum(), bands().map(|sums| sums.changes).sum());
        let mean = |part: fn(&Sums) -> f64, count: u64| bands().map(part).sum::<f64>() / count as f64;
        let ssim = mean(|sums| sums.ssim, pixels);
        (pixels > 0).then(|| Scores {
            pixels: pixels.div_ceil(self.frames),
            psnr: (10.0 * (255.0 * 255.0 / mean(|sums| sums.squared_error, pixels)).log10()).min(IDENTICAL_DB),
            ssim,
            dssim: (1.0 - ssim) / 2.0,
            flicker: (changes > 0).then(|| mean(|sums| sums.flicker, changes)),
        })
    }

    /// SSIM with each pixel weighted by the square of the eye's acuity there. A plain mean would favour even sampling.
    pub fn weighted_ssim(&self) -> f64 {
        self.weighted_ssim / self.weights
    }
}

fn views(pictures: [&RgbaImage; 2], width: u32) -> impl Iterator<Item = [RgbaImage; 2]> {
    let view =
        move |left| pictures.map(|picture| imageops::crop_imm(picture, left, 0, width, picture.height()).to_image());
    (0..pictures[0].width()).step_by(width as usize).map(view)
}

fn channel_errors(a: &Rgba<u8>, b: &Rgba<u8>) -> [f32; 3] {
    [0, 1, 2].map(|channel| a[channel].abs_diff(b[channel]).into())
}

/// The colours of `--show difference`: red, green and blue rise in turn, and are full at 16, 32 and 64 levels.
pub fn error_map(image: &RgbaImage, reference: &RgbaImage) -> RgbaImage {
    RgbaImage::from_fn(image.width(), image.height(), |x, y| {
        let levels = channel_errors(image.get_pixel(x, y), reference.get_pixel(x, y)).into_iter().fold(0.0, f32::max);
        let rise = |from: f32, to: f32| ((levels - from) / (to - from) * 255.0).round() as u8;
        Rgba([rise(0.0, 16.0), rise(16.0, 32.0), rise(32.0, 64.0), 255])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn angles(left: f32, right: f32) -> Vec<Degrees> {
        (0..16).map(|index| Degrees([left, right][index % 8 / 4])).collect()
    }

    fn halves(left: u8, right: u8) -> RgbaImage {
        RgbaImage::from_fn(8, 2, |x, _| [left, right].map(|grey| Rgba([grey, grey, grey, 255]))[x as usize / 4])
    }

    #[test]
    fn each_band_gets_its_own_error_and_only_a_change_of_error_is_flicker() {
        let (mut comparison, angles) = (Comparison::new(8), angles(1.0, 20.0));
        comparison.warm_up(&halves(55, 50), &halves(50, 50));
        comparison.add(&halves(105, 110), &halves(100, 100), &angles);
        comparison.add(&halves(25, 10), &halves(20, 20), &angles);
        let scores = |from, to| comparison.scores(&(Degrees(from)..Degrees(to)));

        let (inner, outer) = (scores(0.0, 10.0).unwrap(), scores(10.0, 90.0).unwrap());
        assert!((inner.psnr - 34.1514).abs() < 1e-3 && (outer.psnr - 28.1308).abs() < 1e-3, "{inner:?} {outer:?}");
        assert!(inner.flicker.unwrap() < 1e-4 && (outer.flicker.unwrap() - 15.0).abs() < 1e-4, "{inner:?} {outer:?}");
        assert_eq!((inner.pixels, scores(30.0, 90.0)), (8, None));
    }

    #[test]
    fn bands_and_weights_follow_the_gaze() {
        let spoiling = |frames: [RgbaImage; 2]| {
            let mut comparison = Comparison::new(8);
            comparison.add(&frames[0], &halves(100, 100), &angles(1.0, 20.0));
            comparison.add(&frames[1], &halves(100, 100), &angles(20.0, 1.0));
            comparison
        };
        let periphery = spoiling([halves(100, 0), halves(0, 100)]);
        assert_eq!(periphery.scores(&FOVEA).map(|scores| (scores.pixels, scores.psnr)), Some((8, IDENTICAL_DB)));
        assert!(periphery.weighted_ssim() > 2.0 * spoiling([halves(0, 100), halves(100, 0)]).weighted_ssim());
    }

    #[test]
    fn the_error_map_runs_from_black_by_red_to_white() {
        let colour = |error| error_map(&halves(error, 0), &halves(0, 0)).get_pixel(0, 0).0;
        assert_eq!([0, 16, 32, 200].map(colour), [[0, 0, 0, 255], [255, 0, 0, 255], [255, 255, 0, 255], [255; 4]]);
    }
}
