//! The viewer's current scene, with its renderer and camera.

use std::time::Instant;

use anyhow::Result;
use foveal_engine::{Camera, Content, ContentKind, Lens, Method, Renderer, Show, Technique};

use super::camera_controller::CameraController;
use super::panel::{Controls, Notice};
use crate::content::SceneInfo;
use crate::playback::{CameraChoice, CameraPath};

pub struct ShownScene {
    pub renderer: Renderer,
    pub outline: SceneInfo,
    pub controller: CameraController,
    /// The index and last pose of the file's camera that the view follows, until the user moves the camera.
    followed: Option<(usize, Camera)>,
    last_frame: Option<Instant>,
    sway_began: Option<Instant>,
    showed_full: bool,
}

impl ShownScene {
    pub fn new(renderer: Renderer, outline: SceneInfo, choice: &CameraChoice, aspect: f32) -> Result<Self> {
        let CameraPath { start: camera, followed, .. } = choice.resolve(&outline, aspect)?;
        let (controller, followed) = (CameraController::on(camera, &outline), followed.map(|index| (index, camera)));
        Ok(Self { renderer, outline, controller, followed, last_frame: None, sway_began: None, showed_full: false })
    }

    /// Switching material variant keeps the camera and the animation time. Hot-reloading a shader keeps the time, and
    /// also the camera unless the edit changed the camera that the shader declares.
    pub fn replace_scene(&mut self, scene: Content, outline: SceneInfo, controls: &mut Controls, aspect: f32) {
        let (old, new) = (&self.outline.request, &outline.request);
        let is_variant = (&old.source, &old.options.scene) == (&new.source, &new.options.scene)
            && old.options.variant != new.options.variant;
        let is_reload = old == new && outline.kind == ContentKind::Shader;
        let keeps_view = is_variant || is_reload && self.outline.cameras == outline.cameras;
        if is_reload {
            controls.notice = Some(Notice::news(format!("Reloaded {}", outline.name)));
        } else if !is_variant {
            controls.playhead = Default::default();
            controls.notice.take_if(|notice| notice.is_problem && notice.text.starts_with(&outline.name));
        }
        self.renderer.set_content(scene);
        self.outline = outline;
        if !keeps_view {
            self.controller.camera.lens = Lens::for_scene(Camera::DEFAULT_FOV, self.outline.bounds);
            self.cut_to(Some(0), aspect);
        }
    }

    /// Cuts to one of the file's cameras, or else to a view of the whole scene, and resets the temporal history.
    pub fn cut_to(&mut self, index: Option<usize>, aspect: f32) {
        let fov = match self.controller.camera.lens {
            Lens::Perspective { vertical_fov, .. } => vertical_fov,
            _ => Camera::DEFAULT_FOV,
        };
        self.followed = index.and_then(|index| Some((index, self.outline.cameras.get(index)?.camera)));
        let camera =
            self.followed.map_or_else(|| Camera::framing(self.outline.bounds, fov, aspect), |(_, camera)| camera);
        self.controller = CameraController::on(camera, &self.outline);
        self.sway_began = None;
        self.renderer.forget_history();
    }

    /// Replaces any view or method that the current scene does not support, and tells the user.
    pub fn fit(&self, controls: &mut Controls) {
        let (kind, settings) = (self.outline.kind, &mut controls.settings);
        controls.kind = kind;
        if settings.foveation.method.is_sparse() && kind == ContentKind::Scene {
            settings.tracing.renderer = Technique::Ray;
        }
        if let Err(refusal) = kind.check_show(settings.output.show) {
            controls.notice = Some(Notice::news(refusal.to_string()));
            settings.output.show = Show::Final;
        }
        if let Err(refusal) = kind.check_method(settings.foveation.method, settings.tracing.renderer) {
            controls.notice = Some(Notice::news(refusal.to_string()));
            settings.foveation.method = Method::Balanced;
        }
    }

    /// Moves the animation on to `now`, and gives the frame's camera.
    pub fn advance(&mut self, now: Instant, controls: &mut Controls) -> Camera {
        if std::mem::replace(&mut self.showed_full, controls.shows_full) != controls.shows_full {
            self.renderer.forget_history();
        }
        if let Some(last) = self.last_frame.replace(now).filter(|_| controls.is_playing) {
            controls.playhead.time_s += (now - last).as_secs_f64();
        }

        let steered = self.controller.camera;
        let index = self
            .followed
            .filter(|(_, left)| (left.position, left.orientation) == (steered.position, steered.orientation))
            .map(|(index, _)| index);
        let path = CameraPath { start: steered, followed: index, sways: controls.sways };
        let camera = path.without_sway(&self.outline, controls.playhead);
        (self.controller.camera, self.followed) = (camera, index.map(|index| (index, camera)));

        self.sway_began = controls.sways.then(|| self.sway_began.unwrap_or(now));
        path.at(&self.outline, controls.playhead, now - self.sway_began.unwrap_or(now))
    }
}
