//! Filters an eye tracker's readings, with a distance threshold that tells fixations from saccades.
//!
//! A reading within 1.2° of the current fixation is smoothed by an exponential moving average. One farther away is
//! taken at once, and is flagged as a saccade if the gaze moved faster than 100° a second. Angles are those of the
//! settings' display. Over a blink or a loss the last good gaze is held, and then eases to the centre in half a second.
//! A reading more than one image beyond an edge counts as lost.
//!
//! A wrong reading that the tracker marks valid, as some do at the edges of a blink, is followed. Telling it from a
//! saccade would mean waiting for the next reading, which would delay every saccade.

use std::time::Duration;

use glam::Vec2;

use super::{GazeReading, SteadyGaze};
use crate::settings::Settings;
use crate::units::{Degrees, Gaze, Size};

/// A reading farther than this from the fixation starts a new one at once. Trackers' noise stays under it.
const FIXATION_RADIUS: Degrees = Degrees(1.2);
/// In degrees a second. Smooth pursuit stays under it.
const SACCADE_SPEED: f32 = 100.0;
/// How long a lost gaze takes to reach the centre, in seconds.
const RETURN_TIME: f32 = 0.5;

/// Steadies a tracker's readings: it holds over blinks and smooths fixations, without delaying saccades.
///
/// ```
/// use std::time::Duration;
/// use foveal_engine::{Gaze, GazeFilter, GazeReading, Settings, Size};
///
/// let (settings, image) = (Settings::default(), Size::new(1920, 1080));
/// let mut filter = GazeFilter::default();
/// filter.update(Duration::ZERO, Gaze::new(0.25, 0.5).into(), &settings, image);
///
/// // A blink gives an empty reading, and the gaze stays where it was.
/// let steady = filter.update(Duration::from_millis(16), GazeReading::default(), &settings, image);
/// assert!((steady.combined.x - 0.25).abs() < 1e-3);
/// ```
#[derive(Clone, Debug, Default)]
pub struct GazeFilter {
    /// Combined, left and right.
    tracks: [Track; 3],
}

#[derive(Clone, Copy, Debug, Default)]
struct Track {
    /// The steadied gaze at the last good reading, and that reading's time.
    last_good: Option<(Gaze, Duration)>,
    /// The previous raw reading. Speed is measured from it, because the filtered gaze lags and would overstate it.
    last_reading: Option<Gaze>,
}

impl GazeFilter {
    /// Takes the newest reading, once a frame. `time` runs from any origin, and `image` is one eye's size.
    pub fn update(&mut self, time: Duration, reading: GazeReading, settings: &Settings, image: Size) -> SteadyGaze {
        // Trackers mark some wild samples valid.
        let usable =
            |gaze: Option<Gaze>| gaze.filter(|gaze| Gaze::RANGE.contains(&gaze.x) && Gaze::RANGE.contains(&gaze.y));
        let combined = usable(reading.combined);
        let own = |eye| combined.and(usable(eye)).filter(|_| settings.gaze.per_eye).or(combined);
        let readings = [combined, own(reading.left), own(reading.right)];
        let [(combined, is_saccade), (left, _), (right, _)] =
            [0, 1, 2].map(|index| self.tracks[index].follow(time, readings[index], settings, image));

        let offset =
            Vec2::from(settings.gaze.offset.map(|angle| settings.output.display.radius_in_pixels(image, angle)))
                / image.as_vec2();
        let [combined, left, right] =
            [combined, left, right].map(|gaze| Gaze::new(gaze.x + offset.x, gaze.y + offset.y));
        SteadyGaze { combined, left, right, is_saccade }
    }
}

impl Track {
    /// The gaze, and whether it is moving as fast as a saccade.
    fn follow(&mut self, time: Duration, reading: Option<Gaze>, settings: &Settings, image: Size) -> (Gaze, bool) {
        let last_reading = std::mem::replace(&mut self.last_reading, reading);
        let Some((steady, then)) = self.last_good else {
            self.last_good = reading.map(|gaze| (gaze, time));
            return (reading.unwrap_or(Gaze::CENTRE), false);
        };
        let elapsed = time.saturating_sub(then).as_secs_f32();
        let Some(reading) = reading else {
            let progress = ((elapsed - settings.gaze.hold_s) / RETURN_TIME).clamp(0.0, 1.0);
            return (towards(steady, Gaze::CENTRE, progress * progress * (3.0 - 2.0 * progress)), false);
        };

        let angle_from = |gaze: Gaze| settings.output.display.angle_between(image, gaze.on(image), reading.on(image));
        let has_jumped = angle_from(steady) > FIXATION_RADIUS;
        let is_smoothed = !has_jumped && settings.gaze.smoothing_s > 0.0;
        let gaze = if is_smoothed {
            towards(steady, reading, 1.0 - (-elapsed / settings.gaze.smoothing_s).exp())
        } else {
            reading
        };
        self.last_good = Some((gaze, time));
        (gaze, has_jumped && last_reading.is_some_and(|last| angle_from(last).0 > SACCADE_SPEED * elapsed))
    }
}

