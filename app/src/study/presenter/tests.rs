//! Trials run against a simulated clock.

use std::time::{Duration, Instant};

use egui::Key;
use foveal_engine::Size;

use super::flow::{Notice, Phase, TrialState};
use super::pacer::Pacer;
use crate::study::level::Level;
use crate::study::plan::Protocol;
use crate::study::session::Session;
use crate::study::tests::plan;
use crate::study::trial::{Answer, Role, Side};

/// Draws a frame every 10 ms for `seconds`, and gives each phase with its length in frames.
fn watch(flow: &mut TrialState, now: &mut Instant, seconds: u32) -> Vec<(Phase, usize)> {
    let mut phases = Vec::new();
    for _ in 0..100 * seconds {
        flow.advance(*now);
        let is_new_blank = matches!(flow.phase, Phase::Blank(_)) && phases.last() != Some(&flow.phase);
        assert_eq!(flow.take_history_reset(), is_new_blank, "the history is forgotten as each blank begins");
        phases.push(flow.phase);
        *now += Duration::from_millis(10);
    }
    phases.chunk_by(|a, b| a == b).map(|frames| (frames[0], frames.len())).collect()
}

fn past_instructions(protocol: Protocol) -> (TrialState, Instant) {
    let now = Instant::now();
    let mut flow = TrialState::begin(&Session::new(plan(protocol, false, ""), 1, 0), true, now).unwrap();
    assert_eq!(flow.phase, Phase::Notice(Notice::Instructions));
    flow.press(Key::Enter, now);
    (flow, now)
}

#[test]
fn a_pair_has_mengs_times_and_takes_no_early_answer() {
    let (mut flow, mut now) = past_instructions(Protocol::Pair);
    let first = flow.drawn().unwrap();
    assert_eq!(flow.press(Key::S, now), None);
    let pair = [first, first.other()].map(|side| [(Phase::Blank(side), 75), (Phase::Picture(side), 250)]);
    assert_eq!(watch(&mut flow, &mut now, 7), [pair.as_flattened(), &[(Phase::Question, 50)]].concat());
    assert_eq!([Key::Num5, Key::D].map(|key| flow.press(key, now)), [None, Some(Answer::Different)]);
}

#[test]
fn a_level_on_the_slider_must_be_seen_to_be_chosen() {
    let (mut flow, mut now) = past_instructions(Protocol::Slider);
    assert_eq!(watch(&mut flow, &mut now, 9).last().unwrap().0, Phase::Picture(Side::Reference));
    for key in [Key::Enter, Key::Space, Key::ArrowRight, Key::ArrowLeft, Key::ArrowLeft, Key::Enter] {
        assert_eq!(flow.press(key, now), None);
    }
    watch(&mut flow, &mut now, 1);
    assert_eq!(flow.press(Key::Enter, now), Some(Answer::Chosen(Level::near(2.8))));
}

#[test]
fn a_failed_validation_forces_half_a_minute_of_rest() {
    let (mut session, now) = (Session::new(plan(Protocol::Pair, false, ""), 1, 0), Instant::now());
    while session.answer(Answer::Different).unwrap().trial.role != Role::Validation {}
    let mut flow = TrialState::begin(&session, false, now).unwrap();
    for (seconds, is_resting) in [(29, true), (30, false)] {
        flow.press(Key::Enter, now + Duration::from_secs(seconds));
        assert_eq!(flow.phase == Phase::Notice(Notice::Rest), is_resting);
    }
}

#[test]
fn a_scene_is_paced_in_whole_refreshes_by_its_slowest_condition() {
    let session = Session::new(plan(Protocol::Pair, false, ""), 1, 0);
    let mut pacer = Pacer::new(&session.plan, session.trial().unwrap(), Size::new(8, 8), Duration::from_millis(10));
    let mut last = None;
    while let Some(trial) = pacer.untimed() {
        let compiling = if last.replace(trial) == Some(trial) { 0 } else { 900 };
        pacer.note(Duration::from_millis(compiling + if trial.level.is_none() { 17 * trial.scene as u64 } else { 3 }));
    }
    assert_eq!([0, 1, 2].map(|scene| pacer.period(scene).as_millis()), [10, 30, 50]);
}

#[test]
fn every_trial_waits_as_long_as_the_longest_build() {
    let (session, start) = (Session::new(plan(Protocol::Pair, false, ""), 1, 0), Instant::now());
    let mut pacer = Pacer::new(&session.plan, session.trial().unwrap(), Size::new(8, 8), Duration::from_millis(10));
    let at = |seconds| start + Duration::from_secs(seconds);
    assert!(!pacer.may_draw(false, at(0)) && pacer.may_draw(true, at(4)));
    while pacer.untimed().is_some() {
        pacer.note(Duration::ZERO);
    }
    assert_eq!([10, 14, 15].map(|seconds| pacer.may_draw(true, at(seconds))), [false, false, true]);
}
