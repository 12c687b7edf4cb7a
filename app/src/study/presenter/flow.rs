//! The state machine of one trial on screen: notices, then a blank before each picture, then the question.
//!
//! The temporal history is cleared as a blank begins, and the coming picture is rendered unseen behind it. It therefore
//! appears with a history of its own, and shows nothing of the picture before. Both pictures of a pair show the same
//! stretch of animation. A staircase's picture stays up, and can be answered after `stimulus_s`.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use egui::Key;

use super::keys;
use crate::report::{Summary, milliseconds};
use crate::study::level::Level;
use crate::study::plan::Plan;
use crate::study::session::Session;
use crate::study::store::{Frames, PresentationStats};
use crate::study::trial::{Answer, Role, Side, Task, Trial};

/// Something to read before a trial.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notice {
    Resumed,
    /// After a failed validation trial.
    Rest,
    Break,
    Instructions,
    /// Where to look, when that varies.
    Fixation,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Notice(Notice),
    /// The coming picture is already drawn, unseen, so that it has its own history when it appears.
    Blank(Side),
    Picture(Side),
    Question,
    Confidence {
        is_clean: i8,
    },
}

pub struct TrialState {
    /// Its level follows the participant's adjustments.
    pub trial: Trial,
    pub phase: Phase,
    since: Instant,
    /// Set until a blank's first frame is drawn.
    is_cut: bool,
    /// The level whose picture was last made ready to draw.
    loaded: Option<Option<Level>>,
    notices: VecDeque<Notice>,
    levels: Vec<Level>,
    blank: Duration,
    stimulus: Duration,
    rest: Duration,
    /// When an answer could first be given.
    asked: Option<Instant>,
    reference_frames: Vec<Duration>,
    test_frames: Vec<Duration>,
}

impl TrialState {
    /// `None` if the session is over. `is_first` is for the first trial since the window opened.
    pub fn begin(session: &Session, is_first: bool, now: Instant) -> Option<Self> {
        let (trial, Plan { blank_s, stimulus_s, rest_s, .. }) = (session.trial()?, &session.plan);
        let mut flow = Self {
            trial,
            phase: Phase::Question,
            since: now,
            is_cut: false,
            loaded: None,
            notices: notices(session, &trial, is_first),
            levels: session.plan.levels_from(trial.held),
            blank: Duration::from_secs_f64(*blank_s),
            stimulus: Duration::from_secs_f64(*stimulus_s),
            rest: Duration::from_secs_f64(*rest_s),
            asked: None,
            reference_frames: Vec::new(),
            test_frames: Vec::new(),
        };
        flow.proceed(now);
        Some(flow)
    }

    fn enter(&mut self, phase: Phase, now: Instant) {
        (self.phase, self.since, self.is_cut) = (phase, now, matches!(phase, Phase::Blank(_)));
    }

    fn proceed(&mut self, now: Instant) {
        let phase = match (self.notices.pop_front(), self.trial.task) {
            (Some(notice), _) => Phase::Notice(notice),
            (None, Task::Dominance | Task::CheckLeftEye | Task::CheckRightEye) => Phase::Question,
            (None, _) => Phase::Blank(self.first_side()),
        };
        self.enter(phase, now);
    }

    fn first_side(&self) -> Side {
        if self.trial.is_reference_first { Side::Reference } else { Side::Test }
    }

    /// Starts the pictures again, after they were hidden or changed size.
    pub fn interrupt(&mut self, now: Instant) {
        if self.drawn().is_some() {
            (self.reference_frames, self.test_frames, self.asked) = (Vec::new(), Vec::new(), None);
            self.loaded = None;
            self.enter(Phase::Blank(self.first_side()), now);
        }
    }

    pub fn advance(&mut self, now: Instant) {
        let is_pair = matches!(self.trial.task, Task::SameDifferent | Task::Score);
        match self.phase {
            Phase::Blank(_) if self.is_cut => self.since = now,
            Phase::Blank(side) if now - self.since >= self.blank => self.enter(Phase::Picture(side), now),
            Phase::Picture(side) if now - self.since >= self.stimulus && (is_pair || self.trial.task == Task::Rate) => {
                let is_first_of_two = is_pair && side == self.first_side();
                self.enter(if is_first_of_two { Phase::Blank(side.other()) } else { Phase::Question }, now);
            }
            _ => {}
        }
        if self.is_asking(now) {
            self.asked.get_or_insert(now);
        }
    }

    /// The picture to draw, seen or not.
    pub fn drawn(&self) -> Option<Side> {
        if let Phase::Blank(side) | Phase::Picture(side) = self.phase { Some(side) } else { None }
    }

