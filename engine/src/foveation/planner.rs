//! Makes each frame's layout for one view.

use glam::Vec2;

use super::balanced::{Balanced, Grid, GridRequest};
use super::log_polar::LogPolar;
use super::{Jitter, Kernel, Layout, Shape};
use crate::settings::{Method, Settings};
use crate::units::{Gaze, ScreenPoint, Size};

/// The share of its radius by which `balanced`'s disc lets the gaze wander before it follows.
const SLACK: f32 = 0.25;

#[derive(Default)]
pub(crate) struct Planner {
    grid: Option<(GridRequest, Option<Grid>)>,
    centre: Option<ScreenPoint>,
}

impl Planner {
    pub fn plan(&mut self, settings: &Settings, sigma: f32, screen: Size, gaze: Gaze, jitter: Jitter) -> Layout {
        let (foveation, gaze) = (&settings.foveation, gaze.on(screen));
        let reduce = |length: u32| ((length as f32 / sigma).round() as u32).max(1);
        let reduced = Size::new(reduce(screen.width), reduce(screen.height));
        let layout = |buffer, shape, jitter| Layout { screen, buffer, gaze, shape, jitter };
        let native = layout(screen, Shape::Native, Jitter { texel: Vec2::ZERO, ..jitter });
        match foveation.method {
            Method::Uniform if reduced != screen => {
                layout(reduced, Shape::Uniform, Jitter { pixel: Vec2::ZERO, ..jitter })
            }
            Method::Full | Method::Uniform | Method::Reproject | Method::Poisson | Method::Cells => native,
            Method::Kfr => {
                let mapping = LogPolar::new(screen, reduced, gaze, Kernel::new(foveation));
                layout(reduced, Shape::LogPolar(mapping), jitter.prefiltered())
            }
            Method::Balanced => {
                let radius = foveation.fovea.map(|angle| settings.output.display.radius_in_pixels(screen, angle));
                let placed = self.place(GridRequest { screen, sigma, alpha: foveation.alpha, radius }, gaze);
                placed.map_or(native, |balanced| layout(balanced.buffer, Shape::Balanced(balanced), jitter))
            }
        }
    }

    fn place(&mut self, request: GridRequest, gaze: ScreenPoint) -> Option<Balanced> {
        self.grid.take_if(|(fitted_to, _)| *fitted_to != request);
        let grid = self.grid.get_or_insert_with(|| (request, Grid::fit(&request))).1?;
        let gaze = gaze.0.clamp(Vec2::ZERO, request.screen.as_vec2());

        // A fixating eye drifts and a tracker is noisy. The centre is dragged on a leash, so it comes to rest in the
        // middle of that and the periphery does not crawl; after a saccade it lands on the gaze itself.
        let slack = SLACK * grid.radius;
        let near = self.centre.filter(|centre| centre.0.distance(gaze) < 2.0 * slack);
        let centre = ScreenPoint(near.map_or(gaze, |centre| gaze + (centre.0 - gaze).clamp_length_max(slack)));
        self.centre = Some(centre);
        Some(Balanced::new(grid, centre))
    }
}
