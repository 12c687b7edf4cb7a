//! Measures how far a simplified patch is from the patch that it replaces.
//!
//! Each vertex that was removed is matched with its nearest point on the simplified patch, which gives the one-sided
//! Hausdorff distance and how far the textures have slid. Thin parts need a test of their own: a wire narrower than
//! the tolerance could vanish within it, though over many jittered frames it shows in proportion to its width.

use std::collections::{HashMap, HashSet};

use glam::{Vec2, Vec3};

use crate::scene::{Bounds, Mesh};

/// A connected part may gain or lose this share of its area. By Cauchy's formula, its mean projected area follows.
const AREA_TOLERANCE: f32 = 0.05;
/// Triangles that follow each other lie together, so the search skips them in runs of this many.
const RUN: usize = 8;

/// All in the mesh's lengths.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Deviation {
    pub distance: f32,
    /// The same, but added over levels in quadrature, since their worst places seldom coincide.
    pub likely_distance: f32,
    /// How far a texture has moved along the surface.
    pub slide: f32,
    /// The side of a square with the area gained or lost by the connected parts that change by over the tolerance.
    pub thinning: f32,
}

impl Deviation {
    pub fn max(self, other: Self) -> Self {
        self.combined(other, f32::max)
    }

    /// From the full mesh, when the finer patch was itself `earlier` from it.
    pub fn after(self, earlier: Self) -> Self {
        let likely_distance = self.likely_distance.hypot(earlier.likely_distance);
        Self { likely_distance, ..self.combined(earlier, |a, b| a + b) }
    }

    fn combined(self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        Self {
            distance: combine(self.distance, other.distance),
            likely_distance: combine(self.likely_distance, other.likely_distance),
            slide: combine(self.slide, other.slide),
            thinning: combine(self.thinning, other.thinning),
        }
    }
}

pub(super) struct Surface<'a> {
    pub mesh: &'a Mesh,
    /// For each vertex, the first one at the same position.
    pub welded: &'a [u32],
}

impl Surface<'_> {
    /// Infinite if `coarse` is empty.
    pub fn deviation(&self, fine: &[[u32; 3]], coarse: &[[u32; 3]]) -> Deviation {
        if coarse.is_empty() {
            return Deviation { distance: f32::INFINITY, ..Default::default() };
        }
        let Mesh { positions, .. } = self.mesh;
        let uv_lengths = [0, 1].map(|set| length_of_unit_uv(self.mesh, set, fine));
        let bounds_of = |run: &[[u32; 3]]| Bounds::around(run.as_flattened().iter().map(|&it| positions[it as usize]));
        let runs: Vec<_> = coarse.chunks(RUN).map(|run| (bounds_of(run), run)).collect();
        let mut is_done: HashSet<u32> = coarse.as_flattened().iter().copied().collect();

        let (mut worst, mut last_run) = (Vec2::ZERO, 0);
        for &vertex in fine.as_flattened().iter().filter(|&&vertex| is_done.insert(vertex)) {
            let point = positions[vertex as usize];
            let mut best = Vec2::INFINITY;
            // Neighbouring vertices have neighbouring matches, so the search starts where the last one ended.
            for index in (last_run..runs.len()).chain(0..last_run) {
                let (bounds, run) = runs[index];
                if point.distance_squared(point.max(bounds.min).min(bounds.max)) >= best.max_element().powi(2) {
                    continue;
                }
                for &triangle in run {
                    let found = self.mismatch(vertex, triangle, uv_lengths);
                    if found.max_element() < best.max_element() {
                        (best, last_run) = (found, index);
                    }
                }
                // A vertex that cannot raise the maximum needs no better match.
                if best.cmple(worst).all() {
                    break;
                }
            }
            worst = worst.max(best);
        }
        Deviation { distance: worst.x, likely_distance: worst.x, slide: worst.y, thinning: self.thinning(fine, coarse) }
    }

    /// The distance from a vertex to a triangle, and the slide of the textures between the two.
    fn mismatch(&self, vertex: u32, triangle: [u32; 3], uv_lengths: [f32; 2]) -> Vec2 {
        let Mesh { positions, uvs, .. } = self.mesh;
        let (point, corners) = (positions[vertex as usize], triangle.map(|corner| positions[corner as usize]));
        let (weights, distance) = nearest_point(corners.map(|corner| corner - point));
        let slide = |(uvs, length): (&Vec<Vec2>, f32)| {
            let [a, b, c] = triangle.map(|corner| uvs[corner as usize] - uvs[vertex as usize]);
            (a * weights.x + b * weights.y + c * weights.z).length() * length
        };
        Vec2::new(distance, uvs.iter().zip(uv_lengths).filter(|(_, it)| *it > 0.0).map(slide).fold(0.0, f32::max))
    }

    fn thinning(&self, fine: &[[u32; 3]], coarse: &[[u32; 3]]) -> f32 {
        let mut parts = DisjointSets::default();
        for triangle in fine {
            let [a, b, c] = triangle.map(|corner| parts.root(self.welded[corner as usize]));
            parts.parents[b] = a;
            parts.parents[c] = a;
        }
        let mut areas = vec![[0.0; 2]; parts.parents.len()];
        for (level, triangles) in [fine, coarse].into_iter().enumerate() {
            for &triangle in triangles {
                areas[parts.root(self.welded[triangle[0] as usize])][level] += area(self.mesh, triangle);
            }
        }
        let change =
            |[before, after]: [f32; 2]| Some((before - after).abs()).filter(|it| *it > AREA_TOLERANCE * before);
        areas.into_iter().filter_map(change).sum::<f32>().sqrt()
    }
}

