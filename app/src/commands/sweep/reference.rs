//! `full`'s frames, drawn once and kept on disk: a long sequence would not fit in memory.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::Path;

use anyhow::{Context, Result};
use foveal_engine::Gaze;
use image::RgbaImage;

use crate::playback::offscreen::Offscreen;
use crate::playback::scoring::{CapturedFrame, ScoredFrames};

pub struct Reference {
    /// An anonymous temporary file, so a killed sweep leaves nothing behind.
    file: File,
    frames: usize,
    pub last: CapturedFrame,
    pub picture_checksum: u32,
    pub gaze_checksum: u32,
}

impl Reference {
    pub fn draw(offscreen: &Offscreen, span: ScoredFrames, folder: &Path) -> Result<Self> {
        let failure = || format!("cannot keep the reference frames in {}", folder.display());
        let mut file = tempfile::tempfile_in(folder).with_context(failure)?;
        let (mut pictures, mut gazes) = (crc32fast::Hasher::new(), crc32fast::Hasher::new());
        let (mut frames, mut last) = (0, None);
        for captured in span.references(offscreen)? {
            let CapturedFrame { picture, gaze: Gaze { x, y }, .. } = last.insert(captured?);
            file.write_all(picture).with_context(failure)?;
            pictures.update(picture);
            gazes.update([x.to_le_bytes(), y.to_le_bytes()].as_flattened());
            frames += 1;
        }
        let last = last.context("there is no frame to score")?;
        Ok(Self { file, frames, last, picture_checksum: pictures.finalize(), gaze_checksum: gazes.finalize() })
    }

    pub fn pictures(&self) -> Result<impl Iterator<Item = Result<RgbaImage>>> {
        let mut file = &self.file;
        file.rewind()?;
        Ok((0..self.frames).map(move |_| {
            let mut picture = RgbaImage::new(self.last.picture.width(), self.last.picture.height());
            file.read_exact(&mut picture).context("cannot read the reference frames back")?;
            Ok(picture)
        }))
    }
}
