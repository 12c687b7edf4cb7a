//! The moving fixation target of Weier et al. (2016), which the participant follows in smooth pursuit.
//!
//! It moves at a constant speed between random waypoints. The seed and the condition fix the path.

use std::time::Duration;

use fastrand::Rng;
use foveal_engine::Gaze;
use glam::Vec2;

use crate::study::trial::Trial;

/// In fractions of the image a second. On a desk monitor that is 5° to 10° a second, which eyes can follow smoothly.
const SPEED: f32 = 0.18;
const REACH: f32 = 0.3;

/// It starts at the centre and moves in straight lines. Each condition has its own path, which its repeats share.
pub fn position(seed: u64, trial: &Trial, time: Duration) -> Gaze {
    let Trial { scene, series, level, role, .. } = trial;
    let condition = format!("{scene} {series} {} {}", level.map_or(0.0, |level| level.value()), *role as u8);
    let mut random = Rng::with_seed(seed ^ u64::from(crc32fast::hash(condition.as_bytes())));
    let (mut from, mut distance) = (Vec2::splat(0.5), SPEED * time.as_secs_f32());
    loop {
        let to = 0.5 + REACH * (2.0 * Vec2::new(random.f32(), random.f32()) - 1.0);
        if distance < from.distance(to) {
            let at = from.move_towards(to, distance);
            return Gaze::new(at.x, at.y);
        }
        (distance, from) = (distance - from.distance(to), to);
    }
}
