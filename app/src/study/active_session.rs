//! A running session, with the study's store or the calibration that receives its answers.

use anyhow::Result;
use foveal_engine::Settings;

use super::calibrate::Calibration;
use super::observer::{Observer, ObserverNoise, SimulatedThresholds};
use super::session::{Session, State};
use super::store::{Entry, PresentationStats, Store};
use super::trial::{self, Answer};

pub struct ActiveSession {
    pub session: Session,
    pub(super) sink: AnswerSink,
    /// What every picture's settings start from.
    pub(super) base: Settings,
}

pub enum AnswerSink {
    Study(Box<Store>),
    Calibration(Box<Calibration>),
}

impl ActiveSession {
    /// The answer is saved before this returns.
    pub(super) fn answer(&mut self, answer: Answer, shown: PresentationStats) -> Result<()> {
        let Some(answered) = self.session.answer(answer) else { return Ok(()) };
        let state = self.session.state();
        match &mut self.sink {
            AnswerSink::Study(store) => store.append(&Entry { answered, shown, state }),
            AnswerSink::Calibration(calibration) if state == State::Complete => calibration.finish(&self.session),
            AnswerSink::Calibration(_) => Ok(()),
        }
    }

    /// The base settings, with the dominant eye that the participant named.
    pub(super) fn settings(&self) -> Settings {
        let mut settings = self.base;
        settings.stereo.dominant_eye =
            trial::dominant_eye(self.session.answers()).unwrap_or(settings.stereo.dominant_eye);
        settings
    }

    pub(super) fn simulate(&mut self, sight: SimulatedThresholds) -> Result<()> {
        let observer = Observer {
            sight,
            dominant_eye: self.base.stereo.dominant_eye,
            habits: ObserverNoise::CAREFUL,
            seed: self.session.seed,
        };
        while let Some(trial) = self.session.trial() {
            self.answer(
                observer.answer(&self.session.plan, &trial, self.session.answers().len()),
                PresentationStats::default(),
            )?;
        }
        Ok(())
    }

    pub(super) fn participant(&self) -> Option<String> {
        if let AnswerSink::Study(store) = &self.sink { Some(store.record.participant.to_string()) } else { None }
    }

    /// The calibration, if this session is one and has saved its preset.
    pub fn finished_calibration(&self) -> Option<&Calibration> {
        self.calibration().filter(|calibration| calibration.saved.is_some())
    }

    pub(super) fn calibration(&self) -> Option<&Calibration> {
        if let AnswerSink::Calibration(calibration) = &self.sink { Some(calibration) } else { None }
    }
}
