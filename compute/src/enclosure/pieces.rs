//! A formula as the union of graphs, parametrised curves and one implicit relation, on one tape.

use std::collections::HashMap;
use std::f64::consts::PI;

use super::compile::{Compiler, accepted};
use super::interval::Signs;
use super::logic::Logic;
use super::number::Elementary;
use super::tape::{Operation, Slot, Tape};
use crate::sets::for_each_variant;
use crate::syntax::{Comparison, Coordinates, Formula, Id, Node, Product, Statement, Tree, Values, descend, value_of};
use crate::{Context, Error, Result};

/// The ranges of curves that have neither bounds nor a period.
const USUAL_ANGLES: [f64; 2] = [0.0, 12.0 * PI];
const USUAL_PARAMETERS: [f64; 2] = [-10.0, 10.0];
/// The turns of an implicit polar relation.
const MOST_TURNS: f64 = 40.0;

/// Where the input of a curve runs.
#[derive(Clone, Copy, Debug)]
pub enum Along {
    /// It is the coordinate along this axis, and the curve is a graph.
    Axis(usize),
    Range([f64; 2]),
}

#[derive(Clone, Debug)]
pub struct Curve {
    pub input: usize,
    pub along: Along,
    pub coordinates: [Slot; 2],
    pub condition: Slot,
}

#[derive(Debug, Default)]
pub struct Pieces {
    pub tape: Tape,
    pub curves: Vec<Curve>,
    /// With x and y for its inputs.
    pub alternatives: Vec<Logic>,
    pub atoms: Vec<Slot>,
    pub notes: Vec<String>,
}

/// One statement with its lists and signs chosen.
struct Variant<'a> {
    compiler: Compiler<'a>,
    formula: &'a Formula,
    axes: [&'a str; 2],
    curves: &'a mut Vec<Curve>,
    alternatives: &'a mut Vec<Logic>,
    notes: &'a mut Vec<String>,
}

/// Adds the conditions that all have to hold for this one.
fn conjuncts(tree: &Tree, id: Id, parts: &mut Vec<Id>) {
    match tree.node(id) {
        Node::All(_) | Node::Restriction(_) => {
            tree.children(id).for_each(|part| descend(|| conjuncts(tree, part, parts)))
        }
        _ => parts.push(id),
    }
}

