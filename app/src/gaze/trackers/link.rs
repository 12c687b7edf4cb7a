//! A TCP connection whose reads give up when the tracker is dropped or the other end falls silent.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, ensure};

use super::feed::Feed;

/// How often a blocked read checks whether it should stop. Data wakes it at once.
pub const POLL: Duration = Duration::from_millis(25);
/// The timeout for connecting, writing and reading. An unplugged cable closes no socket, so only silence shows it.
const IO_TIMEOUT: Duration = Duration::from_secs(5);

/// Its reads never report an end of file: a closed connection is an error, and silence is [`ErrorKind::TimedOut`].
pub struct Link<'a> {
    stream: TcpStream,
    peer: SocketAddr,
    feed: &'a Feed,
}

impl<'a> Link<'a> {
    /// Connects to the first of `candidates` that answers.
    pub fn open(candidates: &[SocketAddr], feed: &'a Feed) -> Result<Self> {
        let mut first_fault = None;
        for &peer in candidates {
            ensure!(!feed.is_stopping(), "stopped");
            match connect(peer).with_context(|| format!("cannot connect to {peer}")) {
                Ok(stream) => return Ok(Self { stream, peer, feed }),
                Err(fault) => first_fault = first_fault.or(Some(fault)),
            }
        }
        Err(first_fault.unwrap_or_else(|| anyhow!("the host has no address")))
    }

    pub fn peer(&self) -> SocketAddr {
        self.peer
    }

    pub fn send(&self, bytes: &[u8]) -> io::Result<()> {
        (&self.stream).write_all(bytes)
    }
}

fn connect(peer: SocketAddr) -> io::Result<TcpStream> {
    let stream = TcpStream::connect_timeout(&peer, IO_TIMEOUT)?;
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(POLL))?;
    stream.set_write_timeout(Some(IO_TIMEOUT))?;
    Ok(stream)
}

impl Read for Link<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = Instant::now();
        while !self.feed.is_stopping() {
            match self.stream.read(buffer) {
                Ok(0) if !buffer.is_empty() => return Err(io::Error::other("the tracker closed the connection")),
                Err(error) if is_nothing_yet(&error) => {}
                outcome => return outcome,
            }
            if start.elapsed() > IO_TIMEOUT {
                return Err(io::Error::new(ErrorKind::TimedOut, format!("nothing arrived for {IO_TIMEOUT:?}")));
            }
        }
        Err(io::Error::other("stopped"))
    }
}

/// Whether a read merely ran out of time, which each system reports in its own way.
pub fn is_nothing_yet(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}
