//! The words on screen. None of them depends on a trial's condition.

use std::time::Instant;

use super::flow::{Notice, Phase, TrialState};
use crate::study::active_session::ActiveSession;
use crate::study::session::State;
use crate::study::trial::{self, Fixation, Role, Side, Task, Trial};

const GO_ON: (&str, &str) = ("Enter", "Go on");
const AGREEMENT: [(&str, &str); 7] = [
    ("1", "Strongly disagree"),
    ("2", "Disagree"),
    ("3", "Somewhat disagree"),
    ("4", "Neither"),
    ("5", "Somewhat agree"),
    ("6", "Agree"),
    ("7", "Strongly agree"),
];

pub struct Card {
    pub title: String,
    pub paragraphs: Vec<String>,
    /// Each with what it does.
    pub keys: Vec<(&'static str, &'static str)>,
}

fn card(title: &str, paragraphs: &[&str], keys: &[(&'static str, &'static str)]) -> Card {
    Card { title: title.into(), paragraphs: paragraphs.iter().map(|text| (*text).into()).collect(), keys: keys.into() }
}

pub fn preparing() -> Card {
    card("Getting ready…", &[], &[])
}

pub fn ending(run: &ActiveSession) -> Card {
    let close = [("Enter", "Close")];
    if let Some(calibration) = run.calibration() {
        return Card { paragraphs: calibration.findings.clone(), ..card("Calibrated", &[], &close) };
    }
    let reason = match run.session.state() {
        State::Excluded => Some("The test has stopped early, because several checks of attention were missed."),
        _ => trial::eye_check_fault(run.session.answers()),
    };
    card("Thank you", &Vec::from_iter(reason.into_iter().chain(["Your answers are saved."])), &close)
}

/// `None` while a picture or its blank is up. `follows_mouse` is for free fixation with no tracker.
pub fn during(flow: &TrialState, run: &ActiveSession, follows_mouse: bool, now: Instant) -> Option<Card> {
    let (trial, looking) = (&flow.trial, where_to_look(flow.trial.fixation, follows_mouse));
    Some(match flow.phase {
        Phase::Blank(_) | Phase::Picture(_) => return None,
        Phase::Notice(Notice::Resumed) => {
            let (code, count) = (run.participant().unwrap_or_default(), run.session.answers().len());
            let text = format!("This goes on with the session of {code}. Answers saved so far: {count}.");
            card("Welcome back", &[&text], &[GO_ON, ("Esc", "That is not me")])
        }
        Phase::Notice(Notice::Rest) => match flow.rest_left(now).as_secs_f32().ceil() {
            0.0 => card("Please rest your eyes", &["Go on when you are ready."], &[GO_ON]),
            left => card("Please rest your eyes", &[&format!("You can go on in {left} s.")], &[]),
        },
        Phase::Notice(Notice::Break) => card("That part is done", &["Rest for as long as you like."], &[GO_ON]),
        Phase::Notice(Notice::Fixation) => card("In the next sequence", &[looking], &[GO_ON]),
        Phase::Notice(Notice::Instructions) => {
            let mut card = instructions(trial);
            let is_told_here = run.session.plan.fixations.len() == 1 && trial.task != Task::CheckLeftEye;
            card.paragraphs.extend(is_told_here.then(|| looking.into()));
            card.keys.push(("Esc", if run.calibration().is_some() { "Leave" } else { "Stop, to resume later" }));
            card
        }
        Phase::Question => question(trial),
        Phase::Confidence { .. } => card("“I am confident of that answer.”", &[], &AGREEMENT),
    })
}

fn where_to_look(fixation: Fixation, follows_mouse: bool) -> &'static str {
    match fixation {
        Fixation::Fixed => "Keep your eyes on the cross the whole time.",
        Fixation::Moving => "Follow the dot with your eyes.",
        Fixation::Free if follows_mouse => "Move the ring wherever you like with the mouse, and keep your eyes on it.",
        Fixation::Free => "Look wherever you like.",
    }
}

