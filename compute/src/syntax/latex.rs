//! A formula in LaTeX, in the form in which it was written. Only commands from this file occur in it, whatever the text was.

use super::formula::{Body, Formula};
use super::outline::Head;
use super::print::{Binding, binding, number};
use super::scope::Definition;
use super::statement::{Parametric, Statement};
use super::token::{Comparison, Constant, Function, Transcendental};
use super::tree::{Id, Mention, Node, Operand, Sort, Tree, descend};
use super::words;

/// A longer formula is not worth typesetting.
const MOST_BYTES: usize = 4000;
const MOST_DEPTH: usize = 40;

struct Writer<'a> {
    tree: &'a Tree,
    /// The places and the names of a definition's parameters.
    parameters: (&'a [u32], &'a [String]),
    depth: usize,
}

fn bracketed(inside: &str) -> String {
    let is_tall = ["\\frac", "\\begin", "\\left", "\\sqrt"].iter().any(|command| inside.contains(command));
    if is_tall { format!("\\left({inside}\\right)") } else { format!("({inside})") }
}

/// `None` for a letter that LaTeX has no command for.
fn name(text: &str) -> Option<String> {
    let (stem, index) = text.split_at(text.find(|c: char| c == '_' || c.is_ascii_digit()).unwrap_or(text.len()));
    let stem = match words::greek_word(stem) {
        Some(word) => format!("\\{word} "),
        None if !stem.bytes().all(|byte| byte.is_ascii_alphabetic()) => return None,
        None if stem.len() > 1 => format!("\\mathit{{{stem}}}"),
        None => stem.into(),
    };
    let index: String = index.chars().filter(char::is_ascii_alphanumeric).collect();
    Some(if index.is_empty() { stem } else { format!("{stem}_{{{index}}}") })
}

fn sign(comparison: Comparison) -> &'static str {
    match comparison.symbol() {
        "<=" => "\\le ",
        ">=" => "\\ge ",
        "!=" => "\\ne ",
        plain => plain,
    }
}

