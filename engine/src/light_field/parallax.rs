//! Stereo matching between the middle view and others in its row and column, on thumbnails.
//!
//! A point has one disparity in all of the views, but only if each is shifted along the axis on which its camera moved.
//! Block matching under each candidate pair of axes therefore finds the camera's directions, up to a reversal of both.
//! It also gives the range of disparities for the plane sweep, which uses the same matching cost.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use glam::IVec2;
use rayon::prelude::*;

use super::picture::{Thumbnail, square_round};
use super::{Directions, LightFieldError, ViewGrid};
use crate::units::Size;

const THUMBNAIL_SIDE: u32 = 512;
const VIEWS_AN_ARM: i32 = 4;
/// In a thumbnail's pixels, from one of an arm's views to the next.
const GREATEST_SHIFT: f32 = 16.0;
/// The matching cost is truncated here, so that an occluded pixel cannot outweigh its neighbours.
const GREATEST_MISMATCH: f32 = 0.3;
/// Below this a patch is too blank to tell one disparity from another.
const MIN_GAIN: f32 = 0.25;
/// Other directions must match this much better than reading order, which wins when the views cannot tell.
const CLEAR_MARGIN: f32 = 0.98;

/// The middle view and four arms of its neighbours: both ways along its row, then along its column.
pub(super) struct ViewCross {
    pub middle: Thumbnail,
    pub arms: [Vec<Neighbour>; 4],
    /// How many of a file's pixels a thumbnail's pixel spans.
    pub reduction: f32,
    directions: Directions,
    stride: f32,
}

pub(super) struct Neighbour {
    /// In views from the middle one.
    pub offset: f32,
    pub view: Thumbnail,
}

/// How well a patch of the middle view matches the others, at the disparity where it does best.
struct Match {
    disparity: f32,
    mismatch: f32,
    /// How much lower that is than its mean over all disparities.
    gain: f32,
}

impl ViewCross {
    pub fn read(grid: ViewGrid, files: &[PathBuf], view_size: Size) -> Result<Self, LightFieldError> {
        let (middle, last) = (grid.middle().as_ivec2(), grid.last().as_ivec2());
        let read = |place: IVec2| Thumbnail::read(&files[grid.index_of(place.as_uvec2())], THUMBNAIL_SIDE);
        let stride = |axis: IVec2| (middle.dot(axis) / VIEWS_AN_ARM).max(1);
        let arm = |axis: IVec2, side: i32| {
            let offsets = (1..=VIEWS_AN_ARM).into_par_iter().map(|step| side * step * stride(axis));
            let inside = offsets.filter(|offset| (0..=last.dot(axis)).contains(&(middle.dot(axis) + offset)));
            let neighbour = |offset| Ok(Neighbour { offset: offset as f32, view: read(middle + axis * offset)? });
            inside.map(neighbour).collect::<Result<Vec<_>, LightFieldError>>()
        };
        Ok(Self {
            middle: read(middle)?,
            arms: [arm(IVec2::X, -1)?, arm(IVec2::X, 1)?, arm(IVec2::Y, -1)?, arm(IVec2::Y, 1)?],
            reduction: Thumbnail::reduction(view_size, THUMBNAIL_SIDE) as f32,
            directions: Directions::READING_ORDER,
            stride: stride(IVec2::X).max(stride(IVec2::Y)) as f32,
        })
    }

    /// The way that the camera moves as an arm's offsets rise.
    pub fn axis(&self, arm: usize) -> IVec2 {
        if arm < 2 { self.directions.column } else { self.directions.row }
    }

    /// The matching cost: the truncated absolute colour difference between a pixel of the middle view and the place in
    /// a neighbour where this disparity puts it.
    #[inline]
    pub fn mismatch(&self, pixel: IVec2, disparity: f32, axis: IVec2, neighbour: &Neighbour) -> f32 {
        let there = neighbour.view.along(pixel, axis, -disparity * neighbour.offset);
        (there - self.middle.at(pixel)).abs().element_sum().min(GREATEST_MISMATCH)
    }

    /// The cost over all arms. Of two opposite arms only the better counts, since an edge occludes from one side alone.
    pub fn min_mismatch(&self, pixel: IVec2, disparity: f32) -> f32 {
        let mean = |arm: usize| {
            let (views, axis) = (&self.arms[arm], self.axis(arm));
            let sum: f32 = views.iter().map(|view| self.mismatch(pixel, disparity, axis, view)).sum();
            if views.is_empty() { GREATEST_MISMATCH } else { sum / views.len() as f32 }
        };
        let pair = |first: usize| if self.arms[first].is_empty() { 0.0 } else { mean(first).min(mean(first + 1)) };
        pair(0) + pair(2)
    }

    /// Settles on the directions that match best, which may yet be reversed, unless they are given.
    /// Also gives the disparities worth searching, in a thumbnail's pixels.
    pub fn align(&mut self, given: Option<Directions>) -> (Directions, RangeInclusive<f32>) {
        let total = |matches: &[Match]| matches.iter().map(|found| found.mismatch).sum::<f32>();
        self.directions = given.unwrap_or(Directions::READING_ORDER);
        let (mut chosen, mut matches) = (self.directions, self.match_patches());
        for &directions in Directions::UP_TO_REVERSAL[1..].iter().filter(|_| given.is_none()) {
            self.directions = directions;
            let rival = self.match_patches();
            if total(&rival) < CLEAR_MARGIN * total(&matches) {
                (chosen, matches) = (directions, rival);
            }
        }
        self.directions = chosen;

        // Keep the patches with a distinct minimum. In noisy views none is clean, so the threshold follows the best.
        let max_gain = matches.iter().map(|found| found.gain).fold(0.0, f32::max);
        let is_distinct = |found: &&Match| found.gain > MIN_GAIN + (1.5 * found.mismatch).min(max_gain / 2.0);
        let mut found: Vec<_> = matches.iter().filter(is_distinct).map(|found| found.disparity).collect();
        found.sort_by(f32::total_cmp);
        let outliers = found.len() / 50;
        let (far, near) = found.get(outliers).map_or((0.0, 0.0), |far| (*far, found[found.len() - 1 - outliers]));
        let margin = 0.2 * (near - far) + 0.2 / self.stride;
        (chosen, far - margin..=near + margin)
    }

    fn match_patches(&self) -> Vec<Match> {
        let steps = std::iter::successors(Some(0.06_f32), |shift| Some(shift * 1.05 + 0.06));
        let steps = steps.take_while(|shift| *shift <= GREATEST_SHIFT).flat_map(|shift| [shift, -shift]);
        let candidates: Vec<_> = [0.0].into_iter().chain(steps).map(|shift| shift / self.stride).collect();

        let size = self.middle.size;
        let gap = (size.max_element() / 16).max(7);
        let centres = |length: i32| (gap.min(length) / 2..length).step_by(gap as usize);
        let patches: Vec<_> = centres(size.y).flat_map(|y| centres(size.x).map(move |x| IVec2::new(x, y))).collect();
        let best_match = |&centre: &IVec2| {
            let (mut best, mut sum) = (Match { disparity: 0.0, mismatch: f32::INFINITY, gain: 0.0 }, 0.0);
            for &disparity in &candidates {
                let mismatch: f32 = square_round(centre, 2).map(|pixel| self.min_mismatch(pixel, disparity)).sum();
                sum += mismatch;
                if mismatch < best.mismatch {
                    best = Match { disparity, mismatch, ..best };
                }
            }
            Match { gain: sum / candidates.len() as f32 - best.mismatch, ..best }
        };
        patches.par_iter().map(best_match).collect()
    }
}
