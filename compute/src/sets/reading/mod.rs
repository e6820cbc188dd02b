//! From a formula and the values of its parameters to the description of a set.

mod angles;
mod circle;
mod leaves;
mod lowering;
mod variants;

use std::collections::HashMap;

use self::angles::Angles;
use self::circle::Circle;
use self::leaves::Leaves;
use self::lowering::Lowering;
pub use self::variants::for_each as for_each_variant;
use super::terms::{Condition, ConditionId, Description, Image, Piece, Term, TermId, Terms};
use crate::poly::Bivariate;
use crate::syntax::{
    Comparison, Coordinates, Formula, Id, Node, Parametric, Product, Relation, Statement, Tree, Values, not_algebraic,
    value_of,
};
use crate::{Context, Error, Result};

/// A formula with all that its meaning depends on.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub formula: &'a Formula,
    pub values: &'a Values,
    pub axes: [&'a str; 2],
    /// A name that stays open, though it has one of the values.
    pub parameter: Option<&'a str>,
    pub context: &'a Context,
}

/// One statement with its lists and signs chosen.
struct Variant<'a> {
    reading: Reading<'a>,
    tree: &'a Tree,
    leaves: Leaves<'a>,
    angles: Angles,
    /// The name of the angle, if there is one.
    angle: Option<u32>,
    allows_zero_divisors: bool,
}

impl Reading<'_> {
    /// What each name stands for, where that is a number or a coordinate of the plane.
    fn names(&self, coordinates: Coordinates) -> Vec<Option<Product>> {
        let chart = self.formula.chart(self.values);
        let meaning = |name: &str| match (value_of(self.values, name), self.axes.iter().position(|axis| *axis == name))
        {
            _ if Some(name) == self.parameter => None,
            (Some(value), _) => Some(value.clone().into()),
            (None, Some(axis)) if coordinates == Coordinates::Cartesian => Some(Product::variable(axis)),
            _ => (Some(name) == chart).then(|| rug::Rational::from(1).into()),
        };
        self.formula.tree.tables.names.iter().map(|name| meaning(&name.text)).collect()
    }

    /// Whether the text has an [`Equation`](crate::Equation): it is one comparison of rational functions in the plane, a
    /// rational parametrisation without a range, or a curve that is derived in another way.
    pub fn has_equation(&self) -> Result<bool> {
        let (tree, statement) = match self.formula.statements() {
            [] => return Ok(true),
            [only] => (&self.formula.tree, only),
            _ => return Ok(false),
        };
        let coordinates = self.formula.coordinates(statement, self.values);
        let mut names = self.names(coordinates);
        let sides = match (statement, coordinates) {
            (Statement::Parametric(curve), _) if curve.conditions.is_empty() => {
                names[curve.running as usize] = Some(Product::variable(1));
                curve.coordinates.to_vec()
            }
            (&Statement::Implicit(root), Coordinates::Cartesian) => match tree.node(root) {
                Node::Compare { left, comparison: Comparison::Is(_), right } => vec![left, right],
                _ => vec![root],
            },
            _ => return Ok(false),
        };
        let leaves = Leaves::new(tree, &sides, &names, None, self.context)?;
        Ok(sides.iter().all(|&side| leaves.is_rational(side)))
    }

    /// A division by zero is an error, unless the text has cases or parts that can do without it.
    pub fn description(&self) -> Result<Description> {
        self.describe(self.formula.statements().len() > 1)
    }

    /// What divides by zero is undefined.
    pub fn tolerant_description(&self) -> Result<Description> {
        self.describe(true)
    }

    fn describe(&self, is_tolerant: bool) -> Result<Description> {
        let (tree, mut description) = (&self.formula.tree, Description::default());
        for statement in self.formula.statements() {
            let (roots, coordinates) = (statement.roots(), self.formula.coordinates(statement, self.values));
            let is_choice = |id: Id| {
                matches!(tree.node(id), Node::Cases(_) | Node::List(_) | Node::Progression(_) | Node::EitherSign { .. })
            };
            let allows_zero_divisors = is_tolerant || tree.under(&roots).into_iter().any(is_choice);
            variants::for_each(tree, &roots, &self.names(coordinates), self.context, |tree, names| {
                let (running, is_polar) = match coordinates {
                    Coordinates::Cartesian => (None, false),
                    Coordinates::Polar { angle, .. } => (angle, true),
                    Coordinates::Running(name) => (Some(name), false),
                };
                let (angles, mut names) =
                    (Angles::new(tree, &roots, names, running, is_polar, self.context)?, names.to_vec());
                let is_angle = is_polar || angles.turn();
                running.into_iter().for_each(|name| names[name as usize] = (!is_angle).then(|| Product::variable(1)));
                let leaves = Leaves::new(tree, &roots, &names, None, self.context)?;
                let variant = Variant {
                    reading: *self,
                    tree,
                    leaves,
                    angles,
                    angle: running.filter(|_| is_angle),
                    allows_zero_divisors,
                };
                let pieces = match (statement, coordinates) {
                    (Statement::Parametric(curve), _) => variant.parametric(curve, &mut description.terms),
                    (&Statement::Implicit(root), Coordinates::Polar { radius, .. }) => {
                        variant.polar(root, radius, &mut description.terms)
                    }
                    (&Statement::Implicit(root), _) => variant.cartesian(root, &mut description.terms),
                };
                description.pieces.extend(pieces?);
                Ok(())
            })?;
        }
        Ok(description)
    }
}

