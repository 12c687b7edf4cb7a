//! Reads a frame back from the GPU and saves it as a PNG.

use std::io::Cursor;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use foveal_engine::{Gpu, Image, Renderer, Settings, Show};
use image::{ImageFormat, RgbaImage};

use crate::files::user_file;

/// The format of every target that the commands draw into.
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// The last frame's views side by side. Under `--show buffer`, each reduced buffer is read at its own resolution.
pub fn read(
    gpu: &Gpu,
    renderer: &mut Renderer,
    settings: &Settings,
    targets: &[wgpu::TextureView],
) -> Result<RgbaImage> {
    let read_view = |(index, target)| match settings.output.show {
        Show::Buffer => renderer.read_buffer(index),
        _ => gpu.read(target),
    };
    let views = targets.iter().enumerate().map(read_view).collect::<Result<Vec<_>, _>>()?;

    let width = views.iter().map(|view| view.size.width).sum();
    let mut picture = RgbaImage::new(width, views.iter().map(|view| view.size.height).max().unwrap_or(0));
    let mut left = 0;
    for Image { size, bytes, .. } in views {
        let view = RgbaImage::from_raw(size.width, size.height, bytes).context("a view is not 8-bit RGBA")?;
        image::imageops::replace(&mut picture, &view, left, 0);
        left += i64::from(size.width);
    }
    Ok(picture)
}

pub fn save(picture: &RgbaImage, path: &Path) -> Result<()> {
    let mut png = Cursor::new(Vec::new());
    picture.write_to(&mut png, ImageFormat::Png).with_context(|| format!("cannot write {}", path.display()))?;
    user_file::replace(path, png.get_ref())
}

/// Checks the output path, so that a bad one fails before any frame is drawn.
pub fn check_destination(path: &Path) -> Result<()> {
    let is_png = path.extension().is_none_or(|ending| ending.eq_ignore_ascii_case("png"));
    ensure!(is_png, "cannot write {}: the output is a PNG, so name it .png", path.display());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "cannot write {}: its folder does not exist", path.display());
    Ok(())
}
