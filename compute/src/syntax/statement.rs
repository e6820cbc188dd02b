//! What a whole text says: a relation, a parametrised curve, or the union of some.

use super::token::{Comparison, Kind, Tables, Token};
use super::tree::{Id, Node, Sort, Tree};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub enum Statement {
    /// A condition, a point, or an expression that is set to zero. Values decide whether it is in polar coordinates.
    Implicit(Id),
    Parametric(Parametric),
}

#[derive(Clone, Debug)]
pub struct Parametric {
    pub coordinates: [Id; 2],
    /// The place of the name that runs along the curve.
    pub running: u32,
    pub conditions: Vec<Id>,
}

impl Statement {
    pub fn roots(&self) -> Vec<Id> {
        match self {
            Self::Implicit(root) => vec![*root],
            Self::Parametric(curve) => [&curve.coordinates[..], &curve.conditions].concat(),
        }
    }
}

/// Drops the brackets of `x(t) = ..., y(t) = ...`.
pub fn without_running_arguments(mut tokens: Vec<Token>, tables: &Tables) -> Vec<Token> {
    let find = |axis: &str| {
        tokens.windows(5).position(|five| match [0, 1, 2, 3, 4].map(|place| five[place].kind) {
            [Kind::Name(name), Kind::Open(_), Kind::Name(_), Kind::Close(_), Kind::EQUALS] => {
                tables.names[name as usize].text == axis
            }
            _ => false,
        })
    };
    if let Some((x, y)) = find("x").and_then(|x| Some((x, find("y")?))) {
        for place in [x.max(y), x.min(y)] {
            tokens.drain(place + 1..place + 4);
        }
    }
    tokens
}

/// The parts of nested nodes of one kind, which `inside` opens.
fn flattened(tree: &Tree, roots: &[Id], inside: impl Fn(Node) -> bool) -> Vec<Id> {
    let (mut stack, mut parts): (Vec<Id>, _) = (roots.iter().rev().copied().collect(), Vec::new());
    while let Some(id) = stack.pop() {
        if inside(tree.node(id)) {
            let start = stack.len();
            stack.extend(tree.children(id));
            stack[start..].reverse();
        } else {
            parts.push(id);
        }
    }
    parts
}

struct Reader<'a> {
    tree: &'a Tree,
    /// The argument of a heading such as `c(s) =`.
    argument: Option<u32>,
}

impl Reader<'_> {
    fn mentions_an_axis(&self, id: Id) -> bool {
        self.tree.names_under(&[id]).iter().any(|&name| matches!(self.tree.name(name), "x" | "y"))
    }

    /// The right side, if this is `axis = ...` with neither axis in it.
    fn coordinate(&self, id: Id, axis: &str) -> Option<Id> {
        let Node::Compare { left, comparison: Comparison::EQUAL, right } = self.tree.node(id) else { return None };
        (self.tree.name_at(left) == Some(axis) && !self.mentions_an_axis(right)).then_some(right)
    }

    /// The name that runs along a curve. With a comma between `x = ...` and `y = ...` any name will do, and otherwise one that
    /// is not t must be plainly meant: `(a, b)` is a point with sliders.
    fn running(&self, coordinates: [Id; 2], takes_any: bool) -> Option<u32> {
        let [first, second] = coordinates.map(|id| self.tree.names_under(&[id]));
        let all = self.tree.names_under(&coordinates);
        let named = |wanted: &str| all.iter().copied().find(|&name| self.tree.name(name) == wanted);
        let on_both_sides = |wanted: &str| named(wanted).filter(|name| first.contains(name) && second.contains(name));
        let usual = self.argument.filter(|name| all.contains(name)).or(named("t"));
        if takes_any {
            return usual.or(named("θ")).or(all.last().copied());
        }
        usual
            .or(named("θ"))
            .or(named("x").filter(|_| named("y").is_none()))
            .or(["s", "u", "φ"].into_iter().find_map(on_both_sides))
    }

    /// Of conditions that all hold: the two coordinates that they give, and the other conditions.
    fn coordinates(&self, parts: &[Id]) -> Option<([Id; 2], Vec<Id>)> {
        let others = |taken: &[usize]| {
            (0..parts.len()).filter(|place| !taken.contains(place)).map(|place| parts[place]).collect()
        };
        for (place, &part) in parts.iter().enumerate() {
            if let Node::Point(both) = self.tree.node(part) {
                return Some((both, others(&[place])));
            }
        }
        let find =
            |axis| parts.iter().enumerate().find_map(|(place, &part)| Some((place, self.coordinate(part, axis)?)));
        let ((first, x), (second, y)) = (parts.len() > 1).then(|| find("x").zip(find("y")))??;
        Some(([x, y], others(&[first, second])))
    }

    fn parametric(&self, roots: &[Id], takes_any: bool) -> Option<Parametric> {
        let parts = flattened(self.tree, roots, |node| matches!(node, Node::All(_) | Node::Restriction(_)));
        let (coordinates, conditions) = self.coordinates(&parts)?;
        Some(Parametric { coordinates, running: self.running(coordinates, takes_any)?, conditions })
    }
}

/// The statements whose union a text describes, from its `parts` between commas. `argument` is that of its heading.
pub fn statements(tree: &mut Tree, parts: &[Id], argument: Option<u32>) -> Result<Vec<Statement>> {
    let reader = Reader { tree, argument };
    let [first, others @ ..] = parts else { return Ok(Vec::new()) };
    if others.is_empty() {
        if matches!(tree.node(*first), Node::List(_) | Node::Progression(_)) && !reader.mentions_an_axis(*first) {
            return Err(Error::at(tree.span(*first), "a list alone describes no curve")
                .hint("write a point or a parametrised curve in round brackets, as (t^2, t^3)"));
        }
        let alternatives = flattened(tree, parts, |node| matches!(node, Node::Any(_) | Node::Restriction(_)));
        let read = |id| reader.parametric(&[id], false).map_or(Statement::Implicit(id), Statement::Parametric);
        return Ok(alternatives.into_iter().map(read).collect());
    }
    if let Some(curve) = reader.parametric(parts, tree.sort(*first) != Sort::Point) {
        return Ok(vec![Statement::Parametric(curve)]);
    }
    // After a comma an inequality restricts. A second equation might be a second curve as well.
    let is_equation = |id: &&Id| matches!(tree.node(**id), Node::Compare { comparison: Comparison::EQUAL, .. });
    let second = others.iter().find(is_equation).filter(|_| reader.coordinates(parts).is_none());
    if let Some(&part) = second.or((tree.sort(*first) == Sort::Number).then_some(&others[0])) {
        return Err(Error::at(tree.span(part), "this is a second equation")
            .hint("write \"or\" between two equations for both curves, and \"and\" for their common points"));
    }
    let (span, operands) = (tree.span(*first).into(), tree.store_ids(parts));
    Ok(vec![Statement::Implicit(tree.add(Node::All(operands), span))])
}
