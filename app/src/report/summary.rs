//! Frame-time statistics: the median, the 95th and 99th percentiles, and the 1% low.

use serde::Serialize;

/// The median and upper percentiles of a set of times.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Summary {
    pub median: f64,
    pub p95: f64,
    pub p99: f64,
    /// The mean of the largest 1% of the values. Their count is rounded up, so with 100 or fewer this is the maximum.
    #[serde(skip)]
    tail_mean: f64,
}

impl Summary {
    /// Quantiles are interpolated between ranks. `None` if there are no values.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut sorted: Vec<_> = values.into_iter().collect();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len().checked_sub(1)?;
        let quantile = |share: f64| {
            let rank = share * last as f64;
            sorted[rank as usize] + (sorted[rank.ceil() as usize] - sorted[rank as usize]) * rank.fract()
        };
        let tail = &sorted[sorted.len() - sorted.len().div_ceil(100)..];
        let tail_mean = tail.iter().sum::<f64>() / tail.len() as f64;
        Some(Self { median: quantile(0.5), p95: quantile(0.95), p99: quantile(0.99), tail_mean })
    }

    /// The frame rate over the slowest hundredth of the frames, if the times are milliseconds.
    pub fn low_1_percent_fps(&self) -> f64 {
        1000.0 / self.tail_mean
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_fall_between_ranks() {
        let Summary { median, p95, p99, .. } = Summary::of((0..=100).rev().map(f64::from)).unwrap();
        assert_eq!([median, p95, p99], [50.0, 95.0, 99.0]);
        assert_eq!(Summary::of([4.0, 1.0]).unwrap().median, 2.5);
        assert_eq!(Summary::of([]), None);
    }

    #[test]
    fn the_low_is_the_rate_over_the_slowest_hundredth_or_the_slowest_frame() {
        let low = |times: &[f64]| Summary::of(times.iter().copied()).unwrap().low_1_percent_fps();
        assert_eq!(low(&[&[30.0, 50.0], &[10.0; 198][..]].concat()), 25.0);
        assert_eq!(low(&[5.0, 20.0, 10.0]), 50.0);
    }
}
