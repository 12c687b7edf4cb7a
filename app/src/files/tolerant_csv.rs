//! Reads one of Foveal's own CSV files, even after a spreadsheet has changed its encoding, delimiter or decimal mark.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use csv::{ByteRecord, ReaderBuilder, StringRecord};
use serde::de::DeserializeOwned;

use super::cell::{Decimals, clean, quoted};
use super::text::Text;

const DELIMITERS: [u8; 4] = *b",;\t|";

/// Cells are trimmed and in lower case, and numbers are as Rust writes them.
pub struct TolerantCsv {
    names: StringRecord,
    /// Each with its line in the file.
    rows: Vec<(u64, StringRecord)>,
}

impl TolerantCsv {
    /// The header is the first line that has a column named `key`.
    pub fn read(path: &Path, key: &str) -> Result<Self> {
        let mut bytes = Vec::new();
        Text::open(path)?.into_reader(0).read_to_end(&mut bytes)?;
        let name = |cell: &[u8]| clean(cell).to_lowercase().replace([' ', '-'], "_");
        let from_header = |delimiter| {
            let reader =
                ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(&*bytes);
            let mut records = reader.into_byte_records().map_while(Result::ok);
            let header = records.find(|record| record.iter().any(|cell| name(cell) == key))?;
            Some((header, records.collect::<Vec<_>>()))
        };
        let (header, records) =
            DELIMITERS.into_iter().find_map(from_header).with_context(|| format!("it has no column named {key}"))?;

        let decimals = records.iter().flatten().fold(Decimals::Unknown, Decimals::learn);
        // Foveal writes no thousands separators, so an ambiguous comma must be a decimal mark.
        let plain = |cell: &[u8]| match decimals.number(cell).or_else(|_| Decimals::Mark(',').number(cell)) {
            Ok(number) => number.map(|number| number.to_string()).unwrap_or_default(),
            Err(_) => clean(cell).to_lowercase(),
        };
        let line = |record: &ByteRecord| record.position().map_or(0, |position| position.line());
        let filled = records.iter().filter(|record| record.iter().any(|cell| !clean(cell).is_empty()));
        let cells = |record: &ByteRecord| {
            let padding = std::iter::repeat_n(String::new(), header.len().saturating_sub(record.len()));
            record.iter().map(plain).chain(padding).collect()
        };
        let rows = filled.map(|record| (line(record), cells(record))).collect();
        Ok(Self { names: header.iter().map(name).collect(), rows })
    }

    /// Drops the last row if a killed run left it incomplete, and returns whether it did.
    /// `is_cut` decides that from the row's cell in `last_column`, which is the column written last.
    pub fn drop_torn_row(&mut self, last_column: &str, is_cut: impl Fn(&str) -> bool) -> bool {
        let Some(column) = self.names.iter().position(|name| name == last_column) else { return false };
        self.rows.pop_if(|(_, row)| is_cut(&row[column])).is_some()
    }

    /// Reads each row by its columns' names.
    pub fn parse<R: DeserializeOwned, T>(&self, convert: impl Fn(R) -> Result<T>) -> Result<Vec<T>> {
        let parse = |row: &StringRecord| {
            ensure!(row.iter().skip(self.names.len()).all(str::is_empty), "it has more cells than the header");
            convert(row.deserialize(Some(&self.names)).map_err(|error| self.explain(row, &error))?)
        };
        self.rows.iter().map(|(line, row)| parse(row).with_context(|| format!("line {line}"))).collect()
    }

    fn explain(&self, row: &StringRecord, error: &csv::Error) -> anyhow::Error {
        let csv::ErrorKind::Deserialize { err: cause, .. } = error.kind() else { return anyhow!("{error}") };
        match cause.field().and_then(|index| self.names.iter().zip(row).nth(index as usize)) {
            Some((name, cell)) => anyhow!("{name} cannot be {}", quoted(cell)),
            None => anyhow!("{}", cause.kind()),
        }
    }
}
