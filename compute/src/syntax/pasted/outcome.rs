//! What a pasted text gives. All formulas in it are in the plain notation.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Pasted {
    /// At least one.
    pub curves: Vec<Curve>,
    pub extras: Extras,
}

#[derive(Clone, Debug)]
pub struct Curve {
    pub text: String,
    /// Where it came from in the pasted text.
    pub span: Range<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// The ranges of x and y, as constants.
    pub view: [Option<[String; 2]>; 2],
    pub sliders: Vec<Slider>,
    /// What was passed over and matters, in words.
    pub skipped: Vec<String>,
}

/// The three numbers are constants.
#[derive(Clone, Debug)]
pub struct Slider {
    pub name: String,
    pub value: String,
    pub min: String,
    pub max: String,
}
