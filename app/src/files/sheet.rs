//! Reads Foveal's own CSV files by column name, and escapes the text written to them.

use std::io::Read;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use csv::StringRecord;

/// One row, read by its columns' names.
pub struct Cells<'a> {
    pub names: &'a StringRecord,
    pub values: &'a StringRecord,
}

impl Cells<'_> {
    /// `None` if the cell is empty or there is no such column.
    pub fn optional<T: FromStr>(&self, name: &str) -> Result<Option<T>> {
        let cell = self.names.iter().zip(self.values).find(|(found, text)| *found == name && !text.is_empty());
        cell.map(|(_, text)| text.parse().ok().with_context(|| format!("{name} cannot be {text:?}"))).transpose()
    }

    pub fn required<T: FromStr>(&self, name: &str) -> Result<T> {
        self.optional(name)?.with_context(|| format!("{name} is missing"))
    }

    pub fn optional_number(&self, name: &str) -> Result<Option<f64>> {
        let number = self.optional::<f64>(name)?;
        ensure!(number.is_none_or(|number| number.abs() < 1e12), "{name} is out of range");
        Ok(number)
    }

    pub fn number(&self, name: &str) -> Result<f64> {
        self.optional_number(name)?.with_context(|| format!("{name} is missing"))
    }

    pub fn check_version(&self, newest: u32) -> Result<()> {
        let version = self.optional("format_version")?.unwrap_or(newest);
        ensure!(version <= newest, "the format version is {version}, and this release reads up to {newest}");
        Ok(())
    }
}

/// Parses each row under the header, and says whether a last one was left out for being cut short.
pub fn read_rows<T>(
    reader: &mut csv::Reader<impl Read>,
    parse: impl Fn(&Cells) -> Result<T>,
) -> Result<(Vec<T>, bool)> {
    let names = reader.headers()?.clone();
    let (mut records, mut rows) = (reader.records().peekable(), Vec::new());
    while let Some(record) = records.next() {
        let is_short = |error: &csv::Error| matches!(error.kind(), csv::ErrorKind::UnequalLengths { len, expected_len, .. } if len < expected_len);
        if record.as_ref().is_err_and(is_short) && records.peek().is_none() {
            return Ok((rows, true));
        }
        let values = record?;
        rows.push(parse(&Cells { names: &names, values: &values }).with_context(|| format!("row {}", rows.len() + 2))?);
    }
    Ok((rows, false))
}

/// Guards against CSV formula injection: replaces control characters, and puts an apostrophe before anything that could
/// start a formula. That includes after a separator, since a spreadsheet set to semicolons ignores the quoting.
pub fn escape_csv_formula(name: &str) -> String {
    let mut text = String::new();
    let mut may_begin_cell = true;
    for character in name.chars() {
        if may_begin_cell && "=+-@＝＋－＠".contains(character) {
            text.push('\'');
        }
        text.push(if character.is_control() { char::REPLACEMENT_CHARACTER } else { character });
        may_begin_cell = ",;".contains(character) || may_begin_cell && (character.is_whitespace() || character == '"');
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_name_can_begin_a_formula() {
        for (name, cell) in [
            ("hall-2 + a=b.glb", "hall-2 + a=b.glb"),
            ("=1+1", "'=1+1"),
            (" @SUM(A1)", " '@SUM(A1)"),
            ("a;-2,\"+3", "a;'-2,\"'+3"),
            ("\t=1\r\n", "\u{fffd}'=1\u{fffd}\u{fffd}"),
        ] {
            assert_eq!(super::escape_csv_formula(name), cell);
        }
    }
}
