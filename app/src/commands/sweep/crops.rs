//! Chooses and saves the two square crops of the last frame, foveal and peripheral, that the page shows for each entry.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use foveal_engine::{Degrees, Eye, Size};
use image::{RgbaImage, imageops};

use super::folder::Folder;
use super::grid::Point;
use super::reference::Reference;
use crate::playback::offscreen::Offscreen;
use crate::playback::picture;

const LARGEST_SIDE: u32 = 88;

/// In the pixels of the whole picture, which in stereo holds both eyes.
#[derive(Clone, Copy)]
pub struct Crop {
    pub name: &'static str,
    pub left: u32,
    pub top: u32,
    pub side: u32,
    /// The eccentricity of the crop's centre.
    pub eccentricity: Degrees,
}

pub struct Crops<'a> {
    pub reference: &'a RgbaImage,
    pub squares: [Crop; 2],
}

impl<'a> Crops<'a> {
    /// Centres one crop on the gaze. The other is the most detailed square beyond half of the largest eccentricity,
    /// where foveation has most to lose. In stereo both come from the dominant eye's view.
    pub fn choose(offscreen: &Offscreen, reference: &'a Reference) -> Self {
        let (Size { width, height }, stereo) = (offscreen.size, offscreen.settings.stereo);
        let (gaze, reference) = (reference.last.gaze, &reference.last.picture);
        let side = LARGEST_SIDE.min(width.min(height).div_ceil(2));
        let view_left = if stereo.enabled && stereo.dominant_eye == Eye::Right { width } else { 0 };
        let crop = |name, left: u32, top: u32| {
            let eccentricity =
                offscreen.settings.output.display.eccentricity(offscreen.size, gaze, left + side / 2, top + side / 2);
            Crop { name, left: view_left + left, top, side, eccentricity }
        };
        let centred = |fraction: f32, length: u32| {
            ((fraction * length as f32) as u32).saturating_sub(side / 2).min(length - side)
        };
        let fovea = crop("fovea", centred(gaze.x, width), centred(gaze.y, height));

        let starts = |length: u32| (0..=length - side).step_by(side.div_ceil(2) as usize);
        let all: Vec<_> =
            starts(height).flat_map(|top| starts(width).map(move |left| crop("periphery", left, top))).collect();
        let farthest = all.iter().map(|crop| crop.eccentricity.0).fold(0.0, f32::max);
        let outer = all.iter().filter(|crop| crop.eccentricity.0 >= farthest / 2.0);
        let periphery = *outer.max_by_key(|crop| detail(&crop.of(reference))).unwrap_or(&all[0]);
        Self { reference, squares: [fovea, periphery] }
    }

    pub fn save(&self, picture: &RgbaImage, point: Point, folder: &Folder) -> Result<()> {
        fs::create_dir_all(folder.crops()).with_context(|| format!("cannot create {}", folder.crops().display()))?;
        self.squares.iter().try_for_each(|crop| picture::save(&crop.of(picture), &crop.path(point, folder)))
    }
}

impl Crop {
    pub fn path(self, point: Point, folder: &Folder) -> PathBuf {
        folder.crops().join(format!("{}-{}.png", point.file_stem(), self.name))
    }

    fn of(self, picture: &RgbaImage) -> RgbaImage {
        imageops::crop_imm(picture, self.left, self.top, self.side, self.side).to_image()
    }
}

/// A measure of high-frequency detail: the sum of absolute differences in green between diagonal neighbours.
fn detail(square: &RgbaImage) -> u32 {
    let diagonal = square.pixels().skip(square.width() as usize + 1);
    square.pixels().zip(diagonal).map(|(a, b)| u32::from(a[1].abs_diff(b[1]))).sum()
}
