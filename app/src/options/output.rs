//! The flags that choose the stereo output format and the monitor.

use clap::Args;

use super::parse::choice;
use crate::window::{Packing, StereoOutput, WindowOptions};

#[derive(Args)]
pub struct OutputArgs {
    /// How the pair reaches the eyes; it implies --stereo [default: side-by-side]
    #[arg(long, value_name = "FORM", value_parser = choice::<Packing>(), help_heading = "Stereo")]
    stereo_output: Option<Packing>,
    /// Give the left eye the right half, or cyan; it implies --stereo
    #[arg(long, help_heading = "Stereo")]
    swap_eyes: bool,
    /// Fill this monitor, by its number from 0 or part of its name
    #[arg(long, value_name = "NAME")]
    monitor: Option<String>,
}

impl OutputArgs {
    pub fn implies_stereo(&self) -> bool {
        self.stereo_output.is_some() || self.swap_eyes
    }

    pub fn options(&self, fullscreen: bool) -> WindowOptions {
        let stereo = StereoOutput { packing: self.stereo_output.unwrap_or_default(), is_swapped: self.swap_eyes };
        WindowOptions { stereo, fullscreen, monitor: self.monitor.clone() }
    }
}
