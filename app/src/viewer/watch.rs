//! Detects changes to a file by polling its modification time and length, which works even if an editor replaces it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

const INTERVAL: Duration = Duration::from_millis(200);

pub struct Watch {
    pub path: PathBuf,
    seen: Option<(SystemTime, u64)>,
    asked: Instant,
}

impl Watch {
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), seen: stamp(path), asked: Instant::now() }
    }

    /// A file that is missing or empty is taken to be in the middle of being saved.
    pub fn has_changed(&mut self) -> bool {
        if self.asked.elapsed() < INTERVAL {
            return false;
        }
        self.asked = Instant::now();
        stamp(&self.path).filter(|(_, length)| *length > 0).is_some_and(|now| self.seen.replace(now) != Some(now))
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    path.metadata().ok().and_then(|file| Some((file.modified().ok()?, file.len())))
}
