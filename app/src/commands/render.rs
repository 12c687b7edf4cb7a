//! `foveal render`: draws frames off screen, and saves the last or all of them as PNG.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use foveal_engine::Timing;

use crate::options::DrawArgs;
use crate::playback::offscreen::NO_TIMESTAMPS;
use crate::playback::picture;
use crate::report::note;

const USUAL_FRAMES: u32 = 8;
const FRAME_NUMBER: &str = "%04d";

#[derive(Args)]
#[group(id = "render")]
pub struct Arguments {
    /// The PNG to write. If it holds %04d, every frame is written, numbered from 0
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// How many frames to draw, at 60 a simulated second [default: 8, or all of a replay]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    #[command(flatten)]
    draw: DrawArgs,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    picture::check_destination(&arguments.output)?;
    let offscreen = arguments.draw.load_offscreen()?;
    let frames =
        arguments.frames.unwrap_or(offscreen.replay.as_ref().map_or(USUAL_FRAMES, |replay| replay.frames() as u32));
    let pattern = arguments.output.to_str().filter(|name| name.contains(FRAME_NUMBER));
    let path_of = |frame: u32| match pattern {
        Some(pattern) => Some(pattern.replace(FRAME_NUMBER, &format!("{frame:04}")).into()),
        None => (frame == frames - 1).then(|| arguments.output.clone()),
    };
    let pictures: Vec<_> = (0..frames).filter_map(path_of).map(|path| ("--output", path)).collect();
    let mut log = arguments.draw.prepare_outputs(&offscreen, &pictures)?;
    let mut run = offscreen.run(offscreen.settings)?;
    let mut timing = Timing::Timestamps;
    for frame in 0..frames {
        if log.is_some() && timing != run.best_timing() {
            note!("{NO_TIMESTAMPS}");
            timing = run.best_timing();
        }
        let record = run.draw(timing)?;
        if let Some(log) = &mut log {
            log.write(&record)?;
        }
        if let Some(path) = path_of(frame) {
            picture::save(&run.picture()?, &path)?;
        }
    }
    Ok(())
}
