//! Drives the real window with xdotool, on an X server that each test starts for itself.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use image::RgbaImage;
use serde::Deserialize;

use crate::command::{Folder, succeed};

const DEADLINE: Duration = Duration::from_secs(120);
const WIDGET_TREE: &str = "widgets.json";

/// Ended when dropped, even by a failing test.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// A node of the window's AccessKit tree.
#[derive(Deserialize)]
pub struct Widget {
    role: String,
    label: String,
    /// Left, top, right and bottom in the window.
    pub bounds: [f32; 4],
}

impl Widget {
    /// The xdotool command that moves the pointer this share of the way across it, in a window at the screen's corner.
    pub fn point_at(&self, across: f32) -> String {
        let [left, top, right, bottom] = self.bounds;
        format!("mousemove {:.0} {:.0}", left + across * (right - left), top.midpoint(bottom))
    }
}

pub struct Desktop {
    pub viewer: Process,
    _server: Process,
    pub display: String,
    pub folder: Folder,
}

impl Desktop {
    pub fn launch(arguments: &str) -> Self {
        Self::launch_in(Folder::new(), arguments)
    }

    pub fn launch_in(folder: Folder, arguments: &str) -> Self {
        let mut server = Command::new("Xvfb");
        server.args("-displayfd 1 -screen 0 1280x800x24 -nolisten tcp -noreset -fbdir".split(' ')).arg(folder.path(""));
        let mut server = Process(server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("install Xvfb"));
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().expect("Xvfb did not start");
        let display = format!(":{}", number.unwrap());
        Self { viewer: start(&folder, &display, arguments), _server: server, display, folder }
    }

    /// Kills the program, and starts it again in the same folder.
    pub fn relaunch(&mut self, arguments: &str) {
        self.viewer.0.kill().unwrap();
        self.wait_for_exit();
        self.viewer = start(&self.folder, &self.display, arguments);
    }

    /// Waits for a window whose title has `word`, and gives it the keyboard.
    pub fn focus(&self, word: &str) {
        let focus = || {
            Command::new("xdotool")
                .args(["search", "--onlyvisible", "--name", word, "windowfocus"])
                .env("DISPLAY", &self.display)
                .output()
        };
        self.wait_for(word, || focus().expect("install xdotool").status.success().then_some(()));
    }

    /// All of the screen.
    pub fn photograph(&self) -> RgbaImage {
        let screen = fs::read(self.folder.path("Xvfb_screen0")).unwrap();
        let pixels = screen[screen.len() - 4 * 1280 * 800..].chunks(4).flat_map(|bgr| [bgr[2], bgr[1], bgr[0], 255]);
        RgbaImage::from_vec(1280, 800, pixels.collect()).unwrap()
    }

    /// A focused window that has drawn a frame, and logs to `log.csv`.
    pub fn open(arguments: &str) -> Self {
        let desktop = Self::launch(&format!("{arguments} --timings log.csv"));
        desktop.wait_for_last("frame", |_| true);
        desktop.xdotool("search --name ^foveal windowfocus --sync");
        desktop
    }

    pub fn xdotool(&self, line: &str) {
        succeed(Command::new("xdotool").args(line.split(' ')).env("DISPLAY", &self.display));
    }

    /// Waits for a widget of this AccessKit role, such as `Button`, whose label has `words`.
    #[track_caller]
    pub fn widget(&self, role: &str, words: &str) -> Widget {
        self.wait_for(words, || {
            let widgets: Vec<Widget> = serde_json::from_slice(&fs::read(self.folder.path(WIDGET_TREE)).ok()?).unwrap();
            widgets.into_iter().find(|widget| widget.role == role && widget.label.contains(words))
        })
    }

    /// The area that the rendered images share.
    pub fn picture_area(&self) -> Widget {
        self.widget("Canvas", "Picture")
    }

    pub fn click(&self, button: &str) {
        self.xdotool(&format!("{} click 1", self.widget("Button", button).point_at(0.5)));
    }

    /// Waits until the panel has a finished frame to report on.
    pub fn wait_for_frames(&self) {
        self.widget("Label", "samples");
    }

    pub fn stderr(&self) -> String {
        fs::read_to_string(self.folder.path("stderr")).unwrap()
    }

    /// The whole rows so far of a log that may still be growing.
    pub fn column(&self, name: &str, heading: &str) -> Vec<String> {
        let text = fs::read_to_string(self.folder.path(name)).unwrap_or_default();
        let mut rows = text.split_inclusive('\n').filter_map(|line| Some(line.strip_suffix('\n')?.split(',')));
        let Some(mut headings) = rows.next() else { return Vec::new() };
        let index = headings.position(|found| found == heading).expect(heading);
        rows.map(|mut row| row.nth(index).unwrap().to_owned()).collect()
    }

    #[track_caller]
    pub fn wait_for<T>(&self, what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
        let began = Instant::now();
        loop {
            if let Some(found) = probe() {
                return found;
            }
            let stderr = self.stderr();
            assert!(began.elapsed() < DEADLINE && !stderr.contains("panicked"), "waiting for {what}: {stderr}");
            sleep(Duration::from_millis(50));
        }
    }

    #[track_caller]
    pub fn wait_for_last(&self, heading: &str, is_expected: impl Fn(&str) -> bool) {
        self.wait_for(heading, || self.column("log.csv", heading).pop().filter(|value| is_expected(value)));
    }

    pub fn wait_for_exit(&mut self) -> ExitStatus {
        let began = Instant::now();
        while self.viewer.0.try_wait().unwrap().is_none() {
            assert!(began.elapsed() < DEADLINE, "the viewer did not exit: {}", self.stderr());
            sleep(Duration::from_millis(50));
        }
        self.viewer.0.wait().unwrap()
    }

    pub fn screenshot(&self, number: u32) -> RgbaImage {
        self.xdotool("key p");
        let path = self.folder.path(&format!("foveal-{number:04}.png"));
        self.wait_for("a screenshot", || image::open(&path).ok()).into_rgba8()
    }
}

fn start(folder: &Folder, display: &str, arguments: &str) -> Process {
    let mut viewer = without_display(folder.command(arguments));
    _ = fs::remove_file(folder.path(WIDGET_TREE));
    viewer.env("FOVEAL_WIDGET_TREE", folder.path(WIDGET_TREE));
    viewer.env("DISPLAY", display).env("WINIT_X11_SCALE_FACTOR", "1").stdout(Stdio::null());
    Process(viewer.stderr(fs::File::create(folder.path("stderr")).unwrap()).spawn().unwrap())
}

pub fn without_display(mut command: Command) -> Command {
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    command
}