impl Variant<'_> {
    fn input(&mut self, number: usize) -> Slot {
        self.compiler.tape.add(Operation::Input(number))
    }

    fn bind(&mut self, name: Option<u32>, slot: Slot) {
        name.into_iter().for_each(|name| self.compiler.names[name as usize] = Some(slot));
        self.compiler.done.clear();
    }

    fn depends(&self, slots: &[Slot], input: usize) -> bool {
        let depends = self.compiler.tape.depending_on(|own| own == input);
        slots.iter().any(|&slot| depends[slot])
    }

    /// The range of an input. `conditions` all hold on the curve, whose other functions are the `results`.
    fn range(
        &mut self,
        input: usize,
        mut results: Vec<Slot>,
        conditions: &[Id],
        name: &str,
        usual: [f64; 2],
    ) -> Result<[f64; 2]> {
        let (tree, mut parts, mut bounds) = (self.compiler.tree, Vec::new(), Vec::new());
        conditions.iter().for_each(|&id| conjuncts(tree, id, &mut parts));
        for id in parts {
            match tree.node(id) {
                Node::Compare { left, comparison, right } => {
                    bounds.push((self.compiler.difference(left, right)?, accepted(comparison)))
                }
                _ => results.push(self.compiler.condition(id)?),
            }
        }
        let range = self.compiler.tape.range(input, &results, &bounds, usual);
        let ends = if range.ends == USUAL_ANGLES {
            ["0", "12π"].map(str::to_owned)
        } else {
            range.ends.map(|end| format!("{}", (end * 1e4).round() / 1e4))
        };
        let note = format!(
            "{name} runs from {} to {}. For another range, add one such as {{0 <= {name} <= 100}}.",
            ends[0], ends[1]
        );
        self.notes.extend((range.is_default && !self.notes.contains(&note)).then_some(note));
        Ok(range.ends)
    }

    fn all(&mut self, conditions: &[Id]) -> Result<Slot> {
        conditions.iter().try_fold(self.compiler.tape.number(1), |all, &id| {
            let condition = self.compiler.condition(id)?;
            Ok(self.compiler.tape.product(all, condition))
        })
    }

    fn parametric(&mut self, coordinates: [Id; 2], conditions: &[Id], running: Option<u32>) -> Result<()> {
        let (input, name) = (self.input(0), running.map_or("t", |name| self.compiler.tree.name(name)));
        self.bind(running, input);
        let (coordinates, restrictions) =
            self.compiler.with_restrictions(|this| Ok([this.number(coordinates[0])?, this.number(coordinates[1])?]))?;
        let conditions = [conditions, &restrictions].concat();
        let along = Along::Range(if running.is_some() {
            self.range(0, coordinates.into(), &conditions, name, USUAL_PARAMETERS)?
        } else {
            [0.0; 2]
        });
        let condition = self.all(&conditions)?;
        self.curves.push(Curve { input: 0, along, coordinates, condition });
        Ok(())
    }

    /// The value of the input `solved`, and the conditions on it, if the relation says just that in terms of the other input.
    fn explicit(&mut self, root: Id, solved: usize) -> Result<Option<(Slot, Vec<Id>)>> {
        let (tree, unknown, mut parts) = (self.compiler.tree, self.input(solved), Vec::new());
        conjuncts(tree, root, &mut parts);
        for (place, &part) in parts.iter().enumerate() {
            let (difference, restrictions) = match tree.node(part) {
                Node::Compare { left, comparison: Comparison::EQUAL, right } => {
                    self.compiler.with_restrictions(|this| this.difference(left, right))?
                }
                _ if self.formula.is_expression() => self.compiler.with_restrictions(|this| this.number(part))?,
                _ => continue,
            };
            let is_named_function = self.formula.is_graph(self.axes) || self.formula.is_radius_function();
            let value = if is_named_function {
                Some(difference)
            } else {
                self.compiler.tape.solved(difference, unknown, solved)
            };
            let Some(value) = value else { continue };
            let conditions = [&parts[..place], &parts[place + 1..], &restrictions].concat();
            let condition = self.all(&conditions)?;
            if !self.depends(&[value, condition], solved) {
                return Ok(Some((value, conditions)));
            }
        }
        Ok(None)
    }

    fn cartesian(&mut self, root: Id) -> Result<()> {
        let (tree, mut parts) = (self.compiler.tree, Vec::new());
        conjuncts(tree, root, &mut parts);
        if let Some((place, Node::Point(coordinates))) =
            parts.iter().map(|&id| tree.node(id)).enumerate().find(|(_, node)| matches!(node, Node::Point(_)))
        {
            parts.remove(place);
            return self.parametric(coordinates, &parts, None);
        }
        for axis in 0..2 {
            let (name, input) =
                (tree.tables.names.iter().position(|name| name.text == self.axes[axis]), self.input(axis));
            self.bind(name.filter(|&name| self.compiler.names[name].is_none()).map(|name| name as u32), input);
        }
        for solved in [1, 0] {
            if let Some((value, conditions)) = self.explicit(root, solved)? {
                let mut coordinates = [self.input(1 - solved); 2];
                coordinates[solved] = value;
                let condition = self.all(&conditions)?;
                self.curves.push(Curve { input: 1 - solved, along: Along::Axis(1 - solved), coordinates, condition });
                return Ok(());
            }
        }
        if self.formula.is_graph(self.axes) {
            let height = self.input(1);
            let graph = self
                .compiler
                .restricted(Signs::ZERO, |this| this.number(root).map(|value| this.tape.difference(height, value)))?;
            self.alternatives.push(graph);
            return Ok(());
        }
        self.alternatives.push(self.compiler.logic(root)?);
        Ok(())
    }

    fn polar(&mut self, root: Id, radius: Option<u32>, angle: Option<u32>) -> Result<()> {
        let (tree, inputs) = (self.compiler.tree, [self.input(0), self.input(1)]);
        let name = angle.map_or("θ", |name| tree.name(name));
        self.bind(angle, inputs[0]);
        self.bind(radius, inputs[1]);
        let direction =
            [Elementary::Cos, Elementary::Sin].map(|function| self.compiler.tape.apply(function, inputs[0]));
        if let Some((value, conditions)) = self.explicit(root, 1)? {
            let coordinates = direction.map(|part| self.compiler.tape.product(value, part));
            let (along, condition) = (
                Along::Range(self.range(0, coordinates.into(), &conditions, name, USUAL_ANGLES)?),
                self.all(&conditions)?,
            );
            self.curves.push(Curve { input: 0, along, coordinates, condition });
            return Ok(());
        }

        let restrictions = tree.under(&[root]).into_iter().filter(|&id| matches!(tree.node(id), Node::Restriction(_)));
        let conditions: Vec<Id> =
            [root].into_iter().filter(|_| !self.formula.is_expression()).chain(restrictions).collect();
        let mut results = direction.to_vec();
        results.extend(self.formula.is_expression().then(|| self.compiler.number(root)).transpose()?);
        // Bounds count only as restrictions, so each difference is taken without its own.
        (self.compiler.restrictions, self.compiler.done) = (Some(Vec::new()), HashMap::new());
        let [from, to] = self.range(0, results, &conditions, name, USUAL_ANGLES)?;
        self.compiler.restrictions = None;
        if to - from > MOST_TURNS * 2.0 * PI || from.abs() > 1e9 {
            return Err(Error::at(
                tree.span(root),
                format!("the angle makes more turns than the limit of {MOST_TURNS}"),
            ));
        }
        let equations = tree.equations(root);
        let may_be_negative = self.formula.is_expression() || !equations.is_empty();
        let is_mixed = !equations.is_empty() && !tree.implies_equation(root);
        let is_one_turn = from == 0.0 && (to - 2.0 * PI).abs() < 1e-9 && !self.has_bounds(root, angle);
        let tape = &mut *self.compiler.tape;
        let (squares, principal, pi) = (
            inputs.map(|input| tape.power(input, 2)),
            tape.add(Operation::Angle(inputs[1], inputs[0])),
            tape.add(Operation::Pi),
        );
        let norm = tape.sum(squares[0], squares[1]);
        let distance = tape.apply(Elementary::Sqrt, norm);
        let half_turns = if is_one_turn { 0..=1 } else { (from / PI).floor() as i64..=(to / PI).ceil() as i64 };
        for half_turns in half_turns.filter(|count| may_be_negative || count % 2 == 0) {
            let tape = &mut *self.compiler.tape;
            let count = tape.number(half_turns);
            let shift = if half_turns == 0 { count } else { tape.product(count, pi) };
            let (turned, signed) =
                (tape.sum(principal, shift), if half_turns % 2 == 0 { distance } else { tape.negated(distance) });
            let ends = [from - 1e-9 * f64::from(from != 0.0), to + 1e-9]
                .map(|end| tape.number(rug::Rational::from_f64(end).unwrap_or_default()));
            let gaps = [tape.difference(turned, ends[0]), tape.difference(ends[1], turned)];
            self.bind(angle, turned);
            self.bind(radius, signed);
            let mut parts: Vec<Logic> =
                gaps.iter().filter(|_| !is_one_turn).map(|&gap| self.compiler.comparison(gap, Signs(6))).collect();
            parts.push(self.compiler.logic(root)?);
            if is_mixed && half_turns % 2 != 0 {
                parts.push(Logic::Any(equations.iter().map(|&id| self.compiler.logic(id)).collect::<Result<_>>()?));
            }
            self.alternatives.push(Logic::All(parts));
        }
        Ok(())
    }

    /// Whether the angle stands alone on one side of a comparison.
    fn has_bounds(&self, root: Id, angle: Option<u32>) -> bool {
        let tree = self.compiler.tree;
        let compares_it = |id: Id| {
            matches!(tree.node(id), Node::Compare { .. })
                && tree.children(id).any(|side| matches!(tree.node(side), Node::Name(name) if Some(name) == angle))
        };
        tree.under(&[root]).into_iter().any(compares_it)
    }
}

