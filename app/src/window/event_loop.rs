//! Runs a window until it closes.

use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

/// How often to look for work while there is no image to draw.
const IDLE_INTERVAL: Duration = Duration::from_millis(50);

/// When the next frame is due.
pub enum NextFrame {
    Continuous,
    Idle,
    Quit,
}

/// A front end, as the event loop sees it.
pub trait FrontEnd {
    fn window(&self) -> &Window;
    fn take_event(&mut self, event: &WindowEvent);
    /// An error closes the window.
    fn frame(&mut self) -> Result<NextFrame>;
    fn close(self) -> Result<()>;
}

/// `without_display` is a hint that is added to the error message if there is no display.
pub fn run<W: FrontEnd>(without_display: &str, open: impl FnOnce(&ActiveEventLoop) -> Result<W>) -> Result<()> {
    let event_loop = EventLoop::new().map_err(|error| {
        // Strip the source file and line that winit puts before the cause.
        let text = error.to_string();
        let cause = text.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": ")).map_or(&*text, |parts| parts.1);
        anyhow!("cannot open a window: {} ({without_display})", cause.trim_end_matches('.'))
    })?;
    let mut events = Events { open: Some(open), shown: None, next_frame: Instant::now(), outcome: Ok(()) };
    let ended = event_loop.run_app(&mut events);
    events.outcome.and(ended.map_err(|_| anyhow!("the connection to the display was lost")))
}

struct Events<W, F> {
    open: Option<F>,
    shown: Option<W>,
    next_frame: Instant,
    outcome: Result<()>,
}

impl<W: FrontEnd, F> Events<W, F> {
    /// Keeps the first failure, since the rest follow from it.
    fn end(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        let closed = self.shown.take().map_or(Ok(()), W::close);
        if self.outcome.is_ok() {
            self.outcome = outcome.and(closed);
        }
        event_loop.exit();
    }
}

impl<W: FrontEnd, F: FnOnce(&ActiveEventLoop) -> Result<W>> ApplicationHandler for Events<W, F> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.open.take().map(|open| open(event_loop)) {
            Some(Ok(shown)) => self.shown = Some(shown),
            Some(Err(error)) => self.end(event_loop, Err(error)),
            None => {}
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(shown) = &mut self.shown else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.end(event_loop, Ok(())),
            WindowEvent::RedrawRequested => match shown.frame() {
                Ok(NextFrame::Continuous) => self.next_frame = Instant::now(),
                Ok(NextFrame::Idle) => self.next_frame = Instant::now() + IDLE_INTERVAL,
                Ok(NextFrame::Quit) => self.end(event_loop, Ok(())),
                Err(error) => self.end(event_loop, Err(error)),
            },
            event => shown.take_event(&event),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(shown) = &self.shown else { return };
        if Instant::now() < self.next_frame {
            event_loop.set_control_flow(ControlFlow::WaitUntil(self.next_frame));
        } else {
            shown.window().request_redraw();
            event_loop.set_control_flow(ControlFlow::Wait);
        }
    }

    fn exiting(&mut self, event_loop: &ActiveEventLoop) {
        self.end(event_loop, Ok(()));
    }
}
