//! What Singular and Macaulay2 share: a polynomial ring is declared, and an ideal of it is computed with.

use super::script::Script;
use super::source::{Source, characteristic, checked_variables};
use super::spelling::{Short, Speller};
use super::text::{Place, bracketed, first_word, split, trimmed, unwrapped, without_spaces, words};
use crate::{Error, Result, limits};

/// The commands whose first argument is the system.
const COMMANDS: &str = "std groebner slimgb modStd stdfglm facstd sba solve triangMH primdecGTZ primdecSY minAssGTZ \
                        minAssChar radical eliminate gb groebnerBasis solveSystem decompose minimalPrimes \
                        primaryDecomposition dim degree";

#[derive(Default)]
pub struct Ring {
    pub variables: Vec<String>,
    pub parameters: Vec<String>,
    pub characteristic: u64,
    pub is_lex: bool,
}

/// The characteristic of a field such as `QQ`, `ZZ/101` or `32003`.
pub fn field(script: &Script, place: Place) -> Result<u64> {
    let value = script.resolved(unwrapped(&script.text, place.clone()).unwrap_or(place));
    let name = without_spaces(&script.text[value.clone()]);
    if matches!(&*name, "QQ" | "real" | "complex") || ["RR", "CC"].iter().any(|field| name.starts_with(field)) {
        return Ok(0);
    }
    let start = script.text[value.clone()].find('/').filter(|_| name.starts_with("ZZ/")).map_or(0, |at| at + 1);
    let order = script.resolved(trimmed(&script.text, value.start + start..value.end));
    let number = script.text[order].trim_start_matches("GF").trim_matches(['(', ')', ' ']);
    if !number.starts_with(|c: char| c.is_ascii_digit()) {
        return Err(Error::at(value, "the coefficients must be the rationals or the integers modulo a prime"));
    }
    characteristic(number, value)
}

/// The whole number that a text is or names.
fn bound(script: &Script, text: &str, at: usize) -> Option<usize> {
    let named = script.definition(text, at).map(|definition| &script.text[definition.value.clone()]);
    named.unwrap_or(text).parse().ok()
}

/// Every way to take one member of each list, joined by `separator`.
fn combinations(lists: Vec<Vec<String>>, separator: &str) -> Option<Vec<String>> {
    let count = lists.iter().try_fold(1usize, |count, list| count.checked_mul(list.len()));
    count.filter(|&count| count <= 4 * limits::VARIABLES)?;
    lists.into_iter().reduce(|heads, tails| {
        heads.iter().flat_map(|head| tails.iter().map(move |tail| format!("{head}{separator}{tail}"))).collect()
    })
}

/// The names of `x`, `x(1..3)`, `x(1..2)(1..2)`, `a..d`, `x_1..x_6` or `x_(1,1)..x_(2,2)`.
fn series(script: &Script, place: Place) -> Option<Vec<String>> {
    let text = without_spaces(&script.text[place.clone()]);
    let Some((first, last)) = text.split_once("..") else { return Some(vec![text]) };
    let numbers = |from: &str, to: &str| {
        let range = bound(script, from, place.start)?..=bound(script, to, place.start)?;
        Some(range.take(2 * limits::VARIABLES).map(|index| index.to_string()).collect::<Vec<_>>())
    };
    if let (&[from], &[to]) = (first.as_bytes(), last.as_bytes()) {
        return Some((from..=to).map(|letter| char::from(letter).into()).collect());
    }
    if let Some(((stem, from), (other, to))) = first.split_once('_').zip(last.split_once('_')) {
        let (from, to) = (from.trim_matches(['(', ')']).split(','), to.trim_matches(['(', ')']).split(','));
        let indices = combinations(from.zip(to).map(|(from, to)| numbers(from, to)).collect::<Option<_>>()?, ",")?;
        let name =
            |index: String| if index.contains(',') { format!("{stem}_({index})") } else { format!("{stem}_{index}") };
        return (stem == other).then(|| indices.into_iter().map(name).collect());
    }
    let (stem, ranges) = text.strip_suffix(')')?.split_once('(')?;
    let of_range =
        |range: &str| range.split_once("..").map_or_else(|| numbers(range, range), |(from, to)| numbers(from, to));
    let indices = combinations(ranges.split(")(").map(of_range).collect::<Option<_>>()?, ")(")?;
    Some(indices.into_iter().map(|index| format!("{stem}({index})")).collect())
}

