//! `foveal calibrate`: a short slider test that ends in a preset.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use foveal_engine::Eye;

use super::level::Level;
use super::plan::{Choices, Plan, Protocol, Scene};
use super::run::{Keeper, Run};
use super::session::Session;
use super::setup::{self, SetupArgs};
use super::threshold;
use super::trial::{self, Fixation, Step};
use crate::preset::Preset;
use crate::report::print;
use crate::viewer::numbered;

#[derive(Args)]
pub struct Arguments {
    /// The preset to write, which must not exist [default: the first free foveal-0001.toml]
    #[arg(short, long, value_name = "FILE.toml")]
    out: Option<PathBuf>,
    #[command(flatten)]
    setup: SetupArgs,
}

pub struct Calibration {
    /// The settings that it began with, and once it is over, with what it found.
    pub preset: Preset,
    /// Set once the preset is written.
    pub saved: Option<PathBuf>,
    /// What it found, in sentences.
    pub findings: Vec<String>,
    wanted_path: Option<PathBuf>,
    is_simulated: bool,
}

pub fn run(Arguments { out, setup }: &Arguments) -> Result<()> {
    if let Some(path) = out {
        ensure!(!path.exists(), "{} exists, and a calibration replaces no file", path.display());
    }
    // Better now than after the participant's work.
    let folder = out.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).join(".");
    tempfile::tempfile_in(&folder).with_context(|| format!("cannot write in {}", folder.display()))?;

    let (preset, scenes) = (setup.preset()?, setup.usual_scenes());
    setup.check_scenes(&scenes)?;
    let mut choices = Choices::default();
    choices.sways = Some(setup.camera.sway);
    choices.fixations = setup.gaze.as_ref().map(|_| vec![Fixation::Free]);
    let calibration = Calibration {
        wanted_path: out.clone(),
        is_simulated: setup.simulate.is_some(),
        ..Calibration::new(preset.clone())
    };
    let mut run = calibration.begin(choices, &scenes[0])?;
    setup.conduct(&mut run, &preset)?;
    let finished = run.calibration().filter(|calibration| calibration.saved.is_some());
    print(&finished.context("the calibration was left unfinished, so no preset is saved")?.findings.join("\n"))
}

impl Calibration {
    fn new(preset: Preset) -> Self {
        Self { preset, saved: None, findings: Vec::new(), wanted_path: None, is_simulated: false }
    }

    /// On whatever the viewer is showing.
    pub fn in_viewer(preset: Preset) -> Result<Run> {
        Self::new(preset).begin(Choices::default(), &Scene { name: String::new(), file: None, camera: None })
    }

    fn begin(self, mut choices: Choices, scene: &Scene) -> Result<Run> {
        let base = setup::for_testing(self.preset.settings);
        // Coarser steps than a study's keep it to a few minutes.
        choices.levels = Some(Level::steps(if base.foveation.method.is_sparse() { 0.4 } else { 1.0 }, 3.0, 0.2));
        let plan = Plan::new(Protocol::Slider, choices, &base, std::slice::from_ref(scene))?;
        Ok(Run { session: Session::new(plan, 0, 0), keeper: Keeper::Calibration(self.into()), base })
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
            crate::user_file::replace(&path, format!("# Simulated: no person was calibrated.\n{text}").as_bytes())?;
        }
        Ok(path)
    }
}
