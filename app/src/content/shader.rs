//! Loads and compiles a ray-marching shader.

use anyhow::{Result, ensure};
use foveal_engine::{Content, Gpu, GpuShader, Shader};

use super::{SceneInfo, SceneRequest};

impl SceneRequest {
    pub(super) fn read_shader(&self) -> Result<(Shader, SceneInfo)> {
        let name = self.source.to_string();
        ensure!(self.options == Default::default(), "{name}: a shader has no scenes or variants to choose from");
        let shader = match self.source.path() {
            Some(path) => Shader::load(path)?,
            None => Shader::from_wgsl(&name, foveal_assets::DEMO_MARCH)?,
        };
        let outline = SceneInfo { cameras: vec![shader.camera()], ..self.bare_outline(shader.bounds()) };
        Ok((shader, outline))
    }

    pub(super) fn load_shader(&self, gpu: &Gpu) -> Result<(Content, SceneInfo)> {
        let (shader, outline) = self.read_shader()?;
        Ok((GpuShader::new(gpu, &shader)?.into(), outline))
    }
}
