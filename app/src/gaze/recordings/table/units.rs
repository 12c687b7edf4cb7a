//! Infers the units of time and position that the header leaves open, once every row has been read.
//!
//! The median interval between samples tells Tobii's milliseconds from its microseconds. If the header names no unit
//! and that interval is implausible, the file is refused with a request for `--gaze-time-unit`. A plain table holds
//! pixels if most of its positions lie outside the range of fractions.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use foveal_engine::{Display, Gaze, Size};
use glam::Vec2;

use super::formats::{Clock, Format, Space};
use crate::files::TimeUnit;
use crate::gaze::recordings::options::{Origin, RecordingOptions};
use crate::gaze::recordings::sample::{NO_SCREEN, Samples, extent};
use crate::gaze::recordings::timeline::usual_interval;

/// No tracker reaches 10 kHz.
const MIN_INTERVAL: Duration = Duration::from_micros(100);

/// Returns the true unit of times that were read in `unit`.
pub fn settle_time(clock: Clock, unit: TimeUnit, samples: &mut Samples) -> Result<TimeUnit> {
    let Some(interval) = usual_interval(&samples.list) else { return Ok(unit) };
    match clock {
        Clock::MillisecondsOrMicroseconds if interval < MIN_INTERVAL => {
            samples.multiply_times(1000)?;
            return Ok(TimeUnit::Milliseconds);
        }
        Clock::Assumed(_) => {
            // A few rows written by hand may well be seconds apart. A tracker's are not.
            let too_long = Duration::from_millis(if samples.list.len() > 30 { 500 } else { 8000 });
            ensure!(
                (MIN_INTERVAL / 10..too_long).contains(&interval),
                "read as {}, the samples are {interval:?} apart; give the unit with --gaze-time-unit s, ms, us or ns",
                unit.name()
            );
        }
        _ => {}
    }
    Ok(unit)
}

/// Converts every position to a fraction from the top left, and describes the original unit. If `screen` is set, the
/// positions have already been divided by it.
pub fn settle_space(
    format: &Format,
    mut screen: Option<Vec2>,
    options: &RecordingOptions,
    (display, image): (Display, Size),
    samples: &mut Samples,
) -> Result<String> {
    match format.space {
        Space::Headset { .. } => return Ok(format!("a direction, placed on a {image} image with --display {display}")),
        Space::FractionsOrPixels if are_pixels(samples) => {
            let size = *screen.insert(extent(options.screen.context(NO_SCREEN)?));
            samples.move_points(|point| point / size);
        }
        _ => {}
    }
    let origin = format.origin.or(options.origin).unwrap_or(Origin::TopLeft);
    if origin == Origin::BottomLeft {
        samples.move_points(|point| point.with_y(1.0 - point.y));
    }
    let unit = match (format.space, screen) {
        (_, Some(size)) => format!("pixels of {}x{}", size.x, size.y),
        (Space::Fractions | Space::FractionsOrPixels, None) => "fractions".into(),
        _ => "pixels".into(),
    };
    Ok(format!("{unit} from the {}", origin.name()))
}

/// Fractions have outliers too, but few. Some trackers write 0,0 for a loss, which says nothing of the unit.
fn are_pixels(samples: &Samples) -> bool {
    let points =
        || samples.list.iter().map(|sample| sample.points[0]).filter(|point| point.is_finite() && *point != Vec2::ZERO);
    let far = points().filter(|point| !point.to_array().iter().all(|value| Gaze::RANGE.contains(value)));
    far.count() * 2 > points().count()
}
