//! The angles in a text, as multiples of one angle φ plus fractions of π, and the range that the text gives to φ.

use std::collections::HashMap;

use rug::Rational;
use rug::ops::Pow;

use super::circle::{Circle, Direction};
use super::leaves::Leaves;
use crate::poly::Bivariate;
use crate::sets::terms::{Condition, ConditionId, Terms};
use crate::syntax::{Comparison, Function, Id, Node, Operand, Product, Relation, Tree, not_algebraic};
use crate::{Context, Error, Result, limits};

/// π lies between this over 10^20 and the next such fraction.
const PI_DIGITS: u128 = 314_159_265_358_979_323_846;

/// `rate` t + `turns` π + `rest`, where the rate has a factor π if `is_in_turns`.
struct Form {
    rate: Rational,
    is_in_turns: bool,
    turns: Rational,
    rest: Rational,
}

/// `multiple` φ + `turns` π.
pub struct Angle {
    pub multiple: i32,
    pub turns: Rational,
}

/// A bound on φ/π.
#[derive(Clone)]
struct Bound {
    /// Fractions around it, which are equal if it is one.
    between: [Rational; 2],
    is_closed: bool,
    /// The comparison that states it.
    id: Id,
}

#[derive(Default)]
pub struct Angles {
    /// By the call that takes it.
    pub of_call: HashMap<Id, Angle>,
    /// The comparisons that give the range.
    pub bounds: Vec<Id>,
    /// How often φ goes into the polar angle.
    pub polar_multiple: i32,
    lower: Vec<Bound>,
    upper: Vec<Bound>,
}

fn form(leaves: &Leaves, terms: &[Operand]) -> Result<Option<Form>> {
    if !terms.iter().all(|term| leaves.is_rational(term.id)) {
        return Ok(None);
    }
    // What is cancelled would leave a hole.
    for divisor in leaves.divisors(terms.iter().map(|term| term.id)) {
        if leaves.expansion().of(divisor)?.powers().any(|(poly, _)| poly.x_degree() > 0) {
            return Ok(None);
        }
    }
    let product = leaves.expansion().sum(&Product::default(), terms)?.product;
    if product.powers().any(|(poly, power)| !(0..=2).contains(&power) || poly.degree() > 2) {
        return Ok(None);
    }
    let powers: Vec<Bivariate> = product.powers().map(|(poly, power)| poly.power(power as usize)).take(3).collect();
    let poly: Bivariate = powers.iter().product();
    let part = |t: usize, pi: usize| {
        poly.get(t).and_then(|row| row.get(pi)).cloned().unwrap_or_default() * product.scale.clone()
    };
    let is_linear = poly.x_degree() <= 1 && poly.y_degree() <= 1 && (part(1, 0) == 0 || part(1, 1) == 0);
    Ok(is_linear.then(|| Form {
        rate: part(1, 0) + part(1, 1),
        is_in_turns: part(1, 1) != 0,
        turns: part(0, 1),
        rest: part(0, 0),
    }))
}

/// The comparisons that must hold for the `roots` to hold, or to be defined.
fn necessary_comparisons(tree: &Tree, roots: &[Id]) -> Vec<Id> {
    let mut is_necessary = vec![false; roots.iter().map(|root| root.index() + 1).max().unwrap_or(0)];
    roots.iter().for_each(|root| is_necessary[root.index()] = true);
    let mut found = Vec::new();
    for id in tree.under(roots).into_iter().rev() {
        let is_strict = match tree.node(id) {
            Node::Any(_) | Node::Not(_) => false,
            Node::Cases(parts) => tree.operands(parts).len() == 2,
            _ => true,
        };
        if is_necessary[id.index()] && is_strict {
            tree.children(id).for_each(|child| is_necessary[child.index()] = true);
            found.extend(matches!(tree.node(id), Node::Compare { .. }).then_some(id));
        }
    }
    found
}

/// Fractions around the value of φ/π at which a form is zero, for φ = `base` t, or `base` π t if it `is_in_turns`.
fn zero_of(form: &Form, base: &Rational, is_in_turns: bool) -> [Rational; 2] {
    let power = i32::from(is_in_turns) - i32::from(form.is_in_turns) - 1;
    let pi = [0, 1].map(|step| Rational::from((PI_DIGITS + step, 10u128.pow(20))));
    let value = |first: &Rational, second: &Rational| {
        -(first.clone().pow(power) * &form.rest + second.clone().pow(power + 1) * &form.turns) * base / &form.rate
    };
    let mut values = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|[first, second]| value(&pi[first], &pi[second]));
    values.sort();
    let [least, _, _, greatest] = values;
    [least, greatest]
}

