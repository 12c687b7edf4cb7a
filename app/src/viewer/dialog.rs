//! The system's file dialogs, awaited off the window's thread.

use std::path::PathBuf;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rfd::{AsyncFileDialog, FileHandle};

use super::file_requests::{ENVIRONMENTS, PRESETS, SCENES};

/// rfd reports a missing dialog service as a cancellation, so treat any cancellation faster than this as that.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    OpenAnything,
    OpenEnvironment,
    OpenPreset,
    SavePreset,
}

pub enum Answer {
    Chosen(PathBuf),
    Cancelled,
    NoService,
}

pub struct Dialog {
    pub purpose: Purpose,
    thread: JoinHandle<Answer>,
}

impl Dialog {
    pub fn open(purpose: Purpose) -> Result<Self> {
        let dialog = AsyncFileDialog::new();
        let thread = match purpose {
            Purpose::OpenAnything => {
                let anything = [SCENES, ENVIRONMENTS, PRESETS, &["csv", "tsv", "asc", "jsonl"]].concat();
                let dialog = dialog.add_filter("Scenes, shaders, environments, presets and recordings", &anything);
                await_answer(dialog.add_filter("All files", &["*"]).pick_file())
            }
            Purpose::OpenEnvironment => await_answer(dialog.add_filter("Environments", ENVIRONMENTS).pick_file()),
            Purpose::OpenPreset => await_answer(dialog.add_filter("Presets", PRESETS).pick_file()),
            Purpose::SavePreset => {
                await_answer(dialog.add_filter("Presets", PRESETS).set_file_name("preset.toml").save_file())
            }
        };
        Ok(Self { purpose, thread: thread? })
    }

    pub fn is_answered(&self) -> bool {
        self.thread.is_finished()
    }

    pub fn answer(self) -> Answer {
        self.thread.join().unwrap_or(Answer::NoService)
    }
}

fn await_answer(choice: impl Future<Output = Option<FileHandle>> + Send + 'static) -> Result<JoinHandle<Answer>> {
    let opened = Instant::now();
    let wait = move || match pollster::block_on(choice) {
        Some(file) => Answer::Chosen(file.path().to_owned()),
        None if opened.elapsed() < QUICKEST_CANCEL => Answer::NoService,
        None => Answer::Cancelled,
    };
    thread::Builder::new().name("dialog".into()).spawn(wait).context("cannot open a file dialog")
}
