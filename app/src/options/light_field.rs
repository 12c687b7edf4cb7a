//! The flags for light fields: how the folder is read, and the synthetic aperture and focus.

use clap::Args;
use foveal_engine::{Directions, LightFieldOptions, LightFieldSettings, ViewGrid, ranges};

use super::parse::{self, number, pair};
use super::settings::set;

pub const HEADING: &str = "Light fields";

#[derive(Args)]
pub struct FolderArgs {
    /// The columns and rows that the views' names count [default: worked out]
    #[arg(long, value_name = "COLUMNSxROWS", value_parser = grid, help_heading = HEADING)]
    view_grid: Option<ViewGrid>,
    /// Which way the camera moves to the next column and the next row, such as left,up [default: worked out]
    #[arg(long, value_name = "COLUMN,ROW", help_heading = HEADING)]
    view_directions: Option<Directions>,
    /// Divide the views' width and height by this, to fit the device's memory
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), help_heading = HEADING)]
    downscale: Option<u32>,
}

impl FolderArgs {
    pub fn options(&self) -> LightFieldOptions {
        let mut options = LightFieldOptions::default();
        (options.grid, options.directions, options.downscale) = (self.view_grid, self.view_directions, self.downscale);
        options
    }
}

#[derive(Args)]
pub struct LensArgs {
    /// The radius of the views that are averaged; 0 is a single view [default: all of them]
    #[arg(long, value_name = "VIEWS", value_parser = number(ranges::VIEW_RADIUS), allow_hyphen_values = true, help_heading = HEADING)]
    aperture: Option<f32>,
    /// The disparity in focus, in pixels a view; greater is nearer [default: that of the picture's middle]
    #[arg(long, value_name = "PIXELS", value_parser = number(ranges::DISPARITY), allow_hyphen_values = true, help_heading = HEADING)]
    focus: Option<f32>,
    /// Focus on whatever is looked at
    #[arg(long, conflicts_with = "focus", help_heading = HEADING)]
    focus_on_gaze: bool,
    /// Where kfr's first and second rings of views end, in views from the gaze [default: a third of the views in each]
    #[arg(long, value_name = "R0,R1", value_parser = pair(ranges::VIEW_RADIUS), help_heading = HEADING)]
    ring_radii: Option<[f32; 2]>,
    /// σ₁/σ₀ and σ₂/σ₁ for kfr's outer rings, 1 to 4; 1,1 is plain KFR [default: 1.6,2]
    #[arg(long, value_name = "A,B", value_parser = pair(ranges::RING_RATIO), help_heading = HEADING)]
    ring_ratios: Option<[f32; 2]>,
}

impl LensArgs {
    pub fn apply(&self, lens: &mut LightFieldSettings) {
        lens.aperture = self.aperture.or(lens.aperture);
        lens.focus = self.focus.or(lens.focus);
        lens.focus_on_gaze = self.focus_on_gaze || lens.focus_on_gaze && self.focus.is_none();
        lens.ring_radii = self.ring_radii.or(lens.ring_radii);
        set(&mut lens.ring_ratios, self.ring_ratios);
    }
}

pub fn grid(text: &str) -> Result<ViewGrid, String> {
    let grid = parse::size(text).ok().map(|size| ViewGrid::new(size.width, size.height));
    grid.filter(|grid| (2..=ViewGrid::MAX_VIEWS).contains(&grid.views()))
        .ok_or(format!("expected columns and rows that make 2 to {} views, such as 9x9", ViewGrid::MAX_VIEWS))
}
