//! Live eye trackers, each read on its own thread so that no frame waits for the network.
//!
//! The thread publishes its newest sample, and a frame takes that unless it is over 250 ms old. After any failure the
//! thread waits half a second and connects again. The tests run each protocol against a stand-in server.

mod address;
mod feed;
mod gazepoint;
mod link;
mod osc;
mod pupil;
mod sample;
mod status;
#[cfg(test)]
mod tests;
mod zmtp;

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use foveal_engine::GazeReading;

pub use address::Address;
use address::Protocol;
use feed::Feed;
pub use sample::{ScreenArea, Viewport};
pub use status::{State, Status};

const RETRY_PAUSE: Duration = Duration::from_millis(500);

/// A tracker being followed. Dropping it ends the thread and closes its sockets.
pub struct Tracker {
    feed: Arc<Feed>,
}

impl Tracker {
    /// Returns at once. A tracker that cannot be reached is no error: [`Self::status`] says why it is being retried.
    pub fn connect(address: Address) -> Result<Self> {
        let feed = Arc::new(Feed::default());
        let threads_feed = Arc::clone(&feed);
        thread::Builder::new()
            .name("tracker".to_owned())
            .spawn(move || follow_until_stopped(&address, &threads_feed))
            .context("cannot start the tracker's thread")?;
        Ok(Self { feed })
    }

    pub fn status(&self) -> Status {
        self.feed.status(Instant::now())
    }

    /// The newest sample, or an empty reading if that is invalid or stale.
    pub fn reading(&self, frame: &Viewport) -> GazeReading {
        self.feed.newest(Instant::now()).reading(frame)
    }
}

impl Drop for Tracker {
    fn drop(&mut self) {
        // A name look-up or a connection attempt cannot be interrupted, so the thread is left to end afterwards.
        self.feed.stop(4 * link::POLL);
    }
}

fn follow_until_stopped(address: &Address, feed: &Feed) {
    while !feed.is_stopping() {
        let Err(fault) = match &address.protocol {
            Protocol::Gazepoint => gazepoint::follow(&address.endpoint, feed),
            Protocol::Pupil { surface } => pupil::follow(&address.endpoint, surface, feed),
            Protocol::Osc => osc::follow(&address.endpoint, feed),
        };
        feed.enter(State::Retrying(format!("{fault:#}")));
        feed.pause(RETRY_PAUSE);
    }
    feed.finish();
}
