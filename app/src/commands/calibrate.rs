//! `foveal calibrate`: a short slider test that ends in a preset.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::options::SetupArgs;
use crate::report::print;
use crate::study::Calibration;

#[derive(Args)]
pub struct Arguments {
    /// The preset to write, which must not exist [default: the first free foveal-0001.toml]
    #[arg(short, long, value_name = "FILE.toml")]
    out: Option<PathBuf>,
    #[command(flatten)]
    setup: SetupArgs,
}

pub fn run(Arguments { out, setup }: &Arguments) -> Result<()> {
    if let Some(path) = out {
        ensure!(!path.exists(), "{} exists, and a calibration replaces no file", path.display());
    }
    // Check that the folder is writable now, so that the participant's work cannot be wasted.
    let folder = out.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(".");
    tempfile::tempfile_in(&folder).with_context(|| format!("cannot write in {}", folder.display()))?;

    let setup = setup.resolve()?;
    let mut run = Calibration::in_own_window(&setup, out.clone())?;
    setup.conduct(&mut run)?;
    let finished = run.finished_calibration().context("the calibration was left unfinished, so no preset is saved")?;
    print(&finished.findings.join("\n"))
}
