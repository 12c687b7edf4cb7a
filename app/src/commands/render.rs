//! `foveal render`: draws frames off screen, and saves the last or all of them as PNG.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use foveal_engine::Timing;

use crate::files::numbered;
use crate::options::DrawArgs;
use crate::playback::offscreen::NO_TIMESTAMPS;
use crate::playback::picture;
use crate::report::note;

const USUAL_FRAMES: u32 = 8;

#[derive(Args)]
#[group(id = "render")]
pub struct Arguments {
    /// The PNG to write. If it holds %d or a padded form such as %04d, every frame is written, numbered from 0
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
    let frames = arguments.frames.unwrap_or(offscreen.replayed_frames().unwrap_or(USUAL_FRAMES));
    let path_of = |frame: u32| match arguments.output.to_str().and_then(|pattern| numbered::fill_in(pattern, frame)) {
        Some(path) => Some(path.into()),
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
