use std::io::{Cursor, Write};

use super::*;
use crate::camera::Camera;
use crate::document::Colour;
use crate::numbers;

const DESMOS: &[u8] = include_bytes!("../../../../tests/documents/desmos.json");
const GEOGEBRA: &[u8] = include_bytes!("../../../../tests/documents/geogebra.ggb");

fn zipped(name: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(content).unwrap();
    archive.finish().unwrap().into_inner()
}

fn desmos(rows: &[&str]) -> Vec<u8> {
    let rows: Vec<_> = rows.iter().map(|latex| serde_json::json!({"type": "expression", "latex": latex})).collect();
    serde_json::json!({"expressions": {"list": rows}}).to_string().into()
}

fn geogebra(construction: &str) -> Vec<u8> {
    zipped("geogebra.xml", format!("<geogebra><construction>{construction}</construction></geogebra>").as_bytes())
}

/// A line for each curve, slider and note.
#[track_caller]
fn check(file: &[u8], expected: &[&str]) -> Imported {
    let imported = read(file).unwrap().unwrap();
    let curves = imported
        .slide
        .curves
        .iter()
        .map(|curve| format!("{}{}", if curve.visible { "" } else { "hidden " }, curve.equation));
    let sliders = imported.slide.parameters.iter().map(|(name, slider)| {
        let [value, min, max] = [&slider.value, &slider.min, &slider.max].map(numbers::text);
        format!("{name} = {value} in {min}..{max}")
    });
    let notes = imported.skipped.iter().map(|note| format!("skips {note}"));
    assert_eq!(curves.chain(sliders).chain(notes).collect::<Vec<String>>(), expected);
    imported
}

fn camera(ends: [i32; 4]) -> Option<Camera> {
    let [left, right, bottom, top] = ends.map(Into::into);
    Some(Camera::from(&acnode_compute::View::new([left, right], [bottom, top], [1, 1]).unwrap()).unstretched())
}

