//! Evenly spaced arrays, such as those of `linspace`. Each stands as a variable that runs through its range.

use super::Reader;
use super::calls::Call;
use crate::Result;
use crate::syntax::pasted::functions::filled;
use crate::syntax::pasted::language::Language::*;
use crate::syntax::pasted::tree::{Kind, Node};

/// The name of an array is this mark and its place.
const MARK: char = '@';

#[derive(Clone)]
pub(super) struct Array {
    pub ends: [Node; 2],
    pub step: Node,
    pub excludes_end: bool,
    /// For a side of a grid, the array that it repeats.
    pub origin: Option<String>,
}

impl Reader<'_> {
    fn new_array(&mut self, array: Array, like: &Node) -> Node {
        self.arrays.push(array);
        Node::named(&format!("{MARK}{:08}", self.arrays.len() - 1), &like.span)
    }

    pub(super) fn array_named(&self, name: &str) -> Option<&Array> {
        self.arrays.get(name.strip_prefix(MARK)?.parse::<usize>().ok()?)
    }

    pub(super) fn as_array(&self, value: &Node) -> Option<Array> {
        self.array_named(value.name()?).cloned()
    }

    /// In the order in which they were made.
    pub(super) fn arrays_in(&self, value: &Node) -> Vec<String> {
        value.names().into_iter().filter(|name| name.starts_with(MARK)).map(String::from).collect()
    }

    /// The same with x before y, where the program's names tell.
    pub(super) fn sides_in(&self, value: &Node) -> Vec<String> {
        let mut sides = self.arrays_in(value);
        let is_called = |side: &str, names: [&str; 2]| {
            names.iter().any(|name| matches!(self.stored(name), Some(Ok(value)) if value.name() == Some(side)))
        };
        if matches!(&sides[..], [first, second] if is_called(first, ["y", "Y"]) || is_called(second, ["x", "X"])) {
            sides.reverse();
        }
        sides
    }

    /// `a:b`, with a step in the middle, or in Python at the end.
    pub(super) fn steps(&mut self, node: &Node) -> Result<Node> {
        let excludes_end = self.language.is_python();
        let one = Node::number(1, &node.span);
        let [from, to, step] = match &node.children[..] {
            [from, to] => [from, to, &one],
            [from, to, _] if excludes_end => [from, to, &one],
            [from, step, to] => [from, to, step],
            _ => return Err(node.error("a range has two ends and at most one step")),
        };
        let array =
            Array { ends: [self.value(from)?, self.value(to)?], step: self.value(step)?, excludes_end, origin: None };
        Ok(self.new_array(array, node))
    }

    pub(super) fn array(&mut self, call: &Call) -> Result<Option<Node>> {
        let like = call.node;
        Ok(Some(match (call.name, &call.arguments[..]) {
            ("linspace" | "LinRange" | "arange" | "range" | "srange" | "xsrange", [_, ..]) => self.spaced(call)?,
            ("meshgrid" | "ndgrid", arguments) => {
                let sides: Vec<Node> = arguments.iter().filter(|side| side.kind != Kind::Rule).cloned().collect();
                match &sides[..] {
                    [side] => self.grid(&[side.clone(), side.clone()], like)?,
                    _ => self.grid(&sides, like)?,
                }
            }
            // A tuple, unlike a Python list, has arithmetic.
            ("array" | "asarray" | "vector" | "Vector" | "Matrix" | "tuple", [entries, ..]) => {
                let value = self.value(entries)?;
                value.entries().map_or(value.clone(), |entries| like.with(Kind::Tuple, entries.to_vec()))
            }
            ("Point" | "Point2D" | "Point2f" | "c2p" | "coords_to_point", [_, _, ..]) => {
                like.with(Kind::Tuple, self.values(&call.arguments)?)
            }
            ("FromPolarCoordinates", [_, _]) => {
                filled("(a*cos(b), a*sin(b))", &self.values(&call.arguments)?, &like.span)
            }
            ("x" | "y", [point]) if self.language == GeoGebra => {
                let point =
                    Some(self.value(point)?).filter(|point| point.kind == Kind::Tuple && point.children.len() == 2);
                point.ok_or_else(|| call.misused())?.children[usize::from(call.name == "y")].clone()
            }
            ("zeros_like" | "ones_like", [_]) => Node::number(u8::from(call.name == "ones_like"), &like.span),
            ("zeros" | "ones", [size]) if matches!(size.called(), Some("size" | "len")) => {
                Node::number(u8::from(call.name == "ones"), &like.span)
            }
            ("astype", [array, _]) => {
                Some(self.value(array)?).filter(Node::is_condition).ok_or_else(|| call.misused())?
            }
            // The coefficients begin with that of the highest power.
            ("polyval", [coefficients, variable]) => {
                let (coefficients, variable) = (self.value(coefficients)?, self.value(variable)?);
                let coefficients = coefficients.entries().ok_or_else(|| call.misused())?;
                let mut terms = Vec::new();
                for (coefficient, degree) in coefficients.iter().zip((0..coefficients.len()).rev()) {
                    let power = like.with(Kind::Power, vec![variable.clone(), Node::number(degree, &like.span)]);
                    terms.push(if degree == 0 {
                        coefficient.clone()
                    } else {
                        like.with(Kind::Product, vec![coefficient.clone(), power])
                    });
                }
                like.joining(Kind::Sum, terms)
            }
            ("full_like", [_, value]) => self.value(value)?,
            _ => return Ok(None),
        }))
    }

    fn spaced(&mut self, call: &Call) -> Result<Node> {
        let values = self.values(&call.arguments)?;
        let span = &call.node.span;
        let named = |keys: &[&str]| {
            values.iter().filter_map(Node::setting).find(|(key, _)| keys.contains(key)).map(|(_, value)| value.clone())
        };
        let mut given = values.iter().filter(|value| value.kind != Kind::Rule).cloned();
        let first = given.next().or_else(|| named(&["start"])).ok_or_else(|| call.misused())?;
        let ends = match given.next().or_else(|| named(&["stop"])) {
            Some(second) => [first, second],
            None if self.language != Julia => [Node::number(0, span), first],
            None => return Err(call.misused()),
        };
        let is_counted = matches!(call.name, "linspace" | "LinRange") || self.language == Julia;
        let third = given.next();
        let count = named(&["num", "length"]).or(third.clone().filter(|_| is_counted));
        let step = match count.or((call.name == "linspace").then(|| Node::number(100, span))) {
            Some(count) => filled("(b - a)/(c - 1)", &[ends[0].clone(), ends[1].clone(), count], span),
            None => third.or_else(|| named(&["step"])).unwrap_or(Node::number(1, span)),
        };
        if ends.iter().any(|end| !end.is_number() || !self.arrays_in(end).is_empty()) {
            return Err(call.misused());
        }
        Ok(self.new_array(Array { ends, step, excludes_end: !is_counted, origin: None }, call.node))
    }

    /// A new variable for each side, since both may repeat one array.
    pub(super) fn grid(&mut self, sides: &[Node], like: &Node) -> Result<Node> {
        let mut variables = Vec::new();
        for side in self.values(sides)? {
            let array =
                self.as_array(&side).ok_or_else(|| like.error("a grid is read only from evenly spaced values"))?;
            variables.push(self.new_array(Array { origin: side.name().map(String::from), ..array }, like));
        }
        Ok(like.with(Kind::Tuple, variables))
    }
}
