//! Gazepoint's Open Gaze API: one XML element a line, over TCP.
//!
//! Each `REC` element gives the best point of gaze in `BPOGX` and `BPOGY`, as fractions of the monitor from its top
//! left. There is no gaze while `BPOGV` is 0.

use std::convert::Infallible;
use std::io::{BufRead, BufReader, Read};

use anyhow::Result;
use glam::Vec2;
use quick_xml::events::{BytesStart, Event};

use super::address::Endpoint;
use super::feed::Feed;
use super::link::Link;
use super::sample::Sample;
use super::status::State;

const MAX_LINE_BYTES: u64 = 16 << 10;
const START_SENDING: &str =
    "<SET ID=\"ENABLE_SEND_POG_BEST\" STATE=\"1\" />\r\n<SET ID=\"ENABLE_SEND_DATA\" STATE=\"1\" />\r\n";

pub fn follow(endpoint: &Endpoint, feed: &Feed) -> Result<Infallible> {
    let link = Link::open(&endpoint.resolve()?, feed)?;
    link.send(START_SENDING.as_bytes())?;
    feed.enter(State::Waiting("gaze records".to_owned()));
    let mut lines = BufReader::new(link);
    let mut line = Vec::new();
    loop {
        line.clear();
        lines.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line)?;
        if line.ends_with(b"\n") {
            read_line(line.trim_ascii(), feed);
        } else {
            feed.count_ignored();
            lines.skip_until(b'\n')?;
        }
    }
}

fn read_line(line: &[u8], feed: &Feed) {
    match quick_xml::Reader::from_reader(line).read_event() {
        Ok(Event::Empty(element) | Event::Start(element)) if element.name().as_ref() == b"REC" => {
            match best_point_of_gaze(&element) {
                Some(sample) => feed.deliver(sample, 1),
                None => feed.count_ignored(),
            }
        }
        // Acknowledgements, calibration reports and blank lines.
        Ok(Event::Empty(_) | Event::Start(_) | Event::Eof) => {}
        _ => feed.count_ignored(),
    }
}

fn best_point_of_gaze(record: &BytesStart) -> Option<Sample> {
    let number = |name: &str| {
        let attribute = record.try_get_attribute(name).ok()??;
        str::from_utf8(&attribute.value).ok()?.trim().parse().ok().filter(|value: &f32| value.is_finite())
    };
    Some(match number("BPOGV")? {
        0.0 => Sample::Lost,
        _ => Sample::OnScreen(Vec2::new(number("BPOGX")?, number("BPOGY")?)),
    })
}
