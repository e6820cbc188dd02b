//! Writing a value in the plain notation, with the brackets that it needs and no more.

use std::collections::BTreeMap;

use super::tree::{Kind, Node};
use crate::Result;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Or,
    And,
    Not,
    Compare,
    Sum,
    Product,
    Power,
    Atom,
}

struct Printer<'a> {
    text: String,
    spellings: &'a BTreeMap<String, String>,
}

/// Of a condition, a point or a number.
pub fn plain(node: &Node, spellings: &BTreeMap<String, String>) -> Result<String> {
    let mut printer = Printer { text: String::new(), spellings };
    match node.kind {
        Kind::Tuple => printer.arguments(&node.children)?,
        _ if node.is_condition() => printer.condition(node, Level::Or)?,
        _ => printer.number(node, Level::Sum)?,
    }
    Ok(printer.text)
}

fn level(node: &Node) -> Level {
    match node.kind {
        Kind::Or => Level::Or,
        Kind::And => Level::And,
        Kind::Not => Level::Not,
        Kind::Compare(_) => Level::Compare,
        Kind::Sum => Level::Sum,
        Kind::Product | Kind::Negative | Kind::Reciprocal => Level::Product,
        // Beside ^, braces would be LaTeX's.
        Kind::Power | Kind::Cases => Level::Power,
        _ => Level::Atom,
    }
}

fn begins_with_minus(node: &Node) -> bool {
    match node.kind {
        Kind::Negative => true,
        Kind::Sum | Kind::Product => node.children.first().is_some_and(begins_with_minus),
        _ => false,
    }
}

impl Printer<'_> {
    fn condition(&mut self, node: &Node, least: Level) -> Result<()> {
        if !node.is_condition() {
            return Err(node
                .error("expected a comparison here")
                .hint("put each comparison that & or | joins in brackets"));
        }
        self.node(node, least)
    }

    fn number(&mut self, node: &Node, least: Level) -> Result<()> {
        if node.is_condition() {
            Err(node.error("expected a number here, and this is a condition"))
        } else {
            self.node(node, least)
        }
    }

    /// A number after a sign, where a minus may not follow.
    fn after(&mut self, sign: &str, node: &Node, least: Level) -> Result<()> {
        self.text += sign;
        self.number(node, if begins_with_minus(node) { Level::Atom } else { least })
    }

    fn arguments(&mut self, arguments: &[Node]) -> Result<()> {
        for (place, argument) in arguments.iter().enumerate() {
            self.text += if place == 0 { "(" } else { ", " };
            self.number(argument, Level::Sum)?;
        }
        self.text += if arguments.is_empty() { "" } else { ")" };
        Ok(())
    }

    fn node(&mut self, node: &Node, least: Level) -> Result<()> {
        let has_brackets = level(node) < least;
        self.text += if has_brackets { "(" } else { "" };
        match &node.kind {
            Kind::Number(digits) => self.text += digits,
            Kind::Name(name) => self.text += self.spellings.get(name).ok_or_else(|| node.error("this has no value"))?,
            Kind::Function("nan" | "inf" | "true" | "false") => return Err(node.error("expected a finite number here")),
            Kind::Function(name) => {
                self.text += name;
                self.arguments(&node.children)?;
            }
            Kind::Negative => self.after("-", &node.children[0], Level::Product)?,
            Kind::Reciprocal => self.after("1/", &node.children[0], Level::Power)?,
            Kind::Power => {
                self.number(&node.children[0], Level::Atom)?;
                self.after("^", &node.children[1], Level::Atom)?;
            }
            Kind::Not => {
                self.text += "not ";
                self.condition(&node.children[0], Level::Atom)?;
            }
            Kind::Cases => self.cases(&node.children)?,
            Kind::Sum | Kind::Product | Kind::Compare(_) | Kind::And | Kind::Or => {
                (0..node.children.len()).try_for_each(|place| self.operand(node, place))?;
            }
            Kind::List | Kind::Tuple => return Err(node.error("expected one number here, and this is a list")),
            _ => return Err(node.error("expected a formula here")),
        }
        self.text += if has_brackets { ")" } else { "" };
        Ok(())
    }

    /// With the sign before it.
    fn operand(&mut self, parent: &Node, place: usize) -> Result<()> {
        let node = &parent.children[place];
        match (&parent.kind, &node.kind) {
            (Kind::And | Kind::Or, _) => {
                if place > 0 {
                    self.text += if parent.kind == Kind::And { " and " } else { " or " };
                }
                self.condition(node, level(parent))
            }
            (Kind::Compare(signs), _) => {
                if place > 0 {
                    self.text += &format!(" {} ", signs[place - 1].replace("==", "="));
                }
                self.number(node, Level::Sum)
            }
            _ if place == 0 => self.number(node, level(parent)),
            (Kind::Sum, Kind::Negative) => self.after(" - ", &node.children[0], Level::Product),
            (Kind::Sum, _) => self.after(" + ", node, Level::Sum),
            (_, Kind::Reciprocal) => self.after("/", &node.children[0], Level::Power),
            _ => self.after("*", node, Level::Product),
        }
    }

    fn cases(&mut self, parts: &[Node]) -> Result<()> {
        for (place, case) in parts.chunks(2).enumerate() {
            self.text += if place == 0 { "{" } else { ", " };
            if let [condition, _] = case {
                self.condition(condition, Level::Or)?;
                self.text += ": ";
            }
            self.number(&case[case.len() - 1], Level::Sum)?;
        }
        self.text += "}";
        Ok(())
    }
}
