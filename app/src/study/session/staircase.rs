//! A one-up, one-down adaptive staircase, as in Molenaar (2018). It converges on the level noticed half the time.
//!
//! It starts at the weakest level, rises after each trial in which nothing is noticed and falls after the others. A
//! change of direction is a reversal. It moves by two entries of the list of levels until the first reversal, and by
//! one afterwards. The threshold is the mean level at the next four reversals.

use crate::study::level::Level;
use crate::study::trial::{Answer, Answered, Role};

const REVERSALS: usize = 4;

pub struct Staircase<'a> {
    levels: &'a [Level],
    place: usize,
    is_rising: bool,
    has_turned: bool,
    reversals: Vec<Level>,
    /// Whether it ran into an end of the levels. That counts as a reversal, or it would never finish.
    pub has_met_limit: bool,
}

impl<'a> Staircase<'a> {
    pub fn after<'b>(levels: &'a [Level], answers: impl IntoIterator<Item = &'b Answered>) -> Self {
        let mut stairs =
            Self { levels, place: 0, is_rising: true, has_turned: false, reversals: Vec::new(), has_met_limit: false };
        for answered in answers.into_iter().filter(|answered| answered.trial.role == Role::Test) {
            stairs.climb(answered.answer == Answer::Same);
        }
        stairs
    }

    fn climb(&mut self, rises: bool) {
        let Some(level) = self.next_level() else { return };
        let top = self.levels.len() - 1;
        let is_blocked = self.place == if rises { top } else { 0 };
        if std::mem::replace(&mut self.is_rising, rises) != rises || is_blocked {
            self.reversals.extend(self.has_turned.then_some(level));
            self.has_met_limit |= is_blocked && self.has_turned;
            self.has_turned = true;
        }
        let stride = if self.has_turned { 1 } else { 2 };
        self.place = if rises { top.min(self.place + stride) } else { self.place.saturating_sub(stride) };
    }

    pub fn next_level(&self) -> Option<Level> {
        self.levels.get(self.place).copied().filter(|_| self.reversals.len() < REVERSALS)
    }

    pub fn threshold(&self) -> Option<f64> {
        let sum: f64 = self.reversals.iter().map(|level| level.value()).sum();
        (self.reversals.len() == REVERSALS).then_some(sum / REVERSALS as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn climb(answers: &str) -> (Vec<f64>, Option<f64>, bool) {
        let levels = Level::steps(1.0, 2.0, 0.1);
        let (mut stairs, mut shown) = (Staircase::after(&levels, []), Vec::new());
        for answer in answers.chars() {
            shown.push(stairs.next_level().unwrap().value());
            stairs.climb(answer == 's');
        }
        (shown, stairs.threshold().map(|value| Level::near(value).value()), stairs.has_met_limit)
    }

    #[test]
    fn the_step_halves_at_the_first_reversal_and_the_next_four_are_averaged() {
        let shown = vec![1.0, 1.2, 1.4, 1.6, 1.5, 1.4, 1.5, 1.6, 1.5, 1.6];
        assert_eq!(climb("sssddssdsd"), (shown, Some((1.4 + 1.6 + 1.5 + 1.6) / 4.0), false));
        assert_eq!(climb("sssddssds").1, None);
    }

    #[test]
    fn it_ends_at_either_limit_and_says_so() {
        for (answers, limit) in [("ssssssssss", 2.0), ("ddddd", 1.0)] {
            let (_, threshold, has_met_limit) = climb(answers);
            assert_eq!((threshold, has_met_limit), (Some(limit), true));
        }
    }
}
