use std::fmt;

use glam::{UVec2, Vec2};

/// How many views a light field has each way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ViewGrid {
    /// Views side by side.
    pub columns: u32,
    /// Views one above another.
    pub rows: u32,
}

impl ViewGrid {
    /// The most views that a light field may have. Their sum must fit a half float.
    pub const MAX_VIEWS: u64 = 1 << 14;
    #[doc(hidden)]
    #[deprecated = "use `MAX_VIEWS`"]
    pub const MOST_VIEWS: u64 = Self::MAX_VIEWS;

    /// A grid of `columns` by `rows`.
    pub const fn new(columns: u32, rows: u32) -> Self {
        Self { columns, rows }
    }

    /// Columns times rows.
    pub fn views(self) -> u64 {
        u64::from(self.columns) * u64::from(self.rows)
    }

    /// The last column and row, counting from 0.
    pub fn last(self) -> Vec2 {
        UVec2::new(self.columns, self.rows).as_vec2() - 1.0
    }

    /// Each view's column and row, row by row.
    pub fn places(self) -> impl Iterator<Item = UVec2> {
        (0..self.rows).flat_map(move |row| (0..self.columns).map(move |column| UVec2::new(column, row)))
    }

    pub(crate) fn middle(self) -> UVec2 {
        UVec2::new(self.columns, self.rows) / 2
    }

    pub(crate) fn index_of(self, place: UVec2) -> usize {
        (place.y * self.columns + place.x) as usize
    }
}

impl fmt::Display for ViewGrid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.columns, self.rows)
    }
}
