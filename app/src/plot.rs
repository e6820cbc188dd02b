//! One relation, decided, and what it looks like in a view.

use std::sync::{Arc, OnceLock};

use acnode_compute::{Context, Drawing, Figure, Formula, Matrix, Region, Relation, Set, Stripe, Values, View};
use glam::DVec2;
use rayon::prelude::*;
use rug::Rational;

use crate::document::Layers;
use crate::error::Result;
use crate::geometry::{FieldMap, Geometry};

/// What to know of the implicit equation of a parametrised curve.
pub const CLOSURE_NOTE: &str = "This is the closure: it may have points that no real parameter reaches.";

#[derive(Debug)]
pub struct Plot {
    pub set: Set,
    /// How the text was read.
    pub reading: String,
    /// The matrix, if this is the curve of its eigenvalues.
    pub matrix: Option<Matrix>,
    /// By stripe, the irreducible factor of each branch and then of the line on top. Found when first wanted.
    pub factors: OnceLock<Vec<Vec<usize>>>,
    /// The ranges that a pasted call gives to the axes.
    pub stated_view: [Option<[Rational; 2]>; 2],
    /// How the text was taken, where that may surprise.
    reading_notes: Vec<String>,
}

/// What is to be traced.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub view: View,
    /// They can cost more than the picture, so they are found only for the layers that show them.
    pub starting_points: bool,
    pub field: bool,
}

impl Request {
    pub fn new(view: &View, layers: Layers) -> Self {
        Self { view: view.clone(), starting_points: layers.starting_points || layers.stripes, field: layers.field }
    }
}

/// A plot in the pixels of a view.
#[derive(Debug)]
pub struct Traced {
    pub view: View,
    pub figure: Figure,
    pub geometry: Geometry,
    /// If it was asked for: the field, where the plot has one.
    pub field: Option<Option<Arc<FieldMap>>>,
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
        let set = Set::after(earlier.map(|plot| &plot.set), formula, values, context)?;
        // An equation with its denominator cleared is not the same set.
        let equation =
            set.equation().filter(|equation| set.as_curve().is_some() || equation.relation != Relation::Equal);
        Ok(Self {
            reading: equation.map_or_else(|| formula.printed(set.axes()), ToString::to_string),
            set,
            matrix: Matrix::of_formula(formula, values, context)?,
            factors: OnceLock::new(),
            stated_view: formula.stated_view(),
            reading_notes: formula.reading_notes(values),
        })
    }

    pub fn trace(&self, Request { view, starting_points, field }: &Request, context: &Context) -> Result<Traced> {
        let figure = self.set.draw(view, context)?;
        let critical_points = self.set.critical_points().iter().map(|point| view.locate(&point.x, &point.y)).collect();
        let starting_points =
            if *starting_points { self.starting_points(view, &figure.drawing, context)? } else { Vec::new() };
        let as_map = |field| FieldMap::new(field, self.set.degree(), crate::camera::extent(view)).map(Arc::new);
        let field = if *field { Some(self.set.field(view, context)?.and_then(as_map)) } else { None };
        Ok(Traced {
            view: view.clone(),
            geometry: Geometry::new(&figure, view.size()[0]),
            field,
            figure,
            critical_points,
            starting_points,
        })
    }

    fn starting_points(&self, view: &View, drawing: &Drawing, context: &Context) -> Result<Vec<Vec<DVec2>>> {
        let bottom = crate::camera::extent(view).y;
        let shown =
            drawing.borders.partition_point(|&y| y > bottom)..drawing.borders.partition_point(|&y| y >= 0.0) + 1;
        Stripe::find_starting_points(&self.set.stripes()[shown.clone()], context)?;
        let of_stripe = |(place, stripe): (usize, &Stripe)| {
            let points = stripe.starting_points.iter().filter(|_| shown.contains(&place));
            points.map(|point| view.locate(&point.x, &point.y)).collect()
        };
        Ok(self.set.stripes().par_iter().enumerate().map(of_stripe).collect())
    }

    /// What a user should know beyond the picture.
    pub fn notes(&self) -> Vec<String> {
        let closure = self.set.equation().is_some_and(|equation| equation.is_closure).then(|| CLOSURE_NOTE.into());
        let empty = (self.set.components() == 0).then(|| "The curve is empty: it has no real point.".into());
        self.reading_notes.iter().cloned().chain(closure).chain(empty).collect()
    }
}

impl Traced {
    pub fn meets(&self, request: &Request) -> bool {
        self.view == request.view
            && !(request.field && self.field.is_none())
            && !(request.starting_points && self.starting_points.is_empty())
    }

    /// Whether nothing of the curve is in the view.
    pub fn misses_the_curve(&self) -> bool {
        let extent = crate::camera::extent(&self.view);
        let meets = |a: DVec2, b: DVec2| a.max(b).cmpge(DVec2::ZERO).all() && a.min(b).cmple(extent).all();
        let Figure { drawing, dashed, regions, .. } = &self.figure;
        let mut segments = drawing.paths.iter().chain(dashed).flat_map(|path| path.points.windows(2));
        // Where no border is in the view, a region covers all of it or nothing.
        let middle = extent / 2.0;
        let covers = |region: &Region| {
            let x = |side: &[DVec2]| {
                side.windows(2)
                    .find(|ends| ends[0].y >= middle.y && middle.y >= ends[1].y)
                    .map(|ends| ends[0].x.midpoint(ends[1].x))
            };
            x(&region.left).zip(x(&region.right)).is_some_and(|(left, right)| left <= middle.x && middle.x <= right)
        };
        !segments.any(|ends| meets(ends[0], ends[1]))
            && !drawing.dots.iter().any(|dot| meets(dot.centre, dot.centre))
            && !regions.iter().any(covers)
    }
}