impl Tape {
    /// The value of `unknown`, which is an input, where a sum is zero in which it is a term with a constant factor.
    fn solved(&mut self, sum: Slot, unknown: Slot, input: usize) -> Option<Slot> {
        let depends = self.depending_on(|own| own == input);
        let (mut side, mut value) = (sum, self.number(0));
        while side != unknown {
            (side, value) = match self.operations[side] {
                Operation::Negate(a) => (a, self.negated(value)),
                Operation::Add(a, b) | Operation::Add(b, a) if depends[a] && !depends[b] => {
                    (a, self.difference(value, b))
                }
                Operation::Multiply(a, b) | Operation::Multiply(b, a)
                    if self.fraction(b).is_some_and(|factor| *factor != 0) =>
                {
                    (a, self.quotient(value, b))
                }
                _ => return None,
            };
        }
        Some(value)
    }
}

impl Pieces {
    pub fn new(formula: &Formula, values: &Values, context: &Context) -> Result<Self> {
        let (mut pieces, axes, chart) = (Self::default(), formula.plane_axes(values), formula.chart(values));
        let value = |name: &str| value_of(values, name).cloned().or((Some(name) == chart).then(|| 1.into()));
        let known: Vec<Option<Product>> =
            formula.tree.tables.names.iter().map(|name| value(&name.text).map(Product::from)).collect();
        if formula.statements().is_empty() {
            return Err(Error::Invalid("this curve is found by elimination, and has no formula of its own".into()));
        }
        for statement in formula.statements() {
            for_each_variant(&formula.tree, &statement.roots(), &known, context, |tree, known| {
                let Self { tape, curves, alternatives, atoms, notes } = &mut pieces;
                let meaning = |(name, known): (&str, &Option<Product>)| match known.as_ref().and_then(Product::constant)
                {
                    Some(value) => Some(tape.number(value)),
                    None => formula.is_constant(name, values).then(|| tape.constant(name)),
                };
                let names = tree.tables.names.iter().map(|name| &*name.text).zip(known).map(meaning).collect();
                let compiler = Compiler {
                    tree,
                    tape,
                    atoms,
                    names,
                    unknown: &|name| formula.unset(name),
                    restrictions: None,
                    done: HashMap::new(),
                };
                let mut variant = Variant { compiler, formula, axes, curves, alternatives, notes };
                match (statement, formula.coordinates(statement, values)) {
                    (Statement::Parametric(curve), _) => {
                        variant.parametric(curve.coordinates, &curve.conditions, Some(curve.running))
                    }
                    (&Statement::Implicit(root), Coordinates::Polar { radius, angle }) => {
                        variant.polar(root, radius, angle)
                    }
                    (&Statement::Implicit(root), _) => variant.cartesian(root),
                }
            })?;
        }
        Ok(pieces)
    }
}

impl Tape {
    /// e or τ.
    fn constant(&mut self, name: &str) -> Slot {
        let (one, two, pi) = (self.number(1), self.number(2), self.add(Operation::Pi));
        if name == "e" { self.apply(Elementary::Exp, one) } else { self.product(two, pi) }
    }
}
