//! The colour of a curve. The palette follows Okabe and Ito's, which colour-blind readers can tell apart.

use serde::{Deserialize, Serialize};

/// The name, and the colour on a light and on a dark ground.
pub const PALETTE: [(&str, [u32; 2]); 7] = [
    ("blue", [0x0072B2, 0x56B4E9]),
    ("vermilion", [0xD55E00, 0xFF8142]),
    ("green", [0x009E73, 0x2BC79A]),
    ("purple", [0xBC5E93, 0xE08FBD]),
    ("orange", [0xDB9500, 0xF0C83C]),
    ("sky", [0x3FA5DE, 0xA9DCF7]),
    ("ink", [0x000000, 0xF2F2F2]),
];

/// A colour of the palette, which follows the theme, or a fixed one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Colour {
    Named(usize),
    Fixed([u8; 3]),
}

impl Default for Colour {
    fn default() -> Self {
        Self::Named(0)
    }
}

impl Colour {
    pub const INK: Self = Self::Named(PALETTE.len() - 1);

    pub fn palette() -> impl Iterator<Item = Self> {
        (0..PALETTE.len()).map(Self::Named)
    }

    /// The palette without its ink, over and over.
    pub fn nth(place: usize) -> Self {
        Self::Named(place % (PALETTE.len() - 1))
    }
}

impl From<Colour> for String {
    fn from(colour: Colour) -> Self {
        match colour {
            Colour::Named(place) => PALETTE[place].0.into(),
            Colour::Fixed([red, green, blue]) => format!("#{red:02x}{green:02x}{blue:02x}"),
        }
    }
}

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let hex = text
            .strip_prefix('#')
            .filter(|digits| digits.len() == 6)
            .and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let fixed = hex.map(u32::to_be_bytes).map(|[_, red, green, blue]| Self::Fixed([red, green, blue]));
        let named = PALETTE.iter().position(|entry| entry.0 == text).map(Self::Named);
        fixed
            .or(named)
            .ok_or_else(|| format!("a colour is #rrggbb or one of {}", PALETTE.map(|entry| entry.0).join(", ")))
    }
}
