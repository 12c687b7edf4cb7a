//! Reads views, whole or as thumbnails to compare.

use std::collections::HashMap;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use glam::{IVec2, UVec2, Vec3A};
use image::{ImageReader, RgbaImage};
use rayon::prelude::*;

use super::LightFieldError;
use crate::units::Size;

/// The format is told from the content where it can be, since endings are often wrong.
fn read<T>(
    path: &Path,
    take: impl FnOnce(ImageReader<BufReader<File>>) -> image::ImageResult<T>,
) -> Result<T, LightFieldError> {
    let reader = ImageReader::open(path).and_then(ImageReader::with_guessed_format);
    reader.map_err(Into::into).and_then(take).map_err(|error| {
        LightFieldError::invalid(path, format!("cannot read this view: {}", error.to_string().trim_end()))
    })
}

/// Whatever is transparent goes to black, since a view has nothing behind it.
pub(super) fn decode(path: &Path) -> Result<RgbaImage, LightFieldError> {
    let decoded = read(path, ImageReader::decode)?;
    let has_alpha = decoded.color().has_alpha();
    let mut image = decoded.into_rgba8();
    if has_alpha {
        for pixel in image.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] < u8::MAX) {
            let kept = (f32::from(pixel[3]) / 255.0).powf(1.0 / 2.2);
            *pixel = pixel.map(|code| (f32::from(code) * kept + 0.5) as u8);
        }
    }
    Ok(image)
}

/// The size that all views share, from their headers alone. The error names a view that differs from the majority.
pub(super) fn common_size(paths: Vec<&Path>) -> Result<Size, LightFieldError> {
    let sizes: Vec<_> = paths.par_iter().map(|path| read(path, ImageReader::into_dimensions)).collect();
    let sizes = sizes.into_iter().map(|size| size.map(|(x, y)| Size::new(x, y))).collect::<Result<Vec<_>, _>>()?;
    let mut counts = HashMap::<Size, usize>::new();
    sizes.iter().for_each(|size| *counts.entry(*size).or_default() += 1);
    let common = sizes.iter().rev().copied().max_by_key(|size| counts[size]).unwrap_or(Size::new(0, 0));
    match paths.iter().zip(sizes).find(|(_, size)| *size != common) {
        Some((path, size)) => {
            Err(LightFieldError::invalid(path, format!("it is {size}, but the other views are {common}")))
        }
        None => Ok(common),
    }
}

/// A view reduced by a whole factor, with sRGB codes from 0 to 1.
pub(super) struct Thumbnail {
    pub size: IVec2,
    pixels: Vec<Vec3A>,
}

impl Thumbnail {
    /// The factor that brings a view within `longest_side`.
    pub fn reduction(view: Size, longest_side: u32) -> u32 {
        view.width.max(view.height).div_ceil(longest_side).min(view.width.min(view.height)).max(1)
    }

    pub fn read(path: &Path, longest_side: u32) -> Result<Self, LightFieldError> {
        let image = decode(path)?;
        let factor = Self::reduction(Size::new(image.width(), image.height()), longest_side);
        let size = UVec2::from(image.dimensions()) / factor;
        let mut pixels = vec![Vec3A::ZERO; size.element_product() as usize];
        let scale = 1.0 / (255.0 * factor as f32 * factor as f32);
        for (y, row) in (0..size.y * factor).zip(image.as_chunks::<4>().0.chunks(image.width() as usize)) {
            let sums = &mut pixels[(y / factor * size.x) as usize..];
            for (sum, block) in sums.iter_mut().zip(row.chunks_exact(factor as usize)) {
                *sum +=
                    block.iter().map(|&[r, g, b, _]| Vec3A::new(r.into(), g.into(), b.into())).sum::<Vec3A>() * scale;
            }
        }
        Ok(Self { size: size.as_ivec2(), pixels })
    }

    /// Beyond an edge it repeats the edge.
    #[inline]
    pub fn at(&self, pixel: IVec2) -> Vec3A {
        self.pixels[index_within(self.size, pixel)]
    }

    /// The colour some way from a pixel along one of the axes.
    #[inline]
    pub fn along(&self, pixel: IVec2, axis: IVec2, distance: f32) -> Vec3A {
        let whole = distance as i32 - i32::from(distance < 0.0);
        self.at(pixel + axis * whole).lerp(self.at(pixel + axis * (whole + 1)), distance - whole as f32)
    }

    pub fn difference(&self, other: &Self) -> f32 {
        self.pixels.iter().zip(&other.pixels).map(|(a, b)| (*a - *b).abs().element_sum()).sum()
    }
}

/// The place, row by row, of the pixel nearest to `pixel` in an image of this size.
#[inline]
pub(super) fn index_within(size: IVec2, pixel: IVec2) -> usize {
    (pixel.y.max(0).min(size.y - 1) * size.x + pixel.x.max(0).min(size.x - 1)) as usize
}

/// The pixels of a square, row by row.
pub(super) fn square_round(centre: IVec2, reach: i32) -> impl Iterator<Item = IVec2> {
    (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| centre + IVec2::new(x, y)))
}
