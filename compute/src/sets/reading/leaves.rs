//! The parts of a tree that are rational functions. They are expanded whole, within the limits on polynomials.

use crate::syntax::{Constant, Expansion, Id, Node, Product, Tree};
use crate::{Context, Result, limits};

#[derive(Clone, Copy, Default)]
struct Facts {
    is_rational: bool,
    is_negative_power: bool,
    /// Whether something in it divides.
    divides: bool,
}

pub struct Leaves<'a> {
    tree: &'a Tree,
    names: Vec<Product>,
    pi: Option<Product>,
    facts: Vec<Facts>,
    context: &'a Context,
}

impl<'a> Leaves<'a> {
    /// The `names` without a value here, and π without one, are in no leaf.
    pub fn new(
        tree: &'a Tree,
        roots: &[Id],
        names: &[Option<Product>],
        pi: Option<Product>,
        context: &'a Context,
    ) -> Result<Self> {
        let nodes = tree.under(roots);
        let facts = vec![Facts::default(); nodes.last().map_or(0, |last| last.index() + 1)];
        let mut leaves = Self {
            tree,
            names: names.iter().map(|name| name.clone().unwrap_or_default()).collect(),
            pi,
            facts,
            context,
        };
        for id in nodes {
            let mut facts = Facts::default();
            let has_rational_parts = tree.children(id).all(|child| leaves.is_rational(child));
            facts.is_rational = match tree.node(id) {
                Node::Small(_) | Node::Number(_) => true,
                Node::Name(place) => names[place as usize].is_some(),
                Node::Constant(constant) => constant == Constant::Pi && leaves.pi.is_some(),
                Node::Negation(_) | Node::Sum(_) | Node::Product(_) => has_rational_parts,
                Node::Power { exponent, .. } if matches!(tree.node(exponent), Node::Small(_)) => has_rational_parts,
                Node::Power { exponent, .. } if has_rational_parts => {
                    let exponent = leaves.expansion().of(exponent)?;
                    facts.is_negative_power = exponent.scale < 0;
                    exponent.constant().is_some_and(|value| value.is_integer())
                }
                _ => false,
            };
            leaves.facts[id.index()] = facts;
            leaves.facts[id.index()].divides = !leaves.own_divisors(id).is_empty()
                || tree.children(id).any(|child| leaves.facts[child.index()].divides);
        }
        Ok(leaves)
    }

    pub fn expansion(&self) -> Expansion<'_> {
        Expansion {
            tree: self.tree,
            names: &self.names,
            pi: self.pi.as_ref(),
            degree_limit: limits::CURVE_DEGREE,
            context: self.context,
        }
    }

    pub fn is_rational(&self, id: Id) -> bool {
        self.facts[id.index()].is_rational
    }

    fn own_divisors(&self, id: Id) -> Vec<Id> {
        let mut divisors = match self.tree.node(id) {
            Node::Product(factors) => {
                self.tree.operands(factors).iter().filter(|factor| factor.is_inverse).map(|factor| factor.id).collect()
            }
            Node::Power { base, .. } if self.facts[id.index()].is_negative_power => vec![base],
            _ => Vec::new(),
        };
        divisors.retain(|&divisor| !matches!(self.tree.node(divisor), Node::Small(1..)));
        divisors
    }

    /// All that some leaves divide by, each after the divisors that it holds itself.
    pub fn divisors(&self, leaves: impl Iterator<Item = Id>) -> Vec<Id> {
        let (mut open, mut found): (Vec<Id>, _) = (leaves.collect(), Vec::new());
        while let Some(id) = open.pop() {
            if self.facts[id.index()].divides {
                found.extend(self.own_divisors(id));
                open.extend(self.tree.children(id));
            }
        }
        found.sort_by_key(|id| id.index());
        found
    }
}
