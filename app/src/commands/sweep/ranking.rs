//! Ranks the rows: finds the Pareto front, and each row's quality margin over the baseline at equal time.

use serde::Serialize;

use super::baseline::{self, Curve};
use super::row::{Row, rounded};

/// All that a sweep has measured.
pub struct Rows {
    /// The entries that were asked for, in this run or an earlier one.
    pub listed: Vec<Row>,
    /// The rows of `uniform` that the sweep chose, to fill out the baseline.
    pub added: Vec<Row>,
}

impl Rows {
    /// The added rows, except those that a listed row with the same settings has since replaced.
    fn still_added(&self) -> impl Iterator<Item = &Row> {
        self.added.iter().filter(|row| self.listed.iter().all(|listed| listed.point != row.point))
    }

    pub fn all(&self) -> impl Iterator<Item = &Row> {
        self.listed.iter().chain(self.still_added())
    }
}

#[derive(Clone, Copy, Serialize)]
pub struct Ranked<'a> {
    #[serde(flatten)]
    pub row: &'a Row,
    /// Whether it is on the Pareto front: no other listed row beats it in speed or quality and matches it in the other.
    pub best: bool,
    /// Its quality less the baseline's at the same time. `None` for the baseline's own rows, and beyond its ends.
    pub vs_uniform: Option<f64>,
}

pub struct Ranking<'a> {
    /// By method, α and σ.
    pub listed: Vec<Ranked<'a>>,
    /// By σ.
    pub added: Vec<&'a Row>,
    pub curve: Curve<'a>,
}

impl<'a> Ranking<'a> {
    pub fn of(rows: &'a Rows) -> Self {
        let beats = |a: &Row, b: &Row| {
            a.speedup() >= b.speedup()
                && a.quality() >= b.quality()
                && (a.speedup() > b.speedup() || a.quality() > b.quality())
        };
        let curve = Curve::through(rows.all());
        let rank = |row: &'a Row| {
            let uniform = curve.quality_at(row.relative_time()).filter(|_| !baseline::includes(row.point));
            let best = !rows.listed.iter().any(|other| beats(other, row));
            Ranked { row, best, vs_uniform: uniform.map(|uniform| rounded(row.quality() - uniform)) }
        };
        let mut listed: Vec<_> = rows.listed.iter().map(rank).collect();
        let mut added: Vec<_> = rows.still_added().collect();
        // `f32` is not `Ord`, but positive floats have the same order as their bit patterns.
        let order =
            |Row { point, .. }: &Row| (point.method as usize, point.alpha.map(f32::to_bits), point.sigma.to_bits());
        listed.sort_by_key(|entry| order(entry.row));
        added.sort_by_key(|row| order(row));
        Self { listed, added, curve }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_are_those_that_no_listed_row_beats_on_both_counts() {
        let listed = [(1.0, 1.0), (2.0, 0.9), (1.5, 0.8), (2.0, 0.85), (3.0, 0.5), (3.0, 0.5), (2.5, 0.5)]
            .map(|(speedup, quality)| ("kfr:2", speedup, quality));
        let rows = Rows { listed: Row::examples(&listed), added: Row::examples(&[("uniform:2", 4.0, 0.95)]) };
        let best: Vec<_> = Ranking::of(&rows).listed.iter().map(|ranked| ranked.best).collect();
        assert_eq!(best, [true, true, false, false, true, true, false]);
    }

    #[test]
    fn a_listed_row_replaces_the_same_added_one() {
        let rows = Rows {
            listed: Row::examples(&[("full", 1.0, 1.0), ("uniform:2", 2.0, 0.8), ("kfr:2", 2.0, 0.85)]),
            added: Row::examples(&[("uniform:4", 4.0, 0.7), ("uniform:2", 3.0, 0.9)]),
        };
        let Ranking { listed, added, .. } = Ranking::of(&rows);
        assert_eq!(Vec::from_iter(added.iter().map(|row| row.point.sigma)), [4.0]);
        assert_eq!(Vec::from_iter(listed.iter().map(|entry| entry.vs_uniform)), [None, None, Some(0.05)]);
    }
}
