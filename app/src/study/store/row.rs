//! One trial as a line of the table.

use anyhow::{Context, Result, ensure};
use foveal_engine::{Choice, Eye, Method};
use serde::{Deserialize, Serialize};

use super::{FORMAT_VERSION, Record};
use crate::files::escape_csv_formula;
use crate::study::level::{Level, Series};
use crate::study::plan::Protocol;
use crate::study::session::State;
use crate::study::trial::{Answer, Answered, Fixation, Mark, Role, Step, Task, Trial};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry {
    pub answered: Answered,
    pub shown: PresentationStats,
    /// The session's, once this answer was given.
    pub state: State,
}

/// How a trial went on screen. A simulated one has none of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PresentationStats {
    pub response_s: Option<f32>,
    pub size: Option<[u32; 2]>,
    pub paced_frame_ms: Option<f32>,
    pub reference: Option<Frames>,
    pub test: Option<Frames>,
}

/// The times between the frames of one picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frames {
    pub count: u32,
    pub median_ms: f32,
    pub longest_ms: f32,
}

/// Columns that only repeat other facts are not read back, so a spreadsheet cannot spoil them.
#[derive(Serialize, Deserialize)]
pub struct Row {
    format_version: u32,
    #[serde(skip_deserializing)]
    participant: String,
    simulated: u8,
    protocol: Protocol,
    pub trial: usize,
    block: u32,
    task: Task,
    role: Role,
    #[serde(skip_deserializing)]
    step: Option<Step>,
    scene_number: usize,
    #[serde(skip_deserializing)]
    scene: String,
    method: Method,
    alpha: Option<Level>,
    repeat: u32,
    fixation: Fixation,
    level: Option<Level>,
    dominant_level: Option<Level>,
    reference_first: u8,
    answer: String,
    confidence: Option<i8>,
    #[serde(skip_deserializing)]
    identical: Option<u8>,
    response_s: Option<f32>,
    width: Option<u32>,
    height: Option<u32>,
    paced_frame_ms: Option<f32>,
    reference_frames: Option<u32>,
    reference_frame_ms: Option<f32>,
    reference_longest_ms: Option<f32>,
    test_frames: Option<u32>,
    test_frame_ms: Option<f32>,
    test_longest_ms: Option<f32>,
    state: State,
}

impl Row {
    /// `number` counts from 1.
    pub fn new(record: &Record, number: usize, entry: &Entry) -> Self {
        let Entry { answered: Answered { trial, answer }, shown, state } = *entry;
        let hundredths = |value: f32| (value * 100.0).round() / 100.0;
        let scene = record.plan.scenes.get(trial.scene);
        Self {
            format_version: FORMAT_VERSION,
            participant: record.participant.to_string(),
            simulated: record.simulated.is_some().into(),
            protocol: record.plan.protocol,
            trial: number,
            block: trial.block,
            task: trial.task,
            role: trial.role,
            step: Some(trial.step()),
            scene_number: trial.scene + 1,
            scene: scene.map(|scene| escape_csv_formula(&scene.name)).unwrap_or_default(),
            method: trial.series.method,
            alpha: trial.series.alpha,
            repeat: trial.repeat + 1,
            fixation: trial.fixation,
            level: trial.level,
            dominant_level: trial.held,
            reference_first: trial.is_reference_first.into(),
            answer: answer_text(trial.task, answer),
            confidence: if let Answer::Rating { is_sure, .. } = answer { Some(is_sure) } else { None },
            identical: answer.is_identical().map(u8::from),
            response_s: shown.response_s.map(hundredths),
            width: shown.size.map(|[width, _]| width),
            height: shown.size.map(|[_, height]| height),
            paced_frame_ms: shown.paced_frame_ms.map(hundredths),
            reference_frames: shown.reference.map(|frames| frames.count),
            reference_frame_ms: shown.reference.map(|frames| hundredths(frames.median_ms)),
            reference_longest_ms: shown.reference.map(|frames| hundredths(frames.longest_ms)),
            test_frames: shown.test.map(|frames| frames.count),
            test_frame_ms: shown.test.map(|frames| hundredths(frames.median_ms)),
            test_longest_ms: shown.test.map(|frames| hundredths(frames.longest_ms)),
            state,
        }
    }

