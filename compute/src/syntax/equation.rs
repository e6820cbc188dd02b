//! The polynomial that a formula gives for values of its parameters, where it is a single rational relation.

use std::fmt;
use std::str::FromStr;

use rug::Rational;

use super::evaluate::{Expanded, Expansion};
use super::formula::{Formula, Values, lost_power, value_of};
use super::product::Product;
use super::refusals::not_a_polynomial;
use super::statement::Statement;
use super::token::{Comparison, Relation};
use super::tree::{Node, Operand, Sort};
use crate::poly::Polynomial;
use crate::{Context, Error, Result, limits};

/// `polynomial / denominator`, in lowest terms, compared with zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equation {
    /// The numerator of the left side less the right one. Its zeros are the curve.
    pub polynomial: Polynomial,
    /// The denominator, unless it is constant.
    pub denominator: Option<Polynomial>,
    /// How the quotient compares with zero.
    pub relation: Relation,
    /// Whether this is the implicit equation of `x = ..., y = ...`, which can have points that no real value reaches.
    pub is_closure: bool,
}

/// One comparison, or an expression alone.
pub(super) struct Sides {
    /// The terms of the left side less the right one.
    pub difference: Vec<Operand>,
    pub relation: Option<Relation>,
}

impl Formula {
    pub(super) fn sides(&self) -> Result<Sides> {
        let [Statement::Implicit(root)] = *self.statements() else {
            return Err(Error::Invalid(
                "a polynomial is needed here, and this describes a curve in another way".into(),
            ));
        };
        let operand = |id, is_inverse| Operand { id, is_inverse, span: self.tree.span(root).into() };
        match self.tree.node(root) {
            Node::Compare { left, comparison: Comparison::Is(relation), right } => {
                Ok(Sides { difference: vec![operand(left, false), operand(right, true)], relation: Some(relation) })
            }
            Node::Compare { .. } => Err(Error::at(
                self.tree.span(root),
                "a polynomial is needed here, and \"not equal\" describes no curve",
            )),
            _ if self.tree.sort(root) == Sort::Number => {
                Ok(Sides { difference: vec![operand(root, false)], relation: None })
            }
            _ => Err(not_a_polynomial(&self.tree, root)),
        }
    }

    /// The same, of what must be no inequality.
    pub(super) fn sides_of_equation(&self) -> Result<Sides> {
        match self.sides()? {
            sides @ Sides { relation: None | Some(Relation::Equal), .. } => Ok(sides),
            _ => Err(Error::Invalid("a polynomial is needed here, and this is an inequality".into())),
        }
    }

