//! Pupil Neon's own files: pairs of `f32` pixels in NAME.raw, and `i64` nanoseconds in NAME.time.
//!
//! Pixels are those of the 1600×1200 scene camera, from its top left. A sample is valid if it is finite.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use foveal_engine::Size;
use glam::Vec2;

use super::sample::{Samples, extent};
use super::{RecordingOptions, Source};

pub const SCENE_CAMERA: Size = Size::new(1600, 1200);
const RECORD_BYTES: u64 = 8;

/// The files that `path` stands for, in order, if it is one of a pair or a recording's folder.
pub fn parts(path: &Path) -> Option<Vec<PathBuf>> {
    if !path.is_dir() {
        let has = |extension| path.extension().is_some_and(|found| found == extension);
        let is_named = path.file_name()?.as_encoded_bytes().starts_with(b"gaze");
        let is_paired = ["raw", "time"].iter().all(|extension| path.with_extension(extension).is_file());
        return ((has("raw") || has("time")) && (is_named || is_paired)).then(|| vec![path.to_owned()]);
    }
    let full_rate = path.join("gaze_200hz.raw");
    if full_rate.is_file() {
        return Some(vec![full_rate]);
    }
    let parts: Vec<_> =
        (1..).map(|part| path.join(format!("gaze ps{part}.raw"))).take_while(|part| part.is_file()).collect();
    (!parts.is_empty()).then_some(parts)
}

pub fn read(parts: &[PathBuf], options: &RecordingOptions, samples: &mut Samples) -> Result<Source> {
    let camera = options.screen.unwrap_or(SCENE_CAMERA);
    for part in parts {
        let (mut points, point_bytes) = open(&part.with_extension("raw"))?;
        let (mut times, time_bytes) = open(&part.with_extension("time"))?;
        ensure!(
            point_bytes == time_bytes && time_bytes % RECORD_BYTES == 0,
            "the .raw file has {point_bytes} bytes and the .time file {time_bytes}, \
             but Pupil Neon gaze takes {RECORD_BYTES} a sample in each"
        );
        for _ in 0..time_bytes / RECORD_BYTES {
            let point = Vec2::new(f32::from_le_bytes(next(&mut points)?), f32::from_le_bytes(next(&mut points)?));
            samples.push(i64::from_le_bytes(next(&mut times)?).into(), Some(point / extent(camera)), [None; 2])?;
        }
    }
    let description = format!("pixels of {camera} from the top left; time in nanoseconds");
    Ok(Source { format: "pupil-neon-native", description })
}

fn open(path: &Path) -> Result<(BufReader<File>, u64)> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    let length = file.metadata()?.len();
    Ok((BufReader::new(file), length))
}

fn next<const N: usize>(file: &mut impl Read) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}
