//! The flags that place the camera.

use clap::Args;
use foveal_engine::{Degrees, ranges};
use glam::DVec3;

use super::light_field;
use super::parse::{number, pair, point};
use crate::playback::CameraChoice;

#[derive(Args)]
#[command(next_help_heading = "Camera")]
pub struct CameraArgs {
    /// One of the file's cameras, by name or number [default: its first, else the whole scene framed]
    #[arg(long, value_name = "NAME", conflicts_with_all = ["eye", "target"])]
    camera: Option<String>,
    /// The camera's position
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true)]
    eye: Option<DVec3>,
    /// The point that it faces [default: the scene's centre]
    #[arg(long, value_name = "X,Y,Z", value_parser = point, allow_hyphen_values = true)]
    target: Option<DVec3>,
    /// The vertical field of view [default: 45, or that of the file's camera when it is used]
    #[arg(long, value_name = "DEGREES", value_parser = number(0.1..=170.0), allow_hyphen_values = true)]
    fov: Option<f32>,
    /// The column and row to see a light field from, counted from 0 at the top left [default: the middle view]
    #[arg(long, value_name = "COLUMN,ROW", value_parser = pair(ranges::VIEW_RADIUS), help_heading = light_field::HEADING)]
    viewpoint: Option<[f32; 2]>,
    /// Sway the camera along a fixed path
    #[arg(long = "move")]
    sway: bool,
}

impl CameraArgs {
    pub fn choice(&self) -> CameraChoice {
        let Self { eye, target, viewpoint, sway, .. } = *self;
        CameraChoice { camera: self.camera.clone(), eye, target, fov: self.fov.map(Degrees), viewpoint, sway }
    }
}
