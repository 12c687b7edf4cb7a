//! Cascaded shadow maps for the sun.
//!
//! One map covers the whole scene, and a scene over 60 m across has up to three finer ones centred on the camera.
//! Cascades move in whole texels, so shadow edges do not shimmer. Each is cached, and drawn again only when the sun or
//! the scene moves, or the camera has gone an eighth of the map's width from its centre.

use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec2, Vec3};

use super::culling::Selection;
use super::rasteriser::{DEPTH_FORMAT, Projection, Purpose, Rasteriser};
use crate::gpu::{Cached, Gpu, Layered, Pass, Recorder};
use crate::scene::{Bounds, Playhead};
use crate::source::lighting::{Cascade, MAX_CASCADES, ShadowFrame};
use crate::source::scene::PosedScene;
use crate::units::Size;

pub(super) const SIDE: u32 = 2048;
/// In metres: a map this wide has texels of 3 cm, which is fine enough for a person's view.
const FINE_ENOUGH: f32 = 60.0;
/// Each map is at least this many times finer than the last.
const MIN_REFINEMENT: f32 = 4.0;

pub(super) struct ShadowMaps {
    depths: Layered,
    maps: Vec<Map>,
    refinement: f32,
}

struct Map {
    projection: Projection,
    centre: Vec2,
    drawn: Cached<(Mat4, Option<Playhead>), ()>,
}

impl ShadowMaps {
    pub fn new(gpu: &Gpu, rasteriser: &Rasteriser, scene: Bounds) -> Self {
        let too_coarse = (scene.diagonal() / FINE_ENOUGH).max(1.0);
        let finer_maps = (too_coarse.log(MIN_REFINEMENT).ceil() as usize).min(MAX_CASCADES - 1);
        let map = |_| Map { projection: rasteriser.new_projection(), centre: Vec2::ZERO, drawn: Cached::default() };
        Self {
            depths: Layered::new(gpu, "shadow maps", Size::new(SIDE, SIDE), finer_maps as u32 + 1, DEPTH_FORMAT),
            maps: (0..=finer_maps).map(map).collect(),
            refinement: too_coarse.powf(1.0 / finer_maps.max(1) as f32).clamp(MIN_REFINEMENT, 10.0),
        }
    }

    pub fn count(&self) -> usize {
        self.maps.len()
    }

    pub fn depths(&self) -> &wgpu::TextureView {
        &self.depths.whole
    }

    pub fn update(
        &mut self,
        frame: &mut Recorder,
        rasteriser: &mut Rasteriser,
        scene: &PosedScene,
        towards_sun: Vec3,
        eye: Vec3,
    ) -> ShadowFrame {
        let (bounds, origin) = (scene.bounds, scene.bounds.centre());
        let sun_from_relative = view::look_to_mat4(Vec3::ZERO, -towards_sun, towards_sun.any_orthonormal_vector());
        // The margin keeps the filter's taps on the map, and gives a flat scene some depth.
        let half = bounds.transformed(&sun_from_relative).half_extent() + bounds.diagonal().max(1e-6) * 0.005;
        let clip_from_relative = |least: Vec2, most: Vec2| {
            directx::orthographic(least.x, most.x, least.y, most.y, half.z, -half.z) * sun_from_relative
        };
        let eye = sun_from_relative.transform_point3(eye - origin).truncate();

        let mut cascades = [Cascade::default(); MAX_CASCADES];
        for (level, (map, depths)) in self.maps.iter_mut().zip(&self.depths.layers).enumerate() {
            let reach = half.x.max(half.y) / self.refinement.powi(level as i32);
            let texel = 2.0 * reach / SIDE as f32;
            if level > 0 && (eye - map.centre).abs().max_element() > reach / 4.0 {
                // Moving by whole texels keeps the shadows' edges where they were.
                map.centre = (eye / texel).round() * texel;
            }
            cascades[level] = Cascade { centre: map.centre, texel };
            let projection = clip_from_relative(map.centre - reach, map.centre + reach);
            map.drawn.get((projection * Mat4::from_translation(-origin), scene.playhead), || {
                map.projection.set(frame.gpu, projection, origin, None);
                map.projection.cull(scene, Selection::default());
                frame.pass(Pass::Shadow, &[], Some(depths), |pass| {
                    rasteriser.draw(pass, Purpose::Shadow, scene, &map.projection)
                });
            });
        }
        ShadowFrame {
            sunlit_from_world: clip_from_relative(Vec2::NEG_ONE, Vec2::ONE) * Mat4::from_translation(-origin),
            cascades,
        }
    }
}
