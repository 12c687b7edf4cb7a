//! Times methods against each other.

mod entry;
mod memory;
mod results;
mod schedule;

use anyhow::Result;
use clap::Args;

use crate::cli::DrawArgs;
use crate::offscreen::{NO_TIMESTAMPS, Stage};
use crate::report::{self, TimingLog};
pub use entry::Entry;
pub use results::Outcome;
use results::Results;
pub use schedule::{Schedule, Timed};

#[derive(Args)]
#[group(id = "bench")]
pub struct Arguments {
    /// What to time: METHOD, METHOD:σ or, with --stereo, METHOD:σd/σnd. Speed-ups are over the first
    #[arg(long, value_delimiter = ',', default_value = "full,kfr:1.8,uniform:3,balanced:3", value_name = "LIST")]
    methods: Vec<Entry>,
    #[command(flatten)]
    schedule: Schedule,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    draw: DrawArgs,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut stage = Stage::new(&arguments.draw)?;
    stage.sways = true;
    let entries = arguments.methods.iter().map(|entry| entry.applied_to(stage.settings)).collect::<Result<Vec<_>>>()?;
    let mut log = arguments.draw.timings.as_deref().map(TimingLog::create).transpose()?;
    let timed = arguments.schedule.time(&stage, &entries, log.as_mut())?;
    if timed.lacked_timestamps {
        eprintln!("{NO_TIMESTAMPS}");
    }

    let results = Results::new(&stage, timed);
    if arguments.json { report::print_json(&results) } else { report::print(&results.table()) }
}
