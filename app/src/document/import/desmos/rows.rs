//! The curves of the rows of a Desmos graph.

use std::collections::BTreeMap;

use serde_json::Value;

use super::latex::{self, THETA, has_point, has_relation, is_variable_exponent, tokens};
use super::{Reader, field, latex_of};
use crate::document::import::builder::Outcome;
use crate::document::import::definitions::{self, Definition, Token, mentions};
use crate::document::{Colour, Curve};

fn style(row: &Value, is_shown: bool) -> Curve {
    let colour = row["color"].as_str().and_then(|text| Colour::try_from(text.to_owned()).ok()).unwrap_or_default();
    let width = field(&row["lineWidth"]).and_then(|width| width.parse().ok()).unwrap_or(Curve::default().width);
    // Black would vanish on a dark ground.
    let colour = if colour == Colour::Fixed([0; 3]) { Colour::INK } else { colour };
    Curve { colour, width, visible: is_shown && row["hidden"] != true, ..Curve::default() }
}

impl Reader {
    /// With its definitions substituted, unless Acnode would read it as something else.
    fn expanded(&self, row: &[Token], locals: &BTreeMap<&str, Vec<Token>>) -> Outcome<Vec<Token>> {
        let mut locals = locals.clone();
        // Before a variable exponent, Acnode knows e for Euler's number.
        if row.len() < 500
            && (0..row.len()).all(|place| row[place].name() != Some("e") || is_variable_exponent(&row[place + 1..]))
        {
            locals.insert("e", tokens("e"));
        }
        let row = self.definitions.expanded(row, &locals)?;
        let after_list = row.iter().position(|token| token.text().ends_with(']')).map_or(&[][..], |end| &row[end..]);
        let is_index = |pair: &[Token]| pair[0].text().ends_with([')', ']']) && pair[1].text().ends_with('[');
        let has = |words: &[&str]| row.iter().any(|token| words.contains(&token.text()));
        Err(match () {
            _ if has(&["\\sim"]) => "regressions are not taken over",
            _ if has(&["\\to"]) => "actions are not taken over",
            _ if has(&["\\operatorname{for}", "\\operatorname{with}"]) => "for and with are not taken over",
            _ if latex::written(&row).contains("\\frac{d}{d") => "derivatives are not taken over",
            _ if after_list.windows(2).any(is_index) => "entries of lists are not taken over",
            _ if self.has_degrees
                && row.iter().any(|token| definitions::is_trigonometric(token.text()) || token.text() == THETA) =>
            {
                "its angles are in degrees, and Acnode's are in radians"
            }
            _ => return Ok(row),
        }
        .into())
    }

    pub(super) fn expression(&mut self, row: &Value, defines: bool, is_shown: bool) -> Outcome<()> {
        let written = tokens(latex_of(row));
        let defined = definitions::definition(&written).filter(|_| defines);
        let (body, variable) = match &defined {
            Some((_, Definition { parameters, body })) if parameters.len() <= 1 => (&body[..], parameters.first()),
            Some(_) => return Ok(()),
            None => (&written[..], None),
        };
        // A function of one variable is drawn as a graph, or with a point for its value as a parametrised curve.
        let is_polar =
            variable.is_some_and(|name| name == THETA) && defined.as_ref().is_some_and(|(name, _)| *name == "r");
        let running = match variable.map(String::as_str) {
            Some("y") => "y",
            _ if is_polar => THETA,
            _ if has_point(body) => "t",
            _ => "x",
        };
        let locals = variable.map(|name| (name.as_str(), tokens(running))).into_iter().collect();
        let body = self.expanded(body, &locals)?;
        let mut text = latex::written(&body);
        let is_point = has_point(&body) && !has_relation(&body);
        match (mentions(&body, "x"), mentions(&body, "y")) {
            _ if is_point && mentions(&body, "t") => {
                text += &self.domain(row, "t", &["parametricDomain", "domain"], "1")?
            }
            _ if is_point => {}
            (false, false) if is_polar || has_relation(&body) && mentions(&body, "r") => {
                text.insert_str(0, if is_polar { "r=" } else { "" });
                if field(&row["polarDomain"]["min"]).or(field(&row["polarDomain"]["max"])).is_some() {
                    text += &self.domain(row, THETA, &["polarDomain"], "12\\pi")?;
                }
            }
            // A calculation, or a list.
            (false, false) if variable.is_none() => return Ok(()),
            _ if has_relation(&body) => {}
            (true, true) if defined.is_some() => return Ok(()),
            (false, true) => text.insert_str(0, "x="),
            _ => text.insert_str(0, "y="),
        }
        if is_point && row["lines"] == true && !mentions(&body, "t") {
            self.imported.skip(&format!("the lines between the points {}", latex_of(row)), "only the points are drawn");
        }
        self.imported.add_curve(text, &style(row, is_shown))
    }

    /// The restriction of a running variable.
    fn domain(&self, row: &Value, variable: &str, keys: &[&str], usual_end: &str) -> Outcome<String> {
        let end = |side: &str, usual: &str| {
            let written = keys.iter().find_map(|key| field(&row[key][side])).unwrap_or(usual.into());
            self.expanded(&tokens(&written), &BTreeMap::new()).map(|end| latex::written(&end))
        };
        Ok(format!("\\left\\{{{}\\le {variable}\\le {}\\right\\}}", end("min", "0")?, end("max", usual_end)?))
    }

    /// Each column after the first gives points.
    pub(super) fn table(&mut self, row: &Value, is_shown: bool) -> Outcome<()> {
        let Some((first, others)) = row["columns"].as_array().and_then(|columns| columns.split_first()) else {
            return Ok(());
        };
        let xs = first["values"].as_array().ok_or("a table whose first column is computed is not taken over")?;
        for column in others {
            let header = tokens(latex_of(column));
            let is_computed = header.len() > 1;
            let mut points = Vec::new();
            for (place, x) in xs.iter().enumerate().filter_map(|(place, x)| Some((place, field(x)?))) {
                let x = self.expanded(&tokens(&x), &BTreeMap::new())?;
                let y = match field(&column["values"][place]) {
                    _ if is_computed => self.expanded(
                        &header,
                        &BTreeMap::from([(&*latex::written(&tokens(latex_of(first))), x.clone())]),
                    )?,
                    Some(y) => self.expanded(&tokens(&y), &BTreeMap::new())?,
                    None => continue,
                };
                points.push(format!("\\left({},{}\\right)", latex::written(&x), latex::written(&y)));
            }
            if column["lines"] == true {
                self.imported.skip("the lines of a table", "only its points are drawn");
            }
            if !points.is_empty() {
                self.imported.add_curve(format!("\\left[{}\\right]", points.join(",")), &style(column, is_shown))?;
            }
        }
        Ok(())
    }
}
