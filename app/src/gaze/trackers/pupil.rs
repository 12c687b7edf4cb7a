//! Pupil Core's network API: gaze that Pupil Capture has mapped onto a surface, as msgpack over ZeroMQ.
//!
//! The client asks Pupil Remote for the publisher's port, and subscribes to `surfaces.NAME`. One message arrives for
//! each frame of the scene camera. The gaze is the `norm_pos` of the newest sample in its `gaze_on_surfaces` that is
//! `on_surf` with a `confidence` of 0.6 or more. If no sample is, there is no gaze.

use std::convert::Infallible;
use std::io::{self, ErrorKind};
use std::net::SocketAddr;

use anyhow::{Context, Result};
use glam::Vec2;
use serde::Deserialize;

use super::address::Endpoint;
use super::feed::Feed;
use super::link::Link;
use super::sample::Sample;
use super::status::State;
use super::zmtp::{self, Socket};

const MIN_CONFIDENCE: f32 = 0.6;
const MAX_NESTING: usize = 32;

/// Sent for each scene-camera frame that shows the surface, with the gaze since the frame before.
#[derive(Deserialize)]
struct SurfaceEvent {
    gaze_on_surfaces: Vec<SurfaceGaze>,
}

#[derive(Deserialize)]
struct SurfaceGaze {
    /// Fractions of the surface, from its bottom left.
    norm_pos: Vec2,
    confidence: f32,
    on_surf: bool,
    #[serde(default)]
    timestamp: f64,
}

pub fn follow(endpoint: &Endpoint, surface: &str, feed: &Feed) -> Result<Infallible> {
    let topic = format!("surfaces.{surface}");
    loop {
        let publisher = find_publisher(Link::open(&endpoint.resolve()?, feed)?)?;
        let socket = Socket::subscribe(Link::open(&[publisher], feed)?, topic.as_bytes())?;
        feed.enter(State::Waiting(format!("gaze on the surface `{surface}`")));
        let Err(fault) = relay(socket, &topic, feed);
        // Silence may only mean that the surface is out of view. Asking again shows whether Pupil is still there.
        if fault.downcast_ref::<io::Error>().is_none_or(|error| error.kind() != ErrorKind::TimedOut) {
            return Err(fault);
        }
    }
}

fn find_publisher(remote: Link) -> Result<SocketAddr> {
    let mut publisher = remote.peer();
    let reply = zmtp::request(remote, b"SUB_PORT").context("Pupil Remote gave no data port")?;
    let port = String::from_utf8_lossy(&reply).parse().context("Pupil Remote's reply is not a port")?;
    publisher.set_port(port);
    Ok(publisher)
}

fn relay(mut socket: Socket, topic: &str, feed: &Feed) -> Result<Infallible> {
    loop {
        match socket.receive()?.as_deref() {
            // A subscription also matches every surface whose name begins with this one's.
            Some([other, _, ..]) if other != topic.as_bytes() => {}
            Some([_, payload, ..]) => match decode(payload) {
                Some(batch) if batch.is_empty() => {}
                Some(batch) => feed.deliver(newest_valid(&batch), batch.len()),
                None => feed.count_ignored(),
            },
            _ => feed.count_ignored(),
        }
    }
}

fn decode(payload: &[u8]) -> Option<Vec<SurfaceGaze>> {
    let mut decoder = rmp_serde::Deserializer::from_read_ref(payload);
    decoder.set_max_depth(MAX_NESTING);
    SurfaceEvent::deserialize(&mut decoder).ok().map(|event| event.gaze_on_surfaces)
}

/// When one eye is lost its samples alternate with the other's, so the very newest may be bad in a good batch.
fn newest_valid(batch: &[SurfaceGaze]) -> Sample {
    batch
        .iter()
        .filter(|gaze| gaze.on_surf && gaze.confidence >= MIN_CONFIDENCE && gaze.norm_pos.is_finite())
        .max_by(|a, b| a.timestamp.total_cmp(&b.timestamp))
        .map_or(Sample::Lost, |gaze| Sample::OnScreen(Vec2::new(gaze.norm_pos.x, 1.0 - gaze.norm_pos.y)))
}
