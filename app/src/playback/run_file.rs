//! A recorded run: a line of JSON that names the format, then one for each frame.

use std::fs::File;
use std::io::{BufRead, BufReader, LineWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use foveal_engine::{Camera, Playhead, SteadyGaze};
use serde::{Deserialize, Serialize};

use crate::report;

const FORMAT: &str = "foveal-run";
const VERSION: u32 = 1;

/// All that changes from one frame of a run to the next, apart from the settings.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FrameInput {
    pub camera: Camera,
    /// The gaze after filtering.
    pub gaze: SteadyGaze,
    pub playhead: Playhead,
}

#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u32,
    /// Only to warn of a replay on another scene.
    scene: String,
}

pub struct RunWriter {
    pub path: PathBuf,
    pub frames: u64,
    file: LineWriter<File>,
}

impl RunWriter {
    pub fn create(path: &Path, scene: &str) -> Result<Self> {
        let file = report::create_with_warning(path)?;
        let mut writer = Self { path: path.to_owned(), frames: 0, file: LineWriter::new(file) };
        writer.write_line(&Header { format: FORMAT.into(), version: VERSION, scene: scene.into() })?;
        Ok(writer)
    }

    /// The line is flushed at once, so a killed run keeps it.
    pub fn write(&mut self, input: &FrameInput) -> Result<()> {
        self.frames += 1;
        self.write_line(input)
    }

    fn write_line(&mut self, value: &impl Serialize) -> Result<()> {
        writeln!(self.file, "{}", serde_json::to_string(value)?)
            .with_context(|| format!("cannot write {}", self.path.display()))
    }
}

pub struct Replay {
    /// Never empty.
    frames: Vec<FrameInput>,
    scene: String,
}

impl Replay {
    pub fn looks_like_one(path: &Path) -> bool {
        let mut start = Vec::new();
        let read = path.is_file() && File::open(path).and_then(|file| file.take(64).read_to_end(&mut start)).is_ok();
        read && String::from_utf8_lossy(&start).contains(&format!("\"{FORMAT}\""))
    }

    pub fn load(path: &Path) -> Result<Self> {
        let open = || {
            ensure!(path.metadata()?.is_file(), "not a regular file");
            Self::read(BufReader::new(File::open(path)?))
        };
        open().with_context(|| path.display().to_string())
    }

    fn read(file: impl BufRead) -> Result<Self> {
        let mut lines = (1..)
            .zip(file.lines())
            .filter(|(_, line)| !line.as_ref().is_ok_and(|line| line.trim().is_empty()))
            .peekable();
        let header = lines
            .next()
            .and_then(|(_, line)| serde_json::from_str::<Header>(line.ok()?.trim_start_matches('\u{feff}')).ok());
        let Header { version, scene, .. } =
            header.filter(|header| header.format == FORMAT).context("not a run that --record-run wrote")?;
        ensure!(
            (1..=VERSION).contains(&version),
            "the run's format version is {version}, and this release reads up to {VERSION}"
        );

        let mut frames = Vec::new();
        while let Some((number, line)) = lines.next() {
            match serde_json::from_str(&line.with_context(|| format!("line {number}"))?) {
                Ok(input) => frames.push(input),
                // A killed run may end in the middle of its last line.
                Err(error) if error.is_eof() && lines.peek().is_none() => {}
                Err(error) => bail!("line {number}: {}", error.to_string().replace(" at line 1 column", " at column")),
            }
        }
        ensure!(!frames.is_empty(), "the run has no frames");
        Ok(Self { frames, scene })
    }

    /// A warning if the run was recorded on another scene. Folders are ignored, since the files may have moved.
    pub fn mismatch_with(&self, scene: &str) -> Option<String> {
        let name = |path: &str| path.rsplit(['/', '\\']).find(|part| !part.is_empty()).map(str::to_owned);
        (name(&self.scene) != name(scene))
            .then(|| format!("the run was recorded on {}, so its cameras may not suit {scene}", self.scene))
    }

    pub fn frames(&self) -> usize {
        self.frames.len()
    }

    /// The input for `frame`. The replay loops.
    pub fn input(&self, frame: usize) -> FrameInput {
        self.frames[frame % self.frames.len()]
    }
}

#[cfg(test)]
mod tests {
    use foveal_engine::{Clips, Gaze};

    use super::*;

    const HEADER: &str = r#"{"format":"foveal-run","version":1,"scene":"demo"}"#;
    const FRAME: &str = concat!(
        r#"{"camera":{"position":[1,2,3],"orientation":[0,0,0,1],"lens":{"perspective":{"vertical_fov":45,"near":0.1}}},"#,
        r#""gaze":{"combined":{"x":0.5,"y":0.25},"left":{"x":0.6,"y":0.25},"right":{"x":0.4,"y":0.25},"is_saccade":true},"#,
        r#""playhead":{"clips":{"one":2},"time_s":1.5}}"#
    );

    fn read(text: &str) -> Result<Replay, String> {
        Replay::read(text.as_bytes()).map_err(|error| error.to_string())
    }

    #[test]
    fn version_1_is_read_with_any_line_end_and_a_torn_last_line() {
        let replay = read(&format!("\u{feff}{HEADER}\r\n{FRAME}\r\n\r\n{}", &FRAME[..70])).unwrap();
        let FrameInput { camera, gaze, playhead } = replay.input(7);
        assert_eq!((replay.frames(), camera.position.z, gaze.left), (1, 3.0, Gaze::new(0.6, 0.25)));
        assert_eq!(playhead, Playhead::new(Clips::One(2), 1.5));
    }

    #[test]
    fn each_fault_is_named() {
        for (text, cause) in [
            ("time,x,y".to_owned(), "not a run"),
            (HEADER.replace(":1", ":2"), "version is 2"),
            (HEADER.to_owned(), "no frames"),
            (format!("{HEADER}\n{}\n{FRAME}", &FRAME[..70]), "line 2: "),
        ] {
            assert!(read(&text).err().is_some_and(|message| message.contains(cause)), "{cause}");
        }
    }
}
