//! The derivative of an expression, as further nodes of its tree. That of cases is taken case by case.

use std::collections::HashMap;

use super::token::{Comparison, Constant, Function, Relation};
use super::tree::{Id, Node, Operand, Span, Tree};
use crate::{Error, Result};

/// The derivative of each function of one argument u, in postfix notation. `positive` restricts to where its operand is.
const SLOPES: [(&str, &str); 26] = [
    ("sqrt", "1 2 u sqrt * /"),
    ("cbrt", "1 3 u cbrt 2 ^ * /"),
    ("abs", "u u abs /"),
    ("sgn", "0 u /"),
    ("sin", "u cos"),
    ("cos", "0 u sin -"),
    ("tan", "u sec 2 ^"),
    ("cot", "0 u csc 2 ^ -"),
    ("sec", "u sec u tan *"),
    ("csc", "0 u csc u cot * -"),
    ("arcsin", "1 1 u 2 ^ - sqrt /"),
    ("arccos", "0 1 1 u 2 ^ - sqrt / -"),
    ("arctan", "1 1 u 2 ^ + /"),
    ("arccot", "0 1 1 u 2 ^ + / -"),
    ("sinh", "u cosh"),
    ("cosh", "u sinh"),
    ("tanh", "u sech 2 ^"),
    ("coth", "0 u csch 2 ^ -"),
    ("sech", "0 u sech u tanh * -"),
    ("arsinh", "1 u 2 ^ 1 + sqrt /"),
    ("arcosh", "1 u 1 - sqrt u 1 + sqrt * /"),
    ("artanh", "1 u 2 ^ - positive 1 u 2 ^ - /"),
    ("exp", "u exp"),
    ("ln", "u positive u /"),
    ("log", "u positive u 10 ln * /"),
    ("erf", "2 0 u 2 ^ - exp * π sqrt /"),
];

struct Differentiation<'a> {
    tree: &'a mut Tree,
    span: Span,
    /// Of the nodes that are not constant.
    slopes: HashMap<Id, Id>,
}

