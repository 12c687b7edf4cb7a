//! What the viewer opens and saves at the user's request.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use foveal_engine::Size;

use super::dialog::{Answer, Dialog, Purpose};
use super::frame::Viewer;
use super::loader::LoadRequest;
use super::panel::Notice;
use super::watch::Watch;
use crate::content::{Preset, SHADER_EXTENSION, SceneSource};
use crate::files::numbered;
use crate::gaze::GazeChoice;
use crate::gaze::recordings::Recording;
use crate::playback::picture;
use crate::playback::run_file::{Replay, RunWriter};
use crate::report::note;

pub const SCENES: &[&str] = &["gltf", "glb", SHADER_EXTENSION];
pub const ENVIRONMENTS: &[&str] = &["hdr", "exr"];
pub const PRESETS: &[&str] = &["toml"];

impl Viewer<'_> {
    /// Recognises presets and environments by extension, and runs and gaze recordings by content. Any other file goes
    /// to the scene loader, which reports what is wrong with it.
    pub(super) fn open_file(&mut self, path: PathBuf) -> Result<()> {
        self.controls.notice = None;
        if has_extension(&path, PRESETS) {
            self.load_preset(&path)?;
        } else if has_extension(&path, ENVIRONMENTS) {
            self.loader.request(LoadRequest::Environment(Some(path)));
        } else if !has_extension(&path, SCENES) && Replay::looks_like_one(&path) {
            self.inputs.replay(Replay::load(&path)?);
            self.warn_of_foreign_replay();
            self.loader.cancel_gaze();
        } else if !has_extension(&path, SCENES) && Recording::looks_like_one(&path) {
            self.follow_gaze(GazeChoice::Recording(path));
        } else {
            self.loader.request(LoadRequest::Scene(SceneSource::File(path).into()));
        }
        Ok(())
    }

    pub(super) fn warn_of_foreign_replay(&mut self) {
        if let Some(warning) =
            self.shown.as_ref().and_then(|shown| self.inputs.replay_mismatch_with(&shown.outline.name))
        {
            note!("warning: {warning}");
            self.controls.notice = Some(Notice::problem(warning));
        }
    }

    pub(super) fn follow_mouse(&mut self) {
        self.loader.cancel_gaze();
        self.inputs.follow_mouse();
    }

    pub(super) fn follow_gaze(&mut self, choice: GazeChoice) {
        // The old tracker may hold the port that the new one needs.
        if !matches!(choice, GazeChoice::Recording(_)) {
            self.follow_mouse();
        }
        if let GazeChoice::Fixed(gaze) = choice {
            (self.controls.gaze, self.controls.is_gaze_pinned) = (gaze, true);
            return;
        }
        let image = self.log.recent.back().map_or(Size::new(1, 1), |frame| frame.size);
        self.loader.request(LoadRequest::Gaze(
            choice,
            self.options.playback.recording.clone(),
            self.controls.settings.output.display,
            image,
        ));
    }

    pub(super) fn toggle_run_recording(&mut self) -> Result<()> {
        if let Some(writer) = self.inputs.writer.take() {
            self.tell(&format!("Recorded a run of {} frames in", writer.frames), &writer.path);
        } else if let Some(shown) = &self.shown {
            let path = new_file("jsonl")?;
            self.inputs.writer = Some(RunWriter::create(&path, &shown.outline.name)?);
            self.tell("Recording the run to", &path);
        }
        Ok(())
    }

    /// Reloads the watched preset if it has changed. If it came from `--preset`, the other flags still override it.
    pub(super) fn reload_changed_preset(&mut self) -> Result<()> {
        let Some(path) = self.preset_watch.as_mut().and_then(|watch| watch.has_changed().then(|| watch.path.clone()))
        else {
            return Ok(());
        };
        self.apply(if self.options.playback.preset.as_ref() == Some(&path) {
            (self.options.reload_preset)()?
        } else {
            Preset::load(&path)?
        });
        self.tell("Reloaded", &path);
        Ok(())
    }

    pub(super) fn ask(&mut self, purpose: Purpose) -> Result<()> {
        ensure!(self.dialog.is_none(), "a file dialog is already open");
        self.dialog = Some(Dialog::open(purpose)?);
        Ok(())
    }

    pub(super) fn take_dialog_answer(&mut self) -> Result<()> {
        let Some(dialog) = self.dialog.take_if(|dialog| dialog.is_answered()) else { return Ok(()) };
        match (dialog.purpose, dialog.answer()) {
            (_, Answer::Cancelled) => Ok(()),
            (Purpose::SavePreset, Answer::Chosen(path)) => self.save_preset(&path, "Saved"),
            (Purpose::SavePreset, Answer::NoService) => {
                self.save_preset(&new_file("toml")?, "No file dialog is available, so the preset is in")
            }
            (Purpose::OpenPreset, Answer::Chosen(path)) => self.load_preset(&path),
            (_, Answer::Chosen(path)) => self.open_file(path),
            (_, Answer::NoService) => {
                self.controls.typed_path = Some(String::new());
                bail!(
                    "No file dialog is available: install xdg-desktop-portal or zenity. Or type a path above, or drop a file on the window."
                )
            }
        }
    }

    pub(super) fn apply(&mut self, preset: Preset) {
        self.controls.settings = preset.settings;
        // Also request it during any load, so that an environment that is still loading cannot override the preset's.
        if preset.environment != self.controls.environment || self.loader.loading().is_some() {
            self.loader.request(LoadRequest::Environment(preset.environment));
        }
    }

    pub(super) fn save_screenshot(&mut self) -> Result<()> {
        let shown = self.shown.as_mut().filter(|_| !self.targets.views.is_empty()).context("there is no image yet")?;
        let settings = self.controls.drawn_settings();
        let picture = picture::read(&self.device.gpu, &mut shown.renderer, &settings, &self.targets.views)?;
        let path = new_file("png")?;
        picture::save(&picture, &path)?;
        self.tell("Saved", &path);
        Ok(())
    }

    pub(super) fn toggle_recording(&mut self) -> Result<()> {
        if let Some(recording) = self.log.stop_recording() {
            self.tell(&format!("Recorded {} frames in", recording.frames), &recording.path);
        } else {
            let path = new_file("csv")?;
            self.log.start_recording(path.clone());
            self.tell("Recording to", &path);
        }
        Ok(())
    }

    pub(super) fn load_preset(&mut self, path: &Path) -> Result<()> {
        self.preset_watch = Some(Watch::new(path));
        self.apply(Preset::load(path)?);
        self.tell("Loaded", path);
        Ok(())
    }

    fn save_preset(&mut self, path: &Path, message: &str) -> Result<()> {
        Preset { settings: self.controls.settings, environment: self.controls.environment.clone() }.save(path)?;
        self.preset_watch = Some(Watch::new(path));
        self.tell(message, path);
        Ok(())
    }

    fn tell(&mut self, message: &str, path: &Path) {
        self.controls.notice = Some(Notice::news(format!("{message} {}", path.display())));
    }
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|ending| extensions.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

fn new_file(extension: &str) -> Result<PathBuf> {
    numbered::reserve(&std::env::current_dir().context("cannot find the working folder")?, extension)
}
