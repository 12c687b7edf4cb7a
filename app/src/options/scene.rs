//! The flags that choose a scene, its material variant, and the animation's clip and start time.

use clap::Args;
use foveal_engine::LoadOptions;

use super::parse::seconds;
use crate::content::{SceneRequest, SceneSource};
use crate::playback::AnimationChoice;

#[derive(Args)]
pub struct SceneArgs {
    /// A .gltf or .glb file, a .wgsl ray-marching shader, a light field's folder, `demo` or `demo-march`
    #[arg(default_value = "demo", value_name = "SCENE")]
    source: SceneSource,
    /// Which of the file's scenes, by name or number [default: the file's own choice]
    #[arg(long, value_name = "NAME")]
    scene: Option<String>,
    /// Which of the file's material variants, by name or number
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
    #[command(flatten)]
    folder: super::light_field::FolderArgs,
}

impl SceneArgs {
    pub fn request(&self) -> SceneRequest {
        let mut options = LoadOptions::default();
        (options.scene, options.variant) = (self.scene.clone(), self.variant.clone());
        SceneRequest { source: self.source.clone(), options, light_field: self.folder.options() }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Animation")]
pub struct AnimationArgs {
    /// The clip to play, by name or number, or `all` or `none` [default: the first]
    #[arg(long, value_name = "NAME")]
    clip: Option<String>,
    /// The time of the first frame. Clips loop
    #[arg(long, default_value_t = 0.0, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    time: f64,
}

impl AnimationArgs {
    pub fn choice(&self) -> AnimationChoice {
        AnimationChoice { clip: self.clip.clone(), time: self.time }
    }
}
