//! The cells of one row, as values.

use anyhow::{Context, Result};
use csv::ByteRecord;
use glam::Vec2;

use super::formats::{Check, Point};
use super::header::{Header, key};
use crate::files::TimeUnit;
use crate::files::cell::{Decimals, clean, quoted};

pub struct Row<'a> {
    pub cells: &'a ByteRecord,
    pub header: &'a Header,
}

impl Row<'_> {
    /// Some programs leave out the empty cells at the end of a row.
    fn cell(&self, column: usize) -> &[u8] {
        self.cells.get(column).unwrap_or_default()
    }

    fn value<T>(&self, column: usize, parse: impl FnOnce(Decimals, &[u8]) -> Result<T>) -> Result<T> {
        parse(self.header.decimals, self.cell(column))
            .with_context(|| format!("column {}", quoted(&self.header.names.written[column])))
    }

    pub fn number(&self, column: usize) -> Result<Option<f32>> {
        self.value(column, Decimals::number)
    }

    pub fn time(&self, unit: TimeUnit) -> Result<Option<i128>> {
        self.value(self.header.format.time, |decimals, cell| decimals.time(cell, unit))
    }

    pub fn pair(&self, [x, y]: [usize; 2]) -> Result<Option<Vec2>> {
        Ok(self.number(x)?.zip(self.number(y)?).map(Vec2::from))
    }

    /// `None` if it is missing or fails a check.
    pub fn point(&self, point: &Point) -> Result<Option<Vec2>> {
        let flag = |column| self.value(column, Decimals::flag);
        for check in &point.checks {
            let passes = match *check {
                Check::True(column) => flag(column)?,
                Check::EitherTrue([left, right]) => flag(left)? || flag(right)?,
                Check::AtLeast(column, least) => self.number(column)?.is_some_and(|value| value >= least),
            };
            if !passes {
                return Ok(None);
            }
        }
        self.pair(point.columns)
    }

    pub fn is_blank_from(&self, column: usize) -> bool {
        (column..self.cells.len()).all(|column| clean(self.cell(column)).is_empty())
    }

    /// A title, a comment or the header again: no position is a number.
    pub fn is_text(&self) -> bool {
        self.cell(0).starts_with(b"#") && self.header.format.time == 0
            || !self.header.format.gaze.columns.iter().any(|column| matches!(self.number(*column), Ok(Some(_))))
    }

    /// A spreadsheet's line of totals has a number under every heading, the time's too.
    pub fn is_summary(&self) -> bool {
        ["total", "sum", "mean", "average"].iter().any(|word| self.cell(0).eq_ignore_ascii_case(word.as_bytes()))
    }

    /// An event, or a sample of another sensor such as the mouse.
    pub fn is_event(&self) -> bool {
        let format = &self.header.format;
        match (format.sensor.map(|column| self.cell(column)), &format.gaze.checks[..]) {
            (Some(sensor), _) => sensor != b"Eye Tracker" && key(sensor) != "eyetracker",
            (None, [Check::EitherTrue(eyes)]) => eyes.iter().all(|column| clean(self.cell(*column)).is_empty()),
            _ => false,
        }
    }

    /// A cell may hold a line end, but one that holds whole rows has lost its closing quote.
    pub fn swallows_rows(&self) -> bool {
        let holds_row = |cell: &[u8]| {
            let delimiters = |line: &[u8]| line.iter().filter(|byte| **byte == self.header.delimiter).count();
            cell.split(|byte| *byte == b'\n')
                .skip(1)
                .any(|line| delimiters(line) + 1 >= self.header.names.written.len())
        };
        self.cells.as_slice().contains(&b'\n') && self.cells.iter().any(holds_row)
    }
}
