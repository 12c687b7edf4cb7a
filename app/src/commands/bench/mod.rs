//! `foveal bench`: times methods against each other, always with the camera swaying as under `--move`.

mod entry;
mod memory;
mod results;
mod schedule;

use anyhow::Result;
use clap::Args;

use crate::options::DrawArgs;
use crate::playback::offscreen::NO_TIMESTAMPS;
use crate::report::{self, note};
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
    let mut offscreen = arguments.draw.load_offscreen()?;
    offscreen.camera.sways = true;
    let entries =
        arguments.methods.iter().map(|entry| entry.applied_to(offscreen.settings)).collect::<Result<Vec<_>>>()?;
    let mut log = arguments.draw.prepare_outputs(&offscreen, &[])?;
    let timed = arguments.schedule.time(&offscreen, &entries, log.as_mut())?;
    if timed.lacked_timestamps {
        note!("{NO_TIMESTAMPS}");
    }

    let results = Results::new(&offscreen, timed);
    if arguments.json { report::print_json(&results) } else { report::print(&results.table()) }
}
