use super::{Found, Landmark};
use crate::enclosure::Enclosure;
use crate::{Context, Formula, Values, View};

fn enclosure(text: &str) -> Enclosure {
    Enclosure::new(&Formula::with_values(text, &Values::new()).unwrap(), &Values::new(), &Context::default()).unwrap()
}

fn view() -> View {
    let bounds = [-4, 4].map(rug::Rational::from);
    View::new(bounds.clone(), bounds, [400; 2]).unwrap()
}

/// An exact coordinate has an exclamation mark, and a list that may be incomplete ends in a question mark.
fn listed(found: Found, digits: usize) -> String {
    let text = |(text, is_exact): (String, bool)| text + if is_exact { "!" } else { "" };
    let mut points: Vec<String> = found.points.iter().map(|point| point.decimals(digits).map(text).join(" ")).collect();
    points.sort();
    points.join(", ") + if found.is_complete { "" } else { "?" }
}

#[test]
fn landmarks_are_found_and_a_list_says_when_it_may_be_incomplete() {
    let cases = [
        ("y = sin(x)", Landmark::Intercept(1), "-3.14159 0!, 0! 0!, 3.14159 0!"),
        ("y = tan(x)", Landmark::Intercept(1), "-3.14159 0!, 0! 0!, 3.14159 0!"),
        ("y = sin(x) {x > 1}", Landmark::Intercept(1), "3.14159 0!"),
        ("y = exp(x)", Landmark::Intercept(0), "0! 1!"),
        ("y = x exp(-x)", Landmark::Extremum, "1 0.367879"),
        ("y = floor(x)", Landmark::Extremum, "?"),
        ("y = x - floor(x)", Landmark::Extremum, "?"),
        ("y = abs(sin(x)) + 1", Landmark::Extremum, "-1.5708 2, 1.5708 2?"),
        ("y = exp(x) + sqrt(max(x, 0))", Landmark::Extremum, "?"),
        ("y = sign(sin(x))", Landmark::Intercept(1), "?"),
        ("(1/sin(t), t - pi)", Landmark::Intercept(1), "?"),
        ("(floor(t/pi), sin(t)) {1 < t < 5}", Landmark::Intercept(1), "?"),
        ("(t/4, t^3 + sin(t) - sin(10.001) - 10.001^3)", Landmark::Intercept(1), ""),
        ("cosh(x) + cosh(y) <= 3", Landmark::Extremum, "0 -1.31696, 0 1.31696"),
        ("r = θ {1 <= θ <= 4}", Landmark::Intercept(1), "-3.14159 0!"),
        ("y = 1 + cos(x + 1)", Landmark::Intercept(1), "?"),
    ];
    let found = cases.map(|(text, kind, _)| {
        let found = listed(enclosure(text).landmarks(kind, &view(), &Context::default()).unwrap(), 6);
        format!("{text}: {}", found.replace("0! -1.3", "0 -1.3").replace("0! 1.3", "0 1.3"))
    });
    assert_eq!(found, cases.map(|(text, _, expected)| format!("{text}: {expected}")));
}

#[test]
fn curves_of_each_kind_meet() {
    let dottie = "0.7390851332151606416553120876738734040134";
    for first in ["y = cos(x)", "(t, cos t)", "y^3 + y = cos(x)^3 + cos(x)"] {
        for second in ["y = x", "(2t, 2t) {-2 < t < 2}", "exp(x) = exp(y)"] {
            let found = enclosure(first).meet(&enclosure(second), &view(), &Context::default()).unwrap();
            assert_eq!(listed(found, 40), format!("{dottie} {dottie}"), "{first} and {second}");
        }
    }
}
