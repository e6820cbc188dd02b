mod random;

use super::*;
use crate::syntax::{Formula, Values};
use crate::{Context, Point, Result};

fn set(text: &str) -> Result<Set> {
    Set::after(None, &text.parse()?, &Values::new(), &Context::default())
}

fn printed<'a>(points: impl IntoIterator<Item = [&'a crate::Real; 2]>) -> String {
    points.into_iter().map(|[x, y]| format!("{},{}", x.to_decimal(4), y.to_decimal(4))).collect::<Vec<_>>().join(" ")
}

fn listed(points: &[Point]) -> String {
    printed(points.iter().map(|point| [&point.x, &point.y]))
}

/// Each case has the dimension, the components and the isolated points.
fn check(cases: &[(&str, [i32; 3])]) {
    for (text, counts) in cases {
        let set = set(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        let dimension = set.dimension().map_or(-1, |dimension| dimension as i32);
        assert_eq!([dimension, set.components() as i32, set.isolated_points() as i32], *counts, "{text}");
    }
}

#[test]
fn roots_and_cases_hold_where_they_are_defined() {
    check(&[
        ("y = sqrt(x)", [1, 1, 0]),
        ("y = sqrt(x^3 - x^2)", [1, 2, 1]),
        ("sqrt(4 - x^2 - y^2) = 0", [1, 1, 0]),
        ("y = sqrt(x - 2) sqrt(1 - x)", [-1, 0, 0]),
        ("y = sqrt(x - 1) + sqrt(1 - x)", [0, 1, 1]),
        ("sqrt((x-1)^2 + y^2) + sqrt((x+1)^2 + y^2) = 2", [1, 1, 0]),
        ("sqrt(x^2 + 2x y + y^2) = x + y", [2, 1, 0]),
        ("sqrt(x) sqrt(y) = sqrt(x y)", [2, 1, 0]),
        ("sqrt(x + 2sqrt(x - 1)) + sqrt(x - 2sqrt(x - 1)) = 2", [2, 1, 0]),
        ("x^(2/3) + y^(2/3) = 1", [1, 1, 0]),
        ("cbrt(x) + cbrt(x)^2 = y", [1, 1, 0]),
        ("y = x^(-1/3)", [1, 2, 0]),
        ("(x - sqrt(2))^2 + (y - sqrt(3))^2 = 0", [0, 1, 1]),
        ("sqrt(2) + sqrt(3) = sqrt(5 + 2 sqrt(6)) + x^2 + y^2", [0, 1, 1]),
        ("y = sgn(x)", [1, 3, 1]),
        ("y = (x^2 - 1)/(x - 1)", [1, 2, 0]),
        ("x/x = 1", [2, 2, 0]),
        ("y = {x < 0: -1, x^2}", [1, 2, 0]),
        ("y = {x = 0: 1, x/x}", [1, 1, 0]),
        ("x^2 != 1 and x <= 2", [2, 3, 0]),
        ("not (sqrt(x) > 1) and y = 0", [1, 1, 0]),
        ("y^2 <= x^3 - x^2", [2, 2, 1]),
        ("x^2 + y^2 = [1, 4, 0]", [1, 3, 1]),
        ("y = [1...5] ± 0.1", [1, 10, 0]),
        ("(1, 2) or (3, sqrt(2))", [0, 2, 2]),
        ("y^2 z = x^3 - x z^2", [1, 2, 0]),
    ]);
}

#[test]
fn polar_and_parametrised_curves_have_the_points_that_are_reached() {
    check(&[
        ("r = 2", [1, 1, 0]),
        ("r = 3 + cos θ", [1, 1, 0]),
        ("r = 1/(1 + 2cos θ)", [1, 2, 0]),
        ("r = 1 {0 < θ < π} or r = 1 {π < θ < 2π}", [1, 2, 0]),
        ("r = sin 2θ {0 <= θ < π}", [1, 1, 0]),
        ("r = cos(θ/2)", [1, 1, 0]),
        ("1 < r < 2 {0 < θ < π/3}", [2, 1, 0]),
        ("θ = π/4", [1, 1, 0]),
        ("r <= 2 and not r = 1", [2, 2, 0]),
        ("(r < 1 or r = 2) and r < 5", [2, 2, 0]),
        ("(t^2 + 1, t^3 + t)", [1, 1, 0]),
        ("(t, 1/t)", [1, 2, 0]),
        ("(t^2, t^4) {t^2 != 1}", [1, 2, 0]),
        ("(t^2, t^4) {t != 1}", [1, 1, 0]),
        ("((1 - t^2)/(1 + t^2), 2t/(1 + t^2)) {t != 0}", [1, 2, 0]),
        ("(cos t, sin t) {cos t != 1}", [1, 1, 0]),
        ("(cos t, 1) {cos t != 0}", [1, 2, 0]),
        ("(cos 2πt, sin 2πt) {1/4 <= t <= 1/4}", [0, 1, 1]),
        ("(sgn(t), t^2)", [1, 3, 1]),
        ("(sqrt(t^3 - t^2), t)", [1, 2, 1]),
        ("(sqrt(t^2 + 2t + 1) - t, t^2)", [1, 1, 0]),
        ("(2sin 3t, 2sin 4t) {0 <= t <= 7}", [1, 1, 0]),
    ]);
}

#[test]
fn special_points_are_those_of_the_border() {
    use PointKind::*;
    let cases = [
        ("y = sqrt(4 - x^2)", "-2,0 2,0 0,2", vec![End, End, Horizontal], 3),
        ("y = x^2 {-1 < x <= 2}", "0,0 -1,1 2,4", vec![Horizontal, Missing, End], 4),
        ("|x| + |y| = 1", "0,-1 -1,0 1,0 0,1", vec![Joint; 4], 4),
        ("y = ±sqrt(x^3)", "0,0", vec![Singular], 2),
        ("(cos t, cos 2t)", "0,-1 -1,1 1,1", vec![Horizontal, End, End], 3),
        ("(t^2, t^3 - t) {t >= 2}", "4,6", vec![End], 2),
        ("y = sqrt(x)^2 or y = -sqrt(-x)^2", "", vec![], 1),
    ];
    for (text, points, kinds, stripes) in cases {
        let set = set(text).unwrap();
        assert_eq!(printed(set.critical_points().iter().map(|point| [&point.x, &point.y])), points, "{text}");
        assert_eq!(
            ((0..kinds.len()).map(|point| set.kind(point)).collect::<Vec<_>>(), set.stripes().len()),
            (kinds, stripes),
            "{text}"
        );
    }
    assert_eq!(set("y = ±sqrt(x^3)").unwrap().singularity(0, &Context::default()).unwrap().name, "cusp");
}

#[test]
fn the_curve_of_a_set_is_the_smallest_around_its_border() {
    let cases = [
        ("y = sqrt(x)", "y^2 - x"),
        ("y < sqrt(x)", "x (y^2 - x)"),
        ("y = |x|", "x^2 - y^2"),
        ("(1, 2)", "(x - 1)^2 + (y - 2)^2"),
        ("r = 2cos θ", "x^2 + y^2 - 2x"),
        ("(cos t, sin 2t)", "y^2 - 4x^2 (1 - x^2)"),
    ];
    for (text, curve) in cases {
        let found = text.parse::<Formula>().unwrap().curve(&Values::new(), &Context::default()).unwrap().polynomial;
        assert_eq!(
            found.expanded().primitive().1,
            curve.parse::<crate::Polynomial>().unwrap().expanded().primitive().1,
            "{text}"
        );
    }
}

#[test]
fn sets_meet_and_bend_only_where_they_are() {
    let context = Context::default();
    let cases = [
        ("y = sqrt(x)", "y = x - 2", "4,2", false),
        ("y = sqrt(x)", "y = -sqrt(x)", "0,0", false),
        ("y = (x^2 - 1)/(x - 1)", "x = 1", "", false),
        ("y = |x|", "y = x or y = 1", "-1,1", true),
        ("x^2 + y^2 < 1", "(t^2, 0)", "1,0", false),
    ];
    for (first, second, points, share_an_arc) in cases {
        let found = set(first).unwrap().meet(&set(second).unwrap(), &context).unwrap();
        assert_eq!((listed(&found.points).as_str(), found.common.is_some()), (points, share_an_arc), "{first}");
    }
    assert_eq!(listed(&set("y = sqrt(x^3 - x^2)").unwrap().inflection_points(&context).unwrap()), "1.333,0.7698");
}

#[test]
fn a_slider_ticks_where_the_set_changes() {
    let cases = [
        ("|x| + |y| = a", "0"),
        ("y = sqrt(x^3 - a x)", "0"),
        ("y = sqrt(x) {x > a}", "0"),
        ("y = |x - a|", ""),
        ("sqrt((x-1)^2 + y^2) + sqrt((x+1)^2 + y^2) = a", "2"),
        ("r = a + cos θ", "-1 0 1"),
        ("(t^2, t^3 - t) {-2 <= t <= a}", "-2 1"),
    ];
    for (text, values) in cases {
        let events = text.parse::<Formula>().unwrap().family("a", &Values::new(), &Context::default()).unwrap();
        let certain: Vec<String> =
            events.iter().filter(|event| event.certain).map(|event| event.value.to_decimal(4)).collect();
        assert_eq!(certain.join(" "), values, "{text}");
    }
}

#[test]
fn what_is_too_much_or_not_algebraic_is_refused_by_name() {
    let nested = format!("y = {}x{}", "sqrt(1 + ".repeat(30), ")".repeat(30));
    let foci: String = (1..9).map(|k| format!("sqrt((x - {k})^2 + y^2 + 1) + ")).collect();
    let cases = [
        (&*nested, "more other roots than the limit"),
        (&format!("{foci}1 = 90"), "8 different roots"),
        ("y = x^0.123", "beyond the limit"),
        ("y = [1...1000]", "more curves than the limit"),
        ("y = [1, 2] x + [1, 2, 3]", "3 items"),
        ("y = sqrt(x)/0", "division by zero"),
        ("y = sin(x)", "sin is not algebraic"),
        ("y = e^x", "Euler's number"),
        ("y = 2^x", "not algebraic"),
        ("r = θ", "outside sin and cos"),
        ("(cos t, sin t) {0 < t < 1}", "not algebraic"),
        ("y = a sqrt(x)", "no value"),
    ];
    for (text, cause) in cases {
        let message = set(text).map(drop).unwrap_err().to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}
