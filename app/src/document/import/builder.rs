//! A slide that is filled from another program's file. It stays a valid one, whatever the file holds.

use acnode_compute::{Formula, Outline, View, parse_number};
use rug::Rational;

use crate::camera::Camera;
use crate::document::{Curve, Parameter, Slide};
use crate::error::{Error, Result};
use crate::numbers;

const MOST_CURVES: usize = 500;
const MOST_PARAMETERS: usize = 200;
const MOST_NOTES: usize = 100;

#[derive(Clone, Debug, Default)]
pub struct Imported {
    pub slide: Slide,
    /// What could not be taken over, in words.
    pub skipped: Vec<String>,
}

/// The cause, for the user, why a part is not taken over.
pub type Outcome<T> = std::result::Result<T, String>;

/// The key of a name such as `a_{1}` among a slide's parameters.
fn key(name: &str) -> String {
    let name = name.replace(['{', '}', '\\'], "");
    match name.split_once('_') {
        Some((letter, index)) if index.bytes().all(|byte| byte.is_ascii_digit()) => format!("{letter}{index}"),
        _ => name,
    }
}

/// The value of a constant. A multiple of π is rounded, which does for the end of a slider.
pub fn number(text: &str) -> Option<Rational> {
    let text = Some(text).filter(|text| text.len() < 400)?;
    parse_number(&text.replace("\\pi", "π").replace('π', "(3.14159265359)")).ok()
}

impl Imported {
    pub(super) fn skip(&mut self, what: &str, cause: &str) {
        let note = format!("{}: {cause:.200}", numbers::abridged(what, 80));
        match self.skipped.len() {
            0..MOST_NOTES => self.skipped.push(note),
            MOST_NOTES => self.skipped.push("more of the file, which is not listed".into()),
            _ => {}
        }
    }

    /// The range is widened to hold the value.
    pub(super) fn add_parameter(&mut self, name: &str, value: Rational, [min, max]: [Rational; 2]) -> Outcome<()> {
        if self.slide.parameters.len() == MOST_PARAMETERS {
            return Err(format!("the limit is {MOST_PARAMETERS} sliders"));
        }
        let mut parameter = if min < max { Parameter::new(value.clone(), [min, max]) } else { Parameter::default() };
        parameter.set(value);
        self.slide.parameters.insert(key(name), parameter);
        Ok(())
    }

    /// Only a curve whose equation can be read is added.
    pub(super) fn add_curve(&mut self, equation: String, style: &Curve) -> Outcome<()> {
        if self.slide.curves.len() == MOST_CURVES {
            return Err(format!("the limit is {MOST_CURVES} curves"));
        }
        Formula::with_values(&equation, &self.slide.values()).map_err(|error| error.to_string())?;
        let width = if style.width.is_nan() { Curve::default().width } else { style.width };
        let width = width.clamp(*Curve::WIDTHS.start(), *Curve::WIDTHS.end());
        let standalone = Outline::of(&equation, &self.slide.values()).head.is_some();
        self.slide.curves.push(Curve { equation, width, standalone, ..style.clone() });
        Ok(())
    }

    /// Without a size in pixels, both axes get one scale.
    pub(super) fn set_view(&mut self, x: [f64; 2], y: [f64; 2], size: Option<[u32; 2]>) {
        let [x, y] = [x, y].map(|ends| ends.map(|end| numbers::significant(numbers::exact(end), 12)));
        let camera = View::new(x, y, size.unwrap_or([1, 1])).ok().map(|view| Camera::from(&view));
        let camera = camera.map(|camera| if size.is_some() { camera } else { camera.unstretched() });
        self.slide.view = camera.filter(|camera| camera.check().is_ok());
    }

    pub(super) fn finish(self) -> Result<Self> {
        match self.skipped.first() {
            _ if !self.slide.curves.is_empty() => Ok(self),
            Some(note) => Err(Error::Input(format!("the file has no curve that can be taken over; {note}"))),
            None => Err(Error::Input("the file has no curve".into())),
        }
    }
}
