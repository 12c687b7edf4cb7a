//! EyeLink's ASC text: blocks of sample lines between START and END, among messages and events.
//!
//! Times are in milliseconds. Positions are pixels of `--gaze-screen`, else of the `GAZE_COORDS` message, else of
//! `DISPLAY_COORDS`. The gaze is the mean of the tracked eyes, and is valid if either has a position. A truncated
//! sample line is skipped and counted.

use std::io::BufRead;

use anyhow::{Context, Result, bail, ensure};
use glam::Vec2;

use super::sample::{NO_SCREEN, Samples, extent};
use super::{RecordingOptions, Source};
use crate::files::TimeUnit;
use crate::files::cell::Decimals;
use crate::files::text::Text;

/// The x, y and pupil size of one eye.
const FIELDS_AN_EYE: usize = 3;

pub fn recognises(head: &[u8]) -> bool {
    head.split(|byte| *byte == b'\n').any(|line| match words(line).take(3).collect::<Vec<_>>()[..] {
        [b"**", b"CONVERTED", b"FROM"] => true,
        [b"MSG" | b"START", time, _] => time.iter().all(u8::is_ascii_digit),
        _ => false,
    })
}

pub fn read(text: Text, options: &RecordingOptions, samples: &mut Samples) -> Result<Source> {
    let given = options.screen.map(|size| Screen { corner: Vec2::ZERO, size: extent(size) });
    let mut state = State { given, tracked: None, displayed: None, eyes: 0, prescaler: 1.0 };
    let (mut reader, mut line, mut number) = (text.into_reader(0), Vec::new(), 0_u64);
    while reader.read_until(b'\n', &mut line)? > 0 {
        number += 1;
        state.read_line(&line, samples).with_context(|| format!("line {number}"))?;
        line.clear();
    }
    let size = state.screen().map(|screen| screen.size).unwrap_or_default();
    let description = format!("pixels of {}x{} from the top left; time in milliseconds", size.x, size.y);
    Ok(Source { format: "eyelink-asc", description })
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// The format never groups thousands, so a comma or point is always the decimal separator.
fn number(word: &[u8]) -> Result<Option<f32>> {
    Decimals::Mark(if word.contains(&b',') { ',' } else { '.' }).number(word)
}

#[derive(Clone, Copy)]
struct Screen {
    corner: Vec2,
    size: Vec2,
}

impl Screen {
    /// From left, top, right and bottom.
    fn parse<'a>(words: impl Iterator<Item = &'a [u8]>) -> Option<Self> {
        let edges: Vec<_> = words.filter_map(|word| number(word).ok()?).collect();
        let [left, top, right, bottom] = edges[..] else { return None };
        // The edges are inclusive (0 to 1919), but many experiments give the size (1920), so round an odd span up.
        let size = Vec2::new(right - left, bottom - top).map(|span| if span % 2.0 == 1.0 { span + 1.0 } else { span });
        (size.min_element() > 0.0).then_some(Self { corner: Vec2::new(left, top), size })
    }
}

struct State {
    given: Option<Screen>,
    tracked: Option<Screen>,
    displayed: Option<Screen>,
    /// How many eyes the current block tracks, or 0 outside a block.
    eyes: usize,
    prescaler: f32,
}

impl State {
    fn screen(&self) -> Option<Screen> {
        self.given.or(self.tracked).or(self.displayed)
    }

    fn read_line(&mut self, line: &[u8], samples: &mut Samples) -> Result<()> {
        let mut words = words(line);
        let Some(first) = words.next() else { return Ok(()) };
        if self.eyes > 0 && first[0].is_ascii_digit() {
            return self.read_sample(first, words, samples);
        }
        let has = |name: &str| words.clone().any(|word| word.eq_ignore_ascii_case(name.as_bytes()));
        let screen_after = |name: &[u8]| Screen::parse(words.clone().skip_while(|word| *word != name));
        match &first.to_ascii_uppercase()[..] {
            b"SAMPLES" if has("HREF") || has("PUPIL") => {
                bail!("the samples are not screen positions; convert the EDF file with edf2asc -sg")
            }
            b"START" | b"SAMPLES" => {
                self.eyes = usize::from(has("LEFT")) + usize::from(has("RIGHT"));
                ensure!(self.eyes > 0 || !has("SAMPLES"), "the block names neither LEFT nor RIGHT");
            }
            b"END" => self.eyes = 0,
            b"PRESCALER" => {
                let factor = number(words.next().unwrap_or_default())?;
                self.prescaler = factor.filter(|factor| *factor > 0.0).context("the prescaler is not above 0")?;
            }
            b"MSG" => {
                self.tracked = screen_after(b"GAZE_COORDS").or(self.tracked);
                self.displayed = screen_after(b"DISPLAY_COORDS").or(self.displayed);
            }
            _ => {}
        }
        samples.skip("messages, events and settings");
        Ok(())
    }

    fn read_sample<'a>(&self, time: &[u8], words: impl Iterator<Item = &'a [u8]>, samples: &mut Samples) -> Result<()> {
        let mut fields = [&[][..]; 2 * FIELDS_AN_EYE];
        let count = fields.iter_mut().zip(words).map(|(field, word)| *field = word).count();
        if count < self.eyes * FIELDS_AN_EYE {
            samples.skip("incomplete samples");
            return Ok(());
        }
        let screen = self.screen().context(NO_SCREEN)?;
        let mut points = [None; 2];
        for (point, eye) in points.iter_mut().zip(fields.chunks(FIELDS_AN_EYE)).take(self.eyes) {
            let pixel = number(eye[0])?.zip(number(eye[1])?).map(Vec2::from);
            *point = pixel.map(|pixel| (pixel / self.prescaler - screen.corner) / screen.size);
        }
        let combined = points.into_iter().flatten().reduce(Vec2::midpoint);
        let stamp = Decimals::Unknown.time(time, TimeUnit::Milliseconds)?.unwrap_or_default();
        samples.push(stamp, combined, if self.eyes == 2 { points } else { [None; 2] })
    }
}
