//! Pools the sessions of one protocol. Excluded and unfinished sessions are listed but not pooled.

use std::collections::BTreeMap;

use foveal_engine::Eye;
use serde::Serialize;

use super::shares::{self, Share};
use super::significance::{self, Test};
use crate::study::level::Series;
use crate::study::plan::{Plan, Protocol, Scale};
use crate::study::session::State;
use crate::study::statistics::standard_error;
use crate::study::store::{Code, Entry, Saved};
use crate::study::threshold::{self, Threshold};
use crate::study::trial::{self, Role, Step};
use crate::study::word;

/// A picture whose median frame time exceeds the paced one by this factor may have been recognised by its frame rate.
const TOLERATED_LATENESS: f32 = 1.1;

#[derive(Serialize)]
pub struct Experiment {
    pub protocol: Protocol,
    #[serde(rename = "answers")]
    pub scale: Option<Scale>,
    pub rule: Option<&'static str>,
    /// The first participant's.
    pub plan: Plan,
    /// The thresholds, shares and tests leave out excluded and unfinished sessions.
    pub thresholds: Vec<Pooled>,
    pub shares: Vec<Share>,
    pub tests: Vec<Test>,
    pub participants: Vec<Participant>,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct Participant {
    pub code: Code,
    /// The simulated observer's thresholds.
    pub simulated: Option<String>,
    pub seed: u64,
    pub state: State,
    pub exclusion: Option<String>,
    pub dominant_eye: Option<Eye>,
    pub eye_check_fault: Option<&'static str>,
    pub trials: usize,
    pub validation_trials: usize,
    pub validation_failures: usize,
    /// Those in which a picture fell behind the paced frame rate.
    pub late_trials: usize,
    pub thresholds: Vec<ParticipantThreshold>,
    pub shares: Vec<Share>,
}

#[derive(Clone, Copy, Serialize)]
pub struct ParticipantThreshold {
    pub step: Step,
    #[serde(flatten)]
    pub series: Series,
    #[serde(flatten)]
    pub threshold: Threshold,
}

#[derive(Serialize)]
pub struct Pooled {
    pub step: Step,
    #[serde(flatten)]
    pub series: Series,
    #[serde(flatten)]
    pub threshold: Threshold,
    pub participants: usize,
    pub standard_error: Option<f64>,
    /// Meng's rule for the group's shares: the highest level that reaches 80%, or 90% where pairs are scored.
    pub by_pooled_share: Option<Threshold>,
}

impl Experiment {
    /// `sessions` holds at least one.
    pub fn of(sessions: &[&Saved]) -> Self {
        let first = &sessions[0].record;
        let participants: Vec<_> = sessions.iter().map(|saved| Participant::of(saved)).collect();
        let unlike_first = |saved: &&Saved| {
            let differences = saved.record.differences(first).join("; ");
            let (code, first) = (&saved.record.participant, &first.participant);
            (!differences.is_empty()).then(|| format!("{code} was not run as {first} was: {differences}"))
        };
        let late = |Participant { code, late_trials, .. }: &Participant| {
            (*late_trials > 0).then(|| format!("the frame rate fell behind in {late_trials} of {code}'s trials"))
        };
        let sizes: std::collections::BTreeSet<_> =
            sessions.iter().flat_map(|saved| &saved.entries).filter_map(|entry| entry.shown.size).collect();
        let resized = (sizes.len() > 1).then(|| format!("the pictures were shown at {} different sizes", sizes.len()));
        let torn = sessions.iter().filter(|saved| saved.is_torn);
        let torn = torn.map(|saved| format!("{}'s last row is cut short, and is left out", saved.record.participant));
        let mut experiment = Self {
            protocol: first.plan.protocol,
            scale: first.plan.scale,
            rule: threshold::rule(&first.plan),
            plan: first.plan.clone(),
            thresholds: Vec::new(),
            shares: Vec::new(),
            tests: Vec::new(),
            warnings: sessions
                .iter()
                .filter_map(unlike_first)
                .chain(torn)
                .chain(resized)
                .chain(participants.iter().filter_map(late))
                .collect(),
            participants,
        };
        experiment.shares = shares::pooled(experiment.included().flat_map(|participant| &participant.shares));
        experiment.thresholds = experiment.pool_thresholds();
        experiment.tests = significance::within(&experiment, sessions);
        experiment
    }

