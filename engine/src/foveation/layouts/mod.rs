//! The layouts. To add one, write its module here and its shader module, and add a line to the list below.

pub(super) mod balanced;
mod kernel;
mod log_polar;
mod native;
mod uniform;

use super::mapping::{Mapping, Plan, PlanRequest};
use super::{Jitter, Layout};
use crate::settings::{Method, Settings};
use crate::units::{Gaze, Size};
pub(super) use native::Native;

/// Takes lines of `Method => module::Type`, where the type implements [`Plan`] and [`Mapping`].
macro_rules! layouts {
    ($($method:ident => $module:ident::$type:ident,)+) => {
        impl Method {
            /// The methods that work with every kind of [`crate::Content`].
            pub const LAYOUTS: &'static [Self] = &[$(Self::$method),+];
        }

        /// One of the layouts' mappings.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Shape {
            $($type($module::$type),)+
        }

        $(impl From<$module::$type> for Shape {
            fn from(mapping: $module::$type) -> Self {
                Self::$type(mapping)
            }
        })+

        impl std::ops::Deref for Shape {
            type Target = dyn Mapping;

            fn deref(&self) -> &Self::Target {
                match self {
                    $(Self::$type(mapping) => mapping,)+
                }
            }
        }

        /// Makes each frame's layout for one view.
        #[derive(Default)]
        pub(crate) struct Planner {
            $($module: <$module::$type as Plan>::State,)+
        }

        impl Planner {
            fn shape(&mut self, request: &PlanRequest) -> Option<Shape> {
                match request.settings.foveation.method {
                    $(Method::$method => $module::$type::plan(&mut self.$module, request).map(Shape::from),)+
                    // The sparse methods place their own samples, and deliver pixels.
                    _ => None,
                }
            }
        }
    };
}

layouts! {
    Full => native::Native,
    Uniform => uniform::Uniform,
    Kfr => log_polar::LogPolar,
    Balanced => balanced::Balanced,
}

impl Planner {
    pub fn plan(&mut self, settings: &Settings, sigma: f32, screen: Size, gaze: Gaze, jitter: Jitter) -> Layout {
        let native = Layout::native(screen, gaze.on(screen));
        let shape = self.shape(&PlanRequest { settings, sigma, screen, gaze: native.gaze }).unwrap_or(native.shape);
        Layout { jitter: shape.jitter(jitter), ..native.with_shape(shape) }
    }
}
