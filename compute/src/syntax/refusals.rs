//! Why a part of a tree is no polynomial.

use std::ops::Range;

use super::token::{Constant, Function};
use super::tree::{Id, Node, Tree};
use crate::Error;

pub fn not_a_polynomial(tree: &Tree, id: Id) -> Error {
    let what = match tree.node(id) {
        Node::Constant(_) => return not_algebraic(tree, id),
        Node::Call { function, .. } => function.name(),
        Node::EitherSign { .. } => "±",
        Node::Cases(_) | Node::Restriction(_) => "a condition in braces",
        Node::List(_) | Node::Progression(_) => "a list",
        Node::Point(_) => "a point",
        _ => "joining conditions",
    };
    Error::at(tree.span(id), format!("a polynomial is needed here, and {what} is not a polynomial operation"))
}

/// For a constant or a function that no polynomial equation describes.
pub fn not_algebraic(tree: &Tree, id: Id) -> Error {
    let error = |message: String| Error::at(tree.span(id), message);
    match tree.node(id) {
        Node::Constant(Constant::Infinity) => error("infinity is not a number".into()),
        Node::Constant(Constant::Pi) => {
            error("pi (π) is not an algebraic number".into()).hint("write a fraction or a decimal, such as 355/113")
        }
        Node::Call { function: function @ Function::Trigonometric(_), .. } => {
            error(format!("{} is not algebraic here", function.name())).hint(
                "it can take rational multiples of π, of the θ of a polar curve, and of the t of a parametrised one",
            )
        }
        Node::Call { function, .. } => error(format!("{} is not algebraic", function.name()))
            .hint("a set is built from + - * /, rational powers, roots, abs, sgn, min, max and conditions"),
        _ if tree.name_at(id) == Some("τ") => {
            error("tau (τ) is not an algebraic number".into()).hint("give τ a value to use it as a parameter")
        }
        _ => error("Euler's number e is not algebraic".into()).hint("give e a value to use it as a parameter"),
    }
}

pub fn not_a_whole_exponent(span: Range<usize>, is_constant: bool) -> Error {
    match is_constant {
        true => Error::at(span, "the exponent is not a whole number, so this is no polynomial"),
        false => Error::at(span, "the exponent holds a variable, so this is no polynomial"),
    }
}
