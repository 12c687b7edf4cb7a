//! What a tracker's thread shares with the frame loop. The lock is never held across a network call.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::sample::Sample;
use super::status::{State, Status};

const STALE_AFTER: Duration = Duration::from_millis(250);
const RATE_WINDOW: Duration = Duration::from_secs(1);
/// Several times what the fastest tracker delivers within the window.
const MAX_DELIVERIES: usize = 10_000;

#[derive(Default)]
pub struct Feed {
    shared: Mutex<Shared>,
    phase_changed: Condvar,
}

#[derive(Default)]
struct Shared {
    phase: Phase,
    /// What is reported while nothing is being delivered.
    idle_state: State,
    newest: Option<(Instant, Sample)>,
    deliveries: VecDeque<Delivery>,
    ignored: u64,
}

#[derive(Default, PartialEq)]
enum Phase {
    #[default]
    Running,
    Stopping,
    Finished,
}

struct Delivery {
    at: Instant,
    samples: usize,
}

impl Feed {
    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn enter(&self, state: State) {
        let mut shared = self.lock();
        shared.idle_state = state;
        shared.deliveries.clear();
    }

    /// Publishes the newest of the `samples` that one message held.
    pub fn deliver(&self, newest: Sample, samples: usize) {
        let at = Instant::now();
        let mut shared = self.lock();
        shared.newest = Some((at, newest));
        if shared.deliveries.len() == MAX_DELIVERIES {
            shared.deliveries.pop_front();
        }
        shared.deliveries.push_back(Delivery { at, samples });
    }

    pub fn count_ignored(&self) {
        self.lock().ignored += 1;
    }

    pub fn newest(&self, now: Instant) -> Sample {
        match self.lock().newest {
            Some((at, sample)) if now.duration_since(at) <= STALE_AFTER => sample,
            _ => Sample::Lost,
        }
    }

    pub fn status(&self, now: Instant) -> Status {
        let shared = self.lock();
        let recent = shared.deliveries.iter().rev().take_while(|each| now.duration_since(each.at) <= RATE_WINDOW);
        let samples: usize = recent.map(|delivery| delivery.samples).sum();
        Status {
            state: if samples > 0 { State::Receiving } else { shared.idle_state.clone() },
            rate_hz: samples as f32 / RATE_WINDOW.as_secs_f32(),
            sample_age: shared.newest.map(|(at, _)| now.duration_since(at)),
            ignored: shared.ignored,
        }
    }

    /// Asks the thread to stop, and gives it at most `grace` to close its sockets.
    pub fn stop(&self, grace: Duration) {
        self.move_to(Phase::Stopping);
        self.wait_out(Phase::Stopping, grace);
    }

    pub fn is_stopping(&self) -> bool {
        self.lock().phase == Phase::Stopping
    }

    /// Sleeps, unless or until asked to stop.
    pub fn pause(&self, length: Duration) {
        self.wait_out(Phase::Running, length);
    }

    pub fn finish(&self) {
        self.move_to(Phase::Finished);
    }

    fn move_to(&self, phase: Phase) {
        self.lock().phase = phase;
        self.phase_changed.notify_all();
    }

    fn wait_out(&self, phase: Phase, limit: Duration) {
        drop(self.phase_changed.wait_timeout_while(self.lock(), limit, |shared| shared.phase == phase));
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec2;

    use super::*;

    #[test]
    fn a_sample_goes_stale_and_then_the_tracker_is_waited_for() {
        let (feed, sample) = (Feed::default(), Sample::OnScreen(Vec2::ONE));
        let waiting = State::Waiting("gaze".to_owned());
        feed.enter(waiting.clone());
        assert_eq!(feed.status(Instant::now()).sample_age, None);
        let before = Instant::now();
        feed.deliver(Sample::Lost, 3);
        feed.deliver(sample, 4);
        let after = Instant::now();

        assert_eq!(feed.newest(before + Duration::from_millis(240)), sample);
        assert_eq!(feed.newest(after + Duration::from_millis(260)), Sample::Lost);
        let (fresh, old) = (feed.status(before), feed.status(after + 2 * RATE_WINDOW));
        assert_eq!((fresh.state, fresh.rate_hz), (State::Receiving, 7.0));
        assert_eq!((old.state, old.rate_hz), (waiting, 0.0));
        assert!(old.sample_age >= Some(2 * RATE_WINDOW));
    }
}
