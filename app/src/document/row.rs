//! One row of a slide, and how it looks.

use serde::{Deserialize, Serialize};

use super::colour::Colour;

/// For fields that a file leaves out.
pub fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Curve {
    /// As typed. For a note or a group, its words.
    pub equation: String,
    #[serde(skip_serializing_if = "is_default")]
    pub kind: RowKind,
    pub colour: Colour,
    pub width: f64,
    pub visible: bool,
    /// Whether its inflection points are marked.
    pub inflections: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub dashes: Dashes,
    #[serde(skip_serializing_if = "is_default")]
    pub fill: Fill,
    /// Whether it has a label. Without a choice, a named point has one, and other rows follow the layer.
    pub label: Option<bool>,
    /// By how many points that was moved.
    #[serde(skip_serializing_if = "is_default")]
    pub label_shift: [f64; 2],
    /// Whether it belongs to the group above it.
    #[serde(skip_serializing_if = "is_default")]
    pub grouped: bool,
    /// Whether a group hides its rows in the list.
    #[serde(skip_serializing_if = "is_default")]
    pub collapsed: bool,
    /// Whether it is read alone, and neither defines a name nor uses a definition.
    #[serde(skip_serializing_if = "is_default")]
    pub standalone: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RowKind {
    #[default]
    Formula,
    Note,
    Group,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Dashes {
    #[default]
    Solid,
    Long,
    Dotted,
    /// Also that of a border which is not in its set.
    Short,
}

/// Of a region.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Fill {
    #[default]
    Tint,
    Rising,
    Falling,
    Crossed,
}

impl Dashes {
    pub const ALL: [(Self, &str); 4] =
        [(Self::Solid, "solid"), (Self::Long, "long"), (Self::Dotted, "dotted"), (Self::Short, "short")];
}

impl Fill {
    pub const ALL: [(Self, &str); 4] =
        [(Self::Tint, "tint"), (Self::Rising, "rising"), (Self::Falling, "falling"), (Self::Crossed, "crossed")];
}

impl Default for Curve {
    fn default() -> Self {
        Self {
            equation: String::new(),
            kind: RowKind::Formula,
            colour: Colour::default(),
            width: 2.5,
            visible: true,
            inflections: false,
            dashes: Dashes::Solid,
            fill: Fill::Tint,
            label: None,
            label_shift: [0.0; 2],
            grouped: false,
            collapsed: false,
            standalone: false,
        }
    }
}

impl Curve {
    pub const WIDTHS: std::ops::RangeInclusive<f64> = 0.5..=10.0;

    /// Empty for a note or a group.
    pub fn formula_text(&self) -> &str {
        if self.kind == RowKind::Formula { &self.equation } else { "" }
    }
}