fn instructions(trial: &Trial) -> Card {
    let text: &[&str] = match (trial.task, trial.held.is_some()) {
        (Task::Dominance | Task::CheckLeftEye | Task::CheckRightEye, _) => {
            let text = "The next step needs each eye to see a picture of its own. Put on your glasses or headset, or \
                        look into your stereoscope. You will close one eye at a time and say what you see.";
            return card("A check of the display", &[text], &[GO_ON]);
        }
        (Task::Preview, _) => {
            let text = "The next picture shows the effect at its strongest. Notice what is wrong towards the edges.";
            return card("What to look for", &[text], &[GO_ON]);
        }
        (Task::SameDifferent, _) => {
            &["You will see two pictures, one after the other. Say whether they look the same."]
        }
        (Task::Score, false) => &["You will see two pictures, one after the other. Score how alike they look."],
        (Task::Score, true) => {
            &["Keep both eyes open. You will see two pictures, one after the other. Score how much \
                                  more unbalanced between your eyes one of them is than the other."]
        }
        (Task::Adjust, false) => &[
            "You will see a reference. Space switches between it and a picture that starts coarse.",
            "Make that picture finer with the left arrow key until it just looks like the reference, then press Enter.",
        ],
        (Task::Adjust, true) => &[
            "Keep both eyes open. Space switches between a reference and a picture that starts the same.",
            "Make that picture coarser with the right arrow key for as long as it still looks like the reference. If you go too far, \
             go back with the left one. Then press Enter.",
        ],
        (Task::Detect, _) => &["You will see one picture at a time. Say whether you notice anything wrong with it."],
        (Task::Rate, _) => &["You will see short sequences. After each, say whether it was free of visual artefacts, \
                              such as blur, flicker or noise, and how confident you are."],
    };
    card(if trial.role == Role::Practice { "Practice, which does not count" } else { "The test" }, text, &[GO_ON])
}

fn question(trial: &Trial) -> Card {
    let marks = [("1", "Only a ring"), ("2", "Only a square"), ("3", "Both, or neither")];
    match trial.task {
        Task::Dominance => card(
            "Which is your dominant eye?",
            &[
                "This is the Miles test. Do it without a headset or coloured glasses.",
                "Stretch out your arms, and make a small triangle between your thumbs and forefingers. With both eyes \
                 open, centre it on something about 6 m away.",
                "Close one eye, then the other. The eye that keeps the thing in the triangle is dominant. Do it twice.",
            ],
            &[("L", "My left eye"), ("R", "My right eye")],
        ),
        Task::CheckLeftEye => card("Close your right eye", &["What does your left eye see above?"], &marks),
        Task::CheckRightEye => card("Now close your left eye", &["What does your right eye see above?"], &marks),
        Task::SameDifferent => card("Did they look the same?", &[], &[("S", "The same"), ("D", "Different")]),
        Task::Score if trial.held.is_some() => card(
            "How alike were they?",
            &[],
            &[
                ("5", "Identical"),
                ("4", "Minimal imbalance"),
                ("3", "Acceptable imbalance"),
                ("2", "Noticeable imbalance"),
                ("1", "Significant imbalance"),
            ],
        ),
        Task::Score => card(
            "How alike were they?",
            &[],
            &[
                ("5", "Identical"),
                ("4", "Minimal difference"),
                ("3", "Acceptable difference"),
                ("2", "Noticeable difference"),
                ("1", "Significant difference"),
            ],
        ),
        Task::Rate | Task::Preview | Task::Adjust | Task::Detect => {
            card("“The sequence was free of visual artefacts.”", &[], &AGREEMENT)
        }
    }
}

/// Under a picture that stays until it is answered.
pub fn caption(flow: &TrialState, now: Instant) -> Option<&'static str> {
    match (flow.trial.task, flow.drawn()?) {
        (Task::Adjust, Side::Reference) => Some("Reference\nSpace: your picture"),
        (Task::Adjust, Side::Test) => {
            Some("Your picture\nLeft: finer  ·  Right: coarser  ·  Space: reference  ·  Enter: they match")
        }
        (Task::Detect, _) if flow.is_asking(now) => Some("Do you notice anything wrong?\nY: yes  ·  N: no"),
        (Task::Preview, _) if flow.is_asking(now) => Some("This is the strongest it gets\nEnter: go on"),
        _ => None,
    }
}
