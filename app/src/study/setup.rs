//! The flags that `calibrate` and `study run` share.

use std::ffi::OsString;

use anyhow::{Context, Result, ensure};
use clap::Args;
use foveal_engine::{Settings, Show, Size};
use serde_json::{Value, json};

use super::booth;
use super::observer::Sight;
use super::plan::Scene;
use super::run::Run;
use crate::cli::{AnimationArgs, CameraArgs, SceneArgs, SettingsArgs};
use crate::content::{SceneRequest, SceneSource};
use crate::parse;
use crate::preset::Preset;
use crate::tracker::Address;
use crate::viewer::OutputArgs;

const DEMO_CAMERAS: [&str; 3] = ["Court", "Armillary", "Gallery"];

#[derive(Args)]
pub struct SetupArgs {
    #[command(flatten)]
    scene: SceneArgs,
    /// Answer with a simulated observer and no window: its threshold, one for each eye, or `random`
    #[arg(long, value_name = "σd[/σnd]")]
    pub simulate: Option<Sight>,
    /// The image's size, for each eye [default: what fits the window]
    #[arg(long, value_name = "WxH", value_parser = parse::size)]
    pub size: Option<Size>,
    /// The tracker that free fixation follows, such as gazepoint://HOST:PORT [default: the mouse]
    #[arg(long, value_name = "TRACKER")]
    pub gaze: Option<Address>,
    /// Fill the screen
    #[arg(long)]
    pub fullscreen: bool,
    /// Part of the adapter's name, or its number in `foveal adapters` [default: the fastest]
    #[arg(long, value_name = "NAME")]
    pub adapter: Option<String>,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    pub camera: CameraArgs,
    #[command(flatten)]
    pub animation: AnimationArgs,
}

impl SetupArgs {
    pub fn preset(&self) -> Result<Preset> {
        let is_stereo = self.output.implies_stereo() || self.simulate.is_some_and(Sight::has_two_eyes);
        self.settings.resolve_for(is_stereo)
    }

    /// Meng and Weier used three scenes or more, so the demo is seen from three places unless the flags choose one.
    pub fn usual_scenes(&self) -> Vec<Scene> {
        let source = self.scene.request().source;
        let scene =
            |camera: Option<&str>| Scene { file: None, ..Scene::of_file(source.to_string(), camera.map(Into::into)) };
        let mut unplaced = CameraArgs::default();
        unplaced.sway = self.camera.sway;
        if source == SceneSource::Demo && self.camera == unplaced {
            DEMO_CAMERAS.map(Some).map(scene).into()
        } else {
            vec![scene(None)]
        }
    }

    pub fn request(&self, scene: &Scene) -> SceneRequest {
        let flags = self.scene.request();
        SceneRequest { source: scene.file.as_ref().map_or(flags.source, |file| OsString::from(file).into()), ..flags }
    }

    pub fn camera_for(&self, scene: &Scene) -> CameraArgs {
        scene.camera.clone().map_or_else(|| self.camera.clone(), CameraArgs::named)
    }

    /// Fails before any file is written. A simulation loads no scene, and would not notice.
    pub fn check_scenes(&self, scenes: &[Scene]) -> Result<()> {
        let named = self.scene.request().source;
        ensure!(
            named == SceneSource::Demo || scenes.iter().any(|scene| scene.file.is_none()),
            "the plan lists its own scenes, so {named} would not be shown"
        );
        for scene in scenes {
            if let SceneSource::File(path) = self.request(scene).source {
                path.metadata().with_context(|| path.display().to_string())?;
            }
        }
        Ok(())
    }

    /// For the session's record.
    pub fn describe(&self, preset: &Preset) -> Result<Value> {
        let request = self.scene.request();
        // By way of text, which keeps an `f32` as short as it was typed.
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
            "fullscreen": self.fullscreen,
            "monitor": self.output.monitor,
            "stereo_output": self.output.stereo(),
            "free_gaze": if self.gaze.is_some() { "tracker" } else { "mouse" },
        }))
    }

    /// Has the simulated observer answer, or else opens the window.
    pub fn conduct(&self, run: &mut Run, preset: &Preset) -> Result<()> {
        match self.simulate {
            Some(sight) => run.simulate(sight),
            None => booth::open_window(self, run, preset),
        }
    }
}

/// `settings` without what would show the condition or change it.
pub fn for_testing(mut settings: Settings) -> Settings {
    settings.output.show = Show::Final;
    settings.pacing.target_ms = None;
    settings.gaze.saccade_sigma = 1.0;
    settings
}
