//! Macaulay2's language: `R = QQ[x, y]` and `I = ideal(x^2 + y^2 - 5, y - 2*x)` or `ideal"x2+y2-5,y-2x"`.

use super::rings::{self, Declarations};
use super::script::{Definition, Ending, Script};
use super::source::Source;
use super::spelling::Short;
use super::text::{Place, first_word, split, trimmed, words};
use crate::Result;
use crate::syntax::comments::without_marked;

const FIELDS: [&str; 5] = ["QQ", "ZZ", "RR", "CC", "GF"];

fn is_field(word: &str) -> bool {
    FIELDS.contains(&word.split('_').next().unwrap_or(word))
}

/// Whether a field, or a name for one, stands before square brackets.
fn is_ring(script: &Script, place: Place) -> bool {
    let Some(open) = script.text[place.clone()].find('[') else { return false };
    let field = script.resolved(trimmed(&script.text, place.start..place.start + open));
    words(&script.text[field]).find(|(_, word)| *word != "frac").is_some_and(|(_, word)| is_field(word))
}

pub fn read(text: &str) -> Result<Option<Source>> {
    if !FIELDS.iter().any(|field| text.contains(field)) {
        return Ok(None);
    }
    let mut script = Script::new(without_marked(text, &[["--", "\n"], ["-*", "*-"]]), Ending::Line);
    let mut found = Declarations::default();
    for statement in script.statements.clone() {
        let (name, value) = script.assignment(statement.clone()).unwrap_or((String::new(), statement));
        let is_output = name.strip_prefix('o').is_some_and(|number| number.parse::<u32>().is_ok());
        let Some(first) = split(&script.text, value.clone(), "+").into_iter().next().filter(|_| !is_output) else {
            continue;
        };
        let is_ideal = script.is_list(first) || script.text[value.clone()].starts_with('{');
        if is_ring(&script, value.clone()) {
            found.rings.push(value.clone());
        } else if is_ideal && (!name.is_empty() || first_word(&script.text[value.clone()]) == "ideal") {
            found.ideals.push((name.clone(), value.clone()));
        } else if !name.is_empty() && !found.rings.is_empty() {
            found.polynomials.push(value.clone());
        }
        if !name.is_empty() {
            script.define(name, Definition { value, is_ideal });
        }
    }
    if found.rings.is_empty() {
        return Ok(None);
    }
    found.source(&script, Short::InStrings, |place| rings::in_brackets(&script, place)).map(Some)
}
