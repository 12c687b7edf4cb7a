//! Streams a text file with its line endings normalised to LF.
//!
//! UTF-16 becomes UTF-8. Other bytes pass unchanged: all that a recording needs is ASCII, which every code page shares.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use anyhow::Result;
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

const HEAD_BYTES: u64 = 1 << 16;

pub struct Text {
    head: Vec<u8>,
    rest: Box<dyn Read>,
}

impl Text {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = BufReader::with_capacity(HEAD_BYTES as usize, File::open(path)?);
        let unmarked_utf_16 = match file.fill_buf()? {
            [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
            [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
            _ => None,
        };
        let decoded =
            DecodeReaderBytesBuilder::new().encoding(unmarked_utf_16).utf8_passthru(true).strip_bom(true).build(file);
        let mut rest = LineFeeds { source: decoded, follows_return: false };
        let mut head = Vec::new();
        rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        Ok(Self { head, rest: Box::new(rest) })
    }

    /// The start of the file, for recognising it.
    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// Reads from `offset` in the head to the end of the file, and appends a newline so that the last line has one.
    pub fn into_reader(mut self, offset: usize) -> impl BufRead {
        let stream = Cursor::new(self.head.split_off(offset)).chain(self.rest).chain(&b"\n"[..]);
        BufReader::with_capacity(HEAD_BYTES as usize, stream)
    }
}

/// Turns CR, CR LF and CR CR LF into LF.
struct LineFeeds<R> {
    source: R,
    follows_return: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.source.read(buffer)?;
            if count == 0 || !(self.follows_return || buffer[..count].contains(&b'\r')) {
                return Ok(count);
            }
            let mut kept = 0;
            for index in 0..count {
                let byte = buffer[index];
                if !(self.follows_return && matches!(byte, b'\r' | b'\n')) {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.follows_return = byte == b'\r';
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_end_split_between_reads_is_still_one() {
        let source = b"a\r".chain(&b"\r"[..]).chain(&b"\n"[..]).chain(&b"b\rc\r\n\r\nd\n"[..]);
        let text = io::read_to_string(LineFeeds { source, follows_return: false }).unwrap();
        assert_eq!(text, "a\nb\nc\n\nd\n");
    }
}
