//! Opens a folder of views as a scene.

use std::path::Path;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use foveal_engine::{Content, Gpu, GpuLightField, LightField, LightFieldError, LoadProgress};

use super::{Manifest, SceneInfo, SceneRequest};
use crate::report;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

impl SceneRequest {
    /// The flags override the manifest, which overrides what is inferred from the image files.
    pub(super) fn read_light_field(&self) -> Result<(Arc<LightField>, SceneInfo)> {
        let (name, folder) = (self.source.to_string(), self.source.path().unwrap_or(Path::new("")));
        let has_choice = self.options.scene.is_some() || self.options.variant.is_some();
        ensure!(!has_choice, "{name}: a light field has no scenes or variants to choose from");
        let options = Manifest::load(folder)?.fill_in(self.light_field.clone());
        let field = Arc::new(LightField::open(folder, &options).map_err(with_remedy)?);
        let outline = SceneInfo {
            warnings: field.warnings().to_vec(),
            files: [field.files(), &[folder.join(Manifest::FILE_NAME)]].concat(),
            light_field: Some(Arc::clone(&field)),
            ..self.bare_outline(field.bounds())
        };
        Ok((field, outline))
    }

    pub(super) fn load_light_field(&self, gpu: &Gpu, progress: &LoadProgress) -> Result<(Content, SceneInfo)> {
        let (field, outline) = self.read_light_field()?;
        let views = field.grid().views();
        let bar = report::progress_bar(views as usize).with_message("views");
        let uploaded = std::thread::scope(|scope| {
            let (_running, ended) = channel::<()>();
            scope.spawn(move || {
                while ended.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    bar.set_position((progress.fraction() * views as f32).round() as u64);
                }
            });
            GpuLightField::new(gpu, &field, progress).map_err(with_remedy)
        })?;
        Ok((uploaded.into(), outline))
    }
}

fn with_remedy(error: LightFieldError) -> anyhow::Error {
    let file = Manifest::FILE_NAME;
    match error {
        LightFieldError::TooLarge { downscale, .. } => {
            anyhow!("{error}: try --downscale {downscale}, or `downscale = {downscale}` in its {file}")
        }
        LightFieldError::UnknownGrid { .. } => {
            anyhow!("{error}: give --view-grid COLUMNSxROWS, or `grid = [COLUMNS, ROWS]` in its {file}")
        }
        error => error.into(),
    }
}
