//! Calibration: a short slider test (the method of adjustment) that finds one person's σ and saves it as a preset.
//!
//! One practice trial and three that count go from σ 3 down to 1 in steps of 0.2. In stereo it begins with the Miles
//! test for the dominant eye, and ends with three more trials that raise the other eye's σ, up to 4. The means are
//! saved with all the other settings.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use foveal_engine::Eye;

use super::active_session::{ActiveSession, AnswerSink};
use super::level::Level;
use super::plan::{Plan, PlanOverrides, Protocol, Scene};
use super::session::Session;
use super::setup::{self, Setup};
use super::threshold;
use super::trial::{self, Fixation, Step};
use crate::content::Preset;
use crate::files::numbered;

pub struct Calibration {
    /// The initial settings, into which the thresholds are written at the end.
    pub preset: Preset,
    /// Set once the preset is written.
    pub saved: Option<PathBuf>,
    /// What it found, in sentences.
    pub findings: Vec<String>,
    wanted_path: Option<PathBuf>,
    is_simulated: bool,
}

impl Calibration {
    fn new(preset: Preset) -> Self {
        Self { preset, saved: None, findings: Vec::new(), wanted_path: None, is_simulated: false }
    }

    /// Calibrates on the setup's first scene. The preset goes to `wanted_path`, else to the first free numbered name.
    pub fn in_own_window(setup: &Setup, wanted_path: Option<PathBuf>) -> Result<ActiveSession> {
        let scenes = setup.usual_scenes();
        setup.check_scenes(&scenes)?;
        let mut choices = PlanOverrides::default();
        choices.sways = Some(setup.camera.sway);
        choices.fixations = setup.gaze.as_ref().map(|_| vec![Fixation::Free]);
        Self { wanted_path, is_simulated: setup.simulate.is_some(), ..Self::new(setup.preset.clone()) }
            .begin(choices, &scenes[0])
    }

    /// Calibrates on the viewer's current scene and camera.
    pub fn in_viewer(preset: Preset) -> Result<ActiveSession> {
        Self::new(preset).begin(PlanOverrides::default(), &Scene { name: String::new(), file: None, camera: None })
    }

    fn begin(self, mut choices: PlanOverrides, scene: &Scene) -> Result<ActiveSession> {
        let base = setup::for_testing(self.preset.settings);
        // Coarser steps than a study's keep it to a few minutes.
        choices.levels = Some(Level::steps(if base.foveation.method.is_sparse() { 0.4 } else { 1.0 }, 3.0, 0.2));
        let plan = Plan::new(Protocol::Slider, choices, &base, std::slice::from_ref(scene))?;
        Ok(ActiveSession { session: Session::new(plan, 0, 0), sink: AnswerSink::Calibration(self.into()), base })
    }

    pub(super) fn finish(&mut self, session: &Session) -> Result<()> {
        let (answers, series) = (session.answers(), session.plan.series[0]);
        let found = |step| threshold::of_participant(&session.plan, answers, step, series);
        let (both, other) = (found(Step::BothEyes).context("no level was chosen")?, found(Step::NonDominantEye));
        let [dominant, non_dominant] =
            [both, other.unwrap_or(both)].map(|found| Level::near((found.value * 100.0).round() / 100.0));

        let settings = &mut self.preset.settings;
        settings.stereo.dominant_eye = trial::dominant_eye(answers).unwrap_or(settings.stereo.dominant_eye);
        // A frame-time target would steer away from what was found.
        settings.pacing.target_ms = None;
        *settings = series.settings(settings, dominant, non_dominant);

        let name = series.method.strength_name();
        let [first, second] =
            if settings.stereo.dominant_eye == Eye::Left { ["left", "right"] } else { ["right", "left"] };
        let who = if self.is_simulated { "The simulated observer's" } else { "Your" };
        self.findings.push(match other {
            Some(_) => format!("{who} {name} is {dominant} for the {first} eye and {non_dominant} for the {second}."),
            None => format!("{who} {name} is {dominant}."),
        });
        self.findings.extend(trial::eye_check_fault(answers).map(String::from));
        if both.at_limit || other.is_some_and(|found| found.at_limit) {
            self.findings.push("An end of the range was chosen, so the true value may lie beyond it.".into());
        }
        let path = self.save().with_context(|| format!("{} It was not saved", self.findings[0]))?;
        self.findings.push(format!("Use it in any command with --preset {}", path.display()));
        self.saved = Some(path);
        Ok(())
    }

    fn save(&self) -> Result<PathBuf> {
        let wanted = self.wanted_path.clone().filter(|path| !path.exists());
        let path = wanted.map_or_else(|| numbered::reserve(Path::new(""), "toml"), Ok)?;
        self.preset.save(&path)?;
        if self.is_simulated {
            let text = std::fs::read_to_string(&path)?;
            crate::files::user_file::replace(
                &path,
                format!("# Simulated: no person was calibrated.\n{text}").as_bytes(),
            )?;
        }
        Ok(path)
    }
}
