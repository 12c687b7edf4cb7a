//! Whole sessions, answered by the simulated observer.

use std::path::Path;

use foveal_engine::{Eye, Method, Settings};

use super::level::Level;
use super::observer::{Observer, ObserverNoise, SimulatedThresholds};
use super::plan::{Plan, PlanOverrides, Protocol, Scene};
use super::session::{Session, State};
use super::threshold;
use super::trial::{Answer, Answered, Mark, Role, Side, Step, Task, Trial};

const SEEDS: u64 = 500;

fn settings(is_stereo: bool) -> Settings {
    let mut settings = Settings::default();
    settings.stereo.enabled = is_stereo;
    settings
}

fn try_plan(protocol: Protocol, is_stereo: bool, scenes: usize, text: &str) -> anyhow::Result<Plan> {
    let scenes: Vec<_> = (0..scenes).map(|number| Scene::of_file(number.to_string(), None)).collect();
    Plan::new(
        protocol,
        PlanOverrides::parse(&format!("version = 1\n{text}"), Path::new(""))?,
        &settings(is_stereo),
        &scenes,
    )
}

pub fn plan(protocol: Protocol, is_stereo: bool, text: &str) -> Plan {
    try_plan(protocol, is_stereo, 3, text).unwrap()
}

fn answered_by(plan: &Plan, seed: u64, answer: impl Fn(&Trial, usize) -> Answer) -> Session {
    let mut session = Session::new(plan.clone(), seed, seed as usize);
    while let Some(trial) = session.trial() {
        session.answer(answer(&trial, session.answers().len()));
    }
    session
}

fn simulated(plan: &Plan, sight: SimulatedThresholds, habits: ObserverNoise, seed: u64) -> Session {
    let observer = Observer { sight, dominant_eye: Eye::Left, habits, seed };
    answered_by(plan, seed, |trial, number| observer.answer(plan, trial, number))
}

/// Sees every difference above 2, and makes no slip.
fn exact(trial: &Trial, _: usize) -> Answer {
    let is_same = trial.level.is_none_or(|level| level <= Level::near(2.0));
    match trial.task {
        Task::Dominance => Answer::Dominant(Eye::Left),
        Task::CheckLeftEye | Task::CheckRightEye => Answer::Saw(Mark::Own),
        Task::Score => Answer::Score(if is_same { 4 } else { 3 }),
        Task::Rate => Answer::Rating { is_clean: 1, is_sure: 1 },
        _ if is_same => Answer::Same,
        _ => Answer::Different,
    }
}

fn with_role(session: &Session, role: Role) -> Vec<Trial> {
    session.answers().iter().map(|answered| answered.trial).filter(|trial| trial.role == role).collect()
}

fn percentage(is_success: impl Fn(u64) -> bool) -> f64 {
    100.0 * (0..SEEDS).filter(|seed| is_success(*seed)).count() as f64 / SEEDS as f64
}

/// Each seed has thresholds of its own, which fall between the levels as people's do. An exclusion is a miss.
#[test]
fn thresholds_are_recovered_to_within_a_step_for_nine_seeds_in_ten() {
    use Protocol::{Pair, Random, Slider, Staircase};
    let forms = [
        (Pair, false, "", 0.2),
        (Pair, false, "answers = 'rated'", 0.2),
        (Random, false, "", 0.2),
        (Random, true, "", 0.2),
        (Slider, false, "", 0.1),
        (Slider, true, "", 0.2),
        (Staircase, false, "", 0.1),
    ];
    for (protocol, is_stereo, text, step_size) in forms {
        let plan = plan(protocol, is_stereo, text);
        let rate = |habits| {
            percentage(|seed| {
                let mut random = fastrand::Rng::with_seed(seed + SEEDS);
                let dominant = Level::near(1.4 + random.f64());
                let other = Level::near(dominant.value() + 0.2 + random.f64());
                let session = simulated(
                    &plan,
                    SimulatedThresholds::Thresholds { dominant, non_dominant: Some(other) },
                    habits,
                    seed,
                );
                let is_close = |step, truth: Level| {
                    let found = threshold::of_participant(&plan, session.answers(), step, *plan.series.last().unwrap());
                    found.is_some_and(|found| (found.value - truth.value()).abs() < step_size + 1e-6)
                };
                session.state() == State::Complete
                    && is_close(Step::BothEyes, dominant)
                    && (!is_stereo || is_close(Step::NonDominantEye, other))
            })
        };
        let [careful, careless] = [ObserverNoise::CAREFUL, ObserverNoise { noise: 0.1, lapses: 0.02 }].map(rate);
        println!("{protocol:?}, stereo {is_stereo} {text}: {careful:.1}% recovered, and {careless:.1}% when careless");
        assert!(careful >= 90.0 && careless < careful, "{protocol:?} {text}");
    }
}

#[test]
fn the_random_test_excludes_nineteen_guessers_in_twenty() {
    for (is_stereo, scenes) in [(true, 3), (false, 3), (true, 1), (false, 1)] {
        let plan = try_plan(Protocol::Random, is_stereo, scenes, "").unwrap();
        let rate = percentage(|seed| {
            simulated(&plan, SimulatedThresholds::Guesses, ObserverNoise::CAREFUL, seed).state() == State::Excluded
        });
        println!("stereo {is_stereo}, {scenes} scenes: {rate:.1}% excluded");
        assert!(rate >= 95.0, "{rate}%");
    }
}