    /// Whether the text is one expression, with no relation.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn is_expression(&self) -> bool {
        matches!(*self.statements(), [Statement::Implicit(root)] if self.tree.sort(root) == Sort::Number)
    }

    pub(crate) fn is_graph(&self, axes: [&str; 2]) -> bool {
        self.is_expression() && self.arguments == [axes[0]] && !self.names().contains(&axes[1])
    }

    /// The equation of a curve or region. A text with no relation is set to zero, but `f(x) = ...` is a graph.
    pub fn equation(&self, values: &Values, context: &Context) -> Result<Equation> {
        self.equation_on(self.axes(values), values, context)
    }

    /// The same on given axes, for a curve that is to be compared with another.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn equation_on(&self, axes: [&str; 2], values: &Values, context: &Context) -> Result<Equation> {
        Ok(self.cleared_equation(axes, values, context)?.0)
    }

    /// The equation, and whether the text divided by something that can vanish.
    pub(crate) fn cleared_equation(
        &self,
        axes: [&str; 2],
        values: &Values,
        context: &Context,
    ) -> Result<(Equation, bool)> {
        self.check_axes(axes)?;
        if self.is_derived() {
            let implicit = self.implicit(&axes, values, context)?.to_bivariate([0, 1]);
            let polynomial = Polynomial::new(axes.map(str::to_owned), 1.into(), [(implicit, 1)]);
            let is_closure = self.parametric().is_some();
            return Ok((Equation { polynomial, denominator: None, relation: Relation::Equal, is_closure }, false));
        }
        let Sides { mut difference, relation } = self.sides()?;
        let mut start = Product::default();
        if self.is_graph(axes) {
            (start, difference[0].is_inverse) = (Product::variable(1), true);
        }
        let mut values = values.clone();
        values.extend(self.chart(&values).map(|z| (z.to_owned(), Rational::from(1))));
        let names = self.name_values(axes, &values)?;
        let expansion =
            Expansion { tree: &self.tree, names: &names, pi: None, degree_limit: limits::CURVE_DEGREE, context };
        let Expanded { product, has_divisor } = expansion.sum(&start, &difference)?;
        let [polynomial, denominator] = parts(&product, axes);
        let denominator = Some(denominator).filter(|poly| poly.degree() > 0);
        Ok((
            Equation { polynomial, denominator, relation: relation.unwrap_or_default(), is_closure: false },
            has_divisor,
        ))
    }

    pub(crate) fn check_axes(&self, axes: [&str; 2]) -> Result<()> {
        match axes.map(lost_power) {
            [Some(first), Some(second)] if first[..1] != second[..1] => {
                Err(Error::at(self.span_of(axes[0]), format!("{} is ambiguous", axes[0]))
                    .hint(format!("write {first} and {second} for powers")))
            }
            _ => Ok(()),
        }
    }

    /// The left side less the right one, as a polynomial in at most two `variables`.
    pub fn polynomial(&self, variables: &[&str], values: &Values, context: &Context) -> Result<Polynomial> {
        let axes = match *variables {
            [] => ["", ""],
            [only] => ["", only],
            [first, second] => [first, second],
            _ => return Err(Error::Limit(format!("there are {} variables, and the limit is two", variables.len()))),
        };
        let (sides, names) = (self.sides_of_equation()?, self.name_values(axes, values)?);
        let expansion =
            Expansion { tree: &self.tree, names: &names, pi: None, degree_limit: limits::ROOTS_DEGREE, context };
        match parts(&expansion.sum(&Product::default(), &sides.difference)?.product, axes) {
            [polynomial, denominator] if denominator.degree() == 0 => Ok(polynomial),
            [_, denominator] => Err(Error::Invalid(format!(
                "this is no polynomial: it has the denominator {:.200}",
                format!("{denominator:#}")
            ))),
        }
    }

    /// What each name stands for.
    fn name_values(&self, axes: [&str; 2], values: &Values) -> Result<Vec<Product>> {
        let mut names = vec![Product::default(); self.tree.tables.names.len()];
        for &place in &self.used {
            let name = self.tree.name(place);
            names[place as usize] = match (value_of(values, name), axes.iter().position(|axis| *axis == name)) {
                (Some(value), _) => value.clone().into(),
                (None, Some(axis)) => Product::variable(axis),
                (None, None) => return Err(self.unset(place)),
            };
        }
        Ok(names)
    }
}

/// The numerator and the denominator.
fn parts(product: &Product, axes: [&str; 2]) -> [Polynomial; 2] {
    [1, -1].map(|side| {
        let scale = if side > 0 { product.scale.clone() } else { 1.into() };
        let factors = product.powers().map(|(poly, power)| (poly, (power * side).max(0) as usize));
        Polynomial::new(axes.map(str::to_owned), scale, factors)
    })
}

/// Reads an exact number: a decimal, a fraction, or any formula without names.
pub fn parse_number(text: &str) -> Result<Rational> {
    let formula: Formula = text.parse()?;
    if let Some(name) = formula.names().first() {
        return Err(Error::at(formula.span_of(name), "expected a number, such as 2, -0.5 or 1/3"));
    }
    if !formula.is_expression() {
        return Err(Error::at(0..text.len(), "expected a number, and this is an equation"));
    }
    Ok(formula.polynomial(&[], &Values::new(), &Context::default())?.scale().clone())
}

impl fmt::Display for Equation {
    /// With the factors that are known. The denominator of an equation is cleared, and that of an inequality stays.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.denominator.as_ref().filter(|_| self.relation != Relation::Equal) {
            Some(denominator) => write!(f, "({:#})/({denominator:#})", self.polynomial)?,
            None => write!(f, "{:#}", self.polynomial)?,
        }
        write!(f, " {} 0", self.relation.symbol())
    }
}

impl FromStr for Polynomial {
    type Err = Error;

    /// The polynomial of [`Formula::equation`], for a text without parameters.
    fn from_str(text: &str) -> Result<Self> {
        Ok(text.parse::<Formula>()?.equation(&Values::new(), &Context::default())?.polynomial)
    }
}
