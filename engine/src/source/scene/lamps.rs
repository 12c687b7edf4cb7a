//! Sorts a scene's punctual lights into the sun, which is the brightest directional light, and the rest, the "lamps".
//!
//! Point and spot lights are split at the median into groups of eight. Each group has a bounding sphere round its
//! lamps' ranges, by which `light/lamps.wesl` culls it. In the rasteriser only the sun casts shadows.

use glam::{Vec3, Vec4};

use super::checked_buffer;
use crate::environment::Sun;
use crate::error::RenderError;
use crate::gpu::{Gpu, shader_struct};
use crate::scene::{Bounds, Light, LightShape};

const GROUP_SIZE: usize = foveal_shaders::constants::light_lamps::GROUP_SIZE as usize;
/// As many records as the 64 KiB of a uniform binding hold.
const UNIFORM_RECORDS: usize = foveal_shaders::constants::light_lamps::UNIFORM_LAMPS as usize;

shader_struct! {
    #[mirrors("Lamp", lamp_matches_the_shader)]
    pub(super) struct Record {
        position: Vec4,
        intensity: Vec4,
        towards_lamp: Vec4,
    }
}

impl Record {
    fn point(position: Vec3, range: f32, intensity: Vec3) -> Self {
        Self { position: position.extend(range.powi(-2)), intensity: intensity.extend(0.0), towards_lamp: Vec4::W }
    }

    fn range(&self) -> f32 {
        self.position.w.powf(-0.5)
    }
}

pub(super) struct Lamps {
    pub sun: Option<Sun>,
    directional: Vec<Record>,
    /// Each group's bounding sphere, then its lamps.
    groups: Vec<Record>,
}

impl Lamps {
    pub fn new(lights: &[Light]) -> Self {
        let (mut distant, mut placed) = (Vec::new(), Vec::new());
        for &Light { intensity, shape } in lights {
            let point =
                |position, range: Option<f32>| Record::point(position, range.unwrap_or(f32::INFINITY), intensity);
            match shape {
                LightShape::Directional { direction } => distant.push(Sun { towards: -direction, intensity }),
                LightShape::Point { position, range } => placed.push(point(position, range)),
                LightShape::Spot { position, range, direction, inner_angle, outer_angle } => {
                    let scale = 1.0 / (inner_angle.cos() - outer_angle.cos()).max(1e-3);
                    let towards_lamp = (-direction).extend(-outer_angle.cos() * scale);
                    placed.push(Record { intensity: intensity.extend(scale), towards_lamp, ..point(position, range) });
                }
            }
        }
        distant.sort_by(|a, b| a.intensity.element_sum().total_cmp(&b.intensity.element_sum()));
        let sun = distant.pop();
        let record = |light: &Sun| Record {
            intensity: light.intensity.extend(0.0),
            towards_lamp: light.towards.extend(0.0),
            ..Default::default()
        };
        let mut groups = Vec::new();
        group(&mut placed, &mut groups);
        Self { sun, directional: distant.iter().map(record).collect(), groups }
    }

    /// Estimates the most lamps that light one point, by counting them at the positions of a few dozen lamps.
    pub fn max_in_reach(&self) -> usize {
        let lamps = || self.groups.iter().filter(|lamp| lamp.intensity.truncate() != Vec3::ZERO);
        let reaching = |at: &Record| {
            lamps().filter(|lamp| lamp.position.truncate().distance(at.position.truncate()) <= lamp.range()).count()
        };
        self.directional.len() + lamps().step_by(1 + self.groups.len() / 64).map(reaching).max().unwrap_or(0)
    }

    pub fn records(&self) -> Vec<Record> {
        [&self.directional[..], &self.groups].concat()
    }

    /// The buffer, and the part of it that the uniform binding sees.
    pub fn upload(&self, gpu: &Gpu) -> Result<(wgpu::Buffer, u64), RenderError> {
        let mut records = self.records();
        records.resize(records.len().max(UNIFORM_RECORDS), Record::default());
        let buffer = checked_buffer(
            gpu,
            "bytes of lights",
            &records,
            wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::UNIFORM,
        )?;
        Ok((buffer, size_of::<[Record; UNIFORM_RECORDS]>() as u64))
    }

    pub fn constants(&self) -> [(&'static str, f64); 4] {
        [
            ("DIRECTIONAL_LAMPS", self.directional.len() as f64),
            ("LAMP_GROUPS", (self.groups.len() / (GROUP_SIZE + 1)) as f64),
            ("HAS_SPOTS", self.groups.iter().any(|lamp| lamp.intensity.w != 0.0).into()),
            ("LAMPS_FIT_UNIFORM", (self.directional.len() + self.groups.len() <= UNIFORM_RECORDS).into()),
        ]
    }
}

/// Halves the lamps along their longest axis until each part is one group.
fn group(lamps: &mut [Record], groups: &mut Vec<Record>) {
    let bounds = Bounds::around(lamps.iter().map(|lamp| lamp.position.truncate()));
    if lamps.len() > GROUP_SIZE {
        let axis = bounds.half_extent().max_position();
        lamps.sort_by(|a, b| a.position[axis].total_cmp(&b.position[axis]));
        let (low, high) = lamps.split_at_mut((lamps.len() / 2).next_multiple_of(GROUP_SIZE));
        group(low, groups);
        group(high, groups);
    } else if !lamps.is_empty() {
        let reach = lamps.iter().map(|lamp| lamp.position.truncate().distance(bounds.centre()) + lamp.range());
        groups.push(Record::point(bounds.centre(), reach.fold(0.0, f32::max), Vec3::ZERO));
        groups.extend(&*lamps);
        let unlit = Record::point(bounds.centre(), 1e-9, Vec3::ZERO);
        groups.extend(std::iter::repeat_n(unlit, GROUP_SIZE - lamps.len()));
    }
}
