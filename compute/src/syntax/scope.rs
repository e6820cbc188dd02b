//! Names that other texts define, and copying what they stand for into a tree.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::token::Name;
use super::tree::{Id, Node, Operand, Span, Tree};
use crate::{Error, Result};

/// Definitions that use each other can double a text with each step.
const MOST_NODES: usize = 200_000;

/// What a name stands for: a number or a point, perhaps as a function of some parameters.
#[derive(Debug)]
pub struct Definition {
    pub(super) tree: Tree,
    pub(super) root: Id,
    /// The places of names that no text can spell.
    pub(super) parameters: Vec<u32>,
    /// The names of those as they were written.
    pub(super) spellings: Vec<String>,
}

/// Definitions by name.
pub type Scope = BTreeMap<String, Arc<Definition>>;

impl Tree {
    /// The place of a name, which is added if it is new.
    fn place_of(&mut self, text: &str, span: Span) -> u32 {
        let known = self.tables.names.iter().position(|name| name.text == text);
        known.unwrap_or_else(|| {
            self.tables.names.push(Name { text: text.into(), span: span.into() });
            self.tables.names.len() - 1
        }) as u32
    }

    /// Copies what is under the `root` of another tree, with `arguments` in the place of its `parameters`. All is at `span`.
    pub fn graft(&mut self, other: &Tree, root: Id, parameters: &[u32], arguments: &[Id], span: Span) -> Result<Id> {
        let mut copies: HashMap<Id, Id> = HashMap::new();
        for id in other.under(&[root]) {
            if self.size() > MOST_NODES {
                return Err(Error::at(
                    span.into(),
                    "with its definitions written out, this passes the limit on length",
                ));
            }
            let copy = |id: Id| copies[&id];
            let mut all = |operands| {
                let operand = |own: &Operand| Operand { id: copy(own.id), is_inverse: own.is_inverse, span };
                self.store(other.operands(operands).iter().map(operand))
            };
            let node = match other.node(id) {
                Node::Name(place) if let Some(number) = parameters.iter().position(|&own| own == place) => {
                    copies.insert(id, arguments[number]);
                    continue;
                }
                Node::Name(place) => Node::Name(self.place_of(other.name(place), span)),
                Node::Number(place) => {
                    self.tables.numbers.push(other.tables.numbers[place as usize].clone());
                    Node::Number(self.tables.numbers.len() as u32 - 1)
                }
                same @ (Node::Small(_) | Node::Constant(_)) => same,
                Node::Negation(value) => Node::Negation(copy(value)),
                Node::EitherSign { value, is_flipped } => Node::EitherSign { value: copy(value), is_flipped },
                Node::Power { base, exponent } => Node::Power { base: copy(base), exponent: copy(exponent) },
                Node::Restriction(condition) => Node::Restriction(copy(condition)),
                Node::Not(condition) => Node::Not(copy(condition)),
                Node::Point(both) => Node::Point(both.map(copy)),
                Node::Compare { left, comparison, right } => {
                    Node::Compare { left: copy(left), comparison, right: copy(right) }
                }
                Node::Call { function, arguments } => Node::Call { function, arguments: all(arguments) },
                Node::Sum(parts) => Node::Sum(all(parts)),
                Node::Product(parts) => Node::Product(all(parts)),
                Node::Cases(parts) => Node::Cases(all(parts)),
                Node::List(parts) => Node::List(all(parts)),
                Node::Progression(parts) => Node::Progression(all(parts)),
                Node::All(parts) => Node::All(all(parts)),
                Node::Any(parts) => Node::Any(all(parts)),
            };
            copies.insert(id, self.add(node, span));
        }
        Ok(copies[&root])
    }
}