#[test]
fn opens_a_desmos_graph() {
    let expected = [
        r"y^{2}=x^{3}+ax+b_{1}",
        r"hidden y=\sin x",
        r"y=2\left(\sin\left(x-1\right)\right)+\left(2a\right)",
        r"\left(\cos t,\sin2t\right)\left\{0\le t\le 2\pi\right\}",
        r"r=\theta\left\{0\le \theta\le 4\pi\right\}",
        r"\left[\left(1,2\right),\left(3,-4\right)\right]",
        r"hidden x^{2}+y^{2}\le1",
        "a = -1 in -3..3",
        "b1 = 12.5 in -10..12.5",
        r"skips row 10 y_{1}\sim mx_{1}: regressions are not taken over",
        "skips row 13: a row of the kind image is not taken over",
    ];
    let slide = check(DESMOS, &expected).slide;
    assert_eq!((slide.curves[0].colour, slide.curves[0].width), (Colour::Fixed([0xc7, 0x44, 0x40]), 4.0));
    assert_eq!(slide.view, camera([-8, 8, -6, 6]));
    assert_eq!(check(&[br#"{"title": "Cubics", "state": "#, DESMOS, b"}"].concat(), &expected).slide.title, "Cubics");
}

#[test]
fn rows_mean_what_they_do_in_desmos() {
    let cases: [(&[&str], &[&str]); 9] = [
        (&["x^{2}", "1+2", ""], &["y=x^{2}"]),
        (&["r=2"], &["r=2"]),
        (&["r=2", "x^{2}+y^{2}=r^{2}"], &["x^{2}+y^{2}=r^{2}", "r = 2 in -10..10"]),
        (&["t=2", "(t,1)"], &["(t_{slider},1)", "t_slider = 2 in -10..10"]),
        (&[r"\alpha=2", r"y=\alpha x"], &[r"y=\alpha x", "α = 2 in -10..10"]),
        (&["y=e^{x}", "y=ex"], &["y=e^{x}", r"y=\left(\exp\left(1\right)\right)x"]),
        (&["g(u,v)=u-v", "g(y,x)=1", "P=(1,2)"], &["y-x=1", "(1,2)"]),
        (&["L=[1,2]", "y=Lx"], &[r"y=\left([1,2]\right)x"]),
        (
            &["y=x", r"y=\frac{d}{dx}x^{2}"],
            &["y=x", r"skips row 2 y=\frac{d}{dx}x^{2}: derivatives are not taken over"],
        ),
    ];
    for (rows, expected) in cases {
        check(&desmos(rows), expected);
    }
}

#[test]
fn opens_a_geogebra_file() {
    let expected = [
        "(1, -2)",
        "(3, 0.5)",
        "y = a*x^(2) + ln(x)",
        "hidden y = if(x < 0, -x, a*(x - 1)^(2) + ln(x - 1))",
        "x^(3) + y^(3) = (2*a)*x*y",
        "x^2 + y^2 - 2*x + 4*y + 1 = 0",
        "-2.5*x + 2*y + 6.5 = 0",
        "(1*(1 - t) + 3*t, -2*(1 - t) + 0.5*t) {0 <= t <= 1}",
        "(cos(t), sin((2*t))) {0 <= t <= (2*π)}",
        "x^(2) + y^(2) < 4",
        "-x^3 + y^2 = 0",
        "a = 1.5 in 0..4",
        "skips text1: an object of the kind text is not taken over",
        "skips the construction of c, l: each stays where it was saved",
    ];
    let slide = check(GEOGEBRA, &expected).slide;
    assert_eq!((slide.curves[2].colour, slide.curves[2].width), (Colour::Fixed([0, 100, 0]), 3.5));
    assert_eq!(slide.view, camera([-6, 10, -8, 4]));
}

#[test]
fn refuses_with_the_cause() {
    let doubling: Vec<String> =
        (1..30).map(|n| format!("a_{{{n}}}=a_{{{0}}}a_{{{0}}}", n - 1)).chain(["y=a_{29}".into()]).collect();
    let cases = [
        (desmos(&["f(x)=f(x)"]), "refers to itself"),
        (desmos(&["L=[1,2]", "y=L[1]x"]), "entries of lists"),
        (desmos(&doubling.iter().rev().map(String::as_str).collect::<Vec<_>>()), "limit"),
        (desmos(&[]), "no curve"),
        (DESMOS[..DESMOS.len() - 9].to_vec(), "damaged"),
        (GEOGEBRA[..GEOGEBRA.len() - 9].to_vec(), "cannot be read"),
        (zipped("geogebra.xml", &vec![b' '; 17 << 20]), "limit of 16 MiB"),
        (zipped("geogebra.xml", "<a>".repeat(100_000).as_bytes()), "ends too early"),
        (
            geogebra(r#"<expression label="f" exp="f(x) = Derivative[x]"/><element type="function" label="f"/>"#),
            "Derivative",
        ),
    ];
    for (file, cause) in cases {
        let message = read(&file).unwrap().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    for other in [&b"x^2 + y^2 = 1"[..], br#"{"a": 1}"#, b"{x < 0: 1}", b"", &zipped("other.xml", b"")] {
        assert!(read(other).is_none());
    }
}

#[test]
fn damaged_formulas_never_panic() {
    let pieces: Vec<&str> = r"x y t r a f e 1 . E - ^ _ ' = , ( ) [ ] { } \ \left \right \theta \sin If é π ℯ f(x)= a="
        .split(' ')
        .collect();
    let mut rng = fastrand::Rng::with_seed(32);
    for _ in 0..3000 {
        let [first, second] =
            [(); 2].map(|()| (0..rng.usize(1..9)).map(|_| pieces[rng.usize(..pieces.len())]).collect::<String>());
        assert!(read(&desmos(&[&first, &second])).is_some());
        let object = |kind, label, text| {
            format!(r#"<expression label="{label}" exp="{text}"/><element type="{kind}" label="{label}"/>"#)
        };
        assert!(
            read(&geogebra(
                &[object("numeric", "a", &first), object("function", "f", &second), object("conic", "c", &first)]
                    .concat()
            ))
            .is_some()
        );
    }
}
