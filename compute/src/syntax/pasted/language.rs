//! The languages, and the few ways in which they differ for a formula.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Mathematica,
    /// With SymPy, NumPy, matplotlib and manim.
    Python,
    /// Also any Python that may be Sage's.
    Sage,
    Maple,
    Matlab,
    Maxima,
    Pari,
    Julia,
    JavaScript,
    Singular,
    Magma,
    GeoGebra,
    /// A program that could be in several of the above.
    Unknown,
    /// Assignments and equations with no sign of any language.
    Plain,
}

use Language::*;

pub const FINITE_FIELDS: &str = "GF FiniteField GaloisField Zmod IntegerModRing";
pub const NOT_REAL: &str = "a curve over a finite field has no picture in the real plane";

impl Language {
    pub fn is_python(self) -> bool {
        matches!(self, Python | Sage)
    }

    /// The marks that begin a comment which runs to the end of its line.
    pub fn line_comments(self) -> &'static [&'static str] {
        match self {
            Python | Sage | Maple | Julia | GeoGebra => &["#"],
            Matlab | Unknown | Plain => &["%", "#"],
            JavaScript | Singular | Magma => &["//"],
            Pari => &["\\\\"],
            Mathematica | Maxima => &[],
        }
    }

    /// The opening and the closing mark.
    pub fn block_comment(self) -> Option<[&'static str; 2]> {
        match self {
            Mathematica | Maple | Plain => Some(["(*", "*)"]),
            Julia => Some(["#=", "=#"]),
            Matlab => Some(["%{", "%}"]),
            Python | Sage | GeoGebra => None,
            Maxima | Pari | JavaScript | Singular | Magma | Unknown => Some(["/*", "*/"]),
        }
    }

    /// Whether `2 x` is a product.
    pub fn implies_products(self) -> bool {
        matches!(self, Mathematica | Maple | Julia | Singular | GeoGebra | Unknown | Plain)
    }

    /// Whether `[1 -2]` has two entries.
    pub fn separates_by_spaces(self) -> bool {
        matches!(self, Matlab | Julia | Unknown)
    }

    /// Whether `f(a = 1)` names an argument, and is no equation.
    pub fn has_keywords(self) -> bool {
        matches!(self, Python | Sage | Julia | Matlab)
    }

    /// Whether a block closes with a word such as `end`.
    pub fn ends_blocks_by_word(self) -> bool {
        matches!(self, Matlab | Julia | Maple | Magma | Unknown)
    }

    pub fn assigns_with(self, sign: &str) -> bool {
        match sign {
            ":=" => true,
            "=" => !matches!(self, Maple | Maxima),
            ":" => matches!(self, Maxima | GeoGebra | Plain),
            _ => false,
        }
    }

    /// Whether `f = a*x` follows a later assignment to a.
    pub fn follows_later_values(self) -> bool {
        matches!(self, Mathematica | Maple | GeoGebra | Plain)
    }

    /// Whether a function keeps the values that names had where it was defined.
    pub fn captures_values(self) -> bool {
        self == Matlab
    }
}
