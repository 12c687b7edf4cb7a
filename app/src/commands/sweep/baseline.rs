//! The equal-time baseline that every method is judged against: `uniform`'s quality as a function of its frame time.
//!
//! Each row's time is divided by that of the `full` frames interleaved with it, so drift in the machine's speed
//! cancels. The curve ends at `full` and skips dominated rows. Between rows it is linear in the logarithm of time, as
//! the page draws it, and it is never extrapolated. `uniform` with a different σ for each eye is an ordinary entry.
//!
//! The rows to measure are found by bracketing and bisection: σ doubles, up to 8, until `uniform` is as fast as every
//! entry, and is then bisected until the two rows around each entry differ in σ by at most 35%. One entry adds up to
//! five rows, and a whole sweep about a dozen at most. A resumed sweep that has no baseline gains one.

use foveal_engine::{Method, Settings, ranges};

use super::grid::Point;
use super::row::Row;

/// The largest ratio of σ allowed between the two rows that bracket an entry. The true curve is concave, so
/// interpolating over a longer interval would underestimate the baseline and flatter the entry.
const MAX_SIGMA_RATIO: f32 = 1.35;

/// Whether `point` is plain downscaling: `uniform` with one σ for both eyes, or `full`, which is that at σ = 1.
pub fn includes(point: Point) -> bool {
    matches!(point.method, Method::Full | Method::Uniform)
        && point.sigma_non_dominant.is_none_or(|other| other == point.sigma)
}

/// `settings` changed to draw `uniform` with `sigma` in every eye.
pub fn settings(mut settings: Settings, sigma: f32) -> Settings {
    settings.foveation.method = Method::Uniform;
    settings.eyes().iter().for_each(|eye| settings.set_strength(*eye, sigma));
    settings
}

/// The σ to measure next, or `None` once every entry is closely bracketed or lies outside the baseline's range.
///
/// The result depends only on `rows`, so a resumed sweep carries on where it stopped.
pub fn next_sigma<'a>(rows: impl Iterator<Item = &'a Row>) -> Option<f32> {
    let (mut measured, entries): (Vec<_>, Vec<_>) = rows.partition(|row| includes(row.point));
    measured.sort_by(|a, b| a.point.sigma.total_cmp(&b.point.sigma));
    let (largest, limit) = (measured.last()?.point.sigma.max(1.0), *ranges::SIGMA.end());
    entries.iter().find_map(|entry| {
        let as_fast = measured.iter().position(|row| row.speedup() >= entry.speedup());
        // A curve needs a second point besides `full`, even if `full` is faster than every entry.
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
    /// Keeps only the Pareto-optimal rows. Nobody would choose a dominated setting, so beating one proves nothing.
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
