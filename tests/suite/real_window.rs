//! The binary's own window under Xvfb, driven by xdotool and judged by its pixels.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use egui_kittest::kittest::Queryable;

use crate::driver::Driver;
use crate::support::{BINARY, Image, distance};

/// A process that is killed when the test ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        drop(self.0.kill());
        drop(self.0.wait());
    }
}

struct Screen<'a> {
    folder: &'a Path,
    display: String,
    _server: Running,
}

impl<'a> Screen<'a> {
    fn new(folder: &'a Path) -> Self {
        let arguments = ["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "1280x720x24", "-fbdir"];
        let mut server = Running(
            Command::new("Xvfb").args(arguments).arg(folder).stdout(Stdio::piped()).spawn().expect("Xvfb is needed"),
        );
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { folder, display: format!(":{number}"), _server: server }
    }

    fn launch(&self) -> Running {
        let mut command = Command::new(BINARY);
        command.env("DISPLAY", &self.display).env_remove("WAYLAND_DISPLAY").env("WINIT_X11_SCALE_FACTOR", "1");
        Running(command.env("ACNODE_HOME", self.folder).spawn().unwrap())
    }

    fn xdotool(&self, words: &str) {
        assert!(
            Command::new("xdotool")
                .args(words.split(' '))
                .env("DISPLAY", &self.display)
                .status()
                .expect("xdotool is needed")
                .success()
        );
    }

    /// The canvas, from the frame buffer that Xvfb keeps in an XWD file, whose pixels come last.
    fn canvas(&self) -> Image {
        let bytes = std::fs::read(self.folder.join("Xvfb_screen0")).unwrap();
        let pixels = bytes[bytes.len() - 1280 * 720 * 4..].chunks(4).enumerate();
        let masked = pixels.map(|(place, pixel)| {
            if place % 1280 > 345 && place / 1280 < 690 { [pixel[2], pixel[1], pixel[0], 255] } else { [255; 4] }
        });
        Image { width: 1280, pixels: masked.collect() }
    }

    fn wait_for<T>(&self, what: &str, mut look: impl FnMut(&Image) -> Option<T>) -> T {
        let start = Instant::now();
        loop {
            std::thread::sleep(Duration::from_millis(200));
            if let Some(found) = look(&self.canvas()) {
                return found;
            }
            assert!(start.elapsed() < Duration::from_secs(90), "the window never showed {what}");
        }
    }
}

const BLUE: [u8; 3] = [0x00, 0x72, 0xB2];

/// The centre and radius of the curve, if it is a circle.
fn circle(image: &Image) -> Option<([f64; 2], f64)> {
    let ink = image.find(BLUE, 20);
    let [low, high] =
        [f64::min, f64::max].map(|pick| ink.iter().copied().reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])]));
    let (centre, radius) = (
        [0, 1].map(|axis| low.zip(high).map_or(0.0, |(low, high)| (low[axis] + high[axis]) / 2.0)),
        (high?[0] - low?[0]) / 2.0 - 0.5,
    );
    (ink.len() > 300 && ink.iter().all(|&pixel| (distance(pixel, centre) - radius).abs() < 2.5))
        .then_some((centre, radius))
}

#[test]
fn typing_panning_zooming_switching_a_layer_and_surviving_a_kill() {
    let folder = tempfile::tempdir().unwrap();
    let screen = Screen::new(folder.path());
    let window = screen.launch();
    screen
        .wait_for("the tacnode", |image| (image.find(BLUE, 20).len() > 2000 && circle(image).is_none()).then_some(()));

    screen.xdotool("search --name Acnode windowfocus --sync key ctrl+l sleep 1 type x^2+(y-1)^2=0.09");
    let (centre, radius) =
        screen.wait_for("a circle", |image| circle(image).filter(|found| (60.0..90.0).contains(&found.1)));
    screen.xdotool("mousemove 1000 500 sleep 0.5 mousedown 1 sleep 0.5 mousemove 950 480 sleep 0.5 mousemove 900 470 sleep 0.5 mouseup 1");
    let moved = [centre[0] - 100.0, centre[1] - 30.0];
    screen.wait_for("the circle moved", |image| circle(image).filter(|found| distance(found.0, moved) < 1.5));
    screen.xdotool(&format!("mousemove {:.0} {:.0} sleep 0.5 click --repeat 3 --delay 300 4", moved[0], moved[1]));
    screen.wait_for("the circle enlarged about the pointer", |image| {
        circle(image).filter(|found| distance(found.0, moved) < 3.0 && found.1 > 1.3 * radius)
    });

    let mut twin = Driver::new();
    twin.fill("Equation 1", "x^2+(y-1)^2=0.09");
    let switch = twin.harness.get_by_label("Stripes").rect().center();
    let tinted = |image: &Image| image.find([241, 247, 251], 1).len();
    assert!(tinted(&screen.canvas()) < 5000);
    screen.xdotool(&format!("mousemove {:.0} {:.0} sleep 0.5 click 1", switch.x, switch.y));
    screen.wait_for("a stripe", |image| (tinted(image) > 100_000).then_some(()));

    let kept = || {
        std::fs::read_dir(folder.path().join("unsaved")).ok()?.flatten().find(|file| {
            std::fs::read_to_string(file.path())
                .is_ok_and(|text| text.contains("stripes = true") && file.path().extension().is_some())
        })
    };
    screen.wait_for("its work kept", |_| kept());
    drop(window);
    screen.wait_for("an empty screen", |image| image.find(BLUE, 20).is_empty().then_some(()));
    let _window = screen.launch();
    screen.wait_for("the work again", |image| circle(image).filter(|_| tinted(image) > 100_000));
}