/// The variables of a list, which may have options among them.
pub fn variables(script: &Script, list: Place) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for place in
        split(&script.text, list.clone(), ",").into_iter().filter(|place| !script.text[place.clone()].contains("=>"))
    {
        let error = || Error::at(place.clone(), "this series of variables is not read").hint("write them out");
        names.extend(series(script, place.clone()).ok_or_else(error)?);
        names.truncate(limits::VARIABLES + 1);
    }
    checked_variables(names, list)
}

/// The ring `field[variables]`.
pub fn in_brackets(script: &Script, place: Place) -> Result<Ring> {
    let text = &script.text;
    let open = text[place.clone()].find('[').map_or(place.end, |at| place.start + at);
    let Some(list) = unwrapped(text, open..place.end) else {
        return Err(Error::at(place, "this is no polynomial ring over the rationals or a prime field"));
    };
    Ok(Ring {
        characteristic: field(script, trimmed(text, place.start..open))?,
        variables: variables(script, list.clone())?,
        parameters: Vec::new(),
        is_lex: words(&text[list]).any(|(_, word)| word == "Lex"),
    })
}

/// The argument of the first command that takes a system.
fn computed_with(script: &Script) -> Option<Place> {
    let text = &script.text;
    script.statements.iter().filter(|statement| first_word(&text[(*statement).clone()]) != "LIB").find_map(
        |statement| {
            let commands =
                words(&text[statement.clone()]).filter(|(_, word)| COMMANDS.split(' ').any(|known| known == *word));
            let (at, command) = commands.last()?;
            let rest = trimmed(text, statement.start + at + command.len()..statement.end);
            let argument = match bracketed(text, rest.clone()) {
                Some(inside) => split(text, inside, ",").into_iter().next()?,
                None => rest.start..rest.start + first_word(&text[rest.clone()]).len(),
            };
            let argument = if &text[argument.clone()] == "ideal" { rest } else { argument };
            let is_system =
                script.is_list(argument.clone()) || text[script.resolved(argument.clone())].starts_with('{');
            let is_sum = split(text, argument.clone(), "+").first().is_some_and(|first| script.is_list(first.clone()));
            (is_system || is_sum).then_some(argument)
        },
    )
}

/// The lists that make up the system: what is computed with, or else the last ideal, or else all `polynomials`.
fn system(script: &Script, ideals: &[(String, Place)], polynomials: Vec<Place>) -> Result<Vec<Place>> {
    if let Some(argument) = computed_with(script) {
        return script.members(argument);
    }
    let Some(((name, last), earlier)) = ideals.split_last() else { return Ok(polynomials) };
    let is_used = |other: &String| other == name || words(&script.text[last.clone()]).any(|(_, word)| word == other);
    if let Some((other, place)) = earlier.iter().rev().take(8).find(|(other, _)| !is_used(other)) {
        return Err(Error::at(
            place.clone(),
            format!("there are several ideals, and it is open whether {other:.40} is meant"),
        )
        .hint("keep one, or name it in a last statement such as std(I) or gb I"));
    }
    script.members_of(name, last.clone())
}

/// What a script declares, in its order.
#[derive(Default)]
pub struct Declarations {
    pub rings: Vec<Place>,
    pub ideals: Vec<(String, Place)>,
    pub polynomials: Vec<Place>,
}

impl Declarations {
    /// `ring` reads one of the rings.
    pub fn source(self, script: &Script, short: Short, ring: impl Fn(Place) -> Result<Ring>) -> Result<Source> {
        let members = system(script, &self.ideals, self.polynomials)?;
        let Some(first) = members.first() else {
            return Err(Error::at(self.rings[0].clone(), "this ring is followed by no ideal or polynomial"));
        };
        let end = computed_with(script).map_or(script.text.len(), |argument| argument.start);
        script.require_plain(end)?;
        let current = self.rings.iter().rfind(|place| place.start <= first.start).unwrap_or(&self.rings[0]);
        let Ring { variables, parameters, characteristic, is_lex } = ring(current.clone())?;
        let mut speller = Speller::new(script, &variables).with_short(short);
        speller.words = parameters;
        let equations = speller.equations(members)?;
        Ok(Source { words: speller.words, variables: Some(variables), equations, characteristic, asks_for_lex: is_lex })
    }
}
