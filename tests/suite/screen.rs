//! The binary's own window under Xvfb, driven by xdotool and judged by its pixels, its title and its files.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use x11rb::protocol::xproto::{ClientMessageEvent, ConnectionExt, EventMask};

use crate::support::{BINARY, Image, distance};

pub const BLUE: [u8; 3] = [0x00, 0x72, 0xB2];

/// A process that is killed when it is dropped.
pub struct Running(Child);

impl Running {
    pub fn exit_status(&mut self) -> Option<ExitStatus> {
        self.0.try_wait().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.0.kill());
        drop(self.0.wait());
    }
}

pub struct Screen {
    display: String,
    _server: Running,
    folder: tempfile::TempDir,
}

impl Screen {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let arguments = ["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x720x24", "-fbdir"];
        let server = Command::new("Xvfb").args(arguments).arg(folder.path()).stdout(Stdio::piped()).spawn();
        let mut server = Running(server.expect("Xvfb is needed"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let screen = Self { display: format!(":{number}"), _server: server, folder };
        // In the middle of the screen, the pointer would light up a curve.
        screen.xdotool("mousemove 500 15");
        screen
    }

    /// A file or folder of this test.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().canonicalize().unwrap().join(name)
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("DISPLAY", &self.display).env_remove("WAYLAND_DISPLAY").env("WINIT_X11_SCALE_FACTOR", "1");
        command.env("LC_ALL", "C.UTF-8").env_remove("XMODIFIERS").env("ACNODE_HOME", self.path("home"));
        command
    }

    /// The application, with neither a portal nor zenity within reach, so that paths are typed.
    pub fn acnode(&self, folder: &Path, arguments: &[&str]) -> Command {
        let mut command = self.command(BINARY);
        command.env("PATH", self.path("nothing")).env("DBUS_SESSION_BUS_ADDRESS", "disabled:");
        command.current_dir(folder).args(arguments);
        command
    }

    /// Returns when the window is drawn and has the keyboard.
    pub fn start(&self, command: &mut Command) -> Running {
        self.wait_until("no window", || self.window().is_none());
        let running = Running(command.spawn().unwrap());
        self.focus();
        running
    }

    pub fn launch(&self, arguments: &[&str]) -> Running {
        self.start(&mut self.acnode(self.folder.path(), arguments))
    }

    pub fn focus(&self) {
        let is_drawn = || self.title().ends_with(" - Acnode") && self.canvas().find([0; 3], 0).len() < 10_000;
        self.wait_until("a window", is_drawn);
        self.xdotool(&format!("windowfocus --sync {}", self.window().unwrap()));
    }

    fn ask_xdotool(&self, words: &str) -> Option<String> {
        let output = self.command("xdotool").args(words.split(' ')).output().expect("xdotool is needed");
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
    }

    pub fn xdotool(&self, words: &str) {
        assert!(self.ask_xdotool(words).is_some(), "xdotool {words}");
    }

    /// Puts a text in the place of the active equation.
    pub fn retype(&self, text: &str) {
        self.xdotool(&format!("key ctrl+l type {text}"));
    }

    /// The number of the one window, unless there are none or several.
    pub fn window(&self) -> Option<u32> {
        self.ask_xdotool("search --onlyvisible --name Acnode")?.parse().ok()
    }

    pub fn title(&self) -> String {
        self.ask_xdotool("search --name Acnode getwindowname").unwrap_or_default()
    }

    /// What a window manager does for the close button.
    pub fn press_close_button(&self) {
        let (server, _) = x11rb::connect(Some(&self.display)).unwrap();
        let atom = |name: &str| server.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
        let window = self.window().unwrap();
        let message = ClientMessageEvent::new(32, window, atom("WM_PROTOCOLS"), [atom("WM_DELETE_WINDOW"), 0, 0, 0, 0]);
        server.send_event(false, window, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    }

    /// The canvas, from the frame buffer that Xvfb keeps in an XWD file, whose pixels come last.
    pub fn canvas(&self) -> Image {
        let bytes = std::fs::read(self.path("Xvfb_screen0")).unwrap();
        let pixels = bytes[bytes.len() - 1280 * 720 * 4..].chunks(4).enumerate();
        let masked = pixels.map(|(place, pixel)| {
            if place % 1280 > 345 && place / 1280 < 690 { [pixel[2], pixel[1], pixel[0], 255] } else { [255; 4] }
        });
        Image { width: 1280, pixels: masked.collect() }
    }

    /// A dialog dims all the paper of the canvas.
    pub fn has_dialog(&self) -> bool {
        self.canvas().find([255; 3], 20).len() < 1280 * 720 / 2
    }

    /// Waits for a dialog, presses some keys, and waits for it to go.
    pub fn answer(&self, keys: &str) {
        self.wait_until("a dialog", || self.has_dialog());
        self.xdotool(&format!("sleep 0.5 key {keys}"));
        self.wait_until("the dialog gone", || !self.has_dialog() || self.window().is_none());
    }

    /// The texts of the recovery files.
    pub fn unsaved_work(&self) -> Vec<String> {
        let files = std::fs::read_dir(self.path("home/unsaved")).into_iter().flatten().flatten();
        let paths = files.map(|file| file.path()).filter(|path| path.extension().is_some_and(|end| end == "acnode"));
        paths.filter_map(|path| std::fs::read_to_string(path).ok()).collect()
    }

    #[track_caller]
    pub fn wait_until_kept(&self, text: &str) {
        self.wait_until(text, || self.unsaved_work().iter().any(|work| work.contains(text)));
    }

    #[track_caller]
    pub fn wait_until(&self, what: &str, mut is_so: impl FnMut() -> bool) {
        self.wait_for(what, |_| is_so().then_some(()));
    }

    #[track_caller]
    pub fn wait_for<T>(&self, what: &str, mut look: impl FnMut(&Image) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            std::thread::sleep(Duration::from_millis(200));
            if let Some(found) = look(&self.canvas()) {
                return found;
            }
            let is_late = start.elapsed() > Duration::from_secs(90);
            assert!(!is_late, "it never came to {what}; {} has {:?}", self.title(), self.unsaved_work());
        }
    }
}

pub struct Circle {
    pub centre: [f64; 2],
    pub radius: f64,
}

/// The blue curve, if it is a circle. Marks may hide a little of it.
pub fn circle(image: &Image) -> Option<Circle> {
    let ink = image.find(BLUE, 20);
    let middle_and_half = |axis: usize| {
        let low = ink.iter().map(|pixel| pixel[axis]).reduce(f64::min)?;
        let high = ink.iter().map(|pixel| pixel[axis]).reduce(f64::max)?;
        Some([(low + high) / 2.0, (high - low) / 2.0])
    };
    let ([x, half_width], [y, _]) = (middle_and_half(0)?, middle_and_half(1)?);
    let (centre, radius) = ([x, y], half_width - 0.5);
    (ink.len() > 300 && ink.iter().all(|&pixel| (distance(pixel, centre) - radius).abs() < 2.5))
        .then_some(Circle { centre, radius })
}
