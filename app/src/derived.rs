//! Curves that another gives by elimination, and the words for what is known of a curve.

use acnode_compute::{
    Asymptote, Context, Event, Formula, Geometry, Point, Polynomial, Real, Result, Singularity, Values,
};
use rug::Rational;

use crate::notation::{count, list};
use crate::points::Coordinate;

/// A curve that another gives by elimination.
#[derive(Clone, Debug, PartialEq)]
pub enum Derived {
    Implicit,
    /// Over this parameter.
    Envelope(String),
    Dual,
    /// At this distance.
    Offset(Rational),
}

impl Derived {
    pub fn of(&self, formula: &Formula, values: &Values, context: &Context) -> Result<Polynomial> {
        let curve = || formula.curve(values, context).map(|equation| equation.polynomial);
        match self {
            Self::Implicit => curve(),
            Self::Envelope(parameter) => formula.envelope(parameter, values, context),
            Self::Dual => curve()?.dual(context),
            Self::Offset(distance) => curve()?.offset(distance, context),
        }
    }

    pub fn note(&self) -> &'static str {
        match self {
            Self::Implicit => crate::plot::CLOSURE_NOTE,
            Self::Envelope(_) => {
                "This is the closure of the envelope. It can include the path of a singular point, or a limit for an infinite parameter."
            }
            Self::Dual => {
                "Each point (u, v) of the dual stands for a tangent u x + v y + 1 = 0, which may be a complex one."
            }
            Self::Offset(_) => {
                "This is the closure of the offsets on both sides. For a curve through the circular points it rests on eight or more large primes, and is not proved."
            }
        }
    }
}

/// The singular points of an event, to six digits.
pub fn places(event: &Event) -> Vec<[String; 2]> {
    event.singular_points.iter().map(|point| point.clone().map(|value| Real::from(value).to_decimal(6))).collect()
}

pub fn describe(event: &Event) -> String {
    let points: Vec<String> = places(event).iter().take(4).map(|[x, y]| format!("({x}, {y})")).collect();
    let singular = (!points.is_empty()).then(|| {
        format!("singular at {}{}", points.join(", "), if event.singular_points.len() > 4 { " and more" } else { "" })
    });
    let others = [
        (event.branches_merge, "branches merge"),
        (event.at_infinity, "a change at infinity"),
        (event.fills_the_plane, "every point is on the curve"),
    ];
    let parts: Vec<String> =
        singular.into_iter().chain(others.iter().filter(|part| part.0).map(|part| part.1.into())).collect();
    let what = if parts.is_empty() {
        if event.certain { "the shape changes" } else { "arcs or branches may meet" }.into()
    } else {
        parts.join("; ")
    };
    if event.certain { what } else { format!("only a candidate: {what}") }
}

/// What a singular point is, line by line.
pub fn facts(found: &Singularity) -> Vec<String> {
    let symbol = found.symbol.as_ref().map(|symbol| format!(" ({symbol})")).unwrap_or_default();
    let angles: Vec<String> =
        found.tangents.iter().map(|[x, y]| format!("{}°", (y.atan2(*x).to_degrees() * 1e4).round() / 1e4)).collect();
    let coordinates =
        found.minimal_polynomials.iter().zip(&found.radicals).enumerate().map(|(axis, (polynomial, radical))| {
            let (name, root) = (
                polynomial.variables()[axis],
                format!("a root of {}", crate::numbers::abridged(&polynomial.to_string(), 160)),
            );
            match radical {
                Some(value) if polynomial.degree() == 1 => format!("{name} = {value}"),
                Some(value) => format!("{name} = {value}, {root}"),
                None => format!("{name} is {root}"),
            }
        });
    let tangents =
        if angles.is_empty() { "no real tangent".into() } else { format!("real tangents at {}", angles.join(", ")) };
    let kind = [
        format!("{}{symbol}", found.name),
        format!("multiplicity {}, Milnor number {}", found.multiplicity, found.milnor_number),
        format!("delta {}, {}", found.delta, count(found.branches, "branch")),
        tangents,
    ];
    kind.into_iter().chain(coordinates).collect()
}

/// A curve as a whole, line by line. Each has a heading.
pub fn summary(Geometry { degree, genus, infinity, ovals }: &Geometry, digits: usize) -> Vec<(&'static str, String)> {
    let number = |value: &Real| Coordinate::of(value, digits);
    let or_none = |parts: Vec<String>| if parts.is_empty() { "none".into() } else { parts.join(", ") };
    let genus = match genus.len() {
        0 | 1 => or_none(genus.iter().map(ToString::to_string).collect()),
        components => format!("{}, of {components} components over the complex numbers", list(genus)),
    };
    let direction = |point: &Point| format!("({} : {})", number(&point.x).text, number(&point.y));
    let line = |line: &Asymptote| {
        let (slope, intercept) = (line.slope.as_ref().map(number), number(&line.intercept));
        let sign = if intercept.is_exact && slope.as_ref().is_none_or(|slope| slope.is_exact) { '=' } else { '≈' };
        let right = match (slope.as_ref().map(|slope| &*slope.text), &*intercept.text) {
            (None, constant) => return format!("x {sign} {constant}"),
            (Some("0"), constant) => constant.into(),
            (Some(slope), constant) => {
                let factor =
                    if slope.trim_start_matches('-') == "1" { slope.replace('1', "") } else { format!("{slope} ") };
                format!("{factor}x + {constant}").replace("+ -", "- ").trim_end_matches(" + 0").to_owned()
            }
        };
        format!("y {sign} {right}")
    };
    let ovals = ovals.as_ref().map_or("not counted, since a real point is singular".into(), |ovals| {
        let bound = degree.saturating_sub(1) * degree.saturating_sub(2) / 2 + 1;
        format!("{ovals}: {} of at most {bound}, by Harnack's bound", count(ovals.components(), "component"))
    });
    vec![
        ("Degree", degree.to_string()),
        ("Genus", genus),
        ("At infinity", or_none(infinity.points.iter().map(direction).collect())),
        ("Asymptotes", or_none(infinity.asymptotes.iter().map(line).collect())),
        ("Ovals", ovals),
    ]
}
