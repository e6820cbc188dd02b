//! Moving around a curve, looking at its points, and showing it to others.

use eframe::egui::{self, Color32, Event, Key, Modifiers, OutputCommand, PointerButton, vec2};
use egui_kittest::kittest::Queryable;

use crate::driver::{BLUE, Driver};

fn with_circle() -> Driver {
    let mut app = Driver::new();
    app.fill("Equation 1", "x^2 + y^2 = 1");
    app.press(Modifiers::NONE, Key::Escape);
    app.press(Modifiers::NONE, Key::Num0);
    app
}

#[track_caller]
fn assert_near(found: egui::Vec2, wanted: egui::Vec2) {
    assert!((found - wanted).length() < 1.5, "{found:?} is not {wanted:?}");
}

#[test]
fn the_view_follows_drags_boxes_keys_and_typed_bounds() {
    let mut app = with_circle();
    let (canvas, circle) = (app.canvas(), app.curve_box());
    assert_near(circle.size(), egui::Vec2::splat(canvas.height() / 3.0));
    app.drag(PointerButton::Primary, canvas.center(), canvas.center() + vec2(40.0, -30.0));
    assert_near(app.curve_box().center() - circle.center(), vec2(40.0, -30.0));
    app.press(Modifiers::SHIFT, Key::ArrowRight);
    assert_near(app.curve_box().size(), circle.size() * vec2(1.5, 1.0));
    app.press(Modifiers::NONE, Key::E);
    assert_near(app.curve_box().size(), circle.size() * 1.5f32.sqrt());
    let around = app.curve_box().scale_from_center(1.25);
    app.drag(PointerButton::Secondary, around.min, around.max);
    assert_near(app.curve_box().size(), canvas.size() / 1.25);
    app.press(Modifiers::COMMAND, Key::B);
    [("Left", "-4"), ("Right", "8/2"), ("Bottom", "-2"), ("Top", "-3")]
        .into_iter()
        .for_each(|(name, text)| app.fill(name, text));
    app.expect("lower bound");
    app.fill("Top", "2");
    app.click("Go");
    assert_near(app.curve_box().size(), canvas.size() / vec2(4.0, 2.0));
    app.click("Fit the curves");
    assert!(canvas.contains_rect(app.curve_box()) && app.curve_box().height() > 0.7 * canvas.height());
}

#[test]
fn zoom_holds_on_to_a_node_and_to_a_smooth_point_for_a_hundred_orders() {
    for (equation, branches) in [("(x^2 + y^2 - 1)(y - x - 0.3)", 2), ("x^2 + y^2 = 1", 1)] {
        let mut app = with_circle();
        app.fill("Equation 1", equation);
        let node = app.canvas().center() + vec2(0.541, -0.841) * app.canvas().height() / 6.0;
        app.harness.hover_at(node + vec2(3.0, 0.0));
        for _ in 0..50 {
            app.harness.event(Event::Zoom(100.0));
            app.step();
            app.until(|app| !app.harness.state().is_busy());
        }
        app.settle();
        app.expect("Proved");
        assert!(app.paints("10⁻¹⁰⁰"));
        let ink = app.ink(BLUE);
        let passes = |pair: &[egui::Pos2]| {
            (node - pair[0]).dot((pair[1] - pair[0]).normalized().rot90()).abs() < 5.0
                && pair[0].distance(pair[1]) > 300.0
        };
        assert!(ink.windows(2).filter(|pair| passes(pair)).count() >= branches, "{ink:?}");
    }
}

#[test]
fn a_point_shows_and_copies_its_digits_and_can_be_visited() {
    let mut app = Driver::new();
    app.fill("Equation 1", "(3x - 1)^2 + (y^2 - 2)^2 = 0");
    app.click("isolated point at 1/3, ≈−1.41421");
    app.expect("x = 1/3");
    app.expect("y ≈ -1.4142135623730950488");
    app.fill("Digits", "40");
    app.press(Modifiers::NONE, Key::Enter);
    app.click("Copy");
    assert!(
        app.commands.contains(&OutputCommand::CopyText("(1/3, -1.41421356237309504880168872420969807857)".into())),
        "{:?}",
        app.commands
    );
    app.click("Go there");
    app.click("Close the point");
    app.drag(PointerButton::Primary, app.canvas().center(), app.canvas().center());
    app.expect("x = 1/3");
}

#[test]
fn stripes_colours_intersections_and_the_second_pictures() {
    let mut app = with_circle();
    app.click("Stripes");
    app.harness.hover_at(app.canvas().center());
    app.settle();
    app.expect("Stripe 2 of 3: 2 branches");
    app.fill("Equation 1", "x y = 1");
    app.click("Colour by component");
    assert!(!app.ink(BLUE).is_empty() && !app.ink(Color32::from_rgb(0xD5, 0x5E, 0x00)).is_empty());
    app.click("Colour by curve");
    app.click("Add a curve");
    app.fill("Equation 2", "x + y = 2");
    app.click("Intersections");
    app.expect("intersection at 1, 1");
    app.click("Topology");
    assert!(app.paints("Topology graph"));

    app.click("Compare");
    let sampled = |app: &Driver| app.ink(BLUE).iter().any(|point| point.x < app.canvas().center().x - 30.0);
    assert!(app.paints("Sampled on a grid") && sampled(&app));
    app.fill("Equation 1", "(x^2 + y^2 - 1)^2");
    assert!(!sampled(&app) && !app.ink(BLUE).is_empty());
}