    pub fn name(&self) -> String {
        let scale = self.scale.map(|scale| format!(" ({})", word(scale)));
        word(self.protocol) + &scale.unwrap_or_default()
    }

    pub fn included(&self) -> impl Iterator<Item = &Participant> {
        self.participants.iter().filter(|participant| participant.exclusion.is_none())
    }

    pub fn attendance(&self) -> String {
        format!("{} of {} sessions included", self.included().count(), self.participants.len())
    }

    fn pool_thresholds(&self) -> Vec<Pooled> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for found in self.included().flat_map(|participant| &participant.thresholds) {
            groups.entry((found.step, found.series)).or_default().push(found.threshold);
        }
        let pool = |((step, series), thresholds): ((Step, Series), Vec<Threshold>)| {
            let curve =
                self.shares.iter().filter(|share| (share.condition.step, share.condition.series) == (step, series));
            let curve: Vec<_> = curve.filter_map(|share| Some((share.condition.level?, share.identical))).collect();
            // A staircase visits its levels because of the answers, so their shares are not a fair sample.
            let by_pooled_share = threshold::highest_reaching(threshold::needed_share(&self.plan), &curve, series)
                .filter(|_| self.protocol != Protocol::Staircase);
            let values: Vec<_> = thresholds.iter().map(|threshold| threshold.value).collect();
            let (threshold, standard_error) = match self.protocol {
                Protocol::Pair => (by_pooled_share?, None),
                _ => (threshold::average(thresholds.into_iter().map(Some))?, standard_error(&values)),
            };
            Some(Pooled { step, series, threshold, participants: values.len(), standard_error, by_pooled_share })
        };
        groups.into_iter().filter_map(pool).collect()
    }
}

impl Participant {
    fn of(saved: &Saved) -> Self {
        let (plan, answers) = (&saved.record.plan, saved.answers());
        let failures = answers.iter().filter(|answered| answered.is_failed_validation()).count();
        let exclusion = match saved.state() {
            State::Complete if failures < plan.most_failures => None,
            State::Running => Some("the session is unfinished".into()),
            _ => Some(format!("{failures} validation trials were failed")),
        };
        let found = |step, series| {
            Some(ParticipantThreshold {
                step,
                series,
                threshold: threshold::of_participant(plan, &answers, step, series)?,
            })
        };
        let in_step = |step| plan.series.iter().filter_map(move |series| found(step, *series));
        let steps = [Step::BothEyes, Step::NonDominantEye].into_iter().filter(|_| exclusion.is_none());
        let is_late = |Entry { shown, .. }: &&Entry| {
            let medians = [shown.reference, shown.test].into_iter().flatten().map(|frames| frames.median_ms);
            shown.paced_frame_ms.is_some_and(|paced| medians.fold(0.0, f32::max) > TOLERATED_LATENESS * paced)
        };
        Self {
            code: saved.record.participant.clone(),
            simulated: saved.record.simulated.clone(),
            seed: saved.record.seed,
            state: saved.state(),
            dominant_eye: trial::dominant_eye(&answers),
            eye_check_fault: trial::eye_check_fault(&answers),
            trials: answers.len(),
            validation_trials: answers.iter().filter(|answered| answered.trial.role == Role::Validation).count(),
            validation_failures: failures,
            late_trials: saved.entries.iter().filter(is_late).count(),
            thresholds: steps.flat_map(in_step).collect(),
            shares: shares::of_participant(saved),
            exclusion,
        }
    }
}
