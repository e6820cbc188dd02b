//! One equation, analysed, and what it looks like in a view.

use std::cmp::Ordering;
use std::sync::OnceLock;

use acnode_compute::{Analysis, Context, Drawing, Equation, Formula, Matrix, Region, Relation, Stripe, Values, View};
use glam::DVec2;
use rayon::prelude::*;

use crate::document::Layers;
use crate::error::Result;

/// What to know of the implicit equation of a parametrised curve.
pub const CLOSURE_NOTE: &str = "This is the closure: it may have points that no real parameter reaches.";

#[derive(Debug)]
pub struct Plot {
    pub equation: Equation,
    pub analysis: Analysis,
    /// The matrix, if this is the curve of its eigenvalues.
    pub matrix: Option<Matrix>,
    /// By stripe, the irreducible factor of each branch and then of the line on top. Found when first wanted.
    pub factors: OnceLock<Vec<Vec<usize>>>,
    /// For an inequality with a denominator: where that vanishes, and where either part does.
    quotient: Option<[Analysis; 2]>,
    /// How the text was taken, where that may surprise.
    reading_notes: Vec<String>,
}

/// What is to be traced.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub view: View,
    /// They can cost more than the picture, so they are found only for the layers that show them.
    pub starting_points: bool,
}

impl Request {
    pub fn new(view: &View, layers: Layers) -> Self {
        Self { view: view.clone(), starting_points: layers.starting_points || layers.stripes }
    }
}

/// A plot in the pixels of a view.
#[derive(Debug)]
pub struct Traced {
    pub view: View,
    pub drawing: Drawing,
    /// Where an inequality is undefined.
    pub poles: Drawing,
    pub regions: Vec<Region>,
    pub critical_points: Vec<DVec2>,
    /// By stripe, if they were asked for. A stripe that is out of the view has none.
    pub starting_points: Vec<Vec<DVec2>>,
}

impl Plot {
    pub fn new(formula: &Formula, values: &Values, context: &Context) -> Result<Self> {
        Self::after(None, formula, values, context)
    }

    /// The same, where the factors that an `earlier` plot has too keep their work.
    pub fn after(earlier: Option<&Self>, formula: &Formula, values: &Values, context: &Context) -> Result<Self> {
        formula.require_curve(values)?;
        let equation = formula.equation(values, context)?;
        let analysis = Analysis::after(earlier.map(|plot| &plot.analysis), &equation.polynomial, context)?;
        let quotient = match equation.denominator.as_ref().filter(|_| equation.relation != Relation::Equal) {
            Some(denominator) => {
                let both = Analysis::after(Some(&analysis), &equation.sign_polynomial(), context)?;
                Some([Analysis::after(Some(&both), denominator, context)?, both])
            }
            None => None,
        };
        Ok(Self {
            equation,
            analysis,
            matrix: Matrix::of_formula(formula, values, context)?,
            factors: OnceLock::new(),
            quotient,
            reading_notes: formula.reading_notes(values),
        })
    }

    pub fn is_strict(&self) -> bool {
        matches!(self.equation.relation, Relation::Less | Relation::Greater)
    }

    pub fn trace(&self, Request { view, starting_points }: &Request, context: &Context) -> Result<Traced> {
        let drawing = self.analysis.draw(view, context)?;
        let sign = match self.equation.relation {
            Relation::Equal => None,
            Relation::Less | Relation::LessOrEqual => Some(Ordering::Less),
            Relation::Greater | Relation::GreaterOrEqual => Some(Ordering::Greater),
        };
        let (poles, regions) = match (sign, &self.quotient) {
            (None, _) => Default::default(),
            (Some(sign), None) => (Drawing::default(), self.analysis.regions(&drawing, sign)),
            (Some(sign), Some([poles, both])) => {
                (poles.draw(view, context)?, both.regions(&both.draw(view, context)?, sign))
            }
        };
        let critical_points =
            self.analysis.critical_points().iter().map(|point| view.locate(&point.x, &point.y)).collect();
        let starting_points =
            if *starting_points { self.starting_points(view, &drawing, context)? } else { Vec::new() };
        Ok(Traced { view: view.clone(), drawing, poles, regions, critical_points, starting_points })
    }

    fn starting_points(&self, view: &View, drawing: &Drawing, context: &Context) -> Result<Vec<Vec<DVec2>>> {
        let bottom = crate::camera::extent(view).y;
        let shown =
            drawing.borders.partition_point(|&y| y > bottom)..drawing.borders.partition_point(|&y| y >= 0.0) + 1;
        self.analysis.find_starting_points(shown.clone(), context)?;
        let of_stripe = |(place, stripe): (usize, &Stripe)| {
            let points = stripe.starting_points.iter().filter(|_| shown.contains(&place));
            points.map(|point| view.locate(&point.x, &point.y)).collect()
        };
        Ok(self.analysis.stripes().par_iter().enumerate().map(of_stripe).collect())
    }

    /// What a user should know beyond the picture.
    pub fn notes(&self) -> Vec<String> {
        let is_equation = self.equation.relation == Relation::Equal;
        let cleared = self.equation.denominator.as_ref().filter(|_| is_equation);
        let cleared = cleared.map(|denominator| {
            format!("The denominator {} was cleared.", crate::numbers::abridged(&format!("{denominator:#}"), 80))
        });
        let empty = (self.analysis.components() == 0 && is_equation)
            .then(|| "The curve is empty: it has no real point.".into());
        let closure = self.equation.is_closure.then(|| CLOSURE_NOTE.into());
        self.reading_notes.iter().cloned().chain(cleared).chain(closure).chain(empty).collect()
    }
}

impl Traced {
    pub fn meets(&self, request: &Request) -> bool {
        self.view == request.view && !(request.starting_points && self.starting_points.is_empty())
    }

    /// Whether nothing of the curve is in the view.
    pub fn misses_the_curve(&self) -> bool {
        let extent = crate::camera::extent(&self.view);
        let meets = |a: DVec2, b: DVec2| a.max(b).cmpge(DVec2::ZERO).all() && a.min(b).cmple(extent).all();
        let mut segments = self.drawing.paths.iter().flat_map(|path| path.points.windows(2));
        !segments.any(|ends| meets(ends[0], ends[1]))
            && !self.drawing.dots.iter().any(|dot| meets(dot.centre, dot.centre))
    }
}
