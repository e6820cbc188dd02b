//! The value of a slider, and how it moves.

use rug::Rational;
use serde::{Deserialize, Serialize};

use super::row::is_default;
use crate::numbers::as_text;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Parameter {
    /// A row that defines the name goes before it.
    #[serde(with = "as_text")]
    pub value: Rational,
    #[serde(with = "as_text")]
    pub min: Rational,
    #[serde(with = "as_text")]
    pub max: Rational,
    /// From the least value on. Zero leaves it to the range.
    #[serde(with = "as_text", skip_serializing_if = "is_default")]
    pub step: Rational,
    /// At 1, playing takes four seconds from one end to the other.
    #[serde(skip_serializing_if = "is_one")]
    pub speed: f64,
    #[serde(skip_serializing_if = "is_default")]
    pub playback: Playback,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Playback {
    #[default]
    Bounce,
    Loop,
    Once,
}

fn is_one(speed: &f64) -> bool {
    *speed == 1.0
}

impl Default for Parameter {
    fn default() -> Self {
        Self::new(1.into(), [(-5).into(), 5.into()])
    }
}

impl Parameter {
    pub const SPEEDS: std::ops::RangeInclusive<f64> = 0.05..=20.0;

    pub fn new(value: Rational, [min, max]: [Rational; 2]) -> Self {
        Self { value, min, max, step: Rational::new(), speed: 1.0, playback: Playback::Bounce }
    }

    /// Sets the value, and widens the range to hold it.
    pub fn set(&mut self, value: Rational) {
        (self.min, self.max) = (self.min.clone().min(value.clone()), self.max.clone().max(value.clone()));
        self.value = value;
    }
}
