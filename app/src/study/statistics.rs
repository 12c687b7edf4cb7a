//! The significance tests that the papers use. Each gives `None` where the data are too few or have no variance.
//!
//! They are Friedman's rank test with a correction for ties, Cochran's Q (its special case for binary answers), the
//! two-sided paired t-test, and Holm's step-down adjustment for multiple comparisons (Holm 1979).

use serde::Serialize;
use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};

/// A difference or deviation below this is rounding error, and counts as zero.
const NO_SPREAD: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Outcome {
    pub statistic: f64,
    pub degrees_of_freedom: usize,
    pub p: f64,
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0_u32), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

/// The standard error of the mean, from the sample standard deviation.
pub fn standard_error(values: &[f64]) -> Option<f64> {
    let (centre, count) = (mean(values.iter().copied())?, values.len() as f64);
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    (values.len() > 1).then(|| (squares / (count - 1.0) / count).sqrt())
}

fn chi_squared(statistic: f64, degrees_of_freedom: usize) -> Option<Outcome> {
    let p = ChiSquared::new(degrees_of_freedom as f64).ok()?.sf(statistic);
    Some(Outcome { statistic, degrees_of_freedom, p })
}

/// Friedman's test. Each block holds one value for each treatment. Ties get their mean rank, and are corrected for.
pub fn friedman(blocks: &[Vec<f64>]) -> Option<Outcome> {
    let treatments = blocks.first().filter(|_| blocks.len() > 1)?.len();
    let (mut sums, mut squares) = (vec![0.0; treatments], 0.0);
    for block in blocks {
        for (sum, value) in sums.iter_mut().zip(block) {
            let side = |other: &f64| if (value - other).abs() < NO_SPREAD { 0.0 } else { (value - other).signum() };
            let rank_from_middle = block.iter().map(side).sum::<f64>() / 2.0;
            *sum += rank_from_middle;
            squares += rank_from_middle.powi(2);
        }
    }
    let between: f64 = sums.iter().map(|sum| sum * sum).sum();
    (squares > 0.0).then(|| chi_squared((treatments - 1) as f64 * between / squares, treatments - 1))?
}

/// Cochran's Q is Friedman's statistic for answers of yes or no.
pub fn cochran_q(blocks: &[Vec<bool>]) -> Option<Outcome> {
    friedman(&Vec::from_iter(blocks.iter().map(|block| block.iter().copied().map(f64::from).collect())))
}

/// The two-sided paired t-test. The statistic is positive where the first of each pair is the greater.
pub fn paired_t(pairs: &[(f64, f64)]) -> Option<Outcome> {
    let differences: Vec<_> = pairs.iter().map(|(first, second)| first - second).collect();
    let error = standard_error(&differences).filter(|error| *error > NO_SPREAD)?;
    let (statistic, degrees_of_freedom) = (mean(differences)? / error, pairs.len() - 1);
    let p = 2.0 * StudentsT::new(0.0, 1.0, degrees_of_freedom as f64).ok()?.sf(statistic.abs());
    Some(Outcome { statistic, degrees_of_freedom, p })
}

/// Holm's adjustment of `p`, which is one of `family`.
pub fn holm(p: f64, family: &[f64]) -> f64 {
    let scaled = |p: &f64| p * family.iter().filter(|other| *other >= p).count() as f64;
    family.iter().filter(|other| **other <= p).map(scaled).fold(p, f64::max).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rounded(outcome: Option<Outcome>) -> String {
        let Outcome { statistic, degrees_of_freedom, p } = outcome.unwrap();
        format!("{statistic:.3} {degrees_of_freedom} {p:.4}")
    }

    #[test]
    fn mengs_statistics_have_the_p_values_that_she_prints() {
        for (q, p) in [(5.79, 0.122), (8.20, 0.042), (8.25, 0.041), (7.49, 0.058)] {
            assert!((chi_squared(q, 3).unwrap().p - p).abs() < 0.0005, "{q}");
        }
        // Her Friedman test. She prints 20 degrees of freedom, but her ten levels and her p both give 9.
        assert_eq!(rounded(chi_squared(29.2, 9)), "29.200 9 0.0006");
    }

    #[test]
    fn cochrans_q_matches_conovers_basketball_forecasts() {
        let games = "111 111 010 110 000 111 111 110 001 010 111 111".split(' ');
        let blocks: Vec<_> = games.map(|game| game.chars().map(|mark| mark == '1').collect()).collect();
        assert_eq!(rounded(cochran_q(&blocks)), "2.800 2 0.2466");
    }

    #[test]
    fn friedman_matches_hollander_and_wolfes_base_runners_who_have_ties() {
        let times = [
            540, 550, 555, 585, 570, 575, 520, 560, 550, 555, 550, 540, 590, 585, 570, 545, 555, 560, 540, 540, 535,
            545, 550, 535, 525, 515, 500, 585, 580, 570, 525, 520, 510, 565, 555, 545, 560, 535, 545, 505, 500, 495,
            550, 550, 540, 545, 555, 550, 555, 555, 535, 545, 550, 555, 550, 545, 525, 565, 560, 540, 570, 565, 555,
            630, 630, 625,
        ];
        let blocks: Vec<_> = times.map(f64::from).chunks(3).map(<[f64]>::to_vec).collect();
        assert_eq!(rounded(friedman(&blocks)), "11.143 2 0.0038");
    }

    #[test]
    fn the_paired_t_test_matches_students_hours_of_sleep() {
        let first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0];
        let second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];
        assert_eq!(rounded(paired_t(&Vec::from_iter(first.into_iter().zip(second)))), "-4.062 9 0.0028");
    }

    #[test]
    fn holms_adjustment_never_reorders() {
        let family = [0.01, 0.04, 0.03, 0.005];
        assert_eq!(family.map(|p| format!("{:.3}", holm(p, &family))), ["0.030", "0.060", "0.060", "0.020"]);
    }

    #[test]
    fn data_without_spread_or_company_give_no_result() {
        assert_eq!(paired_t(&[(3.0, 2.0), (3.2, 2.2), (2.6, 1.6)]), None);
        assert_eq!(paired_t(&[(3.0, 2.0)]), None);
        assert_eq!(cochran_q(&[vec![true, true], vec![false, false]]), None);
        assert_eq!(friedman(&[vec![1.0, 2.0]]), None);
    }
}
