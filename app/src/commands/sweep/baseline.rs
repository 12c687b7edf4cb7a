//! The baseline that every method is judged against: `uniform`'s quality as a function of its frame time.
//!
//! Times are relative to `full`'s beside the same row, so a drift in the machine's speed cancels. Between measured
//! rows the curve is linear in the logarithm of time, as the page draws it. It is never extrapolated.

use foveal_engine::{Method, Settings, ranges};

use super::grid::Point;
use super::row::Row;

/// The widest ratio of σ that is left between the two rows on either side of an entry. The true curve bulges above
/// a long chord, which would flatter the entry.
const MAX_SIGMA_RATIO: f32 = 1.35;

/// Whether `point` is plain downscaling: `uniform` with one σ for both eyes, or `full`, which is that at σ = 1.
pub fn includes(point: Point) -> bool {
    matches!(point.method, Method::Full | Method::Uniform)
        && point.sigma_non_dominant.is_none_or(|other| other == point.sigma)
}

/// What draws the baseline at `sigma`.
pub fn settings(mut settings: Settings, sigma: f32) -> Settings {
    settings.foveation.method = Method::Uniform;
    settings.eyes().iter().for_each(|eye| settings.set_strength(*eye, sigma));
    settings
}

/// The σ to measure next, until every entry lies between two close rows of the baseline or beyond its reach.
///
/// σ doubles until the baseline is as fast as the entry, and the last interval is then bisected. Only `rows` decide,
/// so a resumed sweep carries on where it stopped.
pub fn next_sigma<'a>(rows: impl Iterator<Item = &'a Row>) -> Option<f32> {
    let (mut measured, entries): (Vec<_>, Vec<_>) = rows.partition(|row| includes(row.point));
    measured.sort_by(|a, b| a.point.sigma.total_cmp(&b.point.sigma));
    let (largest, limit) = (measured.last()?.point.sigma.max(1.0), *ranges::SIGMA.end());
    entries.iter().find_map(|entry| {
        let as_fast = measured.iter().position(|row| row.speedup() >= entry.speedup());
        // `full` alone is no curve, even if it is faster than every entry.
        let Some(index) = as_fast.filter(|_| largest > 1.0) else {
            return (largest < limit).then_some(limit.min(2.0 * largest));
        };
        let [low, high] = [index.checked_sub(1)?, index].map(|index| measured[index].point.sigma.clamp(1.0, limit));
        (high > MAX_SIGMA_RATIO * low).then(|| ((low * high).sqrt() * 10.0).round() / 10.0)
    })
}

pub struct Curve<'a> {
    /// From the fastest to the slowest.
    pub rows: Vec<&'a Row>,
}

impl<'a> Curve<'a> {
    /// A row is left out if another is as fast and looks better: nobody would choose it, so beating it means nothing.
    pub fn through(rows: impl Iterator<Item = &'a Row>) -> Self {
        let all: Vec<_> = rows.filter(|row| includes(row.point)).collect();
        let is_beaten = |row: &Row| all.iter().any(|by| by.speedup() >= row.speedup() && by.quality() > row.quality());
        let mut rows: Vec<_> = all.iter().copied().filter(|row| !is_beaten(row)).collect();
        rows.sort_by(|a, b| a.relative_time().total_cmp(&b.relative_time()));
        Self { rows }
    }

    /// `None` outside the times that were measured.
    pub fn quality_at(&self, relative_time: f64) -> Option<f64> {
        let faster = self.rows.iter().rfind(|row| row.relative_time() <= relative_time)?;
        let slower = self.rows.iter().find(|row| row.relative_time() >= relative_time)?;
        let span = (slower.relative_time() / faster.relative_time()).ln();
        let share = if span > 0.0 { (relative_time / faster.relative_time()).ln() / span } else { 0.0 };
        Some(faster.quality() + share * (slower.quality() - faster.quality()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL: (&str, f64, f64) = ("full", 1.0, 1.0);

    #[test]
    fn quality_is_interpolated_in_log_time_and_never_extrapolated() {
        let rows = Row::examples(&[("uniform:4", 8.0, 0.7), FULL, ("kfr:2", 16.0, 0.99), ("uniform:2", 2.0, 0.9)]);
        let curve = Curve::through(rows.iter());
        let at = |speedup: f64| curve.quality_at(1.0 / speedup).map(|quality| (quality * 1e4).round() / 1e4);
        assert_eq!([8.0, 4.0, 2.0, 2.0_f64.sqrt(), 1.0].map(at), [0.7, 0.8, 0.9, 0.95, 1.0].map(Some));
        assert_eq!([8.01, 0.99].map(at), [None, None]);
    }

    #[test]
    fn a_beaten_row_or_one_with_unequal_eyes_does_not_lower_the_curve() {
        let rows =
            Row::examples(&[FULL, ("uniform:2/2", 4.0, 0.8), ("uniform:3/3", 2.0, 0.6), ("uniform:1/3", 2.0, 0.85)]);
        assert_eq!(Curve::through(rows.iter()).quality_at(0.5), Some(0.9));
    }

    /// The values of σ that are added to `listed` on a machine where `uniform`'s speed-up is σ.
    fn added(listed: &[(&str, f64, f64)]) -> Vec<f32> {
        let mut rows = Row::examples(listed);
        while let Some(sigma) = next_sigma(rows.iter()) {
            rows.extend(Row::examples(&[(&format!("uniform:{sigma}"), sigma.into(), 0.5)]));
        }
        rows[listed.len()..].iter().map(|row| row.point.sigma).collect()
    }

    #[test]
    fn sigma_doubles_and_is_then_bisected_until_each_entry_is_closely_spanned() {
        assert_eq!(added(&[FULL, ("kfr:3", 2.5, 0.9)]), [2.0, 4.0, 2.8, 2.4]);
        assert_eq!(added(&[FULL, ("kfr:3", 2.5, 0.9), ("kfr:1", 1.1, 0.9)]), [2.0, 4.0, 2.8, 2.4, 1.4, 1.2]);
    }

    #[test]
    fn the_search_ends_for_an_entry_that_uniform_cannot_match() {
        assert_eq!(added(&[FULL, ("kfr:8", 20.0, 0.9), ("uniform:3", 3.0, 0.5)]), [6.0, 8.0]);
        assert_eq!(added(&[FULL, ("kfr:1", 0.5, 0.9)]), [2.0]);
    }

    #[test]
    fn nothing_is_added_where_the_listed_rows_suffice() {
        let (below, above) = (("uniform:2.4", 2.4, 0.8), ("uniform:3", 3.0, 0.7));
        assert!(added(&[FULL, below, above, ("kfr:3", 2.5, 0.9)]).is_empty());
        assert!(added(&[FULL, above]).is_empty());
    }
}
