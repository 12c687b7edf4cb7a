//! Which columns each tracker's export has, and what they mean. Positions are from the top left unless stated.
//!
//! | Format | Position | Time | Valid when |
//! |---|---|---|---|
//! | Pupil Core | Fractions from the bottom left | `gaze_timestamp` or `timestamp`, s | `confidence` ≥ 0.6, `on_surf` |
//! | Pupil Neon | Pixels of the 1600×1200 scene camera | `timestamp [ns]` | `worn` |
//! | Pupil Cloud surface | Fractions | `timestamp [ns]` | `gaze detected on surface` |
//! | Tobii Pro Lab | Pixels of `Recording resolution` | `Recording timestamp`, ms or µs | Either eye is `Valid` |
//! | Gazepoint | Fractions; `LPOG` and `RPOG` give each eye's | `TIME(…)`, s | `BPOGV` or `FPOGV` |
//! | Varjo | A direction | `raw_timestamp`, ns | `status` is 2 |
//! | Plain table | Fractions or pixels | `time`, `timestamp` or `t`, s | `valid`, `confidence` ≥ 0.6 |
//!
//! A validity column that a file lacks is not checked. The output of `foveal gaze --csv` is a plain table.

use foveal_engine::Size;

use super::header::Names;
use crate::files::TimeUnit;
use crate::gaze::recordings::neon::SCENE_CAMERA;
use crate::gaze::recordings::options::Origin;

/// Pupil Labs' own threshold for usable gaze.
const MIN_CONFIDENCE: f32 = 0.6;
const VARJO_VALID: f32 = 2.0;

pub struct Format {
    pub name: &'static str,
    pub time: usize,
    pub clock: Clock,
    pub space: Space,
    /// `None` if the format has no convention.
    pub origin: Option<Origin>,
    pub gaze: Point,
    pub eyes: [Option<Point>; 2],
    /// The column that tells the eye tracker's rows from others.
    pub sensor: Option<usize>,
}

#[derive(Clone, Copy)]
pub enum Clock {
    Stated(TimeUnit),
    /// The header names no unit.
    Assumed(TimeUnit),
    /// Tobii Pro Lab writes either under the same name.
    MillisecondsOrMicroseconds,
}

#[derive(Clone, Copy)]
pub enum Space {
    Fractions,
    /// Each row may give the width and height.
    ScreenPixels(Option<[usize; 2]>),
    CameraPixels(Size),
    FractionsOrPixels,
    /// The gaze is a direction.
    Headset {
        forward: usize,
    },
}

pub struct Point {
    pub columns: [usize; 2],
    /// All must pass.
    pub checks: Vec<Check>,
}

#[derive(Clone, Copy)]
pub enum Check {
    True(usize),
    EitherTrue([usize; 2]),
    AtLeast(usize, f32),
}

impl Point {
    fn new<const N: usize>(columns: [usize; 2], checks: [Option<Check>; N]) -> Self {
        Self { columns, checks: checks.into_iter().flatten().collect() }
    }
}

impl Format {
    fn new(name: &'static str, (time, clock): (usize, Clock), space: Space, gaze: Point) -> Self {
        Self { name, time, clock, space, origin: Some(Origin::TopLeft), gaze, eyes: [None, None], sensor: None }
    }
}

pub fn recognise(names: &Names) -> Option<Format> {
    [pupil_core, pupil_cloud_surface, pupil_neon, tobii, gazepoint, varjo, plain]
        .iter()
        .find_map(|format| format(names))
}

/// Finds the time column: the first of `stems` that is present, with or without a unit after it.
fn time(names: &Names, stems: &[&str], unstated: Clock) -> Option<(usize, Clock)> {
    let units: [(&[&str], _); 4] = [
        (&["s", "sec", "secs", "seconds"], TimeUnit::Seconds),
        (&["ms", "msec", "milliseconds"], TimeUnit::Milliseconds),
        (&["us", "usec", "microseconds"], TimeUnit::Microseconds),
        (&["ns", "nanoseconds"], TimeUnit::Nanoseconds),
    ];
    stems.iter().find_map(|stem| {
        let spellings = units.iter().flat_map(|(words, unit)| words.iter().map(|word| (*word, Clock::Stated(*unit))));
        spellings
            .chain([("", unstated)])
            .find_map(|(unit, clock)| Some((names.find(&[&format!("{stem} {unit}")])?, clock)))
    })
}

fn flag(names: &Names, name: &str) -> Option<Check> {
    names.find(&[name]).map(Check::True)
}

fn confidence(names: &Names) -> Option<Check> {
    names.find(&["confidence"]).map(|column| Check::AtLeast(column, MIN_CONFIDENCE))
}