    pub fn into_entry(self, record: &Record) -> Result<Entry> {
        super::check_version(self.format_version)?;
        ensure!(
            (self.protocol, self.simulated) == (record.plan.protocol, record.simulated.is_some().into()),
            "its protocol or its mark of simulation is not this session's"
        );
        let scene = self.scene_number.checked_sub(1).filter(|scene| *scene < record.plan.scenes.len());
        let trial = Trial {
            task: self.task,
            role: self.role,
            block: self.block,
            scene: scene.with_context(|| format!("the plan has no scene {}", self.scene_number))?,
            series: Series { method: self.method, alpha: self.alpha },
            repeat: self.repeat.checked_sub(1).context("repeat cannot be 0")?,
            fixation: self.fixation,
            level: self.level,
            held: self.dominant_level,
            is_reference_first: self.reference_first == 1,
        };
        let offered = record.plan.levels_from(trial.held);
        let is_in_plan = record.plan.series.contains(&trial.series);
        ensure!(
            is_in_plan && trial.level.is_none_or(|level| offered.contains(&level)),
            "its method, α or level is not in the plan"
        );
        let answer = possible_answers(self.task, &offered, self.confidence)
            .into_iter()
            .find(|answer| answer_text(self.task, *answer) == self.answer)
            .with_context(|| format!("answer cannot be {:?} here", self.answer))?;
        let frames = |count, median, longest| Some(Frames { count: count?, median_ms: median?, longest_ms: longest? });
        let shown = PresentationStats {
            response_s: self.response_s,
            size: self.width.zip(self.height).map(Into::into),
            paced_frame_ms: self.paced_frame_ms,
            reference: frames(self.reference_frames, self.reference_frame_ms, self.reference_longest_ms),
            test: frames(self.test_frames, self.test_frame_ms, self.test_longest_ms),
        };
        Ok(Entry { answered: Answered { trial, answer }, shown, state: self.state })
    }
}

fn answer_text(task: Task, answer: Answer) -> String {
    match answer {
        Answer::Dominant(eye) => eye.name().into(),
        Answer::Saw(Mark::Own) => "own".into(),
        Answer::Saw(Mark::Other) => "other".into(),
        Answer::Saw(Mark::BothOrNeither) => "both-or-neither".into(),
        Answer::Seen => "seen".into(),
        Answer::Same => if task == Task::Detect { "unnoticed" } else { "same" }.into(),
        Answer::Different => if task == Task::Detect { "noticed" } else { "different" }.into(),
        Answer::Score(score) => score.to_string(),
        Answer::Chosen(level) => level.to_string(),
        Answer::Rating { is_clean, .. } => is_clean.to_string(),
    }
}

fn possible_answers(task: Task, levels: &[Level], confidence: Option<i8>) -> Vec<Answer> {
    match task {
        Task::Dominance => Eye::ALL.iter().copied().map(Answer::Dominant).collect(),
        Task::CheckLeftEye | Task::CheckRightEye => {
            [Mark::Own, Mark::Other, Mark::BothOrNeither].map(Answer::Saw).into()
        }
        Task::Preview => vec![Answer::Seen],
        Task::SameDifferent | Task::Detect => vec![Answer::Same, Answer::Different],
        Task::Score => (1..=5).map(Answer::Score).collect(),
        Task::Adjust => levels.iter().copied().map(Answer::Chosen).collect(),
        Task::Rate => {
            let is_sure = confidence.filter(|confidence| (-3..=3).contains(confidence));
            (-3..=3).filter_map(|is_clean| Some(Answer::Rating { is_clean, is_sure: is_sure? })).collect()
        }
    }
}
