use std::fmt;
use std::str::FromStr;

use glam::{IVec2, UVec2};
use serde::{Deserialize, Serialize};

use super::ViewGrid;

const NAMES: [(&str, IVec2); 4] =
    [("right", IVec2::X), ("left", IVec2::NEG_X), ("down", IVec2::Y), ("up", IVec2::NEG_Y)];

/// Which way the camera moves to the next column and to the next row. As text it is like `right,down`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Directions {
    /// Unit steps, with y down.
    pub(super) column: IVec2,
    pub(super) row: IVec2,
}

/// Text that is not a pair of [`Directions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected where the next column lies and then the next row, at right angles, such as right,down or left,up")]
#[non_exhaustive]
pub struct DirectionsError;

impl Directions {
    /// Columns to the right and rows downwards, as text is read.
    pub const READING_ORDER: Self = Self { column: IVec2::X, row: IVec2::Y };

    /// These four and their reverses are all the possible directions.
    pub(super) const UP_TO_REVERSAL: [Self; 4] = [
        Self::READING_ORDER,
        Self { column: IVec2::X, row: IVec2::NEG_Y },
        Self { column: IVec2::Y, row: IVec2::X },
        Self { column: IVec2::Y, row: IVec2::NEG_X },
    ];

    pub(super) fn reversed(self) -> Self {
        Self { column: -self.column, row: -self.row }
    }

    /// The files' grid, transposed if its column number counts vertical steps of the camera.
    pub(super) fn upright(self, files: ViewGrid) -> ViewGrid {
        if self.column.y == 0 { files } else { ViewGrid::new(files.rows, files.columns) }
    }

    /// Where a place in the files' grid is in the upright one.
    pub(super) fn place(self, files: ViewGrid, place: UVec2) -> UVec2 {
        let moved = |steps: IVec2| self.column * steps.x + self.row * steps.y;
        (moved(place.as_ivec2()) - moved(files.last().as_ivec2()).min(IVec2::ZERO)).as_uvec2()
    }
}

impl FromStr for Directions {
    type Err = DirectionsError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let step =
            |word: &str| NAMES.iter().find(|(name, _)| word.trim().eq_ignore_ascii_case(name)).map(|pair| pair.1);
        let steps = text.split_once(',').and_then(|(column, row)| step(column).zip(step(row)));
        let (column, row) = steps.filter(|(column, row)| column.dot(*row) == 0).ok_or(DirectionsError)?;
        Ok(Self { column, row })
    }
}

impl fmt::Display for Directions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |step| NAMES.iter().find(|pair| pair.1 == step).map_or("", |pair| pair.0);
        write!(f, "{},{}", name(self.column), name(self.row))
    }
}

impl TryFrom<String> for Directions {
    type Error = DirectionsError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Directions> for String {
    fn from(directions: Directions) -> Self {
        directions.to_string()
    }
}
