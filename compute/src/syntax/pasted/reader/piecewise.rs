//! The many ways to write a function by cases.

use super::Reader;
use super::calls::Call;
use crate::Result;
use crate::syntax::pasted::language::Language::*;
use crate::syntax::pasted::tree::{Kind, Node};

impl Reader<'_> {
    pub(super) fn piecewise(&mut self, call: &Call) -> Result<Node> {
        let like = call.node;
        let values = self.values(&call.arguments)?;
        let zero = Node::number(0, &like.span);
        let is_pair = |node: &Node| node.entries().is_some_and(|entries| entries.len() == 2);
        let swapped =
            |pairs: &[Node]| pairs.iter().flat_map(|pair| pair.children.iter().rev().cloned()).collect::<Vec<Node>>();
        let mut parts = Vec::new();
        match (call.name, &values[..]) {
            ("Piecewise", [list, default @ ..])
                if self.language == Mathematica && list.spread().iter().all(is_pair) =>
            {
                parts = swapped(list.spread());
                parts.push(default.first().unwrap_or(&zero).clone());
            }
            ("Piecewise", pairs) if pairs.iter().all(is_pair) => parts = swapped(pairs),
            ("select", [conditions, choices]) | ("piecewise", [_, conditions, choices])
                if conditions.kind == Kind::List =>
            {
                let count = conditions.children.len();
                for (condition, choice) in conditions.children.iter().zip(choices.spread()) {
                    let value = self.at(choice, &values[..1])?;
                    // In NumPy's `piecewise` the last condition that holds wins.
                    let place = if call.name == "select" { parts.len() } else { 0 };
                    parts.splice(place..place, [condition.clone(), value]);
                }
                parts.push(self.at(choices.spread().get(count).unwrap_or(&zero), &values[..1])?);
            }
            // Sage's pieces are intervals of x, closed in square brackets.
            ("piecewise", [list, ..])
                if list.kind == Kind::List
                    && list.children.iter().all(|piece| is_pair(piece) && is_pair(&piece.children[0])) =>
            {
                for piece in &list.children {
                    let (ends, x) = (&piece.children[0], Node::named("x", &like.span));
                    let sign = if ends.kind == Kind::List { "<=" } else { "<" };
                    let sides = vec![ends.children[0].clone(), x, ends.children[1].clone()];
                    parts.extend([like.with(Kind::Compare(vec![sign; 2]), sides), piece.children[1].clone()]);
                }
            }
            ("piecewise", [first, _, ..]) if first.is_condition() => {
                parts = values.clone();
                parts.extend((parts.len() % 2 == 0 && self.language != Matlab).then_some(zero));
            }
            _ => return Err(call.misused()),
        }
        self.operation(&Kind::Cases, parts, like)
    }
}
