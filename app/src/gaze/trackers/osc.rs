//! VRChat's OSC eye-tracking messages, as ALVR and EyeTrackVR send them over UDP.
//!
//! Under `/tracking/eye/`, `CenterPitchYaw`, `CenterPitchYawDist`, `CenterVec` and `CenterVecFull` give one direction,
//! and `LeftRightPitchYaw` and `LeftRightVec` give one for each eye. Pitch is in degrees downward and yaw in degrees to
//! the right; vectors have x right, y up and z forward. There is no gaze if the direction is not forward, or if the
//! last `EyesClosedAmount` was 0.7 or more and arrived within 10 s. Messages to other addresses, such as an avatar's
//! parameters, are passed over without being counted as ignored.

use std::convert::Infallible;
use std::net::UdpSocket;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use foveal_engine::Degrees;
use glam::Vec3;
use rosc::{OscMessage, OscPacket, OscType};

use super::address::Endpoint;
use super::feed::Feed;
use super::link::{POLL, is_nothing_yet};
use super::sample::Sample;
use super::status::State;

/// This also bounds how deeply bundles nest, which the decoder follows by recursion.
const MAX_PACKET_BYTES: usize = 8 << 10;
/// The eyes count as shut from this `EyesClosedAmount` (0 to 1). Relaxed and squinting eyes report well above 0.
const SHUT_FROM: f32 = 0.7;
/// How long a report of shut eyes holds. Senders may report the eyelids only when they move, or stop reporting them.
const SHUT_AT_MOST: Duration = Duration::from_secs(10);

enum Report {
    Look(Sample),
    Eyelids { shut: bool },
    Unrelated,
}

pub fn follow(endpoint: &Endpoint, feed: &Feed) -> Result<Infallible> {
    let socket = UdpSocket::bind(&endpoint.resolve()?[..]).with_context(|| format!("cannot listen on {endpoint}"))?;
    socket.set_read_timeout(Some(POLL))?;
    feed.enter(State::Listening(socket.local_addr()?));
    // Room for any datagram, since Windows reports one that does not fit as the socket's failure.
    let mut buffer = vec![0; 1 << 16];
    let mut shut_at = None;
    while !feed.is_stopping() {
        match socket.recv(&mut buffer) {
            Ok(length) => match decode(&buffer[..length]) {
                Some(messages) => relay(&messages, &mut shut_at, feed),
                None => feed.count_ignored(),
            },
            Err(error) if is_nothing_yet(&error) => {}
            Err(error) => return Err(error.into()),
        }
    }
    bail!("stopped")
}

fn decode(datagram: &[u8]) -> Option<Vec<OscMessage>> {
    if datagram.len() > MAX_PACKET_BYTES {
        return None;
    }
    let (undecoded, packet) = rosc::decoder::decode_udp(datagram).ok()?;
    undecoded.iter().all(|&byte| byte == 0).then(|| unbundle(packet))
}

fn unbundle(packet: OscPacket) -> Vec<OscMessage> {
    match packet {
        OscPacket::Message(message) => vec![message],
        OscPacket::Bundle(bundle) => bundle.content.into_iter().flat_map(unbundle).collect(),
    }
}

/// Publishes one sample for a whole packet, so that no frame sees a direction that was bundled with shut eyelids.
fn relay(messages: &[OscMessage], shut_at: &mut Option<Instant>, feed: &Feed) {
    let (mut newest, mut looks) = (None, 0);
    for message in messages {
        match interpret(message) {
            Some(Report::Look(sample)) => (newest, looks) = (Some(sample), looks + 1),
            Some(Report::Eyelids { shut }) => {
                *shut_at = shut.then(Instant::now);
                newest = newest.or(shut.then_some(Sample::Lost));
            }
            Some(Report::Unrelated) => {}
            None => feed.count_ignored(),
        }
    }
    if let Some(sample) = newest {
        let is_shut = shut_at.is_some_and(|at| at.elapsed() < SHUT_AT_MOST);
        feed.deliver(if is_shut { Sample::Lost } else { sample }, looks);
    }
}

fn interpret(message: &OscMessage) -> Option<Report> {
    let Some(name) = message.addr.strip_prefix("/tracking/eye/") else { return Some(Report::Unrelated) };
    let numbers: Vec<f32> = message.args.iter().map(finite_number).collect::<Option<_>>()?;
    let sample = match (name, &numbers[..]) {
        ("EyesClosedAmount", &[amount]) => return Some(Report::Eyelids { shut: amount >= SHUT_FROM }),
        ("CenterPitchYaw", &[pitch, yaw]) | ("CenterPitchYawDist", &[pitch, yaw, _]) => {
            Sample::Direction(direction(Degrees(pitch), Degrees(yaw)))
        }
        ("CenterVec" | "CenterVecFull", &[x, y, z]) => Sample::Direction(Vec3::new(x, y, z)),
        ("LeftRightPitchYaw", &[left_pitch, left_yaw, right_pitch, right_yaw]) => Sample::EyeDirections {
            left: direction(Degrees(left_pitch), Degrees(left_yaw)),
            right: direction(Degrees(right_pitch), Degrees(right_yaw)),
        },
        ("LeftRightVec", both @ [_, _, _, _, _, _]) => {
            Sample::EyeDirections { left: Vec3::from_slice(both), right: Vec3::from_slice(&both[3..]) }
        }
        _ => return None,
    };
    Some(Report::Look(sample))
}

fn finite_number(argument: &OscType) -> Option<f32> {
    let number = match *argument {
        OscType::Float(number) => number,
        OscType::Double(number) => number as f32,
        OscType::Int(number) => number as f32,
        _ => return None,
    };
    number.is_finite().then_some(number)
}

fn direction(pitch_down: Degrees, yaw_right: Degrees) -> Vec3 {
    let (pitch, yaw) = (pitch_down.0.to_radians(), yaw_right.0.to_radians());
    Vec3::new(yaw.sin() * pitch.cos(), -pitch.sin(), yaw.cos() * pitch.cos())
}
