use super::Geometry;
use crate::poly::{Bivariate, Polynomial};
use crate::sets::Set;
use crate::{Context, Values};

fn of(polynomial: &Polynomial) -> Geometry {
    Geometry::new(polynomial, &Context::default()).unwrap()
}

fn shape(geometry: &Geometry) -> String {
    format!("{:?} {}", geometry.genus, geometry.ovals.as_ref().map_or("singular".into(), ToString::to_string))
}

const CURVES: [(&str, &str); 17] = [
    ("x - 2", "[0] ⟨J⟩"),
    ("x^2 + y^2 + 1", "[0] ⟨0⟩"),
    ("x y - 1", "[0] ⟨1⟩"),
    ("x^2 + y^2", "[0, 0] singular"),
    ("y^2 - x^3 + x", "[1] ⟨J ⊔ 1⟩"),
    ("y^2 - x^3", "[0] singular"),
    ("(x^2 + y^2 - 1)(x^2 + y^2 - 4)", "[0, 0] ⟨1⟨1⟩⟩"),
    ("(x^2 + 4y^2 - 4)(4x^2 + y^2 - 4) + 1/10", "[3] ⟨4⟩"),
    ("(x^2 + y^2)^2 - 2(x^2 - y^2) + 1/2", "[1] ⟨2⟩"),
    ("(x^2 + y^2)^3 - 4x^2 y^2", "[0] singular"),
    ("(y^2 - x^3)^2 - 4x^5 y - x^7", "[0] singular"),
    ("y^2 - x(x^2 - 1)(x^2 - 4)", "[2] singular"),
    ("(y^2 - x^3 - 1)^2 - 2x^2", "[1, 1] singular"),
    ("(y^2 - x^3 - 1)^2 - 2x^3", "[2] singular"),
    ("x^3 - 2y^3", "[0, 0, 0] singular"),
    ("(x^4 + y^4 - 1)^2 + x^2 y^2", "[3, 3] singular"),
    ("(x - 3)((x^2 + y^2 - 1)(x^2 + 2y^2 - 4) + 1/9)", "[0, 3] ⟨J ⊔ 1⟨1⟩⟩"),
];

#[test]
fn the_genus_and_the_ovals_do_not_change_under_a_projective_map() {
    let mut rng = fastrand::Rng::with_seed(19);
    for (text, expected) in CURVES {
        let polynomial: Polynomial = text.parse().unwrap();
        assert_eq!(shape(&of(&polynomial)), expected, "{text}");
        for _ in 0..4 {
            let map = [(); 3].map(|()| [(); 3].map(|()| rng.i64(-2..3)));
            let rows = glam::DMat3::from_cols_array_2d(&map.map(|row| row.map(|entry| entry as f64)));
            let image = polynomial.with_factors([polynomial.expanded().substituted(&map.map(Bivariate::linear))]);
            // A component that becomes the line at infinity is lost to the affine equation.
            if rows.determinant() != 0.0 && image.degree() == polynomial.degree() {
                assert_eq!(shape(&of(&image)), expected, "{text} under {map:?}");
            }
        }
    }
}

#[test]
fn asymptotes_are_those_of_real_branches() {
    let cases = [
        ("x^3 + y^3 - 3x y", 1, "-1 -1"),
        ("x^2 - 2y^2 - 1", 2, "-0.707107 0, 0.707107 0"),
        ("y - x^2", 1, ""),
        ("x^2 y^2 - 2x^2 - y^2", 2, "0 -1.41421, 0 1.41421, | -1, | 1"),
        ("x^2 y^2 + 1", 2, ""),
        ("x^2 (y - x - 1)^2 - 1", 2, "1 1, | 0"),
        ("x^2 ((y - x)^2 - 3)^2 - 1", 2, "1 -1.73205, 1 1.73205, | 0"),
        ("(x^2 - 2y^2 + x)^2 - x", 2, "-0.707107 -0.353553, 0.707107 0.353553"),
    ];
    for (text, points, expected) in cases {
        let found = of(&text.parse().unwrap()).infinity;
        let line = |line: &super::Asymptote| {
            format!(
                "{} {}",
                line.slope.as_ref().map_or("|".into(), |slope| slope.to_decimal(6)),
                line.intercept.to_decimal(6)
            )
        };
        let lines: Vec<String> = found.asymptotes.iter().map(line).collect();
        assert_eq!((found.points.len(), &*lines.join(", ")), (points, expected), "{text}");
    }
}

#[test]
fn a_hyperbola_closes_up_on_the_sphere() {
    let (context, hyperbola) = (Context::default(), "x y - 1".parse::<Polynomial>().unwrap());
    for is_globe in [false, true] {
        let components = |turn| {
            let formula = hyperbola.on_sphere(turn, is_globe, &context).unwrap();
            Set::after(None, &formula, &Values::new(), &context).unwrap().components()
        };
        assert_eq!(components([[1, 0, 0], [0, 1, 0], [0, 0, 1]]), 2);
        assert_eq!(components([[1, 0, 1], [-1, 0, 1], [0, 1, 0]]), 1);
    }
}
