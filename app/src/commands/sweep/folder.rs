//! A sweep's files. Each is written so that a kill at any moment leaves a folder that can be resumed.

use std::fs::{self, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use super::conditions::Conditions;
use super::ranking::Rows;
use super::table::Table;
use crate::files::outputs::Output;
use crate::files::user_file;

const TABLE: &str = "sweep.csv";
/// The rows that the sweep adds by itself are kept apart, so that a script finds in `TABLE` only what it asked for.
const BASELINE: &str = "sweep-baseline.csv";
const PAGE: &str = "sweep.html";
const CONDITIONS: &str = "sweep.json";
const CROPS: &str = "crops";

pub struct Folder {
    path: PathBuf,
    /// Locked for as long as the sweep runs.
    pub listed: Table,
    pub added: Table,
    /// The earlier run's conditions. `None` if `listed` has no row, so a run that measured nothing restricts nothing.
    earlier: Option<Conditions>,
}

impl Folder {
    pub fn outputs(&self) -> [Output; 4] {
        [TABLE, BASELINE, PAGE, CONDITIONS].map(|name| ("--out", self.path.join(name)))
    }

    pub fn open(path: &Path) -> Result<Self> {
        let open = || {
            fs::create_dir_all(path)?;
            let is_a_sweep = path.join(CONDITIONS).exists();
            for name in [TABLE, BASELINE, PAGE] {
                let is_filled = path.join(name).metadata().is_ok_and(|file| file.len() > 0);
                ensure!(is_a_sweep || !is_filled, "it holds a {name} but no {CONDITIONS}, so give another --out");
            }
            let mut listed = Table::open(path.join(TABLE))?;
            // Ignore other errors, so that a sweep still runs on a file system without locks.
            if let Err(TryLockError::WouldBlock) = listed.file.try_lock() {
                bail!("another sweep is running in it");
            }
            let read = || anyhow::Ok(serde_json::from_slice(&fs::read(path.join(CONDITIONS))?)?);
            let earlier = listed.has_rows()?.then(read).transpose().context(CONDITIONS)?;
            let added = Table::open(path.join(BASELINE)).context(BASELINE)?;
            Ok(Self { path: path.to_owned(), listed, added, earlier })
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
    pub fn resume(&mut self, conditions: &Conditions) -> Result<Rows> {
        self.check(conditions)?;
        if self.earlier.is_none() {
            // The main table is empty, so any baseline rows left here may come from other conditions. Discard them.
            self.added
                .file
                .set_len(0)
                .with_context(|| format!("cannot write {}", self.path.join(BASELINE).display()))?;
            user_file::replace(&self.path.join(CONDITIONS), &serde_json::to_vec_pretty(conditions)?)?;
        }
        Ok(Rows { listed: self.listed.resume()?, added: self.added.resume()? })
    }

    pub fn write_page(&self, html: &str) -> Result<PathBuf> {
        let path = self.path.join(PAGE);
        user_file::replace(&path, html.as_bytes()).map(|()| path)
    }

    pub fn crops(&self) -> PathBuf {
        self.path.join(CROPS)
    }
}
