//! The conditions of a study or a calibration, apart from its plan.

use std::ffi::OsString;

use anyhow::{Context, Result, ensure};
use foveal_engine::{Settings, Show, Size};
use serde_json::{Value, json};

use super::active_session::ActiveSession;
use super::observer::SimulatedThresholds;
use super::plan::Scene;
use super::presenter;
use crate::content::{Preset, SceneRequest, SceneSource};
use crate::gaze::trackers::Address;
use crate::playback::{AnimationChoice, CameraChoice};
use crate::window::WindowOptions;

const DEMO_CAMERAS: [&str; 3] = ["Court", "Armillary", "Gallery"];

pub struct Setup {
    pub preset: Preset,
    pub scene: SceneRequest,
    /// The observer that answers in place of a person.
    pub simulate: Option<SimulatedThresholds>,
    /// Each eye's image size, if the user chose it.
    pub size: Option<Size>,
    /// The tracker that free fixation follows.
    pub gaze: Option<Address>,
    pub adapter: Option<String>,
    pub window: WindowOptions,
    pub camera: CameraChoice,
    pub animation: AnimationChoice,
}

impl Setup {
    /// Meng and Weier used three scenes or more, so the demo is seen from three places unless the flags choose one.
    pub fn usual_scenes(&self) -> Vec<Scene> {
        let source = &self.scene.source;
        let scene =
            |camera: Option<&str>| Scene { file: None, ..Scene::of_file(source.to_string(), camera.map(Into::into)) };
        let unplaced = CameraChoice { sway: self.camera.sway, ..Default::default() };
        if *source == SceneSource::Demo && self.camera == unplaced {
            DEMO_CAMERAS.map(Some).map(scene).into()
        } else {
            vec![scene(None)]
        }
    }

    pub fn request(&self, scene: &Scene) -> SceneRequest {
        let flags = self.scene.clone();
        SceneRequest { source: scene.file.as_ref().map_or(flags.source, |file| OsString::from(file).into()), ..flags }
    }

    pub fn camera_for(&self, scene: &Scene) -> CameraChoice {
        scene.camera.clone().map_or_else(|| self.camera.clone(), CameraChoice::named)
    }

    /// Checks that the scenes exist before any file is written. A simulation loads none, so it would not notice.
    pub fn check_scenes(&self, scenes: &[Scene]) -> Result<()> {
        let named = &self.scene.source;
        ensure!(
            *named == SceneSource::Demo || scenes.iter().any(|scene| scene.file.is_none()),
            "the plan lists its own scenes, so {named} would not be shown"
        );
        for scene in scenes {
            if let SceneSource::File(path) = self.request(scene).source {
                path.metadata().with_context(|| path.display().to_string())?;
            }
        }
        Ok(())
    }

    /// The setup as JSON, for the session's record.
    pub fn describe(&self) -> Result<Value> {
        let Self { preset, scene: request, .. } = self;
        // Going through text keeps an `f32` as short as it was typed; widening it to `f64` would add digits.
        let text = serde_json::to_string(&(for_testing(preset.settings), &self.camera, &self.animation))?;
        let [mut settings, camera, animation]: [Value; 3] = serde_json::from_str(&text)?;
        // Records from before this setting existed lack it, and their sessions must still resume.
        if let Some(foveation) = settings["foveation"].as_object_mut().filter(|_| preset.settings.foveation.lod) {
            foveation.remove("lod");
        }
        Ok(json!({
            "scene": { "file": request.source.to_string(), "scene": request.options.scene, "variant": request.options.variant },
            "settings": settings,
            "environment": preset.environment.as_ref().map(|path| path.display().to_string()),
            "camera": camera,
            "animation": animation,
            "size": self.size.map(|size| size.to_string()),
            "downscale": request.light_field.downscale,
            "fullscreen": self.window.fullscreen,
            "monitor": self.window.monitor,
            "stereo_output": self.window.stereo,
            "free_gaze": if self.gaze.is_some() { "tracker" } else { "mouse" },
        }))
    }

    /// Has the simulated observer answer, or else opens the window.
    pub fn conduct(&self, run: &mut ActiveSession) -> Result<()> {
        match self.simulate {
            Some(sight) => run.simulate(sight),
            None => presenter::open_window(self, run),
        }
    }
}

/// Switches off what would reveal or alter the condition: inspection views, the frame-time target and the saccade σ.
pub fn for_testing(mut settings: Settings) -> Settings {
    settings.output.show = Show::Final;
    settings.pacing.target_ms = None;
    settings.gaze.saccade_sigma = 1.0;
    settings
}
