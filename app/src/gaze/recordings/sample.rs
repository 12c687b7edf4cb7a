//! Samples in the order of their file, and a count of the lines that held none.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use foveal_engine::{Gaze, GazeReading, Size};
use glam::Vec2;

/// How many lines of each kind.
pub type Skipped = BTreeMap<&'static str, u64>;

#[derive(Clone, Copy)]
pub struct Sample {
    pub nanoseconds: i64,
    /// Combined, left and right. NaN marks a missing point, which takes a third less memory than `Option`.
    pub points: [Vec2; 3],
}

impl Sample {
    pub fn reading(&self) -> GazeReading {
        let [combined, left, right] = self.points.map(|point| point.is_finite().then(|| Gaze::new(point.x, point.y)));
        GazeReading::new(combined, [left, right])
    }
}

#[derive(Default)]
pub struct Samples {
    pub list: Vec<Sample>,
    pub skipped: Skipped,
    first_stamp: Option<i128>,
}

impl Samples {
    /// `stamp` is in nanoseconds from any epoch.
    pub fn push(&mut self, stamp: i128, combined: Option<Vec2>, [left, right]: [Option<Vec2>; 2]) -> Result<()> {
        let nanoseconds = plausible(stamp.saturating_sub(*self.first_stamp.get_or_insert(stamp)))?;
        let points = [combined, combined.and(left), combined.and(right)].map(|point| point.unwrap_or(Vec2::NAN));
        self.list.push(Sample { nanoseconds, points });
        Ok(())
    }

    pub fn skip(&mut self, kind: &'static str) {
        *self.skipped.entry(kind).or_default() += 1;
    }

    pub fn multiply_times(&mut self, factor: i128) -> Result<()> {
        for sample in &mut self.list {
            sample.nanoseconds = plausible(i128::from(sample.nanoseconds) * factor)?;
        }
        Ok(())
    }

    pub fn move_points(&mut self, change: impl Fn(Vec2) -> Vec2) {
        self.list.iter_mut().for_each(|sample| sample.points = sample.points.map(&change));
    }
}

fn plausible(nanoseconds: i128) -> Result<i64> {
    const TEN_YEARS: u64 = 10 * 365 * 86_400 * 1_000_000_000;
    i64::try_from(nanoseconds)
        .ok()
        .filter(|time| time.unsigned_abs() < TEN_YEARS)
        .context("a time is years from the first sample's; if the unit is mistaken, give --gaze-time-unit")
}

pub fn extent(size: Size) -> Vec2 {
    Vec2::new(size.width as f32, size.height as f32)
}

pub const NO_SCREEN: &str =
    "positions are in pixels, but the file gives no screen size; give it with --gaze-screen, such as 1920x1080";
