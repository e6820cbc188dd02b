//! The numbers that GeoGebra saves with a point, a line, a conic or an implicit curve.

use super::xml::Tag;
use crate::document::import::builder::Outcome;

const UNDEFINED: &str = "it is undefined";

pub fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

/// The shortest decimal that gives the value back.
fn decimal(value: f64) -> String {
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) { (value + 0.0).to_string() } else { format!("{value:e}") }
}

fn numbers<const N: usize>(element: &Tag, child: &str, keys: [&str; N]) -> Outcome<[f64; N]> {
    let values = keys.map(|key| element.at(child, key).and_then(finite));
    if values.contains(&None) { Err(UNDEFINED.into()) } else { Ok(values.map(Option::unwrap_or_default)) }
}

pub fn position(point: &Tag) -> Outcome<[String; 2]> {
    let [x, y, z] = numbers(point, "coords", ["x", "y", "z"])?;
    if (x / z).is_finite() && (y / z).is_finite() {
        Ok([decimal(x / z), decimal(y / z)])
    } else {
        Err(UNDEFINED.into())
    }
}

struct Term {
    coefficient: f64,
    /// Of x and y.
    powers: [usize; 2],
}

fn terms(element: &Tag) -> Outcome<Vec<Term>> {
    let term = |coefficient, x, y| Term { coefficient, powers: [x, y] };
    match element.get("type") {
        Some("line") => {
            let [a, b, c] = numbers(element, "coords", ["x", "y", "z"])?;
            Ok(vec![term(a, 1, 0), term(b, 0, 1), term(c, 0, 0)])
        }
        // The diagonal of the symmetric matrix comes first.
        Some("conic") => {
            let [xx, yy, one, xy, x, y] = numbers(element, "matrix", ["A0", "A1", "A2", "A3", "A4", "A5"])?;
            Ok(vec![
                term(xx, 2, 0),
                term(2.0 * xy, 1, 1),
                term(yy, 0, 2),
                term(2.0 * x, 1, 0),
                term(2.0 * y, 0, 1),
                term(one, 0, 0),
            ])
        }
        // A row for each power of x.
        _ => {
            let rows =
                element.at("coefficients", "data").and_then(|data| serde_json::from_str::<Vec<Vec<f64>>>(data).ok());
            let mut terms = Vec::new();
            for (x, row) in rows.ok_or("its equation cannot be read")?.into_iter().enumerate().rev() {
                terms.extend(row.into_iter().enumerate().rev().map(|(y, coefficient)| term(coefficient, x, y)));
            }
            Ok(terms)
        }
    }
}

pub fn equation(element: &Tag) -> Outcome<String> {
    let mut text = String::new();
    for Term { coefficient, powers } in terms(element)?.into_iter().filter(|term| term.coefficient != 0.0) {
        let mut factors =
            Vec::from_iter((coefficient.abs() != 1.0 || powers == [0, 0]).then(|| decimal(coefficient.abs())));
        for (letter, power) in ["x", "y"].into_iter().zip(powers).filter(|(_, power)| *power > 0) {
            factors.push(if power == 1 { letter.into() } else { format!("{letter}^{power}") });
        }
        text += match (text.is_empty(), coefficient < 0.0) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        text += &factors.join("*");
    }
    if text.is_empty() { Err(UNDEFINED.into()) } else { Ok(text + " = 0") }
}
