//! Editing curves in the window.

use eframe::egui::{Color32, Key, Modifiers, PointerButton};
use egui_kittest::kittest::Queryable;

use crate::driver::{BLUE, Driver};
use crate::support::TACNODE;

#[test]
fn typing_replots_and_an_error_keeps_the_last_picture() {
    let mut app = Driver::new();
    assert_eq!(app.value("Equation 1"), TACNODE);
    app.fill("Equation 1", "x^2 + (y-1)^2 = 1");
    app.expect("x² + y² − 2y = 0");
    app.expect("Proved");
    let circle = app.curve_box();
    assert!((circle.width() - circle.height()).abs() < 0.5 && circle.width() > 300.0);
    app.fill("Equation 1", "x^2 + sin(y)");
    app.expect("sin is not a polynomial operation");
    app.expect("Provisional");
    assert_eq!(app.curve_box(), circle);
}

#[test]
fn curves_are_added_recoloured_hidden_removed_and_brought_back() {
    let (mut app, vermilion, green) =
        (Driver::new(), Color32::from_rgb(0xD5, 0x5E, 0x00), Color32::from_rgb(0x00, 0x9E, 0x73));
    app.click("Add a curve");
    app.fill("Equation 2", "y = x");
    assert!(!app.ink(vermilion).is_empty());
    app.click("Colour and width of curve 2");
    app.click("green");
    app.press(Modifiers::NONE, Key::Escape);
    assert!(app.ink(vermilion).is_empty() && !app.ink(green).is_empty());
    app.click("Hide curve 1");
    assert!(app.ink(BLUE).is_empty());
    app.click("Remove curve 2");
    assert!(app.ink(green).is_empty());
    app.press(Modifiers::COMMAND, Key::Z);
    app.press(Modifiers::COMMAND, Key::Z);
    assert!(!app.ink(green).is_empty() && !app.ink(BLUE).is_empty());
    app.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert!(!app.ink(green).is_empty() && app.ink(BLUE).is_empty());
}

#[test]
fn a_parameter_has_an_exact_slider_that_plays() {
    let mut app = Driver::new();
    app.fill("Equation 1", "x^2 + y^2 = a");
    app.fill("Value of a", "1/3");
    app.expect("x² + y² − 1/3 = 0");
    app.fill("Greatest a", "2.5");
    let slider = app.harness.get_by_label("Slider of a").rect();
    app.drag(PointerButton::Primary, slider.center(), slider.right_center());
    app.expect("x² + y² − 5/2 = 0");
    app.harness.get_by_label("Play a").click_accesskit();
    let mut widths = std::collections::BTreeSet::new();
    app.until(|app| {
        widths.insert(app.curve_box().width() as i32);
        widths.len() > 5
    });
    app.click("Pause a");
    app.expect("Proved");
}

#[test]
fn a_slow_curve_gets_a_marked_preview_and_can_be_cancelled() {
    let mut app = Driver::new();
    app.begin_typing("Equation 1", "(x + 2y/3 - 1/7)^100 + (x - 3y/5 + 1/11)^100 + x y = 1");
    app.until(|app| app.shows("Provisional preview") && app.shows("Cancel"));
    app.click("Cancel");
    app.expect("Resume");
    app.expect("Provisional preview");
    assert!(!app.ink(BLUE).is_empty());
    app.fill("Equation 1", "x = y");
    app.expect("Proved");
    assert!(!app.shows("Provisional"));
}

#[test]
fn empty_and_distant_curves_say_so() {
    let mut app = Driver::new();
    app.fill("Equation 1", "x^2 + y^2 = -1");
    app.expect("The curve is empty");
    app.fill("Equation 1", "x + 1 = 1 + x");
    app.expect("every point");
    app.fill("Equation 1", "(x - 1e40)^2 + (y + 3)^2 = 1e-20");
    app.click("Go to the curve");
    assert!(app.canvas().contains_rect(app.curve_box()) && app.curve_box().height() > 300.0);
    assert!(app.paints("x = 10⁴⁰ + label"));
}