#[test]
fn the_random_test_has_mengs_trials_in_both_steps() {
    let session = answered_by(&plan(Protocol::Random, true, ""), 1, exact);
    let in_step = |role, step| with_role(&session, role).iter().filter(|trial| trial.step() == step).count();
    assert_eq!([Role::Practice, Role::Test, Role::Validation].map(|role| in_step(role, Step::BothEyes)), [5, 90, 39]);
    // Equation 4.13, from 2 to 4.
    assert_eq!(in_step(Role::Test, Step::NonDominantEye), 3 * 3 * 11);
    let first = with_role(&session, Role::Test).iter().take(90).filter(|trial| trial.is_reference_first).count();
    assert_eq!(first, 45);

    let mut base = settings(true);
    base.stereo.dominant_eye = Eye::Left;
    for trial in with_role(&session, Role::Validation) {
        assert_eq!(trial.settings(Side::Test, &base), trial.settings(Side::Reference, &base));
        assert_eq!(trial.settings(Side::Test, &base).foveation.method == Method::Full, trial.held.is_none());
    }
    let strongest = with_role(&session, Role::Test).into_iter().max_by_key(|trial| trial.level).unwrap();
    let sigmas = |side| [Eye::Left, Eye::Right].map(|eye| strongest.settings(side, &base).strength(Some(eye)));
    assert_eq!([Side::Reference, Side::Test].map(sigmas), [[2.0, 2.0], [2.0, 4.0]]);
}

#[test]
fn the_pair_and_rating_tests_have_the_papers_trials() {
    let tests = |protocol, text| with_role(&answered_by(&plan(protocol, false, text), 3, exact), Role::Test);
    assert_eq!(tests(Protocol::Pair, "").len(), 3 * 28);
    assert_eq!(tests(Protocol::Rating, "").len(), 3 * 4 * 3 * 2);
    let rising = Level::steps(1.2, 3.0, 0.2);
    let shown = tests(Protocol::Pair, "answers = 'rated'").into_iter().filter_map(|trial| trial.level).take(20);
    assert!(shown.eq(rising.iter().chain(rising.iter().rev()).copied()));
}

#[test]
fn the_seed_fixes_the_order() {
    let plan = plan(Protocol::Random, false, "");
    let trials = |seed| answered_by(&plan, seed, exact).answers().to_vec();
    assert!(trials(6) == trials(6) && trials(6) != trials(12));
}

#[test]
fn a_low_score_at_a_weak_level_caps_the_random_threshold() {
    let plan = plan(Protocol::Random, false, "");
    let found = |bad: f64| {
        let answer = |trial: &Trial, _| Answer::Score(if trial.level == Some(Level::near(bad)) { 3 } else { 5 });
        let session = answered_by(&plan, 1, answer);
        let found = threshold::of_participant(&plan, session.answers(), Step::BothEyes, plan.series[0]).unwrap();
        (found.value, found.at_limit)
    };
    assert_eq!([1.6, 1.2, 9.0].map(found), [(1.4, false), (1.0, true), (3.0, true)]);
}

#[test]
fn the_fifth_failed_validation_ends_the_session() {
    let session = answered_by(&plan(Protocol::Pair, false, ""), 1, |_, _| Answer::Different);
    assert_eq!((session.state(), with_role(&session, Role::Validation).len()), (State::Excluded, 5));
    assert!(session.answers().last().is_some_and(Answered::is_failed_validation));
}

#[test]
fn a_failed_eye_check_skips_the_second_step() {
    let answer = |trial: &Trial, number| match trial.task {
        Task::CheckRightEye => Answer::Saw(Mark::BothOrNeither),
        _ => exact(trial, number),
    };
    let session = answered_by(&plan(Protocol::Random, true, ""), 1, answer);
    assert_eq!((session.state(), session.answers().last().unwrap().trial.task), (State::Complete, Task::CheckRightEye));
}

#[test]
fn each_mistake_in_a_plan_is_named() {
    for (text, message) in [
        ("levels = [1,5, 2,5]", "line 2, `levels = [1,5, 2,5]`: expected rising numbers"),
        ("levels = { from = 1, to = 2, step = 0 }", "expected numbers above 0"),
        ("levels = [2, 9]", "kfr's σ must be from 1 to 8, not 9"),
        ("level = [2]", "unknown field `level`"),
        ("methods = ['full']", "full is the reference"),
        ("methods = ['uniform']\nalphas = [2]", "alphas has no effect"),
        ("methods = ['cells']", "cells needs --renderer ray"),
        ("scenes = []", "scenes is empty"),
        ("blank_s = nan", "blank_s must be from"),
        ("order = 'up-down'", "random has no use for order"),
        ("per_eye = true", "needs --stereo"),
        ("levels = { from = 1, to = 8, step = 0.001 }", "a session can have 20000"),
    ] {
        let error = try_plan(Protocol::Random, false, 3, text).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
