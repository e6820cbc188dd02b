//! A call of Mathematica, Maple or SymPy, with the assignments before it: `Solve[{...}, {y, x}]`,
//! `Basis(F, plex(x, y))`, `groebner([f, g], x, y, modulus=7)`. The equations come first, then variables and options.

use super::script::{Definition, Ending, Script};
use super::source::{Source, characteristic, checked_variables};
use super::spelling::{Speller, canonical};
use super::text::{Place, bracketed, first_word, split, trimmed, words};
use crate::syntax::comments::without_marked;
use crate::{Error, Result};

const CALLS: &str = "Solve NSolve SolveValues NSolveValues Reduce FindInstance GroebnerBasis solve fsolve Basis gbasis \
                     Isolate Triangularize RealTriangularize PolynomialSystem nonlinsolve solve_poly_system groebner";

struct Call {
    name: String,
    start: usize,
    arguments: Place,
}

fn first_call(text: &str) -> Result<Option<Call>> {
    for (start, name) in words(text).filter(|(_, word)| CALLS.split(' ').any(|call| call == *word)) {
        // As in Maple's `Groebner[Basis](...)`.
        let end = start + name.len() + usize::from(text[start + name.len()..].starts_with("]("));
        let rest = trimmed(text, end..text.len());
        if text[rest.clone()].starts_with(['(', '[']) {
            let unclosed = || Error::at(rest.start..rest.start + 1, "this bracket is never closed");
            return Ok(Some(Call {
                name: name.into(),
                start,
                arguments: bracketed(text, rest.clone()).ok_or_else(unclosed)?,
            }));
        }
    }
    Ok(None)
}

/// The name and the value of `modulus=7` or `Modulus -> 7`.
fn option(script: &Script, place: Place) -> Option<(String, Place)> {
    let name = first_word(&script.text[place.clone()]);
    let rest = script.text[place.start + name.len()..place.end].trim_start();
    let value = ["=", "->", "→"].iter().find_map(|sign| rest.strip_prefix(sign))?;
    Some((name.to_lowercase(), script.resolved(trimmed(&script.text, place.end - value.len()..place.end))))
}

/// Takes the variables, the field and the order from what follows the equations.
fn settings(script: &Script, call: &Call, arguments: &[Place]) -> Result<Source> {
    let (mut source, mut variables) = (Source::default(), Vec::new());
    source.asks_for_lex = matches!(&*call.name, "GroebnerBasis" | "groebner");
    for argument in arguments {
        let text = &script.text[argument.clone()];
        if let Some((name, place)) = option(script, argument.clone()) {
            let value = script.text[place.clone()].trim_matches(['\'', '"']);
            match (&*name, value.split_once("F(")) {
                ("modulus" | "characteristic", _) => source.characteristic = characteristic(value, place)?,
                ("domain", Some((_, order))) => {
                    source.characteristic = characteristic(order.trim_end_matches(')'), place)?
                }
                ("order" | "monomialorder", _) => {
                    source.asks_for_lex = matches!(value, "lex" | "plex" | "Lexicographic")
                }
                _ => {}
            }
            continue;
        }
        match text.trim_matches('\'') {
            "Reals" | "Complexes" | "complex" | "real" | "explicit" | "allsolutions" => {}
            number if number.parse::<u64>().is_ok() => {}
            "Integers" | "Rationals" | "PositiveReals" | "NonNegativeReals" | "PositiveIntegers" => {
                return Err(Error::at(
                    argument.clone(),
                    format!("solutions are complex or real, and cannot be kept to {text}"),
                ));
            }
            _ => {
                source.asks_for_lex |= text.starts_with("plex");
                let members = script.members(argument.clone())?;
                let names = members.into_iter().map(|place| canonical(&script.text[place]));
                // Mathematica's second list is of the variables to eliminate, which are the greatest.
                let at = if call.name == "GroebnerBasis" { 0 } else { variables.len() };
                variables.splice(at..at, names);
            }
        }
    }
    if !variables.is_empty() {
        source.variables = Some(checked_variables(variables, arguments[0].start..call.arguments.end)?);
    }
    Ok(source)
}

pub fn read(text: &str) -> Result<Option<Source>> {
    let is_mathematica = text.contains("(*") && text.contains("*)");
    let marks = [["#", "\n"], ["(*", "*)"]];
    let text = without_marked(text, &marks[..1 + usize::from(is_mathematica)]);
    let Some(call) = first_call(&text)? else { return Ok(None) };
    let mut script = Script::new(text, Ending::Line);
    script.require_plain(call.start)?;
    for statement in script.statements.clone() {
        let Some((name, value)) = script.assignment(statement) else { continue };
        let declares =
            words(&script.text[value.clone()]).take(2).any(|(_, word)| matches!(word, "symbols" | "Symbol" | "var"));
        if !declares {
            script.define(name, Definition { value, is_ideal: false });
        }
    }
    let arguments = split(&script.text, call.arguments.clone(), ",");
    let Some((equations, others)) = arguments.split_first() else {
        return Err(Error::at(call.start..call.arguments.end, "this call has no equations"));
    };
    let source = settings(&script, &call, others)?;
    let variables = source.variables.clone().unwrap_or_default();
    let mut speller = Speller::new(&script, &variables).with_constants(&["I", "E"]);
    let equations = speller.equations(script.members(equations.clone())?)?;
    Ok(Some(Source { equations, words: speller.words, ..source }))
}
