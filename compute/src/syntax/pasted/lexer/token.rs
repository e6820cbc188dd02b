//! The tokens of all languages.

use crate::syntax::pasted::tree::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Number,
    Name,
    Text,
    /// An operator or a bracket, in one spelling for all languages.
    Sign(&'static str),
    /// A character that means nothing here, or a string that is not closed.
    Stray,
    /// The end of a statement.
    End,
    /// The start of a block, however the language marks it.
    Begin,
    /// The end of a block.
    Finish,
    /// The end of the text.
    Last,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub class: Class,
    /// Of a string without its quotes, and of a name without decoration.
    pub text: &'a str,
    pub span: Span,
    /// Whether a space stands before it.
    pub spaced: bool,
}

const WORD_OPERATORS: [&str; 12] =
    ["and", "or", "not", "if", "then", "else", "elseif", "for", "in", "mod", "return", "do"];

impl Token<'_> {
    /// Whether it is this sign or this word.
    pub fn is(&self, text: &str) -> bool {
        match self.class {
            Class::Sign(sign) => sign == text,
            Class::Name => self.text == text,
            _ => false,
        }
    }

    pub fn is_operand(&self) -> bool {
        match self.class {
            Class::Number | Class::Text => true,
            Class::Name => !WORD_OPERATORS.contains(&self.text),
            _ => false,
        }
    }

    pub fn opens(&self) -> bool {
        matches!(self.class, Class::Sign("(" | "[" | "{"))
    }

    pub fn closes(&self) -> bool {
        matches!(self.class, Class::Sign(")" | "]" | "}"))
    }

    pub fn ends_value(&self) -> bool {
        self.is_operand() || self.closes()
    }

    pub fn ends_statement(&self) -> bool {
        matches!(self.class, Class::End | Class::Finish | Class::Last)
    }
}

/// The longer ones come first.
const SIGNS: &str = "=== !== == != <= >= := :> :- :: -> => && || /. /; /@ // += -= *= /= ^= .. \
                     + - * / ^ % = < > & | ~ ! ? : ; , . @ $ ' ( ) [ ] { }";

/// Other spellings, each before its sign.
const SPELLINGS: &str = r"
    .** ^ ** ^ .^ ^ .* * ./ / .+ + .- - .== == .<= <= .>= >= .= = <> != ~= != − - × * · * ⋅ * ÷ / ≤ <= ≥ >= ≦ <=
    ≧ >= ≠ != ⩵ == ≟ == ≪ < ≫ > ∧ && ∨ || ¬ ! → -> \[Equal] == \[LessEqual] <= \[GreaterEqual] >= \[Rule] ->
    \[And] && \[Or] ||";

pub struct Spelling {
    pub written: &'static str,
    pub sign: &'static str,
}

/// In the order in which they are to be tried.
pub fn spellings() -> Vec<Spelling> {
    let words: Vec<&str> = SPELLINGS.split_whitespace().collect();
    let others = words.chunks(2).map(|pair| Spelling { written: pair[0], sign: pair[1] });
    others.chain(SIGNS.split_whitespace().map(|sign| Spelling { written: sign, sign })).collect()
}
