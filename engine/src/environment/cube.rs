//! A cube map on the CPU, for prefiltering an environment.
//!
//! Lookups are bilinear within one face, and clamp at its edges.

use glam::{Vec2, Vec3, Vec3A};
use rayon::prelude::*;

/// Each face's outward, rightward and downward directions, in the order and sense that devices use.
const FACES: [[Vec3; 3]; 6] = [
    [Vec3::X, Vec3::NEG_Z, Vec3::NEG_Y],
    [Vec3::NEG_X, Vec3::Z, Vec3::NEG_Y],
    [Vec3::Y, Vec3::X, Vec3::Z],
    [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z],
    [Vec3::Z, Vec3::X, Vec3::NEG_Y],
    [Vec3::NEG_Z, Vec3::NEG_X, Vec3::NEG_Y],
];

/// One level of a cube map in memory.
pub(super) struct Cube {
    pub side: u32,
    texels: Vec<Vec3A>,
}

impl Cube {
    pub fn from_fn(side: u32, radiance: impl Fn(Vec3) -> Vec3 + Sync) -> Self {
        let texel = |index| radiance(Self::point_on_face(side, index).normalize()).into();
        Self { side, texels: (0..6 * side * side).into_par_iter().map(texel).collect() }
    }

    fn point_on_face(side: u32, index: u32) -> Vec3 {
        let [outward, rightward, downward] = FACES[(index / (side * side)) as usize];
        let across = (Vec2::new((index % side) as f32, (index / side % side) as f32) + 0.5) * (2.0 / side as f32) - 1.0;
        outward + rightward * across.x + downward * across.y
    }

    pub fn faces(&self) -> impl Iterator<Item = &[Vec3A]> {
        self.texels.chunks((self.side * self.side) as usize)
    }

    /// Each texel's direction, and its radiance times its solid angle.
    pub fn incoming(&self) -> impl Iterator<Item = (Vec3, Vec3)> {
        let area = (2.0 / self.side as f32).powi(2);
        (0..).zip(&self.texels).map(move |(index, &radiance)| {
            let (direction, distance) = Self::point_on_face(self.side, index).normalize_and_length();
            (direction, Vec3::from(radiance) * area / distance.powi(3))
        })
    }

    pub fn halved(&self) -> Self {
        // A texel's centre is the corner of four in the larger level, so the bilinear tap is their mean.
        Self::from_fn(self.side / 2, |direction| self.radiance(direction))
    }

    pub fn radiance(&self, direction: Vec3) -> Vec3 {
        let axis = direction.abs().max_position();
        let face = 2 * axis + usize::from(direction[axis] < 0.0);
        let [_, rightward, downward] = FACES[face];
        let across = Vec2::new(direction.dot(rightward), direction.dot(downward)) / direction[axis].abs();
        let side = self.side as usize;
        let at = ((across + 1.0) * (side as f32 / 2.0) - 0.5).clamp(Vec2::ZERO, Vec2::splat(side as f32 - 1.001));
        let (x, y) = (at.x as usize, at.y as usize);
        let row = |y: usize| {
            let left = (face * side + y) * side + x;
            self.texels[left].lerp(self.texels[left + 1], at.x - x as f32)
        };
        row(y).lerp(row(y + 1), at.y - y as f32).into()
    }
}
