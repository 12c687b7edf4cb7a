//! Each protocol against a stand-in that the test runs on a free loopback port.

mod gazepoint;
mod osc;
mod pupil;

use std::io::Read;
use std::net::{TcpListener, TcpStream};
use std::thread;
use std::time::{Duration, Instant};

use foveal_engine::{Display, Gaze, GazeReading, Size};

use super::{State, Tracker, Viewport};

/// Only a failing test waits this long.
const GIVE_UP: Duration = Duration::from_secs(30);

#[track_caller]
fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(start.elapsed() < GIVE_UP, "it never happened");
        thread::sleep(Duration::from_millis(2));
    }
}

/// A square image that fills the screen, with its edges 45° from its centre.
fn viewport() -> Viewport {
    let display: Display = "100cm@50cm".parse().unwrap();
    Viewport { display, image: Size::new(100, 100), on_screen: Vec::new() }
}

fn is_near(gaze: Option<Gaze>, x: f32, y: f32) -> bool {
    gaze.is_some_and(|gaze| (gaze.x - x).hypot(gaze.y - y) < 1e-3)
}

/// A tracker seen by a stopped clock, so that no sample goes stale however slowly the test runs.
struct Watched {
    tracker: Tracker,
    start: Instant,
}

impl Watched {
    fn connect(address: &str) -> Self {
        Self { start: Instant::now(), tracker: Tracker::connect(address.parse().unwrap()).unwrap() }
    }

    fn reading(&self) -> GazeReading {
        self.tracker.feed.newest(self.start).reading(&viewport())
    }

    fn status(&self) -> super::Status {
        self.tracker.feed.status(self.start)
    }

    #[track_caller]
    fn expect_gaze(&self, x: f32, y: f32) {
        eventually(|| is_near(self.reading().combined, x, y).then_some(()));
    }

    #[track_caller]
    fn expect_no_gaze(&self) {
        eventually(|| (self.reading() == GazeReading::default()).then_some(()));
    }

    #[track_caller]
    fn expect_ignored(&self, count: usize) {
        eventually(|| (self.status().ignored == count as u64).then_some(()));
    }

    #[track_caller]
    fn expect_retry(&self, cause: &str) {
        eventually(|| matches!(self.status().state, State::Retrying(reason) if reason.contains(cause)).then_some(()));
    }
}

struct Server(TcpListener);

impl Server {
    fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        listener.set_nonblocking(true).unwrap();
        Self(listener)
    }

    fn port(&self) -> u16 {
        self.0.local_addr().unwrap().port()
    }

    fn accept(&self) -> TcpStream {
        let (stream, _) = eventually(|| self.0.accept().ok());
        stream.set_nonblocking(false).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(GIVE_UP)).unwrap();
        stream
    }
}

#[track_caller]
fn expect_bytes(stream: &mut TcpStream, expected: &[u8]) {
    let mut received = vec![0; expected.len()];
    stream.read_exact(&mut received).unwrap();
    assert_eq!(received.escape_ascii().to_string(), expected.escape_ascii().to_string());
}
