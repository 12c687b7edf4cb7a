//! Puts samples in order of time, and finds the one to play at a given time.
//!
//! Trials that restart the clock are joined end to end, and other times out of order are sorted. Of samples that share
//! a time, all are counted and the last plays. A sample is held until the next (a zero-order hold), but for at most
//! five median intervals or 50 ms, whichever is longer. After that there is a gap with no gaze.

use std::time::Duration;

use anyhow::{Result, ensure};
use foveal_engine::GazeReading;

use super::sample::Sample;

/// A sample is stale after this many usual intervals, but never sooner than `MIN_LIFETIME`.
const INTERVALS_A_LIFETIME: u32 = 5;
const MIN_LIFETIME: Duration = Duration::from_millis(50);

pub struct Timeline {
    samples: Vec<Sample>,
    interval: Option<Duration>,
    notes: Vec<String>,
}

impl Timeline {
    pub fn new(mut samples: Vec<Sample>, longest_gap: Option<Duration>) -> Result<Self> {
        ensure!(!samples.is_empty(), "the recording holds no gaze samples");
        let interval = usual_interval(&samples);
        let restarts = join_restarts(&mut samples, interval.unwrap_or_default());
        let misplaced = steps(&samples).filter(|step| *step < 0).count();
        if misplaced > 0 {
            samples.sort_by_key(|sample| sample.nanoseconds);
        }
        let repeats = steps(&samples).filter(|step| *step == 0).count();
        ensure!(
            repeats <= 3 * (samples.len() - repeats),
            "{repeats} of {} samples repeat a time, as when a spreadsheet has rounded them; use the original export",
            samples.len()
        );
        samples.shrink_to_fit();

        let mut timeline = Self { interval: usual_interval(&samples), samples, notes: Vec::new() };
        timeline.count_from_zero(longest_gap);
        let gaps = || steps(&timeline.samples).map(length).filter(|step| *step > timeline.lifetime());
        let longest = gaps().max().unwrap_or_default().as_secs_f64();
        let notes = [
            (restarts, "restarts of the clock, played one after another".to_owned()),
            (misplaced, "times out of order, sorted".to_owned()),
            (repeats, "repeated times, of which the last is played".to_owned()),
            (gaps().count(), format!("gaps without gaze, up to {longest:.3} s long")),
        ];
        timeline.notes =
            notes.into_iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("{what}: {count}")).collect();
        Ok(timeline)
    }

    /// Shifts the times to start at 0 and shortens gaps to `longest_gap`, though never below a sample's lifetime.
    fn count_from_zero(&mut self, longest_gap: Option<Duration>) {
        let longest = longest_gap.map_or(i64::MAX, |gap| nanoseconds(gap.max(self.lifetime())));
        let (mut previous, mut time) = (self.samples[0].nanoseconds, 0_i64);
        for sample in &mut self.samples {
            time = time.saturating_add(sample.nanoseconds.saturating_sub(previous).min(longest));
            previous = std::mem::replace(&mut sample.nanoseconds, time);
        }
    }

    fn lifetime(&self) -> Duration {
        (self.interval.unwrap_or_default() * INTERVALS_A_LIFETIME).max(MIN_LIFETIME)
    }

    pub fn duration(&self) -> Duration {
        self.samples.last().map_or(Duration::ZERO, |sample| length(sample.nanoseconds))
    }

    /// From the mean step, since the median of times rounded to milliseconds would turn 300 Hz into 333.
    pub fn rate_hz(&self) -> Option<f64> {
        let steps = || steps(&self.samples).map(length).filter(|step| *step <= self.lifetime());
        Some(steps().count() as f64 / steps().sum::<Duration>().as_secs_f64()).filter(|rate| rate.is_finite())
    }

    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub fn samples(&self) -> impl ExactSizeIterator<Item = (Duration, GazeReading)> {
        self.samples.iter().map(|sample| (length(sample.nanoseconds), sample.reading()))
    }

    pub fn reading_at(&self, time: Duration) -> GazeReading {
        let past = &self.samples[..self.samples.partition_point(|sample| length(sample.nanoseconds) <= time)];
        let is_current =
            |sample: &&Sample| time <= self.duration() && time - length(sample.nanoseconds) <= self.lifetime();
        past.last().filter(is_current).map(Sample::reading).unwrap_or_default()
    }
}

