//! The symbols of an equation, whatever notation they came in.

use std::cmp::Ordering;
use std::ops::Range;

use rug::Integer;
use rug::ops::Pow;

/// The brackets ⌋ and ⌉, in one byte.
pub const FLOOR: u8 = b'_';
pub const CEILING: u8 = b'^';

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

/// Any sign between two sides. The public [`Relation`] has those that one polynomial can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Is(Relation),
    Unequal,
}

impl Comparison {
    pub const EQUAL: Self = Self::Is(Relation::Equal);

    pub fn symbol(self) -> &'static str {
        if let Self::Is(relation) = self { relation.symbol() } else { "!=" }
    }

    /// Whether it holds when the left side less the right one has this sign.
    pub fn accepts(self, sign: Ordering) -> bool {
        match self {
            Self::Is(Relation::Equal) => sign.is_eq(),
            Self::Is(Relation::Less) => sign.is_lt(),
            Self::Is(Relation::LessOrEqual) => sign.is_le(),
            Self::Is(Relation::Greater) => sign.is_gt(),
            Self::Is(Relation::GreaterOrEqual) => sign.is_ge(),
            Self::Unequal => sign.is_ne(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Pi,
    Infinity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigonometric {
    Sin,
    Cos,
    Tan,
    Cot,
    Sec,
    Csc,
}

/// The functions that are never algebraic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transcendental {
    Arcsin,
    Arccos,
    /// With two arguments, y and x, the angle of a point.
    Arctan,
    Arccot,
    Arcsec,
    Arccsc,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    Sech,
    Csch,
    Arsinh,
    Arcosh,
    Artanh,
    Arcoth,
    Arsech,
    Arcsch,
    Sinc,
    Exp,
    Ln,
    /// To base 10, or to that of a second argument.
    Log,
    Floor,
    Ceil,
    Round,
    Mod,
    Erf,
    Gamma,
    /// A place among those that are known only by name.
    Other(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Sqrt,
    Cbrt,
    /// Of a radicand and an index.
    Root,
    Abs,
    Sign,
    Min,
    Max,
    Hypot,
    Trigonometric(Trigonometric),
    Transcendental(Transcendental),
}

/// A word of another system that takes arguments and stands for a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Compare(Comparison),
    All,
    Any,
    If,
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
    /// The same, of a name that the scope defines.
    Defined(u32),
    /// After a defined name: the sign of a derivative, or `.x` or `.y`.
    Prime,
    Coordinate(u8),
    Constant(Constant),
    Plus,
    Minus,
    PlusMinus,
    MinusPlus,
    Times,
    Over,
    Power,
    /// With the bracket that closes it, or [`FLOOR`] or [`CEILING`].
    Open(u8),
    Close(u8),
    /// A `|` that is not yet known to open, to close, or to mean "or".
    Bar,
    Comma,
    Ellipsis,
    Degree,
    Compare(Comparison),
    In,
    And,
    Or,
    Not,
    If,
    Else,
    /// The start of LaTeX's table of cases, directly after its brace.
    Table,
    Column,
    Row,
    /// `:=`, `:` or `->`.
    Define,
    Semicolon,
    Fraction,
    /// Before the base of a logarithm.
    Subscript,
    /// A root sign, with its index.
    Radical(u8),
    Function(Function),
    Call(Call),
    End,
}

impl Kind {
    pub const EQUALS: Self = Self::Compare(Comparison::EQUAL);

    pub fn is_number(self) -> bool {
        matches!(self, Self::Small(_) | Self::Number(_))
    }

    pub fn begins_operand(self) -> bool {
        use Kind::*;
        self.is_number()
            || matches!(
                self,
                Name(_) | Defined(_) | Constant(_) | Open(_) | Fraction | Radical(_) | Function(_) | Call(_)
            )
    }

    pub fn ends_operand(self) -> bool {
        use Kind::*;
        self.is_number() || matches!(self, Name(_) | Defined(_) | Coordinate(_) | Constant(_) | Close(_) | Degree)
    }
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

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    /// Where it first occurs.
    pub span: Range<usize>,
}

/// What tokens refer to.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub numbers: Vec<Number>,
    pub names: Vec<Name>,
}
