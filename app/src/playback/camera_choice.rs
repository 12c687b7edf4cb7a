//! Where the user asked for the camera to be.

use anyhow::{Context, Result, ensure};
use foveal_engine::{Camera, Degrees, LightField};
use glam::{DVec3, Vec2};

use super::CameraPath;
use crate::content::SceneInfo;
use crate::files::{listed, position_by_name_or_number};

/// The field names are part of a study record's file format.
#[derive(Clone, Default, PartialEq, serde::Serialize)]
pub struct CameraChoice {
    /// One of the file's cameras, by name or number.
    pub camera: Option<String>,
    pub eye: Option<DVec3>,
    pub target: Option<DVec3>,
    pub fov: Option<Degrees>,
    /// A light field's column and row.
    pub viewpoint: Option<[f32; 2]>,
    pub sway: bool,
}

impl CameraChoice {
    pub fn named(camera: String) -> Self {
        Self { camera: Some(camera), ..Self::default() }
    }

    /// `aspect` is the image's width over its height.
    pub fn resolve(&self, scene: &SceneInfo, aspect: f32) -> Result<CameraPath> {
        Ok(CameraPath { start: self.start(scene, aspect)?, followed: self.followed(scene), sways: self.sway })
    }

    fn start(&self, scene: &SceneInfo, aspect: f32) -> Result<Camera> {
        if let Some(field) = &scene.light_field {
            let is_placed = self.camera.is_some() || self.eye.or(self.target).is_some() || self.fov.is_some();
            return light_field_camera(&scene.name, field, self.viewpoint, is_placed);
        }
        ensure!(self.viewpoint.is_none(), "{}: --viewpoint is for light fields; a scene takes --eye", scene.name);
        let fov = self.fov;
        let framed = Camera::framing(scene.bounds, fov.unwrap_or(Camera::DEFAULT_FOV), aspect);
        let camera = self.chosen(scene)?.map_or(framed, |index| scene.cameras[index].camera);
        if self.eye.is_none() && self.target.is_none() {
            return Ok(Camera { lens: if fov.is_some() { framed.lens } else { camera.lens }, ..camera });
        }
        let [eye, target] = [self.eye, self.target].map(|point| point.map(|point| (point - scene.origin).as_vec3()));
        let (eye, target) = (eye.unwrap_or(camera.position), target.unwrap_or(scene.bounds.centre()));
        ensure!(eye != target, "--eye and --target are the same point, so the camera faces nowhere");
        Ok(Camera::looking_at(eye, target, framed.lens))
    }

    /// The file's camera that is in use, and so is to be followed if it is animated.
    fn followed(&self, scene: &SceneInfo) -> Option<usize> {
        self.chosen(scene).ok().flatten().filter(|_| self.eye.is_none() && self.target.is_none())
    }

    fn chosen(&self, scene: &SceneInfo) -> Result<Option<usize>> {
        let names: Vec<_> = scene.cameras.iter().map(|camera| &camera.name).collect();
        let Some(wanted) = &self.camera else { return Ok((!names.is_empty()).then_some(0)) };
        let index = position_by_name_or_number(&names, wanted);
        index
            .map(Some)
            .with_context(|| format!("{}: no camera is named {wanted:?}; it has {}", scene.name, listed(&names)))
    }
}

/// `is_placed` is true if `--camera`, `--eye`, `--target` or `--fov` was given, none of which a light field accepts.
fn light_field_camera(name: &str, field: &LightField, viewpoint: Option<[f32; 2]>, is_placed: bool) -> Result<Camera> {
    ensure!(!is_placed, "{name}: a light field takes --viewpoint in place of --camera, --eye, --target and --fov");
    let (viewpoint, last) = (viewpoint.map_or(field.middle(), Vec2::from), field.grid().last());
    let Vec2 { x, y } = viewpoint;
    ensure!(viewpoint.cmple(last).all(), "{name}: --viewpoint {x},{y} is beyond its last view, {},{}", last.x, last.y);
    Ok(field.camera_at(viewpoint))
}
