//! A tracker's state and statistics, as the panel shows them. It counts as receiving if any sample, valid or not,
//! arrived in the last second.

use std::fmt;
use std::net::SocketAddr;
use std::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub struct Status {
    pub state: State,
    /// Samples, valid or not, that arrived in the last second.
    pub rate_hz: f32,
    /// The time since the newest sample arrived, if one has.
    pub sample_age: Option<Duration>,
    /// Messages dropped as malformed or oversized.
    pub ignored: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum State {
    #[default]
    Connecting,
    /// Connected, and waiting for what is named.
    Waiting(String),
    /// The port is open, and no gaze is arriving on it.
    Listening(SocketAddr),
    Receiving,
    /// The last attempt failed for this reason.
    Retrying(String),
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Connecting => f.write_str("connecting"),
            Self::Waiting(awaited) => write!(f, "connected, waiting for {awaited}"),
            Self::Listening(socket) => write!(f, "waiting for /tracking/eye messages on {socket}"),
            Self::Receiving => f.write_str("receiving"),
            Self::Retrying(reason) => write!(f, "retrying: {reason}"),
        }
    }
}
