//! Begins a participant's session in a study's folder, or resumes it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use foveal_engine::Settings;

use super::active_session::{ActiveSession, AnswerSink};
use super::plan::{Plan, PlanOverrides, Protocol, Scale};
use super::setup::{self, Setup};
use super::store::{Code, Enrolment, Store};
use super::trial::Fixation;
use super::word;
use crate::report::note;

pub struct SessionRequest<'a> {
    pub protocol: Protocol,
    pub folder: &'a Path,
    pub participant: Option<Code>,
    /// A file that changes the protocol's defaults.
    pub plan: Option<&'a Path>,
    pub scale: Option<Scale>,
    pub seed: Option<u64>,
}

impl SessionRequest<'_> {
    /// The session, with its participant's code and the file that its answers go to.
    pub fn open(self, setup: &Setup) -> Result<(ActiveSession, Code, PathBuf)> {
        let base = setup::for_testing(setup.preset.settings);
        let plan = self.plan(setup, &base)?;
        setup.check_scenes(&plan.scenes)?;
        warn_of_unused_flags(setup, &plan);

        let simulated = setup.simulate.map(|sight| sight.to_string());
        let enrolment =
            Enrolment { participant: self.participant, seed: self.seed, simulated, plan, setup: setup.describe()? };
        let (store, session) = Store::open(self.folder, enrolment)?;
        let (code, path) = (store.record.participant.clone(), store.path.clone());
        Ok((ActiveSession { session, sink: AnswerSink::Study(store.into()), base }, code, path))
    }

    fn plan(&self, setup: &Setup, settings: &Settings) -> Result<Plan> {
        let mut choices = self.plan.map(PlanOverrides::load).transpose()?.unwrap_or_default();
        choices.scale = self.scale.or(choices.scale);
        choices.sways = setup.camera.sway.then_some(true).or(choices.sways);
        // Molenaar's participants looked freely, which needs a tracker.
        if self.protocol == Protocol::Staircase && setup.gaze.is_some() {
            choices.fixations.get_or_insert(vec![Fixation::Free]);
        }
        let plan = Plan::new(self.protocol, choices, settings, &setup.usual_scenes());
        match self.plan {
            Some(path) => plan.with_context(|| path.display().to_string()),
            None => plan,
        }
    }
}

fn warn_of_unused_flags(setup: &Setup, plan: &Plan) {
    let is_free = plan.fixations.contains(&Fixation::Free);
    match setup.simulate {
        Some(sight) if sight.has_two_eyes() && !plan.per_eye => {
            note!("warning: this {} test has one step, so the second threshold is not used", word(plan.protocol))
        }
        None if is_free && setup.gaze.is_none() => {
            note!("warning: with no tracker in --gaze, free fixation follows the mouse")
        }
        None if !is_free && setup.gaze.is_some() => {
            note!("warning: --gaze is only followed under free fixation, which this plan does not have")
        }
        _ => {}
    }
}
