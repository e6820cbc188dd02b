//! The whole curve, as a command and in the window.

use serde_json::json as value;

use crate::driver::Driver;
use crate::support::{Image, distance, json, render};

#[test]
fn a_folium_is_rational_and_has_one_asymptote() {
    let found = json(&["geometry", "x^3 + y^3 = 3xy"]);
    assert_eq!(found["genus"], value!([0]));
    assert_eq!(found["asymptotes"], value!([{"slope": "-1", "intercept": "-1"}]));
    assert_eq!(found["ovals"], value!(null));
}

#[test]
fn the_sextics_of_the_gallery_have_eleven_ovals() {
    let gallery = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/gallery.acnode")).unwrap();
    for (name, scheme) in [("Harnack", "⟨9 ⊔ 1⟨1⟩⟩"), ("Hilbert", "⟨1 ⊔ 1⟨9⟩⟩"), ("Gudkov", "⟨5 ⊔ 1⟨5⟩⟩")]
    {
        let slide = gallery.split_once(&format!("{name}'s sextic")).unwrap().1;
        let equation = slide.split_once("equation = ").unwrap().1.split('"').nth(1).unwrap();
        let found = json(&["geometry", equation]);
        assert_eq!((&found["scheme"], &found["genus"]), (&value!(scheme), &value!([10])));
    }
}

#[test]
fn a_line_through_the_origin_is_a_diameter_of_the_disc() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["y = x", "--projection", "disc", "--bare", "--size", "200x200"];
    let ink = Image::open(&render(folder.path(), "a.png", &arguments)).find([0; 3], 60);
    let inside: Vec<_> = ink.iter().filter(|pixel| distance(**pixel, [100.0; 2]) < 75.0).collect();
    assert!(inside.len() > 100 && inside.iter().all(|[x, y]| (x + y - 200.0).abs() < 2.5));
}

#[test]
fn the_card_follows_the_row() {
    let mut driver = Driver::new();
    driver.click("Layers");
    driver.click("Points");
    driver.click("Geometry");
    driver.fill("Equation 1", "(x^2 + y^2 - 1)(x^2 + y^2 - 4) = 1/10");
    driver.expect("⟨1⟨1⟩⟩");
}
