//! The textures that the engine draws into and egui shows.

use anyhow::Result;
use foveal_engine::{Gpu, Size};
use wgpu::FilterMode;

use super::eye_rects::EyeRects;
use crate::playback::picture;

pub struct EyeTargets {
    /// The IDs stay valid when the textures are recreated, so egui can refer to an image before its size is known.
    pub ids: [egui::TextureId; 2],
    pub views: Vec<wgpu::TextureView>,
    made_for: Option<(Size, FilterMode)>,
}

impl EyeTargets {
    pub fn new(gpu: &Gpu, painter: &mut egui_wgpu::Renderer) -> Result<Self> {
        let blank = gpu.create_target(Size::new(1, 1), picture::FORMAT)?;
        let ids = [(); 2].map(|()| painter.register_native_texture(&gpu.device, &blank, FilterMode::Nearest));
        Ok(Self { ids, views: Vec::new(), made_for: None })
    }

    pub fn fit(&mut self, gpu: &Gpu, painter: &mut egui_wgpu::Renderer, rects: &EyeRects) -> Result<()> {
        let filter = if rects.is_reduced() { FilterMode::Linear } else { FilterMode::Nearest };
        if self.made_for == Some((rects.image, filter)) && self.views.len() == rects.views().len() {
            return Ok(());
        }
        self.views.clear();
        for &id in self.ids.iter().take(rects.views().len()) {
            let view = gpu.create_target(rects.image, picture::FORMAT)?;
            painter.update_egui_texture_from_wgpu_texture(&gpu.device, &view, filter, id);
            self.views.push(view);
        }
        self.made_for = Some((rects.image, filter));
        Ok(())
    }
}
