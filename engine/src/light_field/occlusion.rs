//! Resolves the sign of a light field's disparities from occlusions, which tells near from far.
//!
//! Reversing both camera directions only negates every disparity, so the views match equally well either way. But where
//! two points of the middle view project to one pixel of another view, the nearer is the one seen. Each such pair votes
//! for a sign, and a clear majority decides.

use std::ops::RangeInclusive;

use glam::IVec2;

use super::depth::DisparityMap;
use super::parallax::{Neighbour, ViewCross};
use super::picture::index_within;

/// A point is visible in a view if its colour error there is below a threshold in this range, and hidden if the error
/// is `HIDDEN` times that. The threshold rises with the median error, since noisy views match less well.
const SEEN: RangeInclusive<f32> = 0.04..=0.095;
const HIDDEN: f32 = 3.0;
/// Points that start closer than this, in pixels, may lie on one slanted surface.
const MIN_GAP: i32 = 2;
const MIN_CERTAINTY: f32 = 0.01;
const MIN_CONTRAST: f32 = 0.01;
const MIN_VOTES: u32 = 20;
const CLEAR_MAJORITY: f32 = 0.6;

/// Whether the points that hide others have the lower disparity. `None` if the views do not show it clearly.
pub(super) fn is_reversed(cross: &ViewCross, map: &DisparityMap) -> Option<bool> {
    let mut votes = [0; 2];
    for (arm, views) in cross.arms.iter().enumerate() {
        for (step, view) in views.iter().enumerate() {
            count_votes(cross, map, cross.axis(arm), view, cross.arms[arm ^ 1].get(step), &mut votes);
        }
    }
    let [upright, reversed] = votes;
    let is_clear = upright.max(reversed) as f32 >= CLEAR_MAJORITY * (upright + reversed) as f32;
    (upright + reversed >= MIN_VOTES && is_clear).then_some(reversed > upright)
}

fn count_votes(
    cross: &ViewCross,
    map: &DisparityMap,
    axis: IVec2,
    view: &Neighbour,
    opposite: Option<&Neighbour>,
    votes: &mut [u32; 2],
) {
    let size = cross.middle.size;
    let pixels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y)));
    let certain = pixels.filter(|pixel| map.at(*pixel).certainty >= MIN_CERTAINTY);
    let points = certain.map(|pixel| (pixel, map.at(pixel).disparity / cross.reduction));
    let mut mismatches: Vec<_> =
        points.clone().map(|(pixel, disparity)| cross.mismatch(pixel, disparity, axis, view)).collect();
    mismatches.sort_unstable_by(f32::total_cmp);
    let bar = (1.5 * mismatches.get(mismatches.len() / 2).unwrap_or(&0.0)).clamp(*SEEN.start(), *SEEN.end());

    // A blank backdrop takes the disparity of whatever is beside it, and would then seem hidden by farther things.
    let is_marked = |pixel: IVec2| {
        let contrast = |step: IVec2| (cross.middle.at(pixel + step) - cross.middle.at(pixel)).abs().element_sum();
        contrast(axis * MIN_GAP).min(contrast(-axis * MIN_GAP)) > MIN_CONTRAST
    };
    let mut seen = vec![None; size.element_product() as usize];
    let mut hidden = Vec::new();
    for (pixel, disparity) in points {
        let landing = pixel - axis * (disparity * view.offset).round() as i32;
        if landing.clamp(IVec2::ZERO, size - 1) != landing {
            continue;
        }
        let mismatch = |view| cross.mismatch(pixel, disparity, axis, view);
        if mismatch(view) < bar {
            seen[index_within(size, landing)] = Some((pixel, disparity));
        } else if mismatch(view) > HIDDEN * bar && is_marked(pixel) && opposite.is_none_or(|view| mismatch(view) < bar)
        {
            hidden.push((landing, pixel, disparity));
        }
    }
    for (landing, pixel, disparity) in hidden {
        let cover = seen[index_within(size, landing)].filter(|(cover, _)| (*cover - pixel).dot(axis).abs() >= MIN_GAP);
        if let Some((_, cover_disparity)) = cover {
            votes[usize::from(cover_disparity < disparity)] += 1;
        }
    }
}
