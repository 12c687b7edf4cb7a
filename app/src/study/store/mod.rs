//! A session's files: `CODE-PROTOCOL.csv` for its trials and `CODE-PROTOCOL.json` for all else.
//!
//! Each row is synced to disk before the next trial, so a kill at any moment leaves a session that can be resumed.
//! Resuming with other options is refused with a list of what differs, and a finished session is never run again.

mod record;
mod row;
mod saved;

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::plan::{Plan, Protocol};
use super::session::{Session, State};
use super::word;
use crate::files::user_file::replace;
use crate::report::note;
pub use record::{Code, Record};
use row::Row;
pub use row::{Entry, Frames, PresentationStats};
pub use saved::Saved;

pub const FORMAT_VERSION: u32 = 1;

fn check_version(version: u32) -> Result<()> {
    ensure!(
        version <= FORMAT_VERSION,
        "the format version is {version}, and this release reads up to {FORMAT_VERSION}"
    );
    Ok(())
}

fn stem(participant: &Code, protocol: Protocol) -> String {
    format!("{participant}-{}", word(protocol))
}

/// What the command line asks for.
pub struct Enrolment {
    /// `None` takes the first numbered code that has not finished this protocol.
    pub participant: Option<Code>,
    pub seed: Option<u64>,
    pub simulated: Option<String>,
    pub plan: Plan,
    pub setup: Value,
}

pub struct Store {
    pub record: Record,
    pub path: PathBuf,
    table: File,
    rows: usize,
    _lock: File,
}

impl Store {
    /// Starts a session, or resumes the one that `folder` holds.
    pub fn open(folder: &Path, enrolment: Enrolment) -> Result<(Self, Session)> {
        fs::create_dir_all(folder).with_context(|| format!("cannot write {}", folder.display()))?;
        let asked_seed = enrolment.seed;
        let new = enrol(folder, enrolment)?;
        let name = stem(&new.participant, new.plan.protocol);
        let path = folder.join(format!("{name}.csv"));
        let lock = lock(&folder.join(format!(".{name}.lock"))).with_context(|| path.display().to_string())?;

        let (record, entries) = match Saved::load(&path)? {
            Some(saved) => {
                check_resumable(&saved, &new, asked_seed).with_context(|| path.display().to_string())?;
                (saved.record, saved.entries)
            }
            None => {
                replace(&path.with_extension("json"), serde_json::to_string_pretty(&new)?.as_bytes())?;
                (new, Vec::new())
            }
        };
        let mut session = Session::new(record.plan.clone(), record.seed, record.turn);
        let mut text = Vec::new();
        for (number, entry) in (1..).zip(&entries) {
            ensure!(
                session.answer(entry.answered.answer) == Some(entry.answered),
                "{}: trial {number} is not the one that its seed and the answers before it lead to",
                path.display()
            );
            text.extend(line(&record, number, entry)?);
        }
        let table = reopen(&path, &text).with_context(|| format!("cannot write {}", path.display()))?;
        Ok((Self { record, path, table, rows: entries.len(), _lock: lock }, session))
    }

    /// It returns once the row is on the disk. A simulated row can be made again, so it is not waited for.
    pub fn append(&mut self, entry: &Entry) -> Result<()> {
        self.rows += 1;
        let mut write = || {
            self.table.write_all(&line(&self.record, self.rows, entry)?)?;
            if self.record.simulated.is_none() {
                self.table.sync_data()?;
            }
            anyhow::Ok(())
        };
        write().with_context(|| format!("cannot write {}", self.path.display()))
    }
}

fn enrol(folder: &Path, Enrolment { participant, seed, simulated, plan, setup }: Enrolment) -> Result<Record> {
    let mut others = Saved::all_in(folder)?;
    ensure!(
        others.iter().all(|other| other.record.simulated.is_some() == simulated.is_some()),
        "{}: simulated answers and people's cannot share a folder, so give another --out",
        folder.display()
    );
    others.retain(|other| other.record.plan.protocol == plan.protocol);
    let has_finished =
        |code: &Code| others.iter().any(|other| other.record.participant == *code && other.state() != State::Running);
    let mut numbered = (1..).map(|number| Code::numbered(number, simulated.is_some()));
    let participant = participant.or_else(|| numbered.find(|code| !has_finished(code))).context("no code is free")?;
    Ok(Record {
        format_version: FORMAT_VERSION,
        release: env!("CARGO_PKG_VERSION").into(),
        seed: seed.unwrap_or_else(|| crc32fast::hash(stem(&participant, plan.protocol).as_bytes()).into()),
        turn: others.len(),
        participant,
        simulated,
        plan,
        setup,
    })
}

fn check_resumable(saved: &Saved, new: &Record, asked_seed: Option<u64>) -> Result<()> {
    let Record { participant, seed, simulated, .. } = &saved.record;
    ensure!(saved.state() == State::Running, "{participant} has finished this test, so give another --participant");
    let mut differences = new.differences(&saved.record);
    differences.extend(asked_seed.filter(|asked| asked != seed).map(|_| format!("--seed was {seed}")));
    differences
        .extend(simulated.iter().filter(|_| *simulated != new.simulated).map(|old| format!("--simulate was {old}")));
    ensure!(
        differences.is_empty(),
        "it was begun differently: {}. Repeat its options, or give another --participant",
        differences.join("; ")
    );
    Ok(())
}

fn lock(path: &Path) -> Result<File> {
    let file = File::options().append(true).create(true).open(path)?;
    // A file system that has no locks is no reason to refuse.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        bail!("this session is already running");
    }
    Ok(file)
}

/// One trial's CSV line. The first is preceded by the header.
fn line(record: &Record, number: usize, entry: &Entry) -> Result<Vec<u8>> {
    let mut writer = csv::WriterBuilder::new().has_headers(number == 1).from_writer(Vec::new());
    writer.serialize(Row::new(record, number, entry))?;
    Ok(writer.into_inner()?)
}

/// Rows can only be added to a table in our own form. One that was torn, or saved by a spreadsheet, is put back into
/// that form once a copy of it has been kept.
fn reopen(path: &Path, text: &[u8]) -> Result<File> {
    let found = if path.exists() { fs::read(path)? } else { Vec::new() };
    if found != text {
        let mut names = (1..).map(|number| path.with_extension(format!("csv.{number}.bak")));
        let copy = names.find(|name| !name.exists()).context("no name is free for a copy")?;
        replace(&copy, &found)?;
        replace(path, text)?;
        note!("warning: {} is rewritten to be added to, and {} keeps it as it was", path.display(), copy.display());
    }
    let table = File::options().append(true).create(true).open(path)?;
    // A new file is not durable until its directory is synced. Not every system can open a directory.
    _ = path.parent().map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(table)
}
