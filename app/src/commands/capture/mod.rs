//! Renders a scene from a grid of cameras, as a light field that every other command opens.

mod array;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use foveal_engine::{Camera, ContentKind, Gaze, LoadProgress, Method, Renderer, Settings, Show, Size, View, ViewGrid};
use image::RgbaImage;

use crate::content::{self, Manifest};
use crate::device::{self, Device};
use crate::options::{AnimationArgs, CameraArgs, SceneArgs, SettingsArgs, light_field, parse};
use crate::playback::picture;
use array::{CameraArray, Depths};

const PREFIX: &str = "view_";

#[derive(Args)]
#[group(id = "capture")]
pub struct Arguments {
    /// A new or empty folder for the views and their manifest
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    /// How many views
    #[arg(long, default_value = "9x9", value_name = "COLUMNSxROWS", value_parser = light_field::grid)]
    grid: ViewGrid,
    /// The size of each view
    #[arg(long, default_value = "512x512", value_name = "WxH", value_parser = parse::size)]
    size: Size,
    /// The distance between cameras [default: the nearest things move 5% of the image across the grid]
    #[arg(long, value_name = "METRES", value_parser = parse::number(1e-9..=1e6))]
    spacing: Option<f32>,
    /// The depth that has no disparity [default: the median of what is seen]
    #[arg(long, value_name = "METRES", value_parser = parse::number(1e-6..=1e9))]
    convergence: Option<f32>,
    /// How many frames anti-alias each view
    #[arg(long, default_value_t = 8, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: u32,
    /// Part of the adapter's name, or its number in `foveal adapters` [default: the fastest]
    #[arg(long, value_name = "NAME")]
    adapter: Option<String>,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    camera: CameraArgs,
    #[command(flatten)]
    animation: AnimationArgs,
}

/// Draws one view at a time, and resets the temporal history between views.
struct ViewRenderer {
    device: Device,
    renderer: Renderer,
    target: wgpu::TextureView,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let Arguments { out, grid, size, .. } = arguments;
    let (request, mut preset) = (arguments.scene.request(), arguments.settings.resolve()?);
    ensure!(
        request.source.kind() != ContentKind::LightField,
        "{}: capture takes a scene, not a folder",
        request.source
    );
    let camera = arguments.camera.choice();
    // A calibration's preset may be in stereo.
    let asks_stereo = std::mem::take(&mut preset.settings.stereo.enabled) && arguments.settings.preset.is_none();
    ensure!(!camera.sway && !asks_stereo, "a capture has no use for --move or --stereo");
    check_destination(out)?;

    let device = Device::open(&device::instance(), arguments.adapter.as_deref(), None)?;
    let target = device.gpu.create_target(*size, picture::FORMAT)?;
    let environment = content::load_environment(&device.gpu, preset.environment.as_deref())?;
    let (scene, outline) = request.load(&device.gpu, &LoadProgress::default())?;
    let playhead = arguments.animation.choice().resolve(&outline)?;
    let camera = camera.resolve(&outline, size.aspect())?.without_sway(&outline, playhead);
    scene.wait_for_lod(&preset.settings);
    let mut renderer = Renderer::new(&device.gpu, picture::FORMAT, scene, environment);
    renderer.set_playhead(playhead);
    let mut view_renderer = ViewRenderer { device, renderer, target };

    let survey = || {
        let mut plain = Settings::default();
        (plain.output.show, plain.foveation.lod) = (Show::Depth, false);
        Ok(Depths { image: view_renderer.render(plain, camera, 1)?, scene_size: outline.bounds.diagonal() })
    };
    let array = CameraArray::new(camera, *grid, *size, [arguments.spacing, arguments.convergence], survey);
    let array = array.with_context(|| outline.name.clone())?;

    // Write the manifest first, so that an interrupted capture fails to load instead of passing for a smaller grid.
    fs::create_dir_all(out).with_context(|| format!("cannot create {}", out.display()))?;
    Manifest::of_capture(*grid, PREFIX, array.geometry).save(out)?;
    let digits = grid.last().max_element().to_string().len().max(2);
    for place in crate::report::progress_bar(grid.views() as usize).with_message("views").wrap_iter(grid.places()) {
        let view = view_renderer.render(preset.settings, array.camera_at(place.as_vec2()), arguments.frames)?;
        picture::save(&view, &out.join(format!("{PREFIX}{:0digits$}_{:0digits$}.png", place.y, place.x)))?;
    }
    Ok(())
}

fn check_destination(folder: &Path) -> Result<()> {
    let is_free = !folder.exists() || fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none());
    ensure!(is_free, "{} is in use: give --out a new or empty folder", folder.display());
    Ok(())
}

impl ViewRenderer {
    /// Always unfoveated.
    fn render(&mut self, mut settings: Settings, camera: Camera, frames: u32) -> Result<RgbaImage> {
        settings.foveation.method = Method::Full;
        // With a single frame, TAA's jitter would shift the image without anti-aliasing it.
        settings.filters.taa &= frames > 1;
        self.renderer.forget_history();
        for _ in 0..frames {
            self.renderer.render(&settings, &[View::new(&self.target, camera, Gaze::CENTRE, None)])?;
        }
        let targets = std::slice::from_ref(&self.target);
        let view = picture::read(&self.device.gpu, &mut self.renderer, &settings, targets);
        self.device.check()?;
        view
    }
}