/// Union-find over the few vertices of a mesh that one patch uses.
#[derive(Default)]
struct DisjointSets {
    places: HashMap<u32, usize>,
    parents: Vec<usize>,
}

impl DisjointSets {
    fn root(&mut self, vertex: u32) -> usize {
        let mut place = *self.places.entry(vertex).or_insert(self.parents.len());
        if place == self.parents.len() {
            self.parents.push(place);
        }
        while self.parents[place] != place {
            self.parents[place] = self.parents[self.parents[place]];
            place = self.parents[place];
        }
        place
    }
}

/// The barycentric weights of a triangle's point that is nearest the origin, and its distance.
fn nearest_point([a, b, c]: [Vec3; 3]) -> (Vec3, f32) {
    let normal = (b - a).cross(c - a);
    let inside = Vec3::new(b.cross(c).dot(normal), c.cross(a).dot(normal), a.cross(b).dot(normal));
    let with_distance = |weights: Vec3| (weights, (a * weights.x + b * weights.y + c * weights.z).length());
    if inside.min_element() > 0.0 {
        return with_distance(inside / inside.element_sum());
    }
    let along =
        |from: Vec3, to: Vec3| (from.dot(from - to) / from.distance_squared(to).max(f32::MIN_POSITIVE)).clamp(0.0, 1.0);
    let on_edges =
        [Vec3::X.lerp(Vec3::Y, along(a, b)), Vec3::Y.lerp(Vec3::Z, along(b, c)), Vec3::Z.lerp(Vec3::X, along(c, a))];
    on_edges.map(with_distance).into_iter().fold((Vec3::X, f32::INFINITY), |a, b| if b.1 < a.1 { b } else { a })
}

pub(super) fn area(mesh: &Mesh, triangle: [u32; 3]) -> f32 {
    let [a, b, c] = triangle.map(|corner| mesh.positions[corner as usize]);
    (b - a).cross(c - a).length() / 2.0
}

/// The mean length on these triangles of one unit of a set of texture coordinates, or 0 if the set is absent or constant.
pub(super) fn length_of_unit_uv(mesh: &Mesh, set: usize, triangles: &[[u32; 3]]) -> f32 {
    let uvs = &mesh.uvs[set];
    if uvs.is_empty() {
        return 0.0;
    }
    // Edges are compared, not areas, since a gradient texture is mapped along one axis only.
    let edge = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|corner| corner as usize);
        let length =
            |(a, b): (usize, usize)| Vec2::new(mesh.positions[a].distance(mesh.positions[b]), uvs[a].distance(uvs[b]));
        [(a, b), (b, c), (c, a)].map(length).into_iter().sum::<Vec2>()
    };
    let lengths: Vec2 = triangles.iter().map(edge).sum();
    Some(lengths.x / lengths.y).filter(|length| length.is_finite()).unwrap_or(0.0)
}
