//! Dropping the ones and zeros that substitution leaves. No step changes where a formula is defined.

use super::tree::{Kind, Node};

fn is_zero(node: &Node) -> bool {
    node.is_written("0") || node.kind == Kind::Negative && is_zero(&node.children[0])
}

pub fn tidied(node: &Node) -> Node {
    let mut parts: Vec<Node> = node.children.iter().map(tidied).collect();
    match (&node.kind, &parts[..]) {
        (_, []) => node.clone(),
        (Kind::Reciprocal, [one]) if one.is_written("1") => one.clone(),
        (Kind::Power, [base, power]) if power.is_written("1") || base.is_written("1") && power.is_written("2") => {
            base.clone()
        }
        (Kind::Power, [base, power]) if base.kind == Kind::Function("exp") && base.children[0].is_written("1") => {
            node.with(Kind::Function("exp"), vec![power.clone()])
        }
        (Kind::Negative, [inner]) if inner.kind == Kind::Negative => inner.children[0].clone(),
        // The plain notation takes `f = …` for the naming of an equation.
        (Kind::Compare(signs), [left, right])
            if signs[0].starts_with('=') && left.name().is_some_and(|name| name.starts_with(['f', 'g', 'F', 'G'])) =>
        {
            node.with(node.kind.clone(), vec![right.clone(), left.clone()])
        }
        (Kind::Sum, _) => {
            parts.retain(|term| !is_zero(term));
            node.joining(Kind::Sum, parts)
        }
        (Kind::Product, _) => {
            parts.retain(|factor| !factor.is_written("1"));
            node.joining(Kind::Product, parts)
        }
        (kind, _) => node.with(kind.clone(), parts),
    }
}