impl Writer<'_> {
    /// In brackets, unless it binds at least so tightly.
    fn put(&mut self, id: Id, least: Binding) -> Option<String> {
        self.depth += 1;
        let text = (self.depth < MOST_DEPTH).then(|| descend(|| self.node(id)))??;
        self.depth -= 1;
        Some(if binding(self.tree, id) < least { bracketed(&text) } else { text })
            .filter(|text| text.len() < MOST_BYTES)
    }

    fn list(&mut self, ids: impl Iterator<Item = Id>, separator: &str, least: Binding) -> Option<String> {
        let texts: Vec<String> = ids.take(MOST_BYTES).map(|id| self.put(id, least)).collect::<Option<_>>()?;
        Some(texts.join(separator))
    }

    fn inside(&mut self, id: Id) -> Option<String> {
        self.list(self.tree.children(id), ",\\,", Binding::Or)
    }

    fn mention(&mut self, Mention { name: own, primes, arguments, coordinate }: &Mention) -> Option<String> {
        let inside = self.list(arguments.iter().copied(), ",\\,", Binding::Or)?;
        if own.is_empty() {
            return Some(format!("\\left|{inside}\\right|"));
        }
        let call = if arguments.is_empty() { inside } else { bracketed(&inside) };
        let part = coordinate.map_or("", |axis| [".x", ".y"][usize::from(axis)]);
        Some(format!("{}{}{call}{part}", name(own)?, "'".repeat(*primes)))
    }

    /// A divisor goes under all that stands before it.
    fn product(&mut self, factors: &[Operand]) -> Option<String> {
        let (mut sign, mut text) = ("", String::new());
        for (place, factor) in factors.iter().enumerate() {
            let is_plain = !self.tree.mentions.contains_key(&factor.id);
            let (id, divides_next) = (factor.id, factors.get(1).is_some_and(|next| next.is_inverse));
            let own = match self.tree.node(id) {
                _ if factor.is_inverse => {
                    text = format!("\\frac{{{text}}}{{{}}}", self.put(id, Binding::Or)?);
                    continue;
                }
                Node::Negation(inner) if place == 0 && is_plain => {
                    sign = "-";
                    self.put(inner, Binding::Product)?
                }
                _ if place == 0 => self.put(id, if divides_next { Binding::Or } else { Binding::Product })?,
                _ => self.put(id, Binding::Product)?,
            };
            let needs_dot = own.starts_with(|c: char| c.is_ascii_digit()) || own.starts_with("\\frac");
            text += if place > 0 && needs_dot { "\\cdot " } else { "" };
            text += Some(&own).filter(|_| text.len() < MOST_BYTES)?;
        }
        Some(format!("{sign}{text}"))
    }

    fn call(&mut self, function: Function, id: Id) -> Option<String> {
        let parts: Vec<Id> = self.tree.children(id).collect();
        let mut part = |place: usize| self.put(parts[place], Binding::Or);
        Some(match function {
            Function::Sqrt => format!("\\sqrt{{{}}}", part(0)?),
            Function::Cbrt => format!("\\sqrt[3]{{{}}}", part(0)?),
            Function::Root => format!("\\sqrt[{{{}}}]{{{}}}", part(1)?, part(0)?),
            Function::Abs => format!("\\left|{}\\right|", part(0)?),
            Function::Transcendental(Transcendental::Floor) => format!("\\left\\lfloor {}\\right\\rfloor ", part(0)?),
            Function::Transcendental(Transcendental::Ceil) => format!("\\left\\lceil {}\\right\\rceil ", part(0)?),
            Function::Transcendental(Transcendental::Gamma) => format!("\\Gamma{}", bracketed(&part(0)?)),
            Function::Transcendental(Transcendental::Log) if parts.len() == 2 => {
                format!("\\log_{{{}}}{}", part(1)?, bracketed(&part(0)?))
            }
            _ => format!("\\operatorname{{{}}}{}", function.name(), bracketed(&self.inside(id)?)),
        })
    }

    fn cases(&mut self, parts: &[Id]) -> Option<String> {
        let row = |case: &[Id]| match *case {
            [condition, value] => {
                Some(format!("{}&{}", self.put(value, Binding::Or)?, self.put(condition, Binding::Or)?))
            }
            _ => Some(format!("{}&\\text{{otherwise}}", self.put(case[0], Binding::Or)?)),
        };
        Some(format!(
            "\\begin{{cases}}{}\\end{{cases}}",
            parts.chunks(2).map(row).collect::<Option<Vec<_>>>()?.join("\\\\")
        ))
    }

    /// Comparisons that share a side are written as a chain.
    fn all(&mut self, parts: impl Iterator<Item = Id>) -> Option<String> {
        let (mut text, mut last_side) = (String::new(), None);
        for part in parts.take(MOST_BYTES) {
            let node = self.tree.node(part);
            text += &match node {
                Node::Compare { left, comparison, right } if Some(left) == last_side => {
                    format!("{}{}", sign(comparison), self.put(right, Binding::Sum)?)
                }
                _ => format!("{}{}", if text.is_empty() { "" } else { "\\text{ and }" }, self.put(part, Binding::And)?),
            };
            last_side = if let Node::Compare { right, .. } = node { Some(right) } else { None };
        }
        Some(text)
    }

    fn node(&mut self, id: Id) -> Option<String> {
        let tree = self.tree;
        if let Some(mention) = tree.mentions.get(&id) {
            return self.mention(mention);
        }
        Some(match tree.as_written(id) {
            Node::Small(value) => value.to_string(),
            Node::Number(place) => {
                let text = number(&tree.tables.numbers[place as usize]);
                match (text.split_once('/'), text.split_once('e')) {
                    (Some((above, below)), _) => format!("\\frac{{{above}}}{{{below}}}"),
                    (_, Some((digits, power))) => format!("{digits}{{\\times}}10^{{{power}}}"),
                    _ => text.clone(),
                }
            }
            Node::Name(place) => {
                let parameter = self.parameters.0.iter().position(|&own| own == place);
                name(parameter.map_or(tree.name(place), |number| &self.parameters.1[number]))?
            }
            Node::Constant(constant) => if constant == Constant::Pi { "\\pi " } else { "\\infty " }.into(),
            Node::Negation(value) => format!("-{}", self.put(value, Binding::Product)?),
            Node::EitherSign { value, is_flipped } => {
                format!("{}{}", if is_flipped { "\\mp " } else { "\\pm " }, self.put(value, Binding::Product)?)
            }
            Node::Sum(terms) => {
                let term = |(place, term): (usize, &Operand)| match tree.node(term.id) {
                    _ if place == 0 => self.put(term.id, Binding::Sum),
                    Node::EitherSign { .. } if !term.is_inverse => self.put(term.id, Binding::Sum),
                    _ => Some(format!(
                        "{}{}",
                        if term.is_inverse { '-' } else { '+' },
                        self.put(term.id, Binding::Product)?
                    )),
                };
                tree.operands(terms).iter().take(MOST_BYTES).enumerate().map(term).collect::<Option<_>>()?
            }
            Node::Product(factors) => self.product(tree.operands(factors))?,
            Node::Power { base, exponent } => {
                let base = self.put(base, Binding::Atom)?;
                let base = if base.contains("{\\times}") && !base.ends_with(')') { bracketed(&base) } else { base };
                format!("{base}^{{{}}}", self.put(exponent, Binding::Or)?)
            }
            Node::Call { function, .. } => self.call(function, id)?,
            Node::Cases(parts) => self.cases(&tree.ids(parts).collect::<Vec<Id>>())?,
            Node::Restriction(_) => format!("\\;\\left\\{{{}\\right\\}}", self.inside(id)?),
            Node::List(_) => format!("\\left[{}\\right]", self.inside(id)?),
            Node::Progression(items) => {
                let first = self.list(tree.ids(items).take(tree.ids(items).len() - 1), ",", Binding::Sum)?;
                format!("\\left[{first},\\ldots,{}\\right]", self.put(tree.ids(items).next_back()?, Binding::Sum)?)
            }
            Node::Point(_) => bracketed(&self.inside(id)?),
            Node::Compare { left, comparison, right } => {
                format!("{}{}{}", self.put(left, Binding::Sum)?, sign(comparison), self.put(right, Binding::Sum)?)
            }
            Node::All(parts) => self.all(tree.ids(parts))?,
            Node::Any(parts) => self.list(tree.ids(parts), "\\text{ or }", Binding::Comparison)?,
            Node::Not(inner) => format!("\\text{{not }}{}", self.put(inner, Binding::Sum)?),
        })
    }

    fn parametric(&mut self, curve: &Parametric) -> Option<String> {
        let point = bracketed(&self.list(curve.coordinates.into_iter(), ",\\,", Binding::Sum)?);
        let conditions = self.all(curve.conditions.iter().copied())?;
        Some(if conditions.is_empty() { point } else { format!("{point}\\;\\left\\{{{conditions}\\right\\}}") })
    }
}

