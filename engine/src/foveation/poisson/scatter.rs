//! Poisson-disc sampling by dart throwing, with one candidate (dart) for each pixel, taken in a shuffled order.
//!
//! No pixel then holds two points, as Molenaar 2018 requires. An accepted point removes the candidates within its
//! radius, so testing a candidate takes constant time and no gap is left unfilled.

use glam::{UVec2, Vec2};
use rayon::prelude::*;

use super::{Point, PointRequest, Progress};

/// The fraction of the build's progress that this step accounts for.
pub(super) const SHARE_OF_BUILD: f32 = 0.4;
/// A dart this near its pixel's edge could be taken for the next pixel's.
const MAX_JITTER: f32 = 0.98;

pub(super) fn throw_darts(request: &PointRequest, progress: &Progress) -> Option<Vec<Point>> {
    let canvas = UVec2::new(request.canvas().width, request.canvas().height);
    let pixel_of = |index: u32| UVec2::new(index % canvas.x, index / canvas.x);
    // `None` once a point has landed too near.
    let mut darts: Vec<_> =
        (0..canvas.element_product()).into_par_iter().map(|index| Some(Dart::new(request, pixel_of(index)))).collect();
    let mut order: Vec<_> = (0..canvas.element_product()).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut order);

    let mut points = Vec::new();
    for (turn, &index) in order.iter().enumerate() {
        if turn % 0x10000 == 0 {
            progress.reach(SHARE_OF_BUILD * (turn as f32 / order.len() as f32).sqrt())?;
        }
        let Some(dart) = darts[index as usize] else { continue };
        let position = dart.within(pixel_of(index));
        let spacing = request.spacing_at(position);
        points.push(Point { position, spacing, _end: 0.0 });
        let (first, last) = ((position - spacing).as_uvec2(), (position + spacing).as_uvec2().min(canvas - 1));
        for y in first.y..=last.y {
            for x in first.x..=last.x {
                let is_near =
                    |dart: &mut Dart| dart.within(UVec2::new(x, y)).distance_squared(position) < spacing * spacing;
                darts[(y * canvas.x + x) as usize].take_if(is_near);
            }
        }
    }
    points.par_sort_unstable_by_key(|point| morton_index(point.position.as_uvec2()));
    Some(points)
}

/// Its offset from its pixel's centre, in 256ths.
#[derive(Clone, Copy)]
struct Dart([i8; 2]);

impl Dart {
    /// Where the eye out-resolves the display, darts stay on pixel centres, so the fovea is exactly what `full` shows.
    fn new(request: &PointRequest, pixel: UVec2) -> Self {
        let jitter = (4.0 * (request.spacing_at(pixel.as_vec2() + 0.5) - 0.75)).clamp(0.0, MAX_JITTER);
        let mut random = fastrand::Rng::with_seed(morton_index(pixel).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        Self([(); 2].map(|()| (f32::from(random.i8(..)) * jitter) as i8))
    }

    fn within(self, pixel: UVec2) -> Vec2 {
        pixel.as_vec2() + 0.5 + Vec2::from(self.0.map(f32::from)) / 256.0
    }
}

pub(super) fn morton_index(pixel: UVec2) -> u64 {
    spread_bits(pixel.x) | spread_bits(pixel.y) << 1
}

/// Puts a zero after each of the low sixteen bits.
fn spread_bits(value: u32) -> u64 {
    let steps = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
    steps.into_iter().fold(value, |bits, (shift, mask)| (bits | bits << shift) & mask).into()
}