/// The median step between differing times. Of a long recording, some thousands of steps are looked at.
pub fn usual_interval(samples: &[Sample]) -> Option<Duration> {
    let stride = 1 + samples.len() / 10_000;
    let mut steps: Vec<_> = steps(samples).filter(|step| *step != 0).step_by(stride).map(length).collect();
    steps.sort_unstable();
    steps.get(steps.len().saturating_sub(1) / 2).copied()
}

/// An export of several trials may restart its clock for each. Sorting would interleave them, so each is shifted to
/// follow the one before. A restart is a backward step between two sorted runs of samples, where the second run ends
/// earlier than the first; a smaller overlap is just samples out of order.
fn join_restarts(samples: &mut [Sample], interval: Duration) -> usize {
    const RUN: usize = 10;
    let is_restart = |around: &[Sample]| {
        let (before, after) = around.split_at(RUN);
        after[RUN - 1].nanoseconds < before[RUN - 1].nanoseconds
            && [before, after].iter().all(|run| run.is_sorted_by_key(|sample| sample.nanoseconds))
    };
    let windows = samples.windows(2 * RUN).enumerate();
    let starts: Vec<_> = windows.filter(|(_, around)| is_restart(around)).map(|(index, _)| index + RUN).collect();
    let ends = starts.iter().skip(1).copied().chain([samples.len()]);
    for (&start, end) in starts.iter().zip(ends) {
        let resumes = samples[start - 1].nanoseconds.saturating_add(nanoseconds(interval));
        let first = samples[start].nanoseconds;
        for sample in &mut samples[start..end] {
            sample.nanoseconds = resumes.saturating_add(sample.nanoseconds - first);
        }
    }
    starts.len()
}

fn steps(samples: &[Sample]) -> impl Iterator<Item = i64> {
    samples.windows(2).map(|pair| pair[1].nanoseconds.saturating_sub(pair[0].nanoseconds))
}

fn length(nanoseconds: i64) -> Duration {
    Duration::from_nanos(nanoseconds.unsigned_abs())
}

fn nanoseconds(time: Duration) -> i64 {
    i64::try_from(time.as_nanos()).unwrap_or(i64::MAX)
}

#[cfg(test)]
mod tests {
    use glam::Vec2;

    use super::*;

    /// Each sample's x is its place in the file.
    fn timeline(milliseconds: impl IntoIterator<Item = i64>, longest_gap: Option<Duration>) -> Timeline {
        let sample = |(index, time): (usize, i64)| Sample {
            nanoseconds: time * 1_000_000,
            points: [Vec2::splat(index as f32); 3],
        };
        Timeline::new(milliseconds.into_iter().enumerate().map(sample).collect(), longest_gap).unwrap()
    }

    fn played(timeline: &Timeline, milliseconds: u64) -> Option<f32> {
        timeline.reading_at(Duration::from_millis(milliseconds)).combined.map(|gaze| gaze.x)
    }

    #[test]
    fn the_newest_sample_plays_until_it_is_stale_or_the_recording_ends() {
        let timeline = timeline([100, 120, 120, 160, 140, 5100], None);
        let expected = [Some(0.0), Some(0.0), Some(2.0), Some(4.0), Some(3.0), None, Some(5.0), None];
        assert_eq!([0, 19, 20, 40, 160, 161, 5000, 5001].map(|time| played(&timeline, time)), expected);
        assert_eq!(timeline.reading_at(Duration::MAX), GazeReading::default());
    }

    #[test]
    fn trials_that_restart_the_clock_play_in_turn() {
        let timeline = timeline((0..90).map(|index| index % 30 * 10), None);
        assert_eq!(timeline.duration(), Duration::from_millis(890));
        assert!((0..90).all(|index| played(&timeline, index * 10) == Some(index as f32)));
    }

    #[test]
    fn the_rate_ignores_gaps_and_rounding() {
        let rate = timeline([0, 3, 7, 10, 5000, 5003, 5007, 5010], None).rate_hz().unwrap();
        assert!((rate - 300.0).abs() < 1e-6, "{rate}");
    }

    #[test]
    fn only_gaps_are_shortened() {
        let timeline = timeline([0, 10, 20, 72_000_000, 72_000_010], Some(Duration::from_secs(1)));
        assert_eq!((timeline.duration(), played(&timeline, 1020)), (Duration::from_millis(1030), Some(3.0)));
    }
}
