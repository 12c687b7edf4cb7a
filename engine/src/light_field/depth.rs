//! Estimates a coarse disparity map of the middle view by plane-sweep stereo (Collins 1996).
//!
//! Each of 40 disparities is scored at each pixel by its colour difference from the views in the same row and column.
//! Costs are averaged over 3×3 pixels, the lowest wins, and a parabola refines it. Each estimate has a confidence,
//! which weights the medians that give the default focus and the focus at the gaze.

use std::ops::RangeInclusive;

use glam::{IVec2, Vec2};
use rayon::prelude::*;

use super::parallax::ViewCross;
use super::picture::{index_within, square_round};

const PLANES: usize = 40;
/// The total confidence that a window needs before its median is used: about that of a few well-textured pixels.
const ENOUGH_CERTAINTY: f32 = 1.0;
const AMPLE_CERTAINTY: f32 = 0.1;

#[derive(Clone, Debug)]
pub(super) struct DisparityMap {
    size: IVec2,
    pixels: Vec<Estimate>,
    /// The far, typical and near disparities.
    summary: [f32; 3],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    /// In the files' pixels a view.
    pub disparity: f32,
    /// How much better it matches than the others tried; near 0 on a blank surface.
    pub certainty: f32,
}

impl DisparityMap {
    /// `range` is in the thumbnails' pixels.
    pub fn sweep(cross: &ViewCross, range: RangeInclusive<f32>) -> Self {
        let size = cross.middle.size;
        let each_pixel =
            || (0..size.x * size.y).into_par_iter().map(|index| IVec2::new(index % size.x, index / size.x));
        let disparity_of = |plane: f32| range.start() + (range.end() - range.start()) * plane / (PLANES - 1) as f32;
        let mismatches: Vec<[f32; PLANES]> = each_pixel()
            .map(|pixel| std::array::from_fn(|plane| cross.min_mismatch(pixel, disparity_of(plane as f32))))
            .collect();

        let estimate = |pixel| {
            let mut costs = [0.0; PLANES];
            for own in square_round(pixel, 1).map(|other| &mismatches[index_within(size, other)]) {
                costs.iter_mut().zip(own).for_each(|(sum, cost)| *sum += cost / 9.0);
            }
            let best = (1..PLANES - 1).min_by(|a, b| costs[*a].total_cmp(&costs[*b])).unwrap_or(1);
            // Refine between planes, to the minimum of a parabola through the three costs.
            let [before, least, after] = [costs[best - 1], costs[best], costs[best + 1]];
            let between = (0.5 * (before - after) / (before + after - 2.0 * least).max(1e-9)).clamp(-0.5, 0.5);
            let certainty = (costs.iter().sum::<f32>() / PLANES as f32 - 1.5 * least).max(0.0);
            Estimate { disparity: disparity_of(best as f32 + between) * cross.reduction, certainty }
        };
        let pixels: Vec<_> = each_pixel().map(estimate).collect();

        // Certainty is capped, so that a small busy object does not count for more than a large quiet one.
        let within = |margin: IVec2| {
            let inner = (margin.y..size.y - margin.y)
                .flat_map(|y| (margin.x..size.x - margin.x).map(move |x| IVec2::new(x, y)));
            let estimates = inner.map(|pixel| pixels[index_within(size, pixel)]);
            estimates
                .map(|pixel| Estimate { certainty: pixel.certainty.min(AMPLE_CERTAINTY), ..pixel })
                .collect::<Vec<_>>()
        };
        let [far, median, near] = quantiles(within(size / 16), [0.02, 0.5, 0.98]);
        let subject = Some(within(size / 3)).filter(|middle| has_enough_confidence(middle));
        let typical = subject.map_or(median, |middle| quantiles(middle, [0.5])[0]);
        Self { size, summary: [far.min(typical), typical, near.max(typical)], pixels }
    }

    pub fn negated(mut self) -> Self {
        self.pixels.iter_mut().for_each(|pixel| pixel.disparity = -pixel.disparity);
        self.summary.reverse();
        Self { summary: self.summary.map(|disparity| -disparity), ..self }
    }

    pub fn range(&self) -> RangeInclusive<f32> {
        self.summary[0]..=self.summary[2]
    }

    pub fn typical(&self) -> f32 {
        self.summary[1]
    }

    pub fn at(&self, pixel: IVec2) -> Estimate {
        self.pixels[index_within(self.size, pixel)]
    }

    /// The median round a place given in fractions, over a window that widens until it holds some detail.
    pub fn near(&self, place: Vec2) -> f32 {
        let centre = (place.clamp(Vec2::ZERO, Vec2::ONE) * self.size.as_vec2()).as_ivec2();
        let windows =
            [6, 12, 24, 48].into_iter().map(|reach| square_round(centre, reach).map(|at| self.at(at)).collect());
        windows
            .into_iter()
            .find(|window: &Vec<_>| has_enough_confidence(window))
            .map_or(self.typical(), |window| quantiles(window, [0.5])[0])
    }
}

fn has_enough_confidence(window: &[Estimate]) -> bool {
    window.iter().map(|pixel| pixel.certainty).sum::<f32>() >= ENOUGH_CERTAINTY
}

/// Weighted by certainty, and 0 if there is none.
fn quantiles<const N: usize>(mut estimates: Vec<Estimate>, shares: [f32; N]) -> [f32; N] {
    estimates.retain(|estimate| estimate.certainty > 0.0);
    estimates.sort_unstable_by(|a, b| a.disparity.total_cmp(&b.disparity));
    let total: f32 = estimates.iter().map(|estimate| estimate.certainty).sum();
    shares.map(|share| {
        let mut left = share * total;
        let reached = estimates.iter().find(|estimate| {
            left -= estimate.certainty;
            left <= 0.0
        });
        reached.or(estimates.last()).map_or(0.0, |estimate| estimate.disparity)
    })
}
