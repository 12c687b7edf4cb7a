//! `foveal info`: lists a scene's contents and the loader's warnings, without opening a device.

use anyhow::Result;
use clap::Args;
use foveal_engine::{Directions, LightField, SceneCounts};
use glam::Vec3;
use serde::Serialize;

use crate::files::listed;
use crate::options::SceneArgs;
use crate::report;

/// A name and its value.
type Fact = (&'static str, String);

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    scene: SceneArgs,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Info<'a> {
    #[serde(flatten)]
    counts: SceneCounts,
    /// In the file's coordinates.
    bounds: [[f64; 3]; 2],
    cameras: Vec<&'a str>,
    scenes: &'a [String],
    variants: &'a [String],
    clips: Vec<ClipInfo<'a>>,
    #[serde(flatten)]
    light_field: Option<FieldInfo>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct FieldInfo {
    /// The columns and rows of the camera grid.
    grid: [u32; 2],
    view_size: [u32; 2],
    view_directions: Directions,
    /// The estimated disparity between adjacent views, in pixels, from far to near.
    disparity_range: [f32; 2],
    default_focus: f32,
}

#[derive(Serialize)]
struct ClipInfo<'a> {
    name: &'a str,
    duration_s: f32,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scene = arguments.scene.request().outline()?;
    let in_file = |corner: Vec3| (corner.as_dvec3() + scene.origin).to_array();
    let info = Info {
        counts: scene.counts,
        bounds: [scene.bounds.min, scene.bounds.max].map(in_file),
        cameras: scene.cameras.iter().map(|camera| camera.name.as_str()).collect(),
        scenes: &scene.scene_names,
        variants: &scene.variants,
        clips: scene.clips().iter().map(|clip| ClipInfo { name: &clip.name, duration_s: clip.duration_s }).collect(),
        light_field: scene.light_field.as_deref().map(FieldInfo::of),
        warnings: &scene.warnings,
    };
    if arguments.json { report::print_json(&info) } else { report::print(&info.text()) }
}

impl FieldInfo {
    fn of(field: &LightField) -> Self {
        Self {
            grid: [field.grid().columns, field.grid().rows],
            view_size: [field.view_size().width, field.view_size().height],
            view_directions: field.directions(),
            disparity_range: field.disparity_range().into_inner().into(),
            default_focus: field.typical_disparity(),
        }
    }

    fn facts(&self) -> Vec<Fact> {
        let Self { grid: [columns, rows], view_size: [width, height], disparity_range: [far, near], .. } = self;
        vec![
            ("grid", format!("{columns}x{rows}")),
            ("views", format!("{width}x{height}")),
            ("directions", self.view_directions.to_string()),
            (
                "disparity",
                format!("about {far:.2} to {near:.2} pixels a view, {:.2} in the middle", self.default_focus),
            ),
        ]
    }
}

impl Info<'_> {
    fn scene_facts(&self) -> Vec<Fact> {
        let SceneCounts { triangles, instances, materials, images, lights, .. } = self.counts;
        let [min, max] = self.bounds.map(|[x, y, z]| format!("({x:.4}, {y:.4}, {z:.4})"));
        vec![
            ("triangles", triangles.to_string()),
            ("instances", instances.to_string()),
            ("materials", materials.to_string()),
            ("images", images.to_string()),
            ("lights", lights.to_string()),
            ("bounds", format!("{min} to {max}")),
            ("cameras", listed(&self.cameras)),
            ("scenes", listed(self.scenes)),
            ("variants", listed(self.variants)),
        ]
    }

    fn text(&self) -> String {
        let facts = self.light_field.as_ref().map_or_else(|| self.scene_facts(), FieldInfo::facts);
        let clips = self.clips.iter().map(|clip| ("clip", format!("{:?}, {:.2} s", clip.name, clip.duration_s)));
        let warnings = self.warnings.iter().map(|warning| ("warning", warning.clone()));
        let lines = facts.into_iter().chain(clips).chain(warnings).map(|(name, value)| format!("{name:<10} {value}"));
        lines.collect::<Vec<_>>().join("\n")
    }
}
