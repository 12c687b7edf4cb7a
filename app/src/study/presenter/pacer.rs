//! Holds every condition to the frame rate of the slowest, so that smoothness does not give a condition away.
//!
//! Each scene is first timed unseen, with `full` and with each method at both ends of its levels. All its frames are
//! then held to the slowest of those times plus a quarter, rounded up to whole display refreshes. Loading time is
//! equalised too: `poisson` takes seconds to build a level's points, so every trial waits as long as the longest build
//! seen at the start, plus a quarter. A frame that overruns cannot be hidden, so the report warns of trials in which a
//! picture's median frame was more than 10% late.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use foveal_engine::Size;

use crate::study::level::Series;
use crate::study::plan::Plan;
use crate::study::trial::Trial;

/// How many frames of each condition are timed. The first compiles its shaders, and is not counted.
const TRIAL_FRAMES: usize = 4;
/// Room for frames that cost more than the ones that were timed.
const MARGIN: f64 = 1.25;

/// A scene's time between frames is found by drawing each method, unseen, at both ends of its levels.
pub struct Pacer {
    pub size: Size,
    untimed: VecDeque<Trial>,
    times: Vec<Duration>,
    /// For each scene.
    slowest: Vec<Duration>,
    refresh: Duration,
    asked: Option<Duration>,
    due: Instant,
    loading_since: Option<Instant>,
    longest_load: Duration,
}

impl Pacer {
    pub fn new(plan: &Plan, pattern: Trial, size: Size, refresh: Duration) -> Self {
        let methods = plan.series.chunk_by(|a, b| a.method == b.method).map(|series| series[0]);
        let ends = |series: Series| [plan.levels.first(), plan.levels.last()].map(|level| (series, level.copied()));
        let conditions: Vec<_> = [(plan.series[0], None)].into_iter().chain(methods.flat_map(ends)).collect();
        let in_scene = |scene| {
            conditions.iter().map(move |&(series, level)| Trial { scene, series, level, held: None, ..pattern })
        };
        Self {
            size,
            untimed: (0..plan.scenes.len()).flat_map(in_scene).collect(),
            times: Vec::new(),
            slowest: vec![Duration::ZERO; plan.scenes.len()],
            refresh,
            asked: plan.frame_rate.map(|rate| Duration::from_secs_f64(rate.recip())),
            due: Instant::now(),
            loading_since: None,
            longest_load: Duration::ZERO,
        }
    }

    /// The condition to draw next, until all are timed.
    pub fn untimed(&self) -> Option<Trial> {
        self.untimed.front().copied()
    }

    /// Some methods take seconds to build what a level needs. Every trial then waits as long as the longest build did,
    /// even one that has nothing to build.
    pub fn may_draw(&mut self, is_built: bool, now: Instant) -> bool {
        let (waited, is_timing) = (now - *self.loading_since.get_or_insert(now), !self.untimed.is_empty());
        if is_timing {
            self.longest_load = self.longest_load.max(waited);
        }
        self.loading_since.take_if(|_| is_built && (is_timing || waited >= self.longest_load.mul_f64(MARGIN))).is_some()
    }

    pub fn note(&mut self, time: Duration) {
        self.times.push(time);
        if self.times.len() == TRIAL_FRAMES
            && let Some(Trial { scene, .. }) = self.untimed.pop_front()
        {
            self.times[1..].sort();
            self.slowest[scene] = self.slowest[scene].max(self.times[TRIAL_FRAMES / 2]);
            self.times.clear();
        }
    }

    /// A whole number of the display's refreshes, unless the plan sets the rate.
    pub fn period(&self, scene: usize) -> Duration {
        let refreshes = (MARGIN * self.slowest[scene].div_duration_f64(self.refresh)).ceil().max(1.0);
        self.asked.unwrap_or(self.refresh.mul_f64(refreshes))
    }

    /// Sleeps until the frame is due. Called after the GPU finishes, so cheap and costly frames appear equally late.
    pub fn wait(&mut self, scene: usize) {
        let now = Instant::now();
        self.due = now.max(self.due + self.period(scene));
        std::thread::sleep(self.due - now);
    }
}
