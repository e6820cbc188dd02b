//! What a user makes and keeps: slides of curves.

mod colour;
mod format;
mod import;
mod migration;
mod origin;

use std::collections::BTreeMap;

use acnode_compute::{Formula, StatedSlider, Values};
use rug::Rational;
use serde::{Deserialize, Serialize};

pub use self::colour::{Colour, PALETTE};
pub use self::format::EXTENSION;
pub use self::origin::{Opened, Origin, Saved};
use crate::camera::Camera;
use crate::numbers::as_text;

/// It has at least one slide.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    pub slides: Vec<Slide>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Slide {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub title: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub caption: String,
    /// Without one, the curves are framed when they are shown.
    pub view: Option<Camera>,
    pub layers: Layers,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub parameters: BTreeMap<String, Parameter>,
    pub curves: Vec<Curve>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Curve {
    /// As typed.
    pub equation: String,
    pub colour: Colour,
    pub width: f64,
    pub visible: bool,
    /// Whether its inflection points are marked.
    pub inflections: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Parameter {
    #[serde(with = "as_text")]
    pub value: Rational,
    #[serde(with = "as_text")]
    pub min: Rational,
    #[serde(with = "as_text")]
    pub max: Rational,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layers {
    pub grid: bool,
    pub axes: bool,
    pub stripes: bool,
    pub critical_points: bool,
    pub starting_points: bool,
    pub intersections: bool,
    /// The sign and size of the first curve's function, as colours.
    pub field: bool,
    pub colouring: Colouring,
    pub beside: Beside,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Colouring {
    #[default]
    Curve,
    Branch,
    Component,
    /// Irreducible over the rationals.
    Factor,
}

/// A second picture to the left of the exact one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Beside {
    #[default]
    Nothing,
    /// The plot that sampling on a grid gives.
    Sampled,
    /// The topology graph of the first curve.
    Graph,
}

impl Default for Layers {
    fn default() -> Self {
        Self { grid: true, axes: true, ..Self::BARE }
    }
}

impl Layers {
    pub const BARE: Self = Self {
        grid: false,
        axes: false,
        stripes: false,
        critical_points: false,
        starting_points: false,
        intersections: false,
        field: false,
        colouring: Colouring::Curve,
        beside: Beside::Nothing,
    };
}

impl Default for Curve {
    fn default() -> Self {
        Self { equation: String::new(), colour: Colour::default(), width: 2.5, visible: true, inflections: false }
    }
}

impl Curve {
    pub const WIDTHS: std::ops::RangeInclusive<f64> = 0.5..=10.0;
}

impl Default for Parameter {
    fn default() -> Self {
        Self { value: 1.into(), min: (-5).into(), max: 5.into() }
    }
}

impl Parameter {
    /// Sets the value, and widens the range to hold it.
    pub fn set(&mut self, value: Rational) {
        (self.min, self.max) = (self.min.clone().min(value.clone()), self.max.clone().max(value.clone()));
        self.value = value;
    }
}

impl Slide {
    pub fn of(equation: &str) -> Self {
        Self { curves: vec![Curve { equation: equation.into(), ..Curve::default() }], ..Self::default() }
    }

    pub fn parameter(&self, name: &str) -> Parameter {
        self.parameters.get(name).cloned().unwrap_or_default()
    }

    pub fn set(&mut self, values: &Values) {
        values.iter().for_each(|(name, value)| self.parameters.entry(name.clone()).or_default().set(value.clone()));
    }

    /// Sets up the sliders that a pasted call states, unless the slide has them.
    pub fn adopt_sliders(&mut self, formula: &Formula) {
        for StatedSlider { name, value, range: [min, max] } in formula.stated_sliders() {
            self.parameters.entry(name).or_insert(Parameter { value, min, max });
        }
    }

    /// The values that were set.
    pub fn values(&self) -> Values {
        self.parameters.iter().map(|(name, parameter)| (name.clone(), parameter.value.clone())).collect()
    }

    /// The values that a formula needs. A name that stands for a function, or for a mistyped power, gets none.
    pub fn values_for(&self, formula: &Formula) -> Values {
        let defines = |curve: &Curve, name| Formula::function_defined_by(&curve.equation).as_deref() == Some(name);
        let mut names = formula.slider_names(&self.values());
        names.retain(|name| formula.takes_a_default(name) || self.parameters.contains_key(*name));
        names.retain(|name| !(formula.is_called(name) && self.curves.iter().any(|curve| defines(curve, *name))));
        names.into_iter().map(|name| (name.into(), self.parameter(name).value)).collect()
    }
}

impl From<Slide> for Document {
    fn from(slide: Slide) -> Self {
        Self { slides: vec![slide] }
    }
}

impl Document {
    /// Whether the two differ in more than where their slides look.
    pub fn differs_beyond_views(&self, other: &Self) -> bool {
        let same = |a: &Slide, b: &Slide| {
            (&a.title, &a.caption, a.layers, &a.parameters, &a.curves)
                == (&b.title, &b.caption, b.layers, &b.parameters, &b.curves)
        };
        self.slides.len() != other.slides.len() || !self.slides.iter().zip(&other.slides).all(|(a, b)| same(a, b))
    }
}