/// `f(x, y) =`, or `a =`.
fn heading(subject: &str, parameters: &[String]) -> Option<String> {
    let parameters: Vec<String> = parameters.iter().map(|own| name(own)).collect::<Option<_>>()?;
    Some(format!(
        "{}{}=",
        name(subject)?,
        if parameters.is_empty() { String::new() } else { bracketed(&parameters.join(",")) }
    ))
}

impl Formula {
    /// `None` if it is too long, or has a letter that LaTeX lacks. With `is_relation`, an expression alone is shown as the
    /// equation that it stands for.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn latex(&self, is_relation: bool) -> Option<String> {
        let mut writer = Writer { tree: &self.tree, parameters: (&[], &[]), depth: 0 };
        let axes = self.axes(&Default::default());
        let left_side = if self.is_radius_function() { Some("r") } else { self.is_graph(axes).then_some(axes[1]) };
        let statement = |statement: &Statement| match (statement, left_side) {
            (Statement::Parametric(curve), _) => writer.parametric(curve),
            (Statement::Implicit(root), Some(name)) => Some(heading(name, &[])? + &writer.put(*root, Binding::Sum)?),
            (Statement::Implicit(root), None) => {
                let is_zero = is_relation && self.tree.sort(*root) == Sort::Number;
                Some(writer.put(*root, Binding::And)? + if is_zero { "=0" } else { "" })
            }
        };
        match &self.body {
            Body::Union(statements) => {
                Some(statements.iter().map(statement).collect::<Option<Vec<_>>>()?.join("\\text{ or }"))
            }
            Body::Closure(curve) => Some(format!("\\text{{closure }}{}", writer.parametric(curve)?)),
            Body::Through(points) => {
                Some(format!("\\text{{through}}{}", bracketed(&writer.list(points.iter().copied(), ",", Binding::Or)?)))
            }
            Body::Eigenvalues(rows) => {
                let row = |row: &Vec<Self>| {
                    Some(row.iter().map(|entry| entry.latex(false)).collect::<Option<Vec<_>>>()?.join("&"))
                };
                let rows = rows.iter().map(row).collect::<Option<Vec<_>>>()?.join("\\\\");
                Some(format!("\\operatorname{{eig}}\\begin{{pmatrix}}{rows}\\end{{pmatrix}}"))
            }
        }
    }
}

impl Definition {
    /// As [`Formula::latex`].
    pub fn latex(&self, head: &Head) -> Option<String> {
        let mut writer = Writer { tree: &self.tree, parameters: (&self.parameters, &self.spellings), depth: 0 };
        Some(heading(&head.name, &head.parameters)? + &writer.put(self.root, Binding::Sum)?)
    }
}
