//! Definitions, pasting and the pointer, in the real window.

use std::fs;
use std::path::PathBuf;

use crate::screen::{BLUE, Circle, Running, Screen, circle};
use crate::support::{Image, distance, document, equations, render, text};

const VERMILION: [u8; 3] = [0xD5, 0x5E, 0x00];

fn open(screen: &Screen, source: &str) -> (Running, PathBuf) {
    let file = screen.path("a.acnode");
    fs::write(&file, source).unwrap();
    (screen.launch(&["a.acnode"]), file)
}

/// The middle of the lowest pixels of a colour.
fn vertex(image: &Image, colour: [u8; 3]) -> Option<[f64; 2]> {
    let ink = image.find(colour, 20);
    let bottom = ink.last()?[1];
    let lowest: Vec<f64> = ink.iter().filter(|pixel| pixel[1] > bottom - 12.0).map(|pixel| pixel[0]).collect();
    Some([lowest.iter().sum::<f64>() / lowest.len() as f64, bottom])
}

/// Whether the second parabola is the first one, moved to the right by a quarter of the view's height.
fn has_two_parabolas(image: &Image, height: f64) -> bool {
    let vertices = vertex(image, BLUE).zip(vertex(image, VERMILION));
    vertices.is_some_and(|([x, y], second)| distance([x + height / 4.0, y], second) < 6.0)
}

#[test]
fn a_function_is_called_from_the_next_row_and_renders_the_same() {
    let screen = Screen::new();
    let (_window, file) = open(&screen, &document("y=1"));
    screen.xdotool("key ctrl+l ctrl+a type f(x)=x^2-1");
    screen.xdotool("key Return type y=f(x-a)");
    screen.xdotool("key Return type a=1");
    screen.wait_for("two parabolas", |image| has_two_parabolas(image, 657.0).then_some(()));
    screen.xdotool("key ctrl+s");
    screen.wait_until("a saved file", || equations(&file) == ["f(x)=x^2-1", "y=f(x-a)", "a=1"]);
    assert!(has_two_parabolas(&Image::open(&render(&screen.path(""), "a.png", &["--file", text(&file)])), 600.0));
}

#[test]
fn three_pasted_lines_are_three_rows_until_one_undo() {
    let screen = Screen::new();
    let (_window, file) = open(&screen, &document("y=1"));
    fs::write(screen.path("lines"), "y=x\ny=2x\ny=3x\n").unwrap();
    let mut clipboard = screen.command("xclip");
    clipboard.args(["-selection", "clipboard"]).arg(screen.path("lines"));
    assert!(clipboard.status().expect("xclip is needed").success());
    screen.xdotool("key ctrl+l ctrl+a ctrl+v sleep 1 key ctrl+s");
    screen.wait_until("three rows", || equations(&file) == ["y=x", "y=2x", "y=3x"]);
    screen.xdotool("key ctrl+z ctrl+s");
    screen.wait_until("one row", || equations(&file) == ["y=1"]);
}

#[test]
fn dragging_a_point_moves_the_circle_about_it() {
    let screen = Screen::new();
    let point = "[[slides.curves]]\nequation = \"P = (0.7, 0.7)\"\ncolour = \"vermilion\"\n";
    let (_window, _) = open(&screen, &(document("|(x, y) - P| = 1/2").replace("acnode = 1", "acnode = 3") + point));
    let Circle { centre: [x, y], radius } = screen.wait_for("a circle", circle);
    let drag = format!("mousemove {x:.0} {y:.0} sleep 0.5 mousedown 1 sleep 0.5 mousemove_relative 40 0 sleep 0.5");
    screen.xdotool(&format!("{drag} mousemove_relative 60 0 sleep 0.5 mouseup 1"));
    let moved = |found: &Circle| distance(found.centre, [x + 100.0, y]) < 3.0 && (found.radius - radius).abs() < 1.0;
    screen.wait_for("the circle moved", |image| circle(image).filter(moved));
    screen.wait_until_kept("P = (1.3");
}

#[test]
fn a_traced_curve_offers_its_intercepts_and_a_click_pins_one() {
    let screen = Screen::new();
    let (_window, _) = open(&screen, &document("y^2 = x^3 - x"));
    let leftmost = |image: &Image| image.find(BLUE, 20).into_iter().min_by(|a, b| a[0].total_cmp(&b[0]));
    let [x, _] = screen.wait_for("the curve", leftmost);
    let top = screen.canvas().find(BLUE, 20).into_iter().find(|pixel| pixel[0] < x + 150.0).unwrap();
    let axis = top[1] + 0.62 * 657.0 / 4.0;
    screen.xdotool(&format!("mousemove {:.0} {:.0} sleep 0.5 mousedown 1 sleep 0.5", top[0], top[1]));
    screen.xdotool(&format!("mousemove {x:.0} {:.0} sleep 0.5 mousemove {x:.0} {axis:.0} sleep 0.5", axis - 40.0));
    screen.xdotool("mouseup 1 sleep 1 click 1");
    screen.wait_until_kept("text = \"(−1, 0)\"");
}
