//! Perceptual experiments: planning trials, presenting them, storing the answers and analysing them.
//!
//! A [`plan::Plan`] and a seed fix a [`session::Session`], which hands out one trial at a time. The [`presenter`] shows
//! it to a person, or a simulated [`observer`] answers it. The [`store`] saves the answer, and the [`report`] reads it
//! back. The protocols come from Meng's dissertation (2020), Molenaar's "Towards real-time ray tracing through foveated
//! rendering" (2018) and Weier et al., "Foveated Real-Time Ray Tracing for Head-Mounted Displays" (2016).

mod active_session;
mod calibrate;
mod enrolment;
mod level;
mod observer;
mod plan;
mod presenter;
pub mod report;
mod session;
mod setup;
mod statistics;
mod store;
#[cfg(test)]
mod tests;
mod threshold;
mod trial;

pub use active_session::ActiveSession;
pub use calibrate::Calibration;
pub use enrolment::SessionRequest;
pub use observer::SimulatedThresholds;
pub use plan::{Protocol, Scale};
pub use presenter::Presenter;
pub use session::State;
pub use setup::Setup;
pub use store::Code;
pub use trial::eye_check_fault;

/// A value's serialised name, as the study's files spell it.
fn word(value: impl serde::Serialize) -> String {
    serde_json::to_value(value).ok().and_then(|value| value.as_str().map(str::to_owned)).unwrap_or_default()
}
