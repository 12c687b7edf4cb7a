//! How fine a layout's samples are at each place on screen, for choosing a level of detail.
//!
//! Every layout is symmetric about one centre, so a short table by radius describes it. The table errs on the fine side.

use glam::Vec2;

use super::Layout;

const RINGS: usize = 256;

pub(crate) struct TexelSizes {
    centre: Vec2,
    ring_width: f32,
    /// The smallest texel in each ring or beyond it, in pixels.
    rings: [f32; RINGS],
}

impl TexelSizes {
    pub fn of(layout: &Layout) -> Self {
        let centre = layout.centre().map_or(Vec2::ZERO, |centre| centre.0);
        let reach = centre.abs().max((layout.screen.as_vec2() - centre).abs()).length();
        let ring_width = reach / RINGS as f32;
        let mut rings =
            std::array::from_fn(|ring| layout.shape.texel_side(ring as f32 * ring_width, ring_width).max(1.0));
        for ring in (1..RINGS).rev() {
            rings[ring - 1] = rings[ring - 1].min(rings[ring]);
        }
        Self { centre, ring_width, rings }
    }

    /// The side in pixels of the smallest texel between two corners on screen. It is never under a pixel.
    pub fn smallest_within(&self, min: Vec2, max: Vec2) -> f32 {
        let radius = self.centre.max(min).min(max).distance(self.centre);
        self.rings[((radius / self.ring_width) as usize).min(RINGS - 1)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::foveation::{Jitter, Planner};
    use crate::units::ScreenPoint;
    use crate::{Gaze, Method, Settings, Size};

    #[test]
    fn the_table_follows_each_mapping_from_below() {
        for &method in Method::LAYOUTS {
            let mut settings = Settings::default();
            settings.foveation.method = method;
            let layout =
                Planner::default().plan(&settings, 3.0, Size::new(1920, 1080), Gaze::new(0.25, 0.5), Jitter::default());
            let sizes = TexelSizes::of(&layout);
            for point in [Vec2::new(490.0, 550.0), Vec2::new(900.0, 700.0), Vec2::new(1800.0, 1000.0)] {
                let outward = (point - Vec2::new(480.0, 540.0)).normalize();
                let texel_at = |point: Vec2| layout.shape.to_buffer(ScreenPoint(point)).0;
                let side = |along: Vec2| texel_at(point + along).distance(texel_at(point)).recip();
                let ratio = sizes.smallest_within(point, point) / side(outward).min(side(outward.perp())).max(1.0);
                assert!((0.9..1.01).contains(&ratio), "{method} at {point}: {ratio}");
            }
        }
    }
}
