//! An append-only CSV file that is synced after each row, so that a killed sweep loses at most the row being written.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::conditions::Conditions;
use super::row::Row;
use crate::files;

pub struct Table {
    path: PathBuf,
    pub file: File,
}

impl Table {
    pub fn open(path: PathBuf) -> io::Result<Self> {
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
        Ok(Self { path, file })
    }

    pub fn has_rows(&mut self) -> io::Result<bool> {
        Ok(self.bytes()?.iter().filter(|byte| **byte == b'\n').count() > 1)
    }

    /// Gives the rows so far, and leaves the file ready for the next.
    pub fn resume(&mut self) -> Result<Vec<Row>> {
        self.read_and_mend().with_context(|| self.path.display().to_string())
    }

    /// Reads the rows and truncates any partly written one. No cell contains a newline, so that is whatever follows
    /// the last newline.
    fn read_and_mend(&mut self) -> Result<Vec<Row>> {
        let bytes = self.bytes()?;
        let whole = bytes.iter().rposition(|byte| *byte == b'\n').map_or(0, |end| end + 1);
        let mut reader = csv::Reader::from_reader(&bytes[..whole]);
        let (rows, is_cut) = files::read_rows(&mut reader, Row::from_cells)?;
        ensure!(!is_cut, "row {} lacks some cells", rows.len() + 2);
        ensure!(
            whole == 0 || *reader.headers()? == Row::column_names(),
            "its columns are not those that a sweep writes"
        );
        self.file.set_len(whole as u64)?;
        self.file.seek(SeekFrom::End(0))?;
        if whole == 0 {
            self.write_line(&Row::column_names())?;
        }
        Ok(rows)
    }

    pub fn append(&mut self, row: &Row, conditions: &Conditions) -> Result<()> {
        self.write_line(&row.cells(conditions)).with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn bytes(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file.rewind()?;
        self.file.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write_line(&mut self, cells: &[String]) -> Result<()> {
        let mut writer = csv::Writer::from_writer(&self.file);
        writer.write_record(cells)?;
        writer.flush()?;
        Ok(self.file.sync_data()?)
    }
}
