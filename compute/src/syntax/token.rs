//! The symbols of an equation, whatever notation they came in.

use std::ops::Range;

use rug::Integer;
use rug::ops::Pow;

/// How the two sides of an equation or inequality compare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Relation {
    /// `=`
    #[default]
    Equal,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
}

impl Number {
    pub fn value(&self) -> rug::Rational {
        match self {
            Self { digits, exponent: 0, divisor: 1 } => digits.into(),
            Self { digits, exponent, divisor } => rug::Rational::from(10).pow(*exponent) * digits / *divisor,
        }
    }
}

impl Relation {
    /// The sign, in ASCII.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

/// A word of another system that takes arguments and stays within polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Relation(Relation),
    Quotient,
    Power,
    Sum,
    Product,
    /// Stands for its first argument.
    Identity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Small(u32),
    /// A place in the table of numbers.
    Number(u32),
    /// A place in the table of names.
    Name(u32),
    Plus,
    Minus,
    Times,
    Over,
    Power,
    /// With the bracket that closes it.
    Open(u8),
    Close(u8),
    Comma,
    Relation(Relation),
    /// `:=`, `:` or `->`.
    Define,
    Semicolon,
    Fraction,
    Call(Call),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub length: u16,
    pub begins_line: bool,
}

impl Token {
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.start as usize + usize::from(self.length)
    }
}

/// `digits` · 10^`exponent` / `divisor`.
#[derive(Clone, Debug)]
pub struct Number {
    pub digits: Integer,
    pub exponent: i32,
    pub divisor: u8,
}

/// What tokens refer to.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub numbers: Vec<Number>,
    /// With the place where each first occurs.
    pub names: Vec<(String, Range<usize>)>,
}