fn pupil_core(names: &Names) -> Option<Format> {
    // Pupil's export of pupil positions has the same columns, but they locate the pupil in the eye camera's image.
    if names.find(&["diameter"]).is_some() {
        return None;
    }
    let on_surface = flag(names, "on_surf");
    let columns = names.pair("norm_pos_*").or(on_surface.and(names.pair("*_norm")))?;
    let time = time(names, &["gaze_timestamp", "timestamp"], Clock::Assumed(TimeUnit::Seconds))?;
    let gaze = Point::new(columns, [confidence(names), on_surface]);
    Some(Format { origin: Some(Origin::BottomLeft), ..Format::new("pupil-core", time, Space::Fractions, gaze) })
}

fn pupil_cloud_surface(names: &Names) -> Option<Format> {
    let columns = names.pair("gaze position on surface * [normalized]")?;
    let time = time(names, &["timestamp"], Clock::Assumed(TimeUnit::Nanoseconds))?;
    let gaze = Point::new(columns, [flag(names, "gaze detected on surface")]);
    Some(Format::new("pupil-cloud-surface", time, Space::Fractions, gaze))
}

fn pupil_neon(names: &Names) -> Option<Format> {
    // Without one of these columns the file may come from another tracker, whose camera size is unknown.
    names.find(&["worn", "recording id"])?;
    let gaze = Point::new(names.pair("gaze * [px]")?, [flag(names, "worn")]);
    let time = time(names, &["timestamp"], Clock::Assumed(TimeUnit::Nanoseconds))?;
    Some(Format::new("pupil-neon", time, Space::CameraPixels(SCENE_CAMERA), gaze))
}

fn tobii(names: &Names) -> Option<Format> {
    let point =
        |eye| ["[DACS px]", "[px]", ""].iter().find_map(|unit| names.pair(&format!("Gaze point {eye} * {unit}")));
    let validity = |eye| names.find(&[&format!("Validity {eye}")]);
    let side =
        |side| ["[px]", ""].iter().find_map(|unit| names.find(&[&format!("Recording resolution {side} {unit}")]));

    let gaze =
        Point::new(point("")?, [validity("left").zip(validity("right")).map(|both| Check::EitherTrue(both.into()))]);
    let time = time(names, &["Recording timestamp"], Clock::MillisecondsOrMicroseconds)?;
    let space = Space::ScreenPixels(side("width").zip(side("height")).map(Into::into));
    Some(Format {
        eyes: ["left", "right"].map(|eye| Some(Point::new(point(eye)?, [validity(eye).map(Check::True)]))),
        sensor: names.find(&["Sensor"]),
        ..Format::new("tobii-pro-lab", time, space, gaze)
    })
}

fn gazepoint(names: &Names) -> Option<Format> {
    let point = |kind| Some(Point::new(names.pair(&format!("{kind}POG*"))?, [flag(names, &format!("{kind}POGV"))]));
    let gaze = point("B").or(point("F"))?;
    // The name ends in the date of the recording.
    let time = names.find_by(|key| key.trim_end_matches(|letter: char| letter.is_ascii_digit()) == "time")?;
    let time = (time, Clock::Assumed(TimeUnit::Seconds));
    Some(Format { eyes: ["L", "R"].map(point), ..Format::new("gazepoint", time, Space::Fractions, gaze) })
}

fn varjo(names: &Names) -> Option<Format> {
    let status = names.find(&["status"]).map(|column| Check::AtLeast(column, VARJO_VALID));
    let gaze = Point::new(names.pair("gaze_forward_*")?, [status]);
    let space = Space::Headset { forward: names.find(&["gaze_forward_z"])? };
    let time = time(names, &["raw_timestamp"], Clock::Assumed(TimeUnit::Nanoseconds))?;
    // `gaze_projected_to_left/right_view` are not read: they are positions in the headset's own off-centre projections,
    // and would be far out in ours.
    Some(Format::new("varjo", time, space, gaze))
}

fn plain(names: &Names) -> Option<Format> {
    let pixels = Space::ScreenPixels(None);
    let spellings = [
        ("gaze_*", Space::FractionsOrPixels),
        ("gaze_*_px", pixels),
        ("*", Space::FractionsOrPixels),
        ("*_px", pixels),
    ];
    let (columns, space) = spellings.into_iter().find_map(|(pattern, space)| Some((names.pair(pattern)?, space)))?;
    let time = time(names, &["time", "timestamp", "t"], Clock::Assumed(TimeUnit::Seconds))?;
    let gaze = Point::new(columns, [flag(names, "valid"), confidence(names)]);
    Some(Format { origin: None, ..Format::new("table", time, space, gaze) })
}