fn towards(from: Gaze, to: Gaze, share: f32) -> Gaze {
    Gaze::new(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::Eye;

    const IMAGE: Size = Size::new(1920, 1080);
    const CORNER: Gaze = Gaze::new(0.2, 0.8);

    /// One reading for each frame, at 100 frames a second.
    fn filtered(settings: &Settings, readings: impl IntoIterator<Item = GazeReading>) -> Vec<SteadyGaze> {
        let mut filter = GazeFilter::default();
        (0..)
            .zip(readings)
            .map(|(frame, reading)| filter.update(Duration::from_millis(10 * frame), reading, settings, IMAGE))
            .collect()
    }

    #[test]
    fn a_blink_does_not_move_the_fovea_whatever_the_tracker_says_during_it() {
        let wild = [GazeReading::default(), Gaze::new(-40.0, 7.0).into(), Gaze::new(f32::NAN, 0.0).into()];
        let readings = [CORNER.into()].into_iter().chain(wild.into_iter().cycle().take(50)).chain([CORNER.into()]);
        assert!(filtered(&Settings::default(), readings).iter().all(|gaze| *gaze == CORNER.into()));
    }

    #[test]
    fn a_long_loss_eases_to_the_centre_and_the_eye_is_found_again_at_once() {
        let readings = [CORNER.into()].into_iter().chain([GazeReading::default(); 120]).chain([CORNER.into()]);
        let gazes = filtered(&Settings::default(), readings);
        let xs: Vec<_> = gazes.iter().map(|gaze| gaze.combined.x).collect();
        assert!(xs[..=120].windows(2).all(|pair| (0.0..0.01).contains(&(pair[1] - pair[0]))), "{xs:?}");
        assert_eq!([xs[59], xs[120], xs[121]], [0.2, 0.5, 0.2]);
        assert!(gazes.iter().all(|gaze| !gaze.is_saccade));
    }

    #[test]
    fn a_saccade_arrives_in_the_frame_that_reports_it_and_may_raise_sigma() {
        let mut settings = Settings::default();
        settings.gaze.saccade_sigma = 2.0;
        let gazes = filtered(&settings, [Gaze::CENTRE, Gaze::CENTRE, CORNER, CORNER].map(GazeReading::from));
        assert_eq!(gazes[2].combined, CORNER);
        assert_eq!(
            gazes.iter().map(|gaze| gaze.adjusted(&settings).strength(None)).collect::<Vec<_>>(),
            [1.8, 1.8, 3.6, 1.8]
        );
    }

    #[test]
    fn smooth_pursuit_is_followed_closely_and_is_no_saccade() {
        // About 40° a second.
        let x = |frame: usize| 0.2 + 0.008 * frame as f32;
        let gazes = filtered(&Settings::default(), (0..80).map(|frame| Gaze::new(x(frame), 0.5).into()));
        assert!(gazes.iter().enumerate().all(|(frame, gaze)| !gaze.is_saccade && x(frame) - gaze.combined.x < 0.03));
    }

    #[test]
    fn a_fixation_is_calmer_than_its_readings() {
        let mut random = fastrand::Rng::with_seed(2);
        let readings: Vec<_> = (0..300).map(|_| Gaze::new(0.5 + (random.f32() - 0.5) * 0.015, 0.5)).collect();
        let steadied: Vec<_> = filtered(&Settings::default(), readings.iter().map(|&gaze| gaze.into()))
            .iter()
            .map(|gaze| gaze.combined)
            .collect();
        let travel = |gazes: &[Gaze]| gazes.windows(2).map(|pair| (pair[1].x - pair[0].x).abs()).sum::<f32>();
        assert!(travel(&steadied) < travel(&readings) / 4.0);
    }

    #[test]
    fn each_eye_keeps_its_own_gaze_and_the_offset_moves_them_all() {
        let reading = GazeReading { combined: Some(Gaze::CENTRE), left: Some(CORNER), right: None };
        let mut settings = Settings::default();
        let gaze = filtered(&settings, [reading])[0];
        assert_eq!([Eye::Left, Eye::Right].map(|eye| gaze.of(Some(eye))), [CORNER, Gaze::CENTRE]);

        (settings.gaze.per_eye, settings.gaze.offset) = (false, [Degrees(0.0), Degrees(2.0)]);
        let Gaze { x, y } = filtered(&settings, [reading])[0].left;
        assert!(x == 0.5 && (y * 1080.0 - 540.0 - 75.9).abs() < 0.1, "{x}, {y}");
    }
}
