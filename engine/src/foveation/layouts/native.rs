//! The `full` layout: one sample for each pixel.

use glam::Vec2;

use crate::foveation::mapping::{Mapping, Plan, PlanRequest, ShaderInputs};
use crate::foveation::{Feature, Jitter};
use crate::units::Size;
#[cfg(test)]
use crate::units::{BufferPoint, ScreenPoint};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Native {
    pub screen: Size,
}

impl Plan for Native {
    type State = ();

    fn plan((): &mut (), request: &PlanRequest) -> Option<Self> {
        Some(Self { screen: request.screen })
    }
}

impl Mapping for Native {
    fn buffer(&self) -> Size {
        self.screen
    }

    fn features(&self) -> &'static [Feature] {
        &[Feature::Native]
    }

    fn shader_inputs(&self) -> Option<ShaderInputs> {
        None
    }

    fn texel_side(&self, _radius: f32, _step: f32) -> f32 {
        1.0
    }

    fn jitter(&self, jitter: Jitter) -> Jitter {
        Jitter { texel: Vec2::ZERO, ..jitter }
    }

    #[cfg(test)]
    fn to_buffer(&self, point: ScreenPoint) -> BufferPoint {
        BufferPoint(point.0)
    }

    #[cfg(test)]
    fn to_screen(&self, texel: BufferPoint) -> ScreenPoint {
        ScreenPoint(texel.0)
    }
}
