use glam::{BVec3, Mat3, Mat4, Vec3};

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least corner.
    pub min: Vec3,
    /// The greatest corner.
    pub max: Vec3,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    pub(crate) fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The middle of the box.
    pub fn centre(self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    /// The distance between opposite corners.
    pub fn diagonal(self) -> f32 {
        self.min.distance(self.max)
    }

    pub(crate) fn half_extent(self) -> Vec3 {
        (self.max - self.min) / 2.0
    }

    pub(crate) fn corners(self) -> [Vec3; 8] {
        std::array::from_fn(|at| Vec3::select(BVec3::new(at & 1 == 0, at & 2 == 0, at & 4 == 0), self.min, self.max))
    }

    /// The box around this one after an affine transform.
    pub(crate) fn transformed(self, transform: &Mat4) -> Self {
        let centre = transform.transform_point3(self.centre());
        let half = Mat3::from_mat4(*transform).abs() * self.half_extent();
        Self { min: centre - half, max: centre + half }
    }
}
