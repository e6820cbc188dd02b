//! What the commands and the window both offer about a curve's relatives, and the words for it.

use acnode_compute::{Context, Event, Formula, Intersection, Point, Polynomial, Real, Result, Values};
use rug::Rational;

use crate::plot::Plot;
use crate::scene::Mark;

/// A curve that another gives by elimination.
#[derive(Clone, Debug, PartialEq)]
pub enum Relative {
    Implicit,
    /// Over this parameter.
    Envelope(String),
    Dual,
    /// At this distance.
    Offset(Rational),
}

impl Relative {
    pub fn of(&self, formula: &Formula, values: &Values, context: &Context) -> Result<Polynomial> {
        let curve = || formula.equation(values, context).map(|equation| equation.polynomial);
        match self {
            Self::Implicit => curve(),
            Self::Envelope(parameter) => formula.envelope(parameter, values, context),
            Self::Dual => curve()?.dual(context),
            Self::Offset(distance) => curve()?.offset(distance, context),
        }
    }

    pub fn note(&self) -> &'static str {
        match self {
            Self::Implicit => "This is the closure: it may have points that no real parameter reaches.",
            Self::Envelope(_) => "This is the closure of the envelope, together with any path of a singular point.",
            Self::Dual => {
                "Each point (u, v) of the dual stands for a tangent u x + v y + 1 = 0, which may be a complex one."
            }
            Self::Offset(_) => {
                "This is the closure of the offsets on both sides. It rests on eight or more large primes, and is not proved."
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
    let others = [(event.at_infinity, "a change at infinity"), (event.fills_the_plane, "every point is on the curve")];
    let parts: Vec<String> =
        singular.into_iter().chain(others.iter().filter(|part| part.0).map(|part| part.1.into())).collect();
    let what = if parts.is_empty() { "branches merge".into() } else { parts.join("; ") };
    if event.certain { what } else { format!("only a candidate: {what}") }
}

/// Points that are found apart from the analysis of any one curve.
#[derive(Default)]
pub struct Meetings {
    pub points: Vec<(Point, Mark)>,
    /// Whether some two curves share a factor.
    pub overlap: bool,
}

impl Meetings {
    /// Each plot comes with whether its inflection points are wanted.
    pub fn new(plots: &[(&Plot, bool)], intersections: bool, context: &Context) -> Result<Self> {
        let (mut meetings, curve) = (Self::default(), |place: usize| &plots[place].0.equation.polynomial);
        for (i, &(_, inflections)) in plots.iter().enumerate() {
            for j in (0..i).filter(|_| intersections) {
                let found = Intersection::new(curve(j), curve(i), context)?;
                meetings.overlap |= found.common.is_some();
                meetings.points.extend(found.points.into_iter().map(|point| (point, Mark::Intersection)));
            }
            if inflections {
                meetings
                    .points
                    .extend(curve(i).inflection_points(context)?.into_iter().map(|point| (point, Mark::Inflection)));
            }
        }
        Ok(meetings)
    }
}