    /// Both pictures of a pair show the same stretch of time.
    pub fn running_time(&self, now: Instant) -> Duration {
        now - self.since + if matches!(self.phase, Phase::Picture(_)) { self.blank } else { Duration::ZERO }
    }

    /// Whether the renderer has yet to be prepared for this level. The blank is not timed until [`Self::take_history_reset`].
    pub fn needs_loading(&self) -> bool {
        self.loaded != Some(self.trial.level)
    }

    /// Whether this frame is the first of a picture, which must not inherit the last one's history.
    pub fn take_history_reset(&mut self) -> bool {
        self.loaded = Some(self.trial.level);
        std::mem::take(&mut self.is_cut)
    }

    pub fn is_asking(&self, now: Instant) -> bool {
        match (self.phase, self.trial.task) {
            (Phase::Question | Phase::Confidence { .. }, _) | (Phase::Picture(Side::Test), Task::Adjust) => true,
            (Phase::Picture(_), Task::Detect | Task::Preview) => now - self.since >= self.stimulus,
            _ => false,
        }
    }

    pub fn rest_left(&self, now: Instant) -> Duration {
        let rest = if self.phase == Phase::Notice(Notice::Rest) { self.rest } else { Duration::ZERO };
        rest.saturating_sub(now - self.since)
    }

    pub fn press(&mut self, key: Key, now: Instant) -> Option<Answer> {
        match (self.phase, self.trial.task, key) {
            (Phase::Notice(_), _, Key::Enter) if self.rest_left(now).is_zero() => self.proceed(now),
            (Phase::Picture(side), Task::Adjust, Key::Space) => self.enter(Phase::Blank(side.other()), now),
            (Phase::Blank(Side::Test) | Phase::Picture(Side::Test), Task::Adjust, Key::ArrowLeft | Key::ArrowRight) => {
                let place = self.levels.iter().position(|level| Some(*level) == self.trial.level)?;
                let next = if key == Key::ArrowLeft { place.checked_sub(1)? } else { place + 1 };
                self.trial.level = Some(*self.levels.get(next)?);
                self.enter(Phase::Blank(Side::Test), now);
            }
            _ if !self.is_asking(now) => {}
            (Phase::Question, Task::Rate, _) => self.enter(Phase::Confidence { is_clean: keys::agreement(key)? }, now),
            (Phase::Confidence { is_clean }, ..) => {
                return Some(Answer::Rating { is_clean, is_sure: keys::agreement(key)? });
            }
            _ => return keys::answer(&self.trial, key),
        }
        None
    }

    pub fn note_frame(&mut self, time: Duration) {
        match self.phase {
            Phase::Picture(Side::Reference) => self.reference_frames.push(time),
            Phase::Picture(Side::Test) => self.test_frames.push(time),
            _ => {}
        }
    }

    /// The trial's timings. The caller fills in the image size and the paced frame time.
    pub fn shown(&self, now: Instant) -> PresentationStats {
        let frames = |times: &[Duration]| {
            Some(Frames {
                count: times.len() as u32,
                median_ms: Summary::of(times.iter().copied().map(milliseconds))?.median as f32,
                longest_ms: milliseconds(*times.iter().max()?) as f32,
            })
        };
        PresentationStats {
            response_s: self.asked.map(|asked| (now - asked).as_secs_f32()),
            reference: frames(&self.reference_frames),
            test: frames(&self.test_frames),
            ..PresentationStats::default()
        }
    }
}

fn notices(session: &Session, trial: &Trial, is_first: bool) -> VecDeque<Notice> {
    let last = session.answers().last();
    let kind = |trial: &Trial| (trial.task, trial.role == Role::Practice, trial.step());
    let is_new_kind = is_first || last.is_none_or(|last| kind(&last.trial) != kind(trial));
    let is_new_block = last.is_some_and(|last| last.trial.block != trial.block && last.trial.role != Role::Setup);
    let explains_itself = matches!(trial.task, Task::Dominance | Task::CheckRightEye);
    let is_after_practice = last.is_some_and(|last| last.trial.role == Role::Practice);
    let due = [
        (Notice::Resumed, is_first && last.is_some()),
        (Notice::Rest, last.is_some_and(|last| last.is_failed_validation())),
        (Notice::Break, is_new_block && !is_after_practice && !is_first),
        (Notice::Instructions, is_new_kind && !explains_itself),
        (Notice::Fixation, session.plan.fixations.len() > 1),
    ];
    due.into_iter().filter_map(|(notice, is_due)| is_due.then_some(notice)).collect()
}