impl Angles {
    /// `running` is the name of the angle. `names` has the values of the parameters.
    pub fn new(
        tree: &Tree,
        roots: &[Id],
        names: &[Option<Product>],
        running: Option<u32>,
        is_polar: bool,
        context: &Context,
    ) -> Result<Self> {
        let mut calls = tree.under(roots);
        calls.retain(|&id| matches!(tree.node(id), Node::Call { function: Function::Trigonometric(_), .. }));
        let mut angles = Self { polar_multiple: 1, ..Self::default() };
        if calls.is_empty() && !is_polar {
            return Ok(angles);
        }
        let mut names: Vec<Option<Product>> =
            names.iter().map(|name| name.clone().filter(|name| name.constant().is_some())).collect();
        running.into_iter().for_each(|place| names[place as usize] = Some(Product::variable(0)));
        let leaves = Leaves::new(tree, roots, &names, Some(Product::variable(1)), context)?;
        let operand = |id: Id, is_inverse| Operand { id, is_inverse, span: tree.span(id).into() };

        let (mut base, mut unit, mut forms) =
            (Rational::from(u8::from(is_polar)), is_polar.then_some(false), Vec::new());
        for &call in &calls {
            let arguments: Vec<Operand> = tree.children(call).map(|id| operand(id, false)).collect();
            let fits = |form: &Form| {
                form.rest == 0 && (form.rate == 0 || *unit.get_or_insert(form.is_in_turns) == form.is_in_turns)
            };
            let form = form(&leaves, &arguments)?.filter(fits).ok_or_else(|| not_algebraic(tree, call))?;
            base = (base.numer().clone().gcd(form.rate.numer()), base.denom().clone().lcm(form.rate.denom())).into();
            forms.push(form);
        }
        let multiple = |rate: Rational, id: Id| {
            let multiple = if rate == 0 { rate } else { rate / &base };
            multiple
                .numer()
                .to_i32()
                .filter(|multiple| multiple.unsigned_abs() as usize <= limits::CURVE_DEGREE / 2)
                .ok_or_else(|| {
                    Error::at(
                        tree.span(id),
                        format!(
                            "the curve turns more often than the limit of {} times before it closes",
                            limits::CURVE_DEGREE / 2
                        ),
                    )
                })
        };
        for (&call, form) in calls.iter().zip(forms) {
            angles.of_call.insert(call, Angle { multiple: multiple(form.rate, call)?, turns: form.turns });
        }
        angles.polar_multiple = multiple(u8::from(is_polar).into(), roots[0])?;
        let Some(is_in_turns) = unit else { return Ok(angles) };

        for id in necessary_comparisons(tree, roots) {
            let Node::Compare { left, comparison: comparison @ Comparison::Is(_), right } = tree.node(id) else {
                continue;
            };
            let Some(form) =
                form(&leaves, &[operand(left, false), operand(right, true)])?.filter(|form| form.rate != 0)
            else {
                continue;
            };
            let bound = Bound {
                between: zero_of(&form, &base, is_in_turns),
                is_closed: comparison.accepts(std::cmp::Ordering::Equal),
                id,
            };
            angles.lower.extend((!comparison.accepts(form.rate.cmp0().reverse())).then(|| bound.clone()));
            angles.upper.extend((!comparison.accepts(form.rate.cmp0())).then_some(bound));
            angles.bounds.push(id);
        }
        Ok(angles)
    }

    /// Whether a sine or cosine depends on the running name.
    pub fn turn(&self) -> bool {
        self.of_call.values().any(|angle| angle.multiple != 0)
    }

    /// The condition that a point of the circle is reached by a φ in the range.
    pub fn range(&self, tree: &Tree, circle: Circle, terms: &mut Terms) -> Result<ConditionId> {
        let lower = self.lower.iter().max_by_key(|bound| (&bound.between[1], !bound.is_closed));
        let upper = self.upper.iter().min_by_key(|bound| (&bound.between[0], bound.is_closed));
        let length = |(lower, upper): &(&Bound, &Bound)| Rational::from(&upper.between[0] - &lower.between[1]);
        let Some(ends @ (lower, upper)) = lower.zip(upper).filter(|ends| length(ends) <= 2) else {
            return Ok(terms.all([]));
        };
        let length = length(&ends);
        if length == 2 && (lower.is_closed || upper.is_closed) {
            return Ok(terms.all([]));
        }
        // The direction of φ less the bound, and the condition that the two are equal.
        let mut from = |bound: &Bound| {
            let refusal = || {
                Error::at(
                    tree.span(bound.id),
                    "a range that ends at this angle is not algebraic, or passes the limit on roots",
                )
                .hint("end it at a simple fraction of π, such as 3π/4, or let it cover a whole turn")
            };
            let turn = (bound.between[0] == bound.between[1]).then(|| -bound.between[0].clone());
            let back = turn.and_then(|turn| Direction::of_turn(terms, &turn)).ok_or_else(refusal)?;
            let direction = circle.direction(terms, 1).turned(back, terms);
            let parts =
                [terms.compare(direction.sine, Relation::Equal), terms.compare(direction.cosine, Relation::Greater)];
            Ok::<_, Error>((direction, terms.all(parts)))
        };
        let ((past_start, at_start), (past_end, at_end)) = (from(lower)?, from(upper)?);
        if length <= 0 {
            return Ok(terms.any((length == 0 && lower.is_closed && upper.is_closed).then_some(at_start).as_slice()));
        }
        let halves = [terms.compare(past_start.sine, Relation::Greater), terms.compare(past_end.sine, Relation::Less)];
        let mut parts = vec![match length {
            _ if length == 2 => terms.add_condition(Condition::Not(at_start)),
            _ if length > 1 => terms.any(halves),
            _ => terms.all(halves),
        }];
        parts.extend(lower.is_closed.then_some(at_start));
        parts.extend(upper.is_closed.then_some(at_end));
        Ok(terms.any(parts))
    }
}
