//! The `kfr` layout: the kernel log-polar mapping u = K(ln r / L)·w and v = θ/2π·h (Meng 2020, chapter 2).
//!
//! The dissertation's equation 2.10 and its algorithms print K⁻¹ where K stands here. Read that way, raising α would
//! take samples from the periphery, which is the opposite of what its text and figures show.
//!
//! Three things that it leaves open are settled here. The logarithm leaves a hole at the gaze, so u is linear in r out
//! to where a column is first as fine as a pixel, or else to where it is finest within 32 pixels. Rows wrap in every
//! filter, or a seam would show to the right of the gaze. Texels off screen, which are from a fifth to over half of the
//! buffer, are not shaded beyond a margin that repeats the screen's edge, and filters skip them.

use std::f32::consts::TAU;
use std::ops::Range;

use foveal_shaders::constants::layouts_kernel::{KERNEL_EXPONENTIAL, KERNEL_POLYNOMIAL, KERNEL_POWER, KERNEL_SINE};
use glam::{Vec2, Vec3};

use super::kernel::Kernel;
use crate::foveation::mapping::{Mapping, Plan, PlanRequest, ShaderInputs};
use crate::foveation::{Feature, Jitter, Shape};
use crate::gpu::shader_struct;
use crate::units::{BufferPoint, Rect, ScreenPoint, Size};

/// The linear core ends by this radius in pixels even if the columns are still coarser than pixels there.
const WIDEST_CORE: f32 = 32.0;
/// A pixel's bilinear tap reads this many texels to each side, once jitter is counted.
const TAP_REACH: f32 = 1.0;

