//! Reads sessions back.
//!
//! A table is still read after a spreadsheet has sorted it, or saved it with semicolons, decimal commas or UTF-16. One
//! that lacks a trial before its last is refused.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use super::row::{Entry, Row};
use super::{Record, stem};
use crate::files::TolerantCsv;
use crate::report::note;
use crate::study::plan::Protocol;
use crate::study::session::State;
use crate::study::trial::Answered;
use crate::study::word;

pub struct Saved {
    pub record: Record,
    /// At least one.
    pub entries: Vec<Entry>,
    /// Whether a last row was left out for being cut short.
    pub is_torn: bool,
}

impl Saved {
    /// Every session in `folder` that has an answer, in order of name.
    pub fn all_in(folder: &Path) -> Result<Vec<Self>> {
        let endings: Vec<_> = Protocol::value_variants().iter().map(|name| format!("-{}.csv", word(name))).collect();
        let list = || fs::read_dir(folder)?.map(|file| Ok(file?.path())).collect::<Result<BTreeSet<PathBuf>>>();
        let is_table = |path: &&PathBuf| {
            // Spreadsheets and file managers leave hidden companions, such as `~$p01-pair.csv`.
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            !name.starts_with(['.', '~']) && endings.iter().any(|ending| name.ends_with(ending))
        };
        let paths = list().with_context(|| format!("cannot read {}", folder.display()))?;
        let has_record = |table: &&PathBuf| {
            let has_record = paths.contains(&table.with_extension("json"));
            if !has_record {
                note!("warning: {} has no .json beside it, so it is no session and is left out", table.display());
            }
            has_record
        };
        paths.iter().filter(is_table).filter(has_record).filter_map(|table| Self::load(table).transpose()).collect()
    }

    /// `None` if the table is absent or empty, so that a session with no answers can be restarted with other options.
    pub fn load(table: &Path) -> Result<Option<Self>> {
        if !table.metadata().is_ok_and(|file| file.len() > 0) {
            return Ok(None);
        }
        let record = Record::load(&table.with_extension("json"))?;
        let read = || {
            let expected = stem(&record.participant, record.plan.protocol);
            ensure!(table.file_stem().is_some_and(|name| *name == *expected), "it holds the session {expected}");
            entries(table, &record)
        };
        let (entries, is_torn) = read().with_context(|| table.display().to_string())?;
        Ok((!entries.is_empty()).then_some(Self { record, entries, is_torn }))
    }

    pub fn state(&self) -> State {
        self.entries.last().map_or(State::Running, |entry| entry.state)
    }

    pub fn answers(&self) -> Vec<Answered> {
        self.entries.iter().map(|entry| entry.answered).collect()
    }
}

/// The rows may have been sorted, but none may be missing. It also says whether the last was torn.
fn entries(table: &Path, record: &Record) -> Result<(Vec<Entry>, bool)> {
    let mut sheet = TolerantCsv::read(table, "format_version")?;
    let endings = [State::Running, State::Complete, State::Excluded].map(word);
    let is_torn =
        sheet.drop_torn_row("state", |cell| endings.iter().any(|whole| whole != cell && whole.starts_with(cell)));
    let mut numbered = sheet.parse(|row: Row| Ok((row.trial, row.into_entry(record)?)))?;
    numbered.sort_by_key(|(number, _)| *number);
    for (expected, (number, _)) in (1..).zip(&numbered) {
        ensure!(*number >= expected, "trial {number} is there twice");
        ensure!(*number == expected, "trial {expected} is missing");
    }
    Ok((numbered.into_iter().map(|(_, entry)| entry).collect(), is_torn))
}
