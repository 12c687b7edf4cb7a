//! Finds a table's header among title rows, and its columns by name.

use csv::{ByteRecord, ReaderBuilder};

use super::formats::{self, Format};
use crate::files::cell::{Decimals, clean};

const DELIMITERS: [u8; 4] = *b"\t;,|";
const MAX_TITLE_LINES: usize = 200;

pub struct Header {
    pub format: Format,
    pub names: Names,
    pub delimiter: u8,
    pub decimals: Decimals,
    /// The header's line, from 1.
    pub line: u64,
    /// Where the line after it starts.
    pub end: usize,
}

pub fn find_header(head: &[u8]) -> Option<Header> {
    let mut end = 0;
    for (text, line) in head.split_inclusive(|byte| *byte == b'\n').take(MAX_TITLE_LINES).zip(1..) {
        end += text.len();
        for delimiter in DELIMITERS.into_iter().filter(|delimiter| text.contains(delimiter)) {
            let Some(Ok(cells)) = rows(delimiter).from_reader(text).into_byte_records().next() else { continue };
            let names = Names::new(&cells);
            if let Some(format) = formats::recognise(&names) {
                let body = rows(delimiter).from_reader(&head[end..]).into_byte_records().flatten();
                let decimals = body.fold(Decimals::Unknown, |known, row| row.iter().fold(known, Decimals::learn));
                let decimals = if decimals == Decimals::Unknown && delimiter == b',' && !head[end..].contains(&b'"') {
                    Decimals::Mark('.')
                } else {
                    decimals
                };
                return Some(Header { format, names, delimiter, decimals, line, end });
            }
        }
    }
    None
}

pub fn rows(delimiter: u8) -> ReaderBuilder {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    builder
}

pub struct Names {
    pub written: Vec<String>,
    keys: Vec<String>,
}

impl Names {
    fn new(cells: &ByteRecord) -> Self {
        Self {
            written: cells.iter().map(|cell| clean(cell).into_owned()).collect(),
            keys: cells.iter().map(key).collect(),
        }
    }

    /// The column of the first of `names` that is there.
    pub fn find(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| {
            let wanted = key(name.as_bytes());
            self.find_by(|key| key == wanted)
        })
    }

    pub fn find_by(&self, is_wanted: impl Fn(&str) -> bool) -> Option<usize> {
        self.keys.iter().position(|key| is_wanted(key))
    }

    /// The columns whose names are `pattern` with x and with y in place of its `*`.
    pub fn pair(&self, pattern: &str) -> Option<[usize; 2]> {
        let [x, y] = ["x", "y"].map(|axis| self.find(&[&pattern.replace('*', axis)]));
        Some([x?, y?])
    }
}

/// A name without its case, spaces and punctuation. The µ of µs becomes u, even if a code page has mangled it.
pub fn key(name: &[u8]) -> String {
    let name = String::from_utf8_lossy(name).to_lowercase();
    let name = name.replace(['µ', 'μ'], "u").replace("\u{fffd}s", "us").replace("?s", "us");
    name.chars().filter(|letter| letter.is_alphanumeric()).collect()
}
