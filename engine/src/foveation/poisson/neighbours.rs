//! Precomputes every pixel's k nearest points, so that a frame only looks them up.
//!
//! Each point gets a list of its nearest neighbours, from a search of a uniform grid. Each pixel then stores its
//! nearest point, found by recursively halving blocks of pixels, and a bit mask that picks its other neighbours from
//! that point's list.

use std::sync::atomic::{AtomicUsize, Ordering};

use glam::{UVec2, Vec2};
use rayon::prelude::*;

use super::scatter::SHARE_OF_BUILD;
use super::{Point, PointRequest, PointSet, Progress};

/// As many as a pixel's mask has bits.
const MAX_CANDIDATES: usize = 32;
const BAND_ROWS: usize = 32;

/// The points, by the pixel that each is in.
struct Grid<'a> {
    points: &'a [Point],
    size: UVec2,
    cells: Vec<u32>,
}

const EMPTY: u32 = u32::MAX;

impl<'a> Grid<'a> {
    fn new(points: &'a [Point], size: UVec2) -> Self {
        let mut cells = vec![EMPTY; size.element_product() as usize];
        for (index, point) in (0..).zip(points) {
            let pixel = point.position.as_uvec2();
            cells[(pixel.y * size.x + pixel.x) as usize] = index;
        }
        Self { points, size, cells }
    }

    /// Leaves the `count` nearest points in `found`, in order, with their squared distances; or all that there are.
    fn nearest(&self, position: Vec2, count: usize, mut reach: f32, found: &mut Vec<(f32, u32)>) {
        loop {
            found.clear();
            let (first, last) = ((position - reach).as_uvec2(), (position + reach).as_uvec2().min(self.size - 1));
            for y in first.y..=last.y {
                let row = &self.cells[(y * self.size.x) as usize..][first.x as usize..=last.x as usize];
                let apart = |&index: &u32| (self.points[index as usize].position.distance_squared(position), index);
                found.extend(
                    row.iter()
                        .filter(|index| **index != EMPTY)
                        .map(apart)
                        .filter(|(squared, _)| *squared <= reach * reach),
                );
            }
            if found.len() >= count.min(self.points.len()) {
                break;
            }
            reach *= 1.3;
        }
        found.sort_unstable_by_key(|(squared, index)| (squared.to_bits(), *index));
        found.truncate(count);
    }
}

pub(super) fn link(points: Vec<Point>, request: &PointRequest, progress: &Progress) -> Option<PointSet> {
    let (size, others) = (UVec2::new(request.canvas().width, request.canvas().height), request.neighbours as usize - 1);
    let grid = Grid::new(&points, size);
    let candidates_each = if others == 0 { 0 } else { (2 * others + 6).min(MAX_CANDIDATES).min(points.len() - 1) };

    let mut candidates = vec![0; points.len() * candidates_each];
    let lists = candidates.par_chunks_mut(candidates_each.max(1)).zip(&points);
    lists.try_for_each_init(Vec::new, |found, (list, point)| {
        let reach = point.spacing.max(0.75) * (list.len() as f32 * 0.7).sqrt();
        grid.nearest(point.position, list.len() + 1, reach, found);
        list.iter_mut().zip(&found[1..]).for_each(|(candidate, (_, index))| *candidate = *index);
        progress.reach(SHARE_OF_BUILD)
    })?;

    let mut pixels = vec![[0; 2]; size.element_product() as usize];
    let bands_done = AtomicUsize::new(0);
    // Every dart lies within a point's spacing of it, and within its own pixel.
    let widest_gap = points.iter().map(|point| point.spacing).fold(0.0, f32::max) + 1.0;
    pixels.par_chunks_mut(BAND_ROWS * size.x as usize).enumerate().try_for_each(|(band, pixels)| {
        let top = (band * BAND_ROWS) as u32;
        let block = [UVec2::new(0, top), UVec2::new(size.x - 1, top + pixels.len() as u32 / size.x - 1)];
        let in_reach = (0..).zip(&points).filter(|(_, point)| gap_to(block, point.position) <= widest_gap * widest_gap);
        let mut contenders = in_reach.map(|(index, point)| (index, point.position)).collect();
        share_out(block, widest_gap * widest_gap, &mut contenders, 0, &mut |pixel, nearest| {
            let list = &candidates[nearest as usize * candidates_each..][..candidates_each];
            let others = nearest_of(list, others, pixel.as_vec2() + 0.5, &points);
            pixels[((pixel.y - top) * size.x + pixel.x) as usize] = [nearest, others];
        });
        let rows = (bands_done.fetch_add(1, Ordering::Relaxed) + 1) * BAND_ROWS;
        progress.reach(SHARE_OF_BUILD + (1.0 - SHARE_OF_BUILD) * (rows as f32 / size.y as f32).min(1.0))
    })?;
    Some(PointSet { points, candidates, candidates_each, pixels })
}

/// The squared distance to the nearest centre in a block of pixels, given as its first and its last.
fn gap_to([first, last]: [UVec2; 2], position: Vec2) -> f32 {
    position.distance_squared(position.clamp(first.as_vec2() + 0.5, last.as_vec2() + 0.5))
}

/// Gives each pixel of a block its nearest point, which is among `contenders[from..]` and no farther than the root of
/// `bound`. Halving the block rules points out, so the time does not grow with their spacing.
fn share_out(
    block: [UVec2; 2],
    bound: f32,
    contenders: &mut Vec<(u32, Vec2)>,
    from: usize,
    give: &mut impl FnMut(UVec2, u32),
) {
    let ([first, last], end) = (block, contenders.len());
    let extent = last - first;
    if extent.max_element() < 2 || end - from <= 4 {
        for pixel in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| UVec2::new(x, y))) {
            let apart = |(_, position): &&(u32, Vec2)| position.distance_squared(pixel.as_vec2() + 0.5).to_bits();
            give(pixel, contenders[from..].iter().min_by_key(apart).map_or(0, |(index, _)| *index));
        }
        return;
    }
    let axis = if extent.x >= extent.y { UVec2::X } else { UVec2::Y };
    let cut = axis * (extent / 2);
    for half in [[first, last - axis * extent + cut], [first + cut + axis, last]] {
        let [low, high] = half.map(|pixel| pixel.as_vec2() + 0.5);
        let farthest =
            |(_, position): &(u32, Vec2)| (position - low).abs().max((position - high).abs()).length_squared();
        let bound = contenders[from..end].iter().map(farthest).fold(bound, f32::min);
        for index in from..end {
            if gap_to(half, contenders[index].1) <= bound * 1.0001 {
                contenders.push(contenders[index]);
            }
        }
        share_out(half, bound, contenders, end, give);
        contenders.truncate(end);
    }
}

/// A bit for each of the `count` entries of `list` that are nearest to `position`.
fn nearest_of(list: &[u32], count: usize, position: Vec2, points: &[Point]) -> u32 {
    if list.len() <= count {
        return (1 << list.len()) - 1;
    }
    // A positive float sorts as its bits do. The lowest five bits are replaced by the entry's index in the list.
    let mut keys = [0; MAX_CANDIDATES];
    for (place, (key, &index)) in (0..).zip(keys.iter_mut().zip(list)) {
        *key = points[index as usize].position.distance_squared(position).to_bits() & !31 | place;
    }
    keys[..list.len()].select_nth_unstable(count).0.iter().map(|key| 1 << (key & 31)).sum()
}
