//! Renders a method and `full` over the same frames, and measures the one against the other.

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use foveal_engine::{Degrees, Display, Method, Size};
use serde::Serialize;

use crate::gaze::GazeChoice;
use crate::options::{DrawArgs, parse};
use crate::playback::picture;
use crate::playback::scoring::{Scored, ScoredFrames};
use crate::quality::{self, BAND_EDGES, PERIPHERY, Scores, WHOLE_IMAGE};
use crate::report;

#[derive(Args)]
#[group(id = "compare")]
pub struct Arguments {
    /// Write the last frame's error map: black is no error, red 16 levels, yellow 32 and white 64 or more
    #[arg(short, long, value_name = "ERROR.png")]
    output: Option<PathBuf>,
    /// How many frames to draw, the warm-up included [default: 16, or all of a replay]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    frames: Option<u32>,
    /// How many of them are not measured, while the history fills [default: half of --frames, or 8]
    #[arg(long, value_name = "N")]
    warmup: Option<u32>,
    /// Shake the gaze each frame with this deviation on each axis, as a fixating eye and its tracker do
    #[arg(long, default_value_t = 0.0, value_name = "DEGREES", value_parser = parse::number(0.0..=10.0), allow_hyphen_values = true)]
    gaze_jitter: f32,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    draw: DrawArgs,
}

#[derive(Serialize)]
struct Report {
    adapter: String,
    scene: String,
    size: [u32; 2],
    display: Display,
    method: Method,
    sigma: f32,
    #[serde(skip_serializing_if = "Option::is_none")]
    sigma_non_dominant: Option<f32>,
    frames: u32,
    warmup: u32,
    #[serde(flatten)]
    whole: Option<Scores>,
    weighted_ssim: f64,
    /// Scores by band of eccentricity. Bands that contain no pixel are left out.
    bands: Vec<Band>,
    periphery: Option<Band>,
}

#[derive(Serialize)]
struct Band {
    from_degrees: f32,
    to_degrees: f32,
    #[serde(flatten)]
    scores: Scores,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let is_fixed = matches!(arguments.draw.gaze, None | Some(GazeChoice::Fixed(_))) && arguments.draw.replay.is_none();
    ensure!(
        is_fixed || arguments.gaze_jitter == 0.0,
        "--gaze-jitter shakes a fixed gaze, not a recording, a tracker or a replay"
    );
    arguments.output.as_deref().map(picture::check_destination).transpose()?;
    let mut offscreen = arguments.draw.load_offscreen()?;
    offscreen.gaze_jitter = Degrees(arguments.gaze_jitter);
    let (settings, Size { width, height }) = (offscreen.settings, offscreen.size);
    let span @ ScoredFrames { frames, warmup } = ScoredFrames::new(&offscreen, arguments.frames, arguments.warmup)?;
    let error_map = arguments.output.clone().map(|path| ("--output", path));
    let mut log = arguments.draw.prepare_outputs(&offscreen, error_map.as_slice())?;
    let references = span.references(&offscreen)?.map(|input| Ok(input?.picture));
    let Scored { comparison, last, last_reference } = span.score(&offscreen, settings, references, log.as_mut())?;
    if let Some(path) = &arguments.output {
        picture::save(&quality::error_map(&last, &last_reference), path)?;
    }

    let band = |range: Range<Degrees>| {
        Some(Band { from_degrees: range.start.0, to_degrees: range.end.0, scores: comparison.scores(&range)? })
    };
    let (sigma, sigma_non_dominant) = report::sigmas(&settings);
    let report = Report {
        adapter: offscreen.device.name(),
        scene: offscreen.outline.name.clone(),
        size: [width, height],
        display: settings.output.display,
        method: settings.foveation.method,
        sigma,
        sigma_non_dominant,
        frames,
        warmup,
        whole: comparison.scores(&WHOLE_IMAGE),
        weighted_ssim: comparison.weighted_ssim(),
        bands: BAND_EDGES.windows(2).filter_map(|edges| band(Degrees(edges[0])..Degrees(edges[1]))).collect(),
        periphery: band(PERIPHERY),
    };
    if arguments.json { report::print_json(&report) } else { report::print(&report.table()) }
}

impl Report {
    fn table(&self) -> String {
        let row = |name: String, Scores { pixels, psnr, ssim, dssim, flicker }: Scores| {
            let flicker = flicker.map_or("-".into(), |flicker| format!("{flicker:.3}"));
            vec![name, pixels.to_string(), format!("{psnr:.2}"), format!("{ssim:.4}"), format!("{dssim:.4}"), flicker]
        };
        let band_row = |&Band { from_degrees, to_degrees, scores }: &Band| match to_degrees < PERIPHERY.end.0 {
            true => row(format!("{from_degrees}° to {to_degrees}°"), scores),
            false => row(format!("beyond {from_degrees}°"), scores),
        };
        let mut rows =
            vec![["eccentricity", "pixels", "PSNR dB", "SSIM", "DSSIM", "flicker"].map(String::from).to_vec()];
        rows.extend(self.bands.iter().chain(&self.periphery).map(band_row));
        rows.extend(self.whole.map(|scores| row("whole image".into(), scores)));
        let Self { scene, size: [width, height], display, frames, warmup, .. } = self;
        let label = report::label(self.method, self.sigma, self.sigma_non_dominant);
        format!(
            "{label} against full: {scene} at {width}x{height} on {display}, the last {} of {frames} frames\n\n{}\n\nGaze-weighted SSIM {:.4}",
            frames - warmup,
            report::table(&rows),
            self.weighted_ssim
        )
    }
}