impl Variant<'_> {
    fn unknown(&self, id: Id) -> Error {
        let Reading { formula, values, .. } = self.reading;
        match self.tree.node(id) {
            Node::Name(place) if Some(place) == self.angle => {
                let name = self.tree.name(place);
                Error::at(
                    self.tree.span(id),
                    format!("the angle {name} stands outside sin and cos here, so the curve is not algebraic"),
                )
            }
            Node::Name(place) if !formula.is_constant(self.tree.name(place), values) => formula.unset(place),
            _ => not_algebraic(self.tree, id),
        }
    }

    fn lower<T>(
        &self,
        circle: Option<Circle>,
        terms: &mut Terms,
        work: impl FnOnce(&mut Lowering) -> Result<T>,
    ) -> Result<T> {
        let parameter = self.tree.tables.names.iter().position(|name| Some(&*name.text) == self.reading.parameter);
        work(&mut Lowering {
            tree: self.tree,
            leaves: &self.leaves,
            angles: &self.angles,
            circle,
            symbols: parameter.map(|place| (place as u32, terms.add(Term::Parameter))).into_iter().collect(),
            unknown: &|id| self.unknown(id),
            allows_zero_divisors: self.allows_zero_divisors,
            terms,
            done: HashMap::new(),
        })
    }

    fn cartesian(&self, root: Id, terms: &mut Terms) -> Result<Vec<Piece>> {
        let is_graph = self.reading.formula.is_graph(self.reading.axes);
        let condition =
            self.lower(
                None,
                terms,
                |lowering| if is_graph { lowering.is_coordinate(1, root) } else { lowering.condition(root) },
            )?;
        Ok(vec![Piece::Implicit(condition)])
    }

    fn parametric(&self, curve: &Parametric, terms: &mut Terms) -> Result<Vec<Piece>> {
        let circles =
            if self.angle.is_some() { vec![Some(Circle::Tangent), Some(Circle::HalfTurn)] } else { vec![None] };
        let piece = |circle: Option<Circle>| {
            self.lower(circle, terms, |lowering| {
                let coordinates = [lowering.number(curve.coordinates[0])?, lowering.number(curve.coordinates[1])?];
                let mut conditions = Vec::new();
                if let Some(circle) = circle {
                    conditions.push(self.angles.range(self.tree, circle, lowering.terms)?);
                }
                for &condition in &curve.conditions {
                    conditions.push(lowering.condition(condition)?);
                }
                Ok(Piece::Image(Image { coordinates, condition: lowering.terms.all(conditions) }))
            })
        };
        circles.into_iter().map(piece).collect()
    }

    /// The condition that a polar relation holds for this value of its radius, whose name is `name`.
    fn with_radius(
        &self,
        root: Id,
        name: Option<u32>,
        radius: TermId,
        circle: Circle,
        lowering: &mut Lowering,
    ) -> Result<ConditionId> {
        lowering.symbols.extend(name.map(|name| (name, radius)));
        let range = self.angles.range(self.tree, circle, lowering.terms)?;
        let relation = if self.reading.formula.is_radius_function() {
            let value = lowering.number(root)?;
            let difference = lowering.terms.difference(radius, value);
            lowering.terms.compare(difference, Relation::Equal)
        } else {
            lowering.condition(root)?
        };
        Ok(lowering.terms.all([range, relation]))
    }

    fn polar(&self, root: Id, name: Option<u32>, terms: &mut Terms) -> Result<Vec<Piece>> {
        if self.angles.polar_multiple > 1 {
            return self.winding_polar(root, name, terms);
        }
        let square = terms.polynomial(Bivariate::from_terms([(2, 0, 1.into()), (0, 2, 1.into())]));
        let (distance, off_origin) =
            (terms.root(square, 2), terms.add_condition(Condition::Compare(square, Comparison::Unequal)));
        // With a negative radius, `r < 2` would hold everywhere. So that counts only where an equation holds.
        let equations = self.tree.equations(root);
        let is_curve = self.reading.formula.is_expression() || !equations.is_empty();
        let is_mixed = !equations.is_empty() && !self.tree.implies_equation(root);
        let mut pieces = Vec::new();
        for sign in if is_curve { &[1, -1][..] } else { &[1] } {
            let radius = terms.scaled(distance, *sign);
            let circle = Circle::Polar { radius };
            let relation = self.lower(Some(circle), terms, |lowering| {
                let relation = self.with_radius(root, name, radius, circle, lowering)?;
                if *sign > 0 || !is_mixed {
                    return Ok(relation);
                }
                let each = equations.iter().map(|&id| lowering.condition(id)).collect::<Result<Vec<_>>>()?;
                let one_holds = lowering.terms.any(each);
                Ok(lowering.terms.all([relation, one_holds]))
            })?;
            pieces.push(Piece::Implicit(terms.all([off_origin, relation])));
        }
        // The origin has every angle.
        let zero = terms.number(0);
        for circle in [Circle::Tangent, Circle::HalfTurn] {
            let condition =
                self.lower(Some(circle), terms, |lowering| self.with_radius(root, name, zero, circle, lowering))?;
            pieces.push(Piece::Image(Image { coordinates: [zero; 2], condition }));
        }
        Ok(pieces)
    }

    /// For a curve such as r = cos(θ/2), which closes after more than one turn.
    fn winding_polar(&self, root: Id, name: Option<u32>, terms: &mut Terms) -> Result<Vec<Piece>> {
        let tree = self.tree;
        let value = |id: Id| match tree.node(id) {
            Node::Compare { left, comparison: Comparison::EQUAL, right } => {
                let is_radius = matches!(tree.node(left), Node::Name(place) if Some(place) == name);
                (is_radius && !tree.names_under(&[right]).iter().any(|&other| Some(other) == name)).then_some(right)
            }
            _ => self.reading.formula.is_radius_function().then_some(id),
        };
        let found =
            if matches!(tree.node(root), Node::All(_)) { tree.children(root).find_map(value) } else { value(root) };
        let value = found.ok_or_else(|| {
            Error::at(tree.span(root), "with fractions of the angle, a polar curve must have the form r = ...")
        })?;
        let piece = |circle: Circle| {
            self.lower(Some(circle), terms, |lowering| {
                let (radius, direction) =
                    (lowering.number(value)?, circle.direction(lowering.terms, self.angles.polar_multiple));
                let coordinates = [direction.cosine, direction.sine].map(|part| lowering.terms.product(radius, part));
                Ok(Piece::Image(Image {
                    coordinates,
                    condition: self.with_radius(root, name, radius, circle, lowering)?,
                }))
            })
        };
        [Circle::Tangent, Circle::HalfTurn].into_iter().map(piece).collect()
    }
}