#[test]
fn how_it_works_grows_the_branches_last() {
    let mut app = with_circle();
    app.click("How it works");
    app.expect("This curve has 2 critical points");
    assert!(app.ink(Color32::from_rgb(0x00, 0x9E, 0x73)).is_empty());
    for text in ["leave 3 stripes", "the 2 starting points", "join into 1 component"] {
        app.click("Next");
        app.expect(text);
    }
    let height = |app: &Driver| egui::Rect::from_points(&app.ink(Color32::from_rgb(0x00, 0x9E, 0x73))).height();
    assert!(height(&app) < app.canvas().height() / 3.0 - 10.0);
    app.until(|app| height(app) > app.canvas().height() / 3.0 - 1.0);
    app.click("Done");
    assert!(!app.shows("4 of 4"));
}

#[test]
fn every_curve_of_the_gallery_is_proved_and_in_view() {
    let mut app = Driver::new();
    let titles: Vec<_> =
        include_str!("../../assets/gallery.acnode").lines().filter_map(|line| line.strip_prefix("title = ")).collect();
    assert!(titles.len() >= 30);
    for title in titles {
        app.click("Gallery");
        app.click(title.trim_matches('"'));
        app.expect("Proved");
        assert!(!app.shows("outside the view") && !app.shows("is empty"), "{title}");
    }
}

#[test]
fn the_tour_is_presented_with_a_clicker() {
    let mut app = Driver::new();
    app.click("Help");
    app.click("Take the tour");
    for slide in 1..=10 {
        app.expect(&format!("{slide} / 10"));
        assert!(!app.shows("Provisional") && app.canvas().width() == 1280.0);
        assert_eq!(app.shows("Slider of a"), slide == 4);
        app.press(Modifiers::NONE, Key::PageDown);
    }
    app.press(Modifiers::NONE, Key::ArrowLeft);
    assert!(app.paints("is an oval"));
    app.press(Modifiers::NONE, Key::Escape);
    assert_eq!(app.value("Title"), "The whole curve");
}

#[test]
fn the_timeline_and_the_dark_theme_are_in_the_view_menu() {
    let mut app = Driver::new();
    app.click("View");
    app.click("Timeline of tasks");
    app.expect("% busy");
    if app.harness.query_by_label("Dark theme").is_none() {
        app.click("View");
    }
    app.click("Dark theme");
    assert!(app.ink(BLUE).is_empty() && !app.ink(Color32::from_rgb(0x56, 0xB4, 0xE9)).is_empty());
}

#[test]
fn a_singular_point_says_what_it_is_and_draws_its_tangents() {
    let mut app = Driver::new();
    app.fill("Equation 1", "(x^2 - 2)^2 = (y - 1)^3");
    let dashes = |app: &Driver| {
        app.harness
            .output()
            .shapes
            .iter()
            .filter(|shape| matches!(shape.shape, egui::Shape::LineSegment { .. }))
            .count()
    };
    let before = dashes(&app);
    app.click("singular point at ≈1.41421, 1");
    app.expect("Cusp (A2); multiplicity 2, Milnor number 2; delta 1, 1 branch; real tangents at 90°");
    app.expect("x = √2, a root of x² − 2");
    assert!(dashes(&app) > before + 15);
}

#[test]
fn factors_get_colours_and_eigenvalues_their_blocks() {
    let mut app = Driver::new();
    app.fill("Equation 1", "x^3 + x y^2 - x^2 y - y^3 - x + y");
    app.click("Colour by factor");
    assert!(!app.ink(BLUE).is_empty() && !app.ink(Color32::from_rgb(0xD5, 0x5E, 0x00)).is_empty());
    app.fill("Equation 1", "eig [[x, 1], [x, -x]]");
    app.click("multiple eigenvalue at −1, 0");
    app.expect("Jordan blocks: 2");
}

#[test]
fn the_console_answers_and_plots_while_a_slow_query_runs() {
    let mut app = Driver::new();
    app.press(Modifiers::COMMAND, Key::K);
    for line in ["resultant (x+2y+3)^150 + x y, (3x-y+1)^150 + x", "f = x^2 + 4y^2 - 4", "dual $f"] {
        app.begin_typing("Query", line);
        app.harness.key_press(Key::Enter);
        app.step();
    }
    app.until(|app| app.shows("Plot query 3"));
    app.harness.get_by_label("Plot query 3").click_accesskit();
    app.until(|app| app.shows("Equation 2") && app.shows("Proved"));
    assert_eq!(app.value("Equation 2"), "4*x^2 + y^2 - 1");
    app.click("Cancel query 1");
    app.expect("cancelled");
    let canvas = app.canvas();
    app.settle();
    assert_eq!(app.canvas(), canvas);
}
