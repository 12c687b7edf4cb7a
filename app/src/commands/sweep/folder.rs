//! A sweep's files. Each is written so that a kill at any moment leaves a folder that can be resumed.

use std::fs::{self, File, TryLockError};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::conditions::Conditions;
use super::row::Row;
use crate::{report, user_file};

const TABLE: &str = "sweep.csv";
const PAGE: &str = "sweep.html";
const CONDITIONS: &str = "sweep.json";
const CROPS: &str = "crops";

pub struct Folder {
    path: PathBuf,
    /// Locked for as long as the sweep runs.
    table: File,
    /// What the table held at the start.
    earlier_bytes: Vec<u8>,
    /// `None` if it held no row, so that a false start binds nothing.
    earlier: Option<Conditions>,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self> {
        let open = || {
            fs::create_dir_all(path)?;
            let is_a_sweep = path.join(CONDITIONS).exists();
            for name in [TABLE, PAGE] {
                let is_filled = path.join(name).metadata().is_ok_and(|file| file.len() > 0);
                ensure!(is_a_sweep || !is_filled, "it holds a {name} but no {CONDITIONS}, so give another --out");
            }
            let mut table =
                File::options().read(true).write(true).create(true).truncate(false).open(path.join(TABLE))?;
            // A file system that has no locks is no reason to refuse.
            if let Err(TryLockError::WouldBlock) = table.try_lock() {
                bail!("another sweep is running in it");
            }
            let mut earlier_bytes = Vec::new();
            table.read_to_end(&mut earlier_bytes)?;
            let has_rows = earlier_bytes.iter().filter(|byte| **byte == b'\n').count() > 1;
            let read = || anyhow::Ok(serde_json::from_slice(&fs::read(path.join(CONDITIONS))?)?);
            let earlier = has_rows.then(read).transpose().context(CONDITIONS)?;
            Ok(Self { path: path.to_owned(), table, earlier_bytes, earlier })
        };
        open().with_context(|| format!("cannot sweep into {}", path.display()))
    }

    pub fn check(&self, conditions: &Conditions) -> Result<()> {
        let differences = self.earlier.as_ref().map(|earlier| conditions.differences(earlier)).unwrap_or_default();
        ensure!(
            differences.is_empty(),
            "{} holds a different sweep: {}. Repeat its options, or give another --out",
            self.path.display(),
            differences.join("; ")
        );
        Ok(())
    }

    /// The rows measured so far, which in a new folder are none.
    pub fn resume(&mut self, conditions: &Conditions) -> Result<Vec<Row>> {
        self.check(conditions)?;
        if self.earlier.is_none() {
            user_file::replace(&self.path.join(CONDITIONS), &serde_json::to_vec_pretty(conditions)?)?;
        }
        self.read_table().with_context(|| self.path.join(TABLE).display().to_string())
    }

    /// No cell holds a line end, so whatever follows the last one is a torn row, and is cut off.
    fn read_table(&mut self) -> Result<Vec<Row>> {
        let bytes = std::mem::take(&mut self.earlier_bytes);
        let whole = bytes.iter().rposition(|byte| *byte == b'\n').map_or(0, |end| end + 1);
        let mut reader = csv::Reader::from_reader(&bytes[..whole]);
        let (rows, is_cut) = report::read_rows(&mut reader, Row::from_cells)?;
        ensure!(!is_cut, "row {} lacks some cells", rows.len() + 2);
        ensure!(
            whole == 0 || *reader.headers()? == Row::column_names(),
            "its columns are not those that a sweep writes"
        );
        self.table.set_len(whole as u64)?;
        self.table.seek(SeekFrom::End(0))?;
        if whole == 0 {
            self.write_line(&Row::column_names())?;
        }
        Ok(rows)
    }

    pub fn append(&mut self, row: &Row, conditions: &Conditions) -> Result<()> {
        self.write_line(&row.cells(conditions))
            .with_context(|| format!("cannot write {}", self.path.join(TABLE).display()))
    }

    fn write_line(&mut self, cells: &[String]) -> Result<()> {
        let mut writer = csv::Writer::from_writer(&self.table);
        writer.write_record(cells)?;
        writer.flush()?;
        Ok(self.table.sync_data()?)
    }

    pub fn write_page(&self, html: &str) -> Result<PathBuf> {
        let path = self.path.join(PAGE);
        user_file::replace(&path, html.as_bytes()).map(|()| path)
    }

    pub fn crops(&self) -> PathBuf {
        self.path.join(CROPS)
    }
}