impl Differentiation<'_> {
    fn add(&mut self, node: Node) -> Id {
        self.tree.add(node, self.span)
    }

    /// Each part comes with whether it is subtracted or divides.
    fn join(&mut self, is_sum: bool, parts: &[(Id, bool)]) -> Id {
        let neutral =
            parts.first().is_none_or(|first| first.1).then(|| (self.add(Node::Small((!is_sum).into())), false));
        let span = self.span;
        let operands =
            self.tree.store(neutral.iter().chain(parts).map(|&(id, is_inverse)| Operand { id, is_inverse, span }));
        self.add(if is_sum { Node::Sum(operands) } else { Node::Product(operands) })
    }

    fn postfix(&mut self, program: &str, operands: &[(&str, Id)]) -> Id {
        let mut stack: Vec<Id> = Vec::new();
        for word in program.split(' ') {
            let mut pop = || stack.pop().expect("the programs are well formed");
            let id = match word {
                _ if let Some(operand) = operands.iter().find(|operand| operand.0 == word) => operand.1,
                _ if let Ok(value) = word.parse() => self.add(Node::Small(value)),
                "π" => self.add(Node::Constant(Constant::Pi)),
                "^" => {
                    let (exponent, base) = (pop(), pop());
                    self.add(Node::Power { base, exponent })
                }
                "+" | "-" | "*" | "/" => {
                    let (second, first) = (pop(), pop());
                    self.join(matches!(word, "+" | "-"), &[(first, false), (second, matches!(word, "-" | "/"))])
                }
                "positive" => {
                    let (left, right) = (pop(), self.add(Node::Small(0)));
                    let condition =
                        self.add(Node::Compare { left, comparison: Comparison::Is(Relation::Greater), right });
                    self.add(Node::Restriction(condition))
                }
                _ => {
                    let (function, arguments) = (Function::named(word, true), self.tree.store_ids(&[pop()]));
                    self.add(Node::Call { function: function.expect("the programs call known functions"), arguments })
                }
            };
            stack.push(id);
        }
        stack[0]
    }

    fn slope_or_zero(&mut self, id: Id) -> Id {
        self.slopes.get(&id).copied().unwrap_or_else(|| self.add(Node::Small(0)))
    }

    fn of_product(&mut self, factors: Vec<Operand>) -> Id {
        let (all, mut terms): (Vec<(Id, bool)>, _) =
            (factors.iter().map(|own| (own.id, own.is_inverse)).collect(), Vec::new());
        for (place, factor) in factors.iter().enumerate() {
            let Some(&slope) = self.slopes.get(&factor.id) else { continue };
            let mut parts = [&[(slope, false)], &all[..place], &all[place + 1..]].concat();
            parts.extend([all[place]; 2].into_iter().filter(|_| factor.is_inverse));
            terms.push((self.join(false, &parts), factor.is_inverse));
        }
        self.join(true, &terms)
    }

    /// Of a node with a child that is not constant. `None` if it counts as constant all the same.
    fn of(&mut self, id: Id) -> Result<Option<Id>> {
        let children: Vec<Id> = self.tree.children(id).collect();
        Ok(Some(match self.tree.node(id) {
            Node::Negation(value) => self.add(Node::Negation(self.slopes[&value])),
            Node::EitherSign { value, is_flipped } => {
                self.add(Node::EitherSign { value: self.slopes[&value], is_flipped })
            }
            Node::Sum(terms) => {
                let slope = |term: &Operand| Some((*self.slopes.get(&term.id)?, term.is_inverse));
                self.join(true, &self.tree.operands(terms).iter().filter_map(slope).collect::<Vec<_>>())
            }
            Node::Product(factors) => self.of_product(self.tree.operands(factors).into()),
            Node::Power { base, exponent } => {
                let program = match (self.slopes.contains_key(&exponent), self.tree.node(exponent)) {
                    (false, Node::Small(0)) => "0",
                    (false, Node::Small(1)) => "du",
                    (false, _) => "v u v 1 - ^ * du *",
                    (true, _) => "w dv u ln * v du * u / + *",
                };
                let [du, dv] = [base, exponent].map(|part| self.slope_or_zero(part));
                self.postfix(program, &[("u", base), ("v", exponent), ("w", id), ("du", du), ("dv", dv)])
            }
            Node::Call { function, .. } => {
                let known = SLOPES.iter().find(|entry| entry.0 == function.name()).filter(|_| children.len() == 1);
                let unknown =
                    || Error::at(self.span.into(), format!("the derivative of {} is not taken", function.name()));
                let outer = self.postfix(known.ok_or_else(unknown)?.1, &[("u", children[0])]);
                self.join(false, &[(outer, false), (self.slopes[&children[0]], false)])
            }
            Node::Point(both) => {
                let both = both.map(|part| self.slope_or_zero(part));
                self.add(Node::Point(both))
            }
            node @ (Node::Cases(_) | Node::List(_)) => {
                let is_cases = matches!(node, Node::Cases(_));
                let is_condition = |place: usize| is_cases && place.is_multiple_of(2) && place + 1 < children.len();
                let part = |(place, &id): (usize, &Id)| if is_condition(place) { id } else { self.slope_or_zero(id) };
                let parts: Vec<Id> = children.iter().enumerate().map(part).collect();
                let parts = self.tree.store_ids(&parts);
                self.add(if is_cases { Node::Cases(parts) } else { Node::List(parts) })
            }
            Node::Progression(_) => return Err(Error::at(self.span.into(), "a list with ... has no derivative")),
            _ => return Ok(None),
        }))
    }
}

impl Tree {
    /// In the name at this place. Errors are put at `span`.
    pub fn derivative(&mut self, root: Id, name: u32, span: Span) -> Result<Id> {
        let (nodes, mut work) = (self.under(&[root]), Differentiation { tree: self, span, slopes: HashMap::new() });
        for id in nodes {
            let slope = match work.tree.node(id) {
                Node::Name(place) if place == name => Some(work.add(Node::Small(1))),
                _ if work.tree.children(id).count() > 300 && matches!(work.tree.node(id), Node::Product(_)) => {
                    return Err(Error::at(span.into(), "the derivative of this product passes the limit on length"));
                }
                _ if work.tree.children(id).any(|child| work.slopes.contains_key(&child)) => work.of(id)?,
                _ => None,
            };
            work.slopes.extend(slope.map(|slope| (id, slope)));
        }
        Ok(work.slope_or_zero(root))
    }
}
