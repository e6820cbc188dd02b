//! The names of functions, and how many arguments each takes.

use std::ops::{Range, RangeInclusive};

use super::token::{Function, Transcendental, Trigonometric};

/// The first spelling of each is the one that is printed.
const KNOWN: [(Function, &str); 14] = [
    (Function::Sqrt, "sqrt"),
    (Function::Cbrt, "cbrt cuberoot"),
    (Function::Root, "root nthroot nroot surd"),
    (Function::Abs, "abs fabs"),
    (Function::Sign, "sgn sign signum"),
    (Function::Min, "min minimum"),
    (Function::Max, "max maximum"),
    (Function::Hypot, "hypot"),
    (Function::Trigonometric(Trigonometric::Sin), "sin"),
    (Function::Trigonometric(Trigonometric::Cos), "cos"),
    (Function::Trigonometric(Trigonometric::Tan), "tan tg"),
    (Function::Trigonometric(Trigonometric::Cot), "cot"),
    (Function::Trigonometric(Trigonometric::Sec), "sec"),
    (Function::Trigonometric(Trigonometric::Csc), "csc cosec"),
];

const TRANSCENDENTAL: [(Transcendental, &str); 28] = [
    (Transcendental::Arcsin, "arcsin asin"),
    (Transcendental::Arccos, "arccos acos"),
    (Transcendental::Arctan, "arctan atan"),
    (Transcendental::Arccot, "arccot"),
    (Transcendental::Arcsec, "arcsec"),
    (Transcendental::Arccsc, "arccsc"),
    (Transcendental::Sinh, "sinh sh"),
    (Transcendental::Cosh, "cosh ch"),
    (Transcendental::Tanh, "tanh th"),
    (Transcendental::Coth, "coth"),
    (Transcendental::Sech, "sech"),
    (Transcendental::Csch, "csch"),
    (Transcendental::Arsinh, "arsinh asinh arcsinh"),
    (Transcendental::Arcosh, "arcosh acosh arccosh"),
    (Transcendental::Artanh, "artanh atanh arctanh"),
    (Transcendental::Arcoth, "arcoth arccoth"),
    (Transcendental::Arsech, "arsech arcsech"),
    (Transcendental::Arcsch, "arcsch"),
    (Transcendental::Sinc, "sinc"),
    (Transcendental::Exp, "exp"),
    (Transcendental::Ln, "ln"),
    (Transcendental::Log, "log lg"),
    (Transcendental::Floor, "floor"),
    (Transcendental::Ceil, "ceil"),
    (Transcendental::Round, "round"),
    (Transcendental::Mod, "mod"),
    (Transcendental::Erf, "erf"),
    (Transcendental::Gamma, "Γ"),
];

const NAMED_ONLY: &str = "Re Im Si Ci Ei Li";

fn spellings() -> impl Iterator<Item = (Function, &'static str)> {
    let transcendental =
        TRANSCENDENTAL.into_iter().map(|(function, names)| (Function::Transcendental(function), names));
    let others = (0..).map(|place| Function::Transcendental(Transcendental::Other(place))).zip(NAMED_ONLY.split(' '));
    let rows = KNOWN.into_iter().chain(transcendental).chain(others);
    rows.flat_map(|(function, names)| names.split(' ').map(move |name| (function, name)))
}

impl Function {
    /// The function that a word names. Short words that are usual products, such as m a x, name one only before a bracket.
    pub fn named(word: &str, has_bracket: bool) -> Option<Self> {
        let is_spelled =
            |name: &str| if name.len() > 2 || name == "ln" { name.eq_ignore_ascii_case(word) } else { name == word };
        let (function, name) = spellings().find(|(_, name)| is_spelled(name))?;
        let needs_bracket = name.len() == 2 && name != "ln" || matches!(function, Self::Min | Self::Max);
        (has_bracket || !needs_bracket).then_some(function)
    }

    /// The function that a word holds after a coefficient or before an argument, as `xsinx` does, and its place there.
    pub fn inside(word: &str) -> Option<(Self, Range<usize>)> {
        let word = word.to_ascii_lowercase();
        let is_short = |rest: &str| rest.len() <= 1 || rest.chars().all(|c| "xy".contains(c)) || rest == "theta";
        let can_be_joined = |name: &str| name.len() > 2 && !matches!(name, "max" | "min" | "mod" | "erf");
        let found = spellings().filter(|(_, name)| can_be_joined(name)).filter_map(|(function, name)| {
            let place = word.find(name).map(|start| start..start + name.len())?;
            (is_short(&word[..place.start]) && is_short(&word[place.end..])).then_some((function, place))
        });
        // `asinx` is more often a sin x than an arcsine, and `sinhx` is never sin hx.
        found.max_by_key(|(_, place)| (place.end, place.start > 0 && place.start < 2, place.len()))
    }

    pub fn name(self) -> &'static str {
        spellings().find(|(function, _)| *function == self).map_or("", |(_, name)| name)
    }

    /// What `sin^-1` stands for.
    pub fn inverse(self) -> Option<Self> {
        ["arc", "ar"].into_iter().find_map(|prefix| Self::named(&format!("{prefix}{}", self.name()), true))
    }

    pub fn argument_counts(self) -> RangeInclusive<usize> {
        match self {
            Self::Root | Self::Transcendental(Transcendental::Mod) => 2..=2,
            Self::Min | Self::Max | Self::Hypot => 1..=usize::MAX,
            Self::Transcendental(Transcendental::Arctan | Transcendental::Log | Transcendental::Other(_)) => 1..=2,
            _ => 1..=1,
        }
    }
}