shader_struct! {
    #[mirrors("LogPolar", log_polar_matches_the_shader)]
    struct Parameters {
        polynomial_low: Vec3,
        alpha: f32,
        polynomial_high: Vec3,
        log_reach: f32,
        centre: Vec2,
        buffer: Vec2,
        core_radius: f32,
        core_columns: f32,
        _end: Vec2,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LogPolar {
    screen: Size,
    buffer: Size,
    gaze: ScreenPoint,
    kernel: Kernel,
    /// L: the logarithm of the distance from the gaze to the farthest corner.
    log_reach: f32,
    /// Out to this radius the columns are linear in r. The logarithm alone would leave a hole at the gaze.
    core_radius: f32,
    core_columns: f32,
}

impl LogPolar {
    fn new(screen: Size, buffer: Size, gaze: ScreenPoint, kernel: Kernel) -> Self {
        // The floor keeps the logarithm above 0 in an image of a few pixels.
        let reach = gaze.0.abs().max((screen.as_vec2() - gaze.0).abs()).length().max(8.0);
        let log_reach = reach.ln();
        let column = |radius: f32| kernel.apply(radius.ln() / log_reach) * buffer.width as f32;

        // The core ends where its columns are first as fine as pixels, or failing that where they are finest.
        let candidates =
            (8..).map(|step| step as f32 / 4.0).take_while(|radius| *radius <= WIDEST_CORE.min(reach / 2.0));
        let fineness = |radius: f32| (column(radius) / radius).min(1.0);
        let finest = candidates.fold(2.0, |best, radius| if fineness(radius) > fineness(best) { radius } else { best });
        let first_column = (log_reach * kernel.invert(1.0 / buffer.width as f32)).exp();
        let core_radius = finest.max(first_column);
        Self { screen, buffer, gaze, kernel, log_reach, core_radius, core_columns: column(core_radius) }
    }

    fn column(&self, radius: f32) -> f32 {
        if radius < self.core_radius {
            return radius * self.core_columns / self.core_radius;
        }
        self.kernel.apply((radius.ln() / self.log_reach).min(1.0)) * self.buffer.width as f32
    }

    fn texel_at(&self, point: ScreenPoint) -> BufferPoint {
        let offset = point.0 - self.gaze.0;
        let row = (offset.to_angle() / TAU).rem_euclid(1.0) * self.buffer.height as f32;
        BufferPoint(Vec2::new(self.column(offset.length()), row))
    }

    fn outward(&self, row: f32) -> Vec2 {
        Vec2::from_angle(row / self.buffer.height as f32 * TAU)
    }

    /// The screen is convex, so within a wedge it is nearest and farthest on the wedge's sides,
    /// at a corner, or at its own nearest point.
    fn columns_on_screen(&self, rows: Range<f32>) -> Option<Range<f32>> {
        let screen = self.screen.as_vec2();
        let landmarks =
            [Vec2::ZERO, screen.with_x(0.0), screen.with_y(0.0), screen, self.gaze.0.clamp(Vec2::ZERO, screen)];
        let in_wedge = landmarks.into_iter().filter_map(|landmark| {
            let BufferPoint(texel) = self.texel_at(ScreenPoint(landmark));
            let past_start = (texel.y - rows.start).rem_euclid(self.buffer.height as f32);
            (landmark == self.gaze.0 || past_start <= rows.end - rows.start).then_some(texel.x)
        });
        let on_sides = [rows.start, rows.end].into_iter().filter_map(|row| self.radii_on_screen(self.outward(row)));
        let columns = on_sides.flatten().map(|radius| self.column(radius)).chain(in_wedge);
        let (least, most) = columns.fold((f32::INFINITY, 0.0_f32), |(least, most), u| (least.min(u), most.max(u)));
        (least <= most).then_some(least..most)
    }

    fn radii_on_screen(&self, outward: Vec2) -> Option<[f32; 2]> {
        let step = Vec2::select(outward.abs().cmplt(Vec2::splat(1e-9)), Vec2::splat(1e-9), outward);
        let (to_start, to_end) = (-self.gaze.0 / step, (self.screen.as_vec2() - self.gaze.0) / step);
        let (entry, exit) = (to_start.min(to_end).max_element().max(0.0), to_start.max(to_end).min_element());
        (entry <= exit).then_some([entry, exit])
    }
}

impl Plan for LogPolar {
    type State = ();

    fn plan((): &mut (), request: &PlanRequest) -> Option<Self> {
        Some(Self::new(request.screen, request.reduced_size(), request.gaze, Kernel::new(&request.settings.foveation)))
    }
}

impl Mapping for LogPolar {
    fn buffer(&self) -> Size {
        self.buffer
    }

    fn features(&self) -> &'static [Feature] {
        &[Feature::Foveated, Feature::WrappingRows, Feature::Gaussians]
    }

    fn shader_inputs(&self) -> Option<ShaderInputs> {
        let (kernel, alpha, weights) = match self.kernel {
            Kernel::Power(alpha) => (KERNEL_POWER, alpha, [0.0; 6]),
            Kernel::Polynomial(weights) => (KERNEL_POLYNOMIAL, 0.0, weights),
            Kernel::Sine => (KERNEL_SINE, 0.0, [0.0; 6]),
            Kernel::Exponential => (KERNEL_EXPONENTIAL, 0.0, [0.0; 6]),
        };
        let parameters = Parameters {
            polynomial_low: Vec3::from_slice(&weights[..3]),
            alpha,
            polynomial_high: Vec3::from_slice(&weights[3..]),
            log_reach: self.log_reach,
            centre: self.gaze.0,
            buffer: self.buffer.as_vec2(),
            core_radius: self.core_radius,
            core_columns: self.core_columns,
            ..Default::default()
        };
        Some(ShaderInputs::new(foveal_shaders::layouts::LOG_POLAR, kernel, &parameters))
    }

    fn texel_side(&self, radius: f32, step: f32) -> f32 {
        let radial = step / (self.column(radius + step) - self.column(radius));
        radial.min(TAU * radius / self.buffer.height as f32)
    }

    fn centre(&self) -> Option<ScreenPoint> {
        Some(self.gaze)
    }

    fn cover(&self, strips: &mut Vec<Rect>) {
        let Size { width, height } = self.buffer;
        // Whole blocks of 4×4 keep SIMD lanes occupied, and about a hundred strips keep the draw calls few.
        let strip_height = (height / 128).next_multiple_of(4).max(4);
        for y in (0..height).step_by(strip_height as usize) {
            let rows = strip_height.min(height - y);
            let Some(columns) = self.columns_on_screen(y as f32 - TAP_REACH..(y + rows) as f32 + TAP_REACH) else {
                continue;
            };
            let x = ((columns.start - TAP_REACH).max(0.0) as u32).min(width - 1);
            let end = ((columns.end + TAP_REACH).ceil() as u32).min(width);
            strips.push(Rect { x, y, size: Size::new(end - x, rows) });
        }
    }

    fn jitter(&self, jitter: Jitter) -> Jitter {
        jitter.prefiltered()
    }

    fn coarser(&self, ratio: f32) -> Option<Shape> {
        let buffer = Size::enclosing((self.buffer.as_vec2() / ratio).round().max(Vec2::ONE));
        Some(
            Self { buffer, core_columns: self.core_columns * buffer.width as f32 / self.buffer.width as f32, ..*self }
                .into(),
        )
    }

    #[cfg(test)]
    fn to_buffer(&self, point: ScreenPoint) -> BufferPoint {
        self.texel_at(point)
    }

    #[cfg(test)]
    fn to_screen(&self, BufferPoint(texel): BufferPoint) -> ScreenPoint {
        let radius = if texel.x < self.core_columns {
            texel.x * self.core_radius / self.core_columns
        } else {
            (self.log_reach * self.kernel.invert((texel.x / self.buffer.width as f32).min(1.0))).exp()
        };
        ScreenPoint(self.gaze.0 + self.outward(texel.y) * radius)
    }
}
