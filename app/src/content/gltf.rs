//! Loads a glTF scene and uploads it to the GPU.

use anyhow::{Context, Result};
use foveal_engine::{Content, Gpu, GpuScene, LoadProgress, Scene};

use super::{SceneInfo, SceneRequest};

impl SceneRequest {
    pub(super) fn read_gltf(&self, progress: &LoadProgress) -> Result<(Scene, SceneInfo)> {
        let scene = match self.source.path() {
            Some(path) => Scene::load(path, &self.options, progress)?,
            None => Scene::from_bytes("demo", &foveal_assets::demo_glb(), &self.options, progress)?,
        };
        let outline = SceneInfo {
            counts: scene.counts(),
            origin: scene.origin(),
            cameras: scene.cameras().to_vec(),
            scene_names: scene.scene_names().to_vec(),
            variants: scene.variants().to_vec(),
            animation: scene.animation(),
            warnings: scene.warnings().to_vec(),
            files: scene.files().to_vec(),
            ..self.bare_outline(scene.bounds())
        };
        Ok((scene, outline))
    }

    pub(super) fn load_gltf(&self, gpu: &Gpu, progress: &LoadProgress) -> Result<(Content, SceneInfo)> {
        let (scene, outline) = self.read_gltf(progress)?;
        Ok((GpuScene::new(gpu, &scene).with_context(|| outline.name.clone())?.into(), outline))
    }
}
