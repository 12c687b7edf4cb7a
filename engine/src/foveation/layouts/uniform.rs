//! The `uniform` layout: plain downscaling, which is the baseline that foveation must beat.

use glam::Vec2;

use crate::foveation::mapping::{Mapping, Plan, PlanRequest, ShaderInputs};
use crate::foveation::{Feature, GeometryLayer, GeometryLayers, Jitter, Shape};
use crate::gpu::shader_struct;
use crate::units::Size;
#[cfg(test)]
use crate::units::{BufferPoint, ScreenPoint};

/// A history of the screen's size is shown by the pass that makes it, and a smaller one needs a second pass.
/// Above this share of the pixels that pass costs more than it saves.
const MAX_HISTORY_SHARE: f32 = 0.75;

shader_struct! {
    #[mirrors("Uniform", uniform_matches_the_shader)]
    struct Parameters {
        texel_size: Vec2,
        texels_a_pixel: Vec2,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Uniform {
    screen: Size,
    buffer: Size,
}

impl Uniform {
    fn parameters(&self) -> Parameters {
        let (screen, buffer) = (self.screen.as_vec2(), self.buffer.as_vec2());
        Parameters { texel_size: screen / buffer, texels_a_pixel: buffer / screen }
    }
}

impl Plan for Uniform {
    type State = ();

    fn plan((): &mut (), request: &PlanRequest) -> Option<Self> {
        Some(Self { screen: request.screen, buffer: request.reduced_size() }).filter(|it| it.buffer != it.screen)
    }
}

impl Mapping for Uniform {
    fn buffer(&self) -> Size {
        self.buffer
    }

    fn features(&self) -> &'static [Feature] {
        &[Feature::Upsampled]
    }

    fn shader_inputs(&self) -> Option<ShaderInputs> {
        Some(ShaderInputs::new(foveal_shaders::layouts::UNIFORM, 0, &self.parameters()))
    }

    fn texel_side(&self, _radius: f32, _step: f32) -> f32 {
        self.parameters().texel_size.min_element()
    }

    fn jitter(&self, jitter: Jitter) -> Jitter {
        Jitter { pixel: Vec2::ZERO, ..jitter }
    }

    fn refined(&self, factor: f32) -> Option<Shape> {
        let buffer = Size::enclosing(self.buffer.as_vec2() * factor);
        let share = buffer.area() as f32 / self.screen.area() as f32;
        (buffer.max(self.screen) == self.screen && share <= MAX_HISTORY_SHARE).then(|| Self { buffer, ..*self }.into())
    }

    fn geometry_layers(&self, jitter: &Jitter) -> Option<GeometryLayers> {
        Some(GeometryLayers { base: GeometryLayer::coarse(self.screen, self.buffer, jitter.texel), inset: None })
    }

    #[cfg(test)]
    fn to_buffer(&self, point: ScreenPoint) -> BufferPoint {
        BufferPoint(point.0 * self.buffer.as_vec2() / self.screen.as_vec2())
    }

    #[cfg(test)]
    fn to_screen(&self, texel: BufferPoint) -> ScreenPoint {
        ScreenPoint(texel.0 * self.screen.as_vec2() / self.buffer.as_vec2())
    }
}
