//! The client's side of ZeroMQ's wire protocol, ZMTP 3.0, with no security mechanism: one request, or one subscription.
//!
//! The `zmq` crate builds a C++ library and `zeromq` needs an async runtime. Either is far more than these few frames
//! call for, and reading them here lets a frame's length be checked before any memory is set aside for it.

use std::io::{self, BufReader, Read};

use anyhow::{Context, Result, ensure};

use super::link::Link;

const MAX_MESSAGE_BYTES: u64 = 1 << 20;
const MAX_FRAMES: usize = 8;
/// A frame that claims to be longer, like a malformed one, restarts the connection: framing has probably been lost.
const MAX_SKIPPED_BYTES: u64 = 64 << 20;

const MORE: u8 = 1;
const LONG: u8 = 2;
const COMMAND: u8 = 4;
const READY: &[u8] = b"\x05READY";
const SUBSCRIBE: &[u8] = &[1];

pub type Frames = Vec<Vec<u8>>;

pub struct Socket<'a>(BufReader<Link<'a>>);

struct Header {
    options: u8,
    length: u64,
}

/// Sends one request and returns the reply.
pub fn request(link: Link, body: &[u8]) -> Result<Vec<u8>> {
    let mut socket = Socket::greet(link, "REQ")?;
    // Requests and replies both open with an empty frame.
    socket.send(MORE, &[])?;
    socket.send(0, body)?;
    socket.receive()?.and_then(|frames| frames.into_iter().nth(1)).context("the reply is malformed")
}

impl<'a> Socket<'a> {
    /// Asks for every message whose first frame begins with `prefix`.
    pub fn subscribe(link: Link<'a>, prefix: &[u8]) -> Result<Self> {
        let socket = Self::greet(link, "SUB")?;
        socket.send(0, &[SUBSCRIBE, prefix].concat())?;
        Ok(socket)
    }

    /// The next message, or `None` for one that was passed over as too large.
    pub fn receive(&mut self) -> Result<Option<Frames>> {
        let (mut frames, mut room, mut fits) = (Frames::new(), MAX_MESSAGE_BYTES, true);
        loop {
            let Header { options, length } = self.header()?;
            if options & COMMAND != 0 {
                self.skip(length)?;
                continue;
            }
            fits &= length <= room && frames.len() < MAX_FRAMES;
            if fits {
                room -= length;
                let mut frame = vec![0; length as usize];
                self.0.read_exact(&mut frame)?;
                frames.push(frame);
            } else {
                self.skip(length)?;
            }
            if options & MORE == 0 {
                return Ok(fits.then_some(frames));
            }
        }
    }

    fn greet(link: Link<'a>, socket_type: &str) -> Result<Self> {
        let mut greeting = [0; 64];
        greeting[..16].copy_from_slice(b"\xff\0\0\0\0\0\0\0\0\x7f\x03\0NULL");
        link.send(&greeting)?;
        let mut socket = Self(BufReader::new(link));

        let [first, .., last, major_version] = socket.bytes::<11>()?;
        ensure!(first == 0xff && last == 0x7f && major_version >= 3, "the other end does not speak ZeroMQ");
        let [_minor_version, mechanism @ ..] = socket.bytes::<53>()?;
        ensure!(mechanism.starts_with(b"NULL\0"), "the other end wants a password or a key");

        let type_length = (socket_type.len() as u32).to_be_bytes();
        socket.send(COMMAND, &[READY, b"\x0bSocket-Type", &type_length, socket_type.as_bytes()].concat())?;
        let Header { options, length } = socket.header()?;
        let is_ready = options & COMMAND != 0 && length >= READY.len() as u64 && socket.bytes::<6>()? == READY;
        ensure!(is_ready, "the other end refused the connection");
        socket.skip(length - READY.len() as u64)?;
        Ok(socket)
    }

    fn send(&self, options: u8, body: &[u8]) -> io::Result<()> {
        let header = match u8::try_from(body.len()) {
            Ok(length) => vec![options, length],
            Err(_) => [&[options | LONG][..], &(body.len() as u64).to_be_bytes()].concat(),
        };
        self.0.get_ref().send(&[&header, body].concat())
    }

    fn header(&mut self) -> Result<Header> {
        let [options] = self.bytes()?;
        ensure!(options & !(MORE | LONG | COMMAND) == 0, "a ZeroMQ frame is malformed");
        let length = if options & LONG == 0 { self.bytes::<1>()?[0].into() } else { u64::from_be_bytes(self.bytes()?) };
        ensure!(length <= MAX_SKIPPED_BYTES, "a ZeroMQ frame claims to hold {length} bytes");
        Ok(Header { options, length })
    }

    fn bytes<const COUNT: usize>(&mut self) -> io::Result<[u8; COUNT]> {
        let mut bytes = [0; COUNT];
        self.0.read_exact(&mut bytes).map(|()| bytes)
    }

    fn skip(&mut self, length: u64) -> io::Result<()> {
        io::copy(&mut self.0.by_ref().take(length), &mut io::sink()).map(drop)
    }
}
