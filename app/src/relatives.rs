//! What the commands and the window both offer about a curve's relatives, and the words for it.

use acnode_compute::{Context, Event, Formula, Point, Polynomial, Real, Result, Singularity, Values};
use rug::Rational;

use crate::document::{Colouring, Layers};
use crate::mark::Mark;
use crate::notation::list;
use crate::plot::Plot;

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
        tangents,
    ];
    kind.into_iter().chain(coordinates).collect()
}

/// Points that are found apart from the analysis of any one curve.
#[derive(Default)]
pub struct Meetings {
    /// Each with its kind, and anything else that there is to say of it.
    pub points: Vec<(Point, Mark, String)>,
    /// Whether some two curves share a factor.
    pub overlap: bool,
    /// Whether a curve was left out, because it is drawn by enclosure.
    pub is_partial: bool,
}

impl Meetings {
    /// Each plot comes with whether its inflection points are wanted. If the layers colour by factor, the plots learn theirs.
    pub fn new(plots: &[(&Plot, bool)], layers: Layers, context: &Context) -> Result<Self> {
        let mut meetings = Self::default();
        for (i, &(plot, inflections)) in plots.iter().enumerate() {
            let Some(set) = plot.set() else {
                meetings.is_partial = true;
                continue;
            };
            for earlier in plots[..i].iter().filter(|_| layers.intersections).filter_map(|(plot, _)| plot.set()) {
                let found = earlier.meet(set, context)?;
                meetings.overlap |= found.common.is_some();
                meetings
                    .points
                    .extend(found.points.into_iter().map(|point| (point, Mark::Intersection, String::new())));
            }
            if layers.colouring == Colouring::Factor && plot.factors.get().is_none() {
                let factors = set.factors_of_branches(context)?;
                plot.factors.get_or_init(|| factors);
            }
            if let Some((matrix, curve)) = plot.matrix.as_ref().zip(set.as_curve()) {
                let described = |(point, blocks): (_, Vec<usize>)| {
                    (point, Mark::Eigenvalues, format!("Jordan blocks: {}", list(&blocks)))
                };
                meetings.points.extend(matrix.meetings(curve.polynomial(), context)?.into_iter().map(described));
            }
            if inflections {
                meetings.points.extend(
                    set.inflection_points(context)?.into_iter().map(|point| (point, Mark::Inflection, String::new())),
                );
            }
        }
        Ok(meetings)
    }
}
