//! The flags that `calibrate` and `study run` share.

use anyhow::Result;
use clap::Args;
use foveal_engine::Size;

use super::{AnimationArgs, CameraArgs, OutputArgs, SceneArgs, SettingsArgs, parse};
use crate::gaze::trackers::Address;
use crate::study::{Setup, SimulatedThresholds};

#[derive(Args)]
pub struct SetupArgs {
    #[command(flatten)]
    scene: SceneArgs,
    /// Answer with a simulated observer and no window: its threshold, one for each eye, or `random`
    #[arg(long, value_name = "σd[/σnd]")]
    simulate: Option<SimulatedThresholds>,
    /// The image's size, for each eye [default: what fits the window]
    #[arg(long, value_name = "WxH", value_parser = parse::size)]
    size: Option<Size>,
    /// The tracker that free fixation follows, such as gazepoint://HOST:PORT [default: the mouse]
    #[arg(long, value_name = "TRACKER")]
    gaze: Option<Address>,
    /// Fill the screen
    #[arg(long)]
    fullscreen: bool,
    /// Part of the adapter's name, or its number in `foveal adapters` [default: the fastest]
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    camera: CameraArgs,
    #[command(flatten)]
    animation: AnimationArgs,
}

impl SetupArgs {
    pub fn resolve(&self) -> Result<Setup> {
        let is_stereo = self.output.implies_stereo() || self.simulate.is_some_and(SimulatedThresholds::has_two_eyes);
        Ok(Setup {
            preset: self.settings.resolve_for(is_stereo)?,
            scene: self.scene.request(),
            simulate: self.simulate,
            size: self.size,
            gaze: self.gaze.clone(),
            adapter: self.adapter.clone(),
            window: self.output.options(self.fullscreen),
            camera: self.camera.choice(),
            animation: self.animation.choice(),
        })
    }
}
