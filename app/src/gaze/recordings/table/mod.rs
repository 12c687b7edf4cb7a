//! Recordings with a header and one sample a row.
//!
//! Titles, comments, repeated headers, totals, rows without a time, events and mouse rows are skipped and counted. Text
//! in place of a number, more cells than the header has, or an unclosed quote is an error that names the line.

mod formats;
mod header;
mod row;
mod units;

use anyhow::{Context, Result, ensure};
use csv::ByteRecord;
use foveal_engine::{Display, Size};
use glam::Vec2;

use super::sample::{NO_SCREEN, Samples, extent};
use super::{RecordingOptions, Source};
use crate::files::TimeUnit;
use crate::files::cell::quoted;
use crate::files::text::Text;
use formats::{Clock, Space};
use header::Header;
pub use header::find_header;
use row::Row;

const NOT_SAMPLES: &str = "titles, comments and other lines without a time";

pub fn read(
    text: Text,
    header: &Header,
    options: &RecordingOptions,
    view: (Display, Size),
    samples: &mut Samples,
) -> Result<Source> {
    let format = &header.format;
    let titles = text.head()[..header.end].split(|byte| *byte == b'\n').filter(|line| !line.trim_ascii().is_empty());
    titles.skip(1).for_each(|_| samples.skip(NOT_SAMPLES));

    let clock = options.time_unit.map_or(format.clock, Clock::Stated);
    let unit = match clock {
        Clock::Stated(unit) | Clock::Assumed(unit) => unit,
        Clock::MillisecondsOrMicroseconds => TimeUnit::Microseconds,
    };
    let mut reader = Reader { unit, view, given_screen: options.screen, screen: None };
    let mut rows = header::rows(header.delimiter).from_reader(text.into_reader(header.end));
    let mut cells = ByteRecord::new();
    while rows.read_byte_record(&mut cells)? {
        reader.read_row(&Row { cells: &cells, header }, samples).with_context(|| {
            let line_ends = cells.as_slice().iter().filter(|byte| **byte == b'\n').count() as u64;
            let lines_read = rows.position().line() - 1;
            format!("line {}", header.line + lines_read.saturating_sub(line_ends).max(1))
        })?;
    }

    let unit = units::settle_time(clock, unit, samples)?;
    let space = units::settle_space(format, reader.screen, options, view, samples)?;
    let [x, y, time] = [format.gaze.columns[0], format.gaze.columns[1], format.time]
        .map(|column| quoted(&header.names.written[column]));
    Ok(Source { format: format.name, description: format!("{x} and {y} as {space}; {time} in {}", unit.name()) })
}

struct Reader {
    unit: TimeUnit,
    view: (Display, Size),
    given_screen: Option<Size>,
    /// What the last row's pixels were divided by.
    screen: Option<Vec2>,
}

impl Reader {
    fn read_row(&mut self, row: &Row, samples: &mut Samples) -> Result<()> {
        ensure!(!row.swallows_rows(), "a quotation mark is never closed");
        if row.is_blank_from(0) {
            return Ok(());
        }
        let stamp = match row.time(self.unit) {
            Ok(Some(stamp)) if !row.is_summary() => stamp,
            Err(error) if !row.is_text() => return Err(error),
            _ => {
                samples.skip(NOT_SAMPLES);
                return Ok(());
            }
        };
        let columns = row.header.names.written.len();
        ensure!(
            row.is_blank_from(columns),
            "{} cells under a header of {columns}; decimal commas need semicolons or tabs between cells",
            row.cells.len()
        );
        if row.is_event() {
            samples.skip("events and other sensors' rows");
            return Ok(());
        }

        let format = &row.header.format;
        let Some(gaze) = row.point(&format.gaze)? else { return samples.push(stamp, None, [None; 2]) };
        let [left, right] = format.eyes.each_ref().map(|eye| eye.as_ref().map_or(Ok(None), |eye| row.point(eye)));
        let eyes = [left?, right?];
        let screen = match format.space {
            Space::Fractions | Space::FractionsOrPixels => return samples.push(stamp, Some(gaze), eyes),
            Space::Headset { forward } => {
                let (display, image) = self.view;
                let gaze = row.number(forward)?.and_then(|z| display.gaze_towards(image, gaze.extend(z)));
                return samples.push(stamp, gaze.map(|gaze| Vec2::new(gaze.x, gaze.y)), eyes);
            }
            Space::CameraPixels(camera) => Some(extent(self.given_screen.unwrap_or(camera))),
            Space::ScreenPixels(Some(columns)) if self.given_screen.is_none() => row.pair(columns)?.or(self.screen),
            Space::ScreenPixels(_) => self.given_screen.map(extent),
        };
        let screen = *self.screen.insert(screen.filter(|size| size.min_element() > 0.0).context(NO_SCREEN)?);
        ensure!(
            screen == screen.round(),
            "the screen reads as {}x{} pixels; save the file without marks between thousands",
            screen.x,
            screen.y
        );
        samples.push(stamp, Some(gaze / screen), eyes.map(|eye| eye.map(|eye| eye / screen)))
    }
}
