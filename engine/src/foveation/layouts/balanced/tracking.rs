//! Places the grid on the screen in each frame, with a dead zone of a quarter of the disc's radius round its centre.
//!
//! A fixating eye drifts and a tracker is noisy. If the centre followed every such move, the periphery would crawl. So
//! it moves only as far as it must to keep the gaze within the dead zone, and jumps to the gaze after a saccade.

use glam::Vec2;

use super::Balanced;
use super::grid::{Grid, GridRequest};
use crate::foveation::mapping::{Plan, PlanRequest};
use crate::units::ScreenPoint;

/// As a share of the disc's radius.
const DEAD_ZONE: f32 = 0.25;

#[derive(Default)]
pub(crate) struct Tracking {
    /// Fitting takes a while, so the grid is kept for as long as the request stays the same.
    grid: Option<(GridRequest, Option<Grid>)>,
    centre: Option<ScreenPoint>,
}

impl Plan for Balanced {
    type State = Tracking;

    fn plan(state: &mut Tracking, &PlanRequest { settings, sigma, screen, gaze }: &PlanRequest) -> Option<Self> {
        let radius = settings.foveation.fovea.map(|angle| settings.output.display.radius_in_pixels(screen, angle));
        let request = GridRequest { screen, sigma, alpha: settings.foveation.alpha, radius };
        state.grid.take_if(|(fitted_to, _)| *fitted_to != request);
        let grid = state.grid.get_or_insert_with(|| (request, Grid::fit(&request))).1?;

        let gaze = gaze.0.clamp(Vec2::ZERO, screen.as_vec2());
        let dead_zone = DEAD_ZONE * grid.radius;
        let near = state.centre.filter(|centre| centre.0.distance(gaze) < 2.0 * dead_zone);
        let centre = ScreenPoint(near.map_or(gaze, |centre| gaze + (centre.0 - gaze).clamp_length_max(dead_zone)));
        state.centre = Some(centre);
        Some(Self::new(grid, centre))
    }
}
