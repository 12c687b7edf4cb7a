//! Finds the parts of the `balanced` buffer that map onto the screen, as scissor rectangles, so that no others are
//! shaded.
//!
//! The disc is covered by chords. The fan's visible region has a curved outline, so each band of rows is marched with
//! an approximate signed distance to it, as in sphere tracing. The rectangles include a margin for filter taps.

use std::f32::consts::PI;

use glam::Vec2;

use super::Balanced;
use crate::units::{Rect, Size};

/// Strips are made of whole blocks of this side, which keeps SIMD lanes occupied.
const BLOCK: u32 = 4;

impl Balanced {
    pub(super) fn cover_fan(&self, strips: &mut Vec<Rect>) {
        let strip_height = (self.buffer.height / 256).next_multiple_of(BLOCK).max(BLOCK);
        for y in (0..self.buffer.height).step_by(strip_height as usize) {
            self.cover_fan_rows(y, strip_height.min(self.buffer.height - y), strips);
        }
    }

    pub(super) fn cover_disc(&self, strips: &mut Vec<Rect>) {
        let centre = self.centre.0 - self.disc_origin.0;
        let Size { width, height } = self.disc_size;
        let strip_height = (height / 64).next_multiple_of(BLOCK).max(BLOCK);
        for y in (0..height).step_by(strip_height as usize) {
            let rows = strip_height.min(height - y);
            let nearest = centre.y.clamp(y as f32, (y + rows) as f32) - centre.y;
            let half_chord = (self.grid.faded_radius().powi(2) - nearest * nearest).max(0.0).sqrt().ceil();
            let (x, end) = ((centre.x - half_chord).max(0.0) as u32, ((centre.x + half_chord) as u32).min(width));
            if x < end {
                strips.push(Rect { x, y, size: Size::new(end - x, rows) });
            }
        }
    }

    /// Marches along the rows, in long steps wherever the region's edge is far.
    fn cover_fan_rows(&self, y: u32, rows: u32, strips: &mut Vec<Rect>) {
        let half_block = (Vec2::new(BLOCK as f32, rows as f32) - 1.0) / 2.0 + self.grid.contents.tap_reach();
        let (mut x, mut start) = (self.first_fan_column().next_multiple_of(BLOCK), None);
        while x < self.buffer.width || start.is_some() {
            let middle = Vec2::new(x as f32 + BLOCK as f32 / 2.0, y as f32 + rows as f32 / 2.0);
            let clearance = self.clearance(middle, half_block);
            match (start, clearance <= 0.0 && x < self.buffer.width) {
                (None, true) => start = Some(x),
                (Some(first), false) => {
                    strips.push(Rect { x: first, y, size: Size::new(x.min(self.buffer.width) - first, rows) });
                    start = None;
                }
                _ => {}
            }
            x += BLOCK * ((0.5 * clearance.abs()) as u32 / BLOCK).max(1);
        }
    }

    /// About how many texels lie between a box of the fan and the region on screen; negative if they overlap.
    fn clearance(&self, middle: Vec2, half_box: Vec2) -> f32 {
        let grid = &self.grid;
        let (fan_radius, fan_angle) = ((middle - self.fan_apex).length(), (middle - self.fan_apex).to_angle());
        // How far the box reaches in a direction of the fan.
        let reach = |angle: f32| Vec2::from_angle(angle).abs().dot(half_box);
        let within_disc = grid.fan_radius(grid.radius) - fan_radius - reach(fan_angle);
        let past_seam = (fan_angle.abs() - PI * grid.exponent).clamp(-1.0, 1.0).sin() * fan_radius
            - reach(PI * grid.exponent + PI / 2.0);

        let (radius, angle) = self.polar(middle);
        let radius = radius.clamp(grid.radius / 2.0, 4.0 * grid.screen.as_vec2().length());
        let half_screen = grid.screen.as_vec2() / 2.0;
        let pixels_out = (self.centre.0 + Vec2::from_angle(angle) * radius - half_screen).abs() - half_screen;
        // The map turns the screen's axes by the difference of the angles. It also bends them, the more the nearer.
        let texel = grid.texel_size(radius);
        let bend = half_box.length_squared() * texel / radius;
        let turn = fan_angle - angle;
        let off_screen = (pixels_out / texel - Vec2::new(reach(turn), reach(turn + PI / 2.0))).max_element() - bend;

        // The estimate holds only while the texels' size is about the same.
        let trusted = 0.5 * radius / texel;
        within_disc.max(past_seam).max(off_screen.clamp(-trusted, trusted))
    }
}
