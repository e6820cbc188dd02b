//! Text to tokens. Notation of LaTeX, Maple, Mathematica, SymPy and MATLAB ends here.

use std::collections::HashMap;

use rug::Integer;

use super::characters::{fraction, plain, subscript, superscript};
use super::token::{Call, Kind, Number, Relation, Tables, Token};
use super::words::{self, Command};
use crate::{Error, Result, limits};

/// No sensible equation has more, and every name costs a search.
const MOST_NAMES: usize = 1000;
/// The most digits that a number within the limit can have, with as many again after the point.
const MOST_DIGITS: usize = 2 * (limits::COEFFICIENT_BITS * 302 / 1000);

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Where the current token began.
    start: usize,
    begins_line: bool,
    tokens: Vec<Token>,
    tables: Tables,
    places: HashMap<String, u32>,
    /// The places of the names that are one ASCII letter.
    letters: [Option<u32>; 128],
    /// Names that were declared, and are read whole whatever else they might mean.
    declared: &'a [String],
}

pub fn tokenize(text: &str, declared: &[String]) -> Result<(Vec<Token>, Tables)> {
    if text.len() > limits::TEXT_BYTES {
        return Err(Error::Limit(format!("the text is longer than the limit of {} MiB", limits::TEXT_BYTES >> 20)));
    }
    let (tokens, tables, places) = Default::default();
    let mut lexer =
        Lexer { text, at: 0, start: 0, begins_line: false, tokens, tables, places, letters: [None; 128], declared };
    while let Some(c) = lexer.peek() {
        lexer.start = lexer.at;
        lexer.step(c)?;
    }
    lexer.at = lexer.tokens.last().map_or(0, |last| last.span().end);
    lexer.start = lexer.at;
    lexer.push(Kind::End);
    Ok((lexer.tokens, lexer.tables))
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next().map(plain)
    }

    fn second(&self) -> Option<char> {
        self.rest().chars().nth(1).map(plain)
    }

    fn advance(&mut self) {
        self.at += self.rest().chars().next().map_or(0, char::len_utf8);
    }

    fn eat(&mut self, c: char) -> bool {
        let found = self.peek() == Some(c);
        if found {
            self.advance();
        }
        found
    }

    fn take(&mut self, convert: impl Fn(char) -> Option<char>) -> String {
        let mut taken = String::new();
        while let Some(c) = self.peek().and_then(&convert) {
            taken.push(c);
            self.advance();
        }
        taken
    }

    fn skip_line(&mut self) {
        self.at += self.rest().find(['\n', '\r']).unwrap_or(self.rest().len());
    }

    fn skip_past(&mut self, end: &str) -> Result<()> {
        self.at +=
            self.rest().find(end).ok_or_else(|| self.error(format!("the closing {end} is missing")))? + end.len();
        Ok(())
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::at(self.start..self.at, message)
    }

    fn push(&mut self, kind: Kind) {
        let end = self.text.floor_char_boundary(self.at.min(self.start + usize::from(u16::MAX)));
        let begins_line = std::mem::take(&mut self.begins_line);
        self.tokens.push(Token { kind, start: self.start as u32, length: (end - self.start) as u16, begins_line });
    }

    fn step(&mut self, c: char) -> Result<()> {
        let digit_follows = || self.second().is_some_and(|next| next.is_ascii_digit());
        if c.is_ascii_digit() || c == '.' && digit_follows() {
            return self.number();
        }
        // Most of a long equation is letters that were seen before, each before a sign.
        let is_alone = || self.rest().as_bytes().get(1).is_some_and(|next| b"+-*^ ".contains(next));
        if let Some(place) = self.letters.get(c as usize).copied().flatten().filter(|_| is_alone()) {
            self.at += 1;
            self.push(Kind::Name(place));
            return Ok(());
        }
        if let Some(name) = self.declared_name() {
            self.at += name.len();
            return self.push_name(name.into());
        }
        if c.is_ascii_alphabetic() {
            return self.word();
        }
        if !c.is_ascii() && (c == '⁻' || c == '⁺' || superscript(c).is_some()) {
            return self.raised();
        }
        self.advance();
        let kind = match c {
            '+' => Kind::Plus,
            '-' if self.eat('>') => Kind::Define,
            '-' => Kind::Minus,
            '*' if self.eat('*') => Kind::Power,
            '*' => Kind::Times,
            '^' => Kind::Power,
            '/' if self.peek() != Some('/') => Kind::Over,
            '(' if self.peek() != Some('*') => Kind::Open(b')'),
            '[' => Kind::Open(b']'),
            '{' => Kind::Open(b'}'),
            ')' | ']' | '}' => Kind::Close(c as u8),
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            ':' | '≔' | '→' | '↦' => {
                self.eat('=');
                Kind::Define
            }
            '=' => {
                self.eat('=');
                Kind::Relation(Relation::Equal)
            }
            '<' if self.peek() != Some('>') => {
                Kind::Relation(if self.eat('=') { Relation::LessOrEqual } else { Relation::Less })
            }
            '>' => Kind::Relation(if self.eat('=') { Relation::GreaterOrEqual } else { Relation::Greater }),
            '≤' => Kind::Relation(Relation::LessOrEqual),
            '≥' => Kind::Relation(Relation::GreaterOrEqual),
            '\\' => return self.command(),
            _ => return self.other(c),
        };
        self.push(kind);
        Ok(())
    }

    /// Spaces, comments, rare characters and mistakes.
    fn other(&mut self, c: char) -> Result<()> {
        match c {
            '\n' | '\r' => self.begins_line = true,
            '<' | '!' | '~' | '≠' if c == '≠' || self.eat('=') || self.eat('>') => {
                return Err(self.error("\"not equal\" describes no curve").hint("use =, <, <=, > or >="));
            }
            '$' | '&' | '~' | '"' | '“' | '”' | '_' => {}
            '\'' if self.tokens.is_empty() || self.rest().trim().is_empty() => {}
            '@' if self.peek() == Some('(') => return self.lambda(),
            '#' | '/' => self.skip_line(),
            '%' if !self.text[..self.start].ends_with(|c: char| c.is_ascii_digit())
                && (self.begins_line
                    || self.tokens.is_empty()
                    || !self.rest().trim_start_matches(' ').starts_with(|c: char| c.is_ascii_digit())) =>
            {
                self.skip_line();
            }
            '(' => self.skip_past("*)")?,
            // MATLAB's continuation mark and its elementwise operators, or a full stop after the equation.
            '.' if self.rest().starts_with("..")
                && self.rest()[2..].trim_start_matches(' ').starts_with(['\n', '\r']) =>
            {
                self.at = self.text.len() - self.rest()[2..].trim_start().len();
            }
            '.' if matches!(self.peek(), Some('*' | '/' | '^')) => {}
            '.' if self.peek() != Some('.') => self.push(Kind::Semicolon),
            _ if c.is_whitespace() => {}
            '√' => return Err(words::refuse_function("sqrt", self.start..self.at)),
            '∛' => return Err(words::refuse_function("cbrt", self.start..self.at)),
            '|' => return Err(words::refuse_function("abs", self.start..self.at)),
            '±' => return Err(self.error("± stands for two curves").hint("multiply them: y = ±x is y^2 = x^2")),
            _ => {
                if let Some((numerator, divisor)) = fraction(c) {
                    self.push_number(Number { digits: numerator.into(), exponent: 0, divisor });
                } else if c.is_alphabetic() || c == '∞' {
                    return self.name(c.into());
                } else {
                    return Err(
                        self.error(format!("the character '{}' has no meaning in an equation", c.escape_debug()))
                    );
                }
            }
        }
        Ok(())
    }

    /// MATLAB's `@(x, y)` is the heading `(x, y) ->`.
    fn lambda(&mut self) -> Result<()> {
        while let Some(c) = self.peek().filter(|c| *c != '@') {
            self.start = self.at;
            self.step(c)?;
            if c == ')' {
                break;
            }
        }
        self.push(Kind::Define);
        Ok(())
    }

    fn raised(&mut self) -> Result<()> {
        let negative = !self.eat('⁺') && self.eat('⁻');
        let digits = self.take(superscript);
        let exponent =
            digits.parse().map_err(|_| self.error("this exponent is missing its digits, or is past the limit"))?;
        self.push(Kind::Power);
        if negative {
            self.push(Kind::Minus);
        }
        self.push(Kind::Small(exponent));
        Ok(())
    }

    /// Appends a run of digits, which Maple and Mathematica break with a backslash at the end of a line.
    fn digits(&mut self, digits: &mut Vec<u8>) {
        loop {
            let run = self.rest().bytes().take_while(u8::is_ascii_digit).count();
            digits.extend_from_slice(&self.rest().as_bytes()[..run]);
            self.at += run;
            if let Some(wide) = self.peek().filter(char::is_ascii_digit) {
                digits.push(wide as u8);
                self.advance();
            } else if let Some(rest) = self.rest().strip_prefix('\\').filter(|rest| rest.starts_with(['\n', '\r'])) {
                self.at = self.text.len() - rest.trim_start().len();
            } else {
                return;
            }
        }
    }

    fn number(&mut self) -> Result<()> {
        let mut digits = Vec::new();
        self.digits(&mut digits);
        let whole = digits.len();
        if !self.rest().starts_with("..") && self.eat('.') {
            self.digits(&mut digits);
        }
        // Mathematica's mark of precision.
        if self.eat('`') {
            self.take(|c| (c.is_ascii_digit() || c == '.' || c == '`').then_some(c));
        }
        let mut exponent = whole as i64 - digits.len() as i64;
        let mark = self.at;
        if self.eat('e') || self.eat('E') || self.eat('*') && self.eat('^') {
            let sign = if !self.eat('+') && self.eat('-') { -1 } else { 1 };
            match self.take(|c| c.is_ascii_digit().then_some(c)).as_str() {
                "" => self.at = mark,
                power => exponent += sign * power.parse::<i32>().map_or(i64::from(i32::MAX), i64::from),
            }
        } else {
            self.at = mark;
        }
        if digits.len() > MOST_DIGITS || exponent.unsigned_abs() as usize > MOST_DIGITS {
            return Err(self.error(format!("this number is past the limit of {} bits", limits::COEFFICIENT_BITS)));
        }
        if digits.len() <= 9 && exponent == 0 {
            self.push(Kind::Small(digits.iter().fold(0, |value, digit| 10 * value + u32::from(digit - b'0'))));
        } else {
            let digits = Integer::parse(&digits).map_err(|error| self.error(error.to_string()))?.into();
            self.push_number(Number { digits, exponent: exponent as i32, divisor: 1 });
        }
        Ok(())
    }

    fn push_number(&mut self, number: Number) {
        self.push(Kind::Number(self.tables.numbers.len() as u32));
        self.tables.numbers.push(number);
    }

    /// The declared name that is the next word, or the longest that begins it if declared names make up the rest too.
    fn declared_name(&self) -> Option<&'a str> {
        let longest = |text: &str| {
            self.declared.iter().filter(|name| text.starts_with(name.as_str())).max_by_key(|name| name.len())
        };
        let (name, mut rest) = (longest(self.rest())?, self.rest());
        for _ in 0..64 {
            match longest(rest) {
                Some(next) => rest = &rest[next.len()..],
                None => break,
            }
        }
        (!rest.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')).then_some(name)
    }

    /// A run of letters is a product of single ones, unless it is a word.
    fn word(&mut self) -> Result<()> {
        let word = self.take(|c| c.is_ascii_alphabetic().then_some(c));
        let (span, bracket) = (self.start..self.at, matches!(self.peek(), Some('(' | '[')));
        if word == "S" && self.peek() == Some('(') && self.second().is_some_and(|c| c.is_ascii_digit()) {
            self.push(Kind::Call(Call::Identity));
            return Ok(());
        }
        if word.len() == 1 {
            return self.name(word);
        }
        if let Some(call) = words::call(&word).filter(|_| bracket) {
            self.push(Kind::Call(call));
            return Ok(());
        }
        // The prompts of a notebook, and the last argument of SymPy's Poly.
        if self.tokens.is_empty() && matches!(&*word, "Out" | "In") && self.peek() == Some('[') {
            self.skip_past("]")?;
            self.take(|c| ":= ".contains(c).then_some(c));
            return Ok(());
        }
        if word == "domain" && self.eat('=') && self.eat('\'') {
            self.push(Kind::Small(0));
            return self.skip_past("'");
        }
        if let Some(error) = words::refuse_constant(&word, span.clone()) {
            return Err(error);
        }
        if let Some(name) = words::function(&word).filter(|name| bracket || !matches!(*name, "max" | "min")) {
            return Err(words::refuse_function(name, span));
        }
        let axes = word.contains(['x', 'y', 'X', 'Y']);
        if word.len() >= 3 && bracket && !axes && words::greek(&word).is_none() {
            return Err(self
                .error(format!("{word:.40} is not a function that a polynomial can have"))
                .hint("write * for a product"));
        }
        if words::greek(&word).is_some() || super::heading::is_label(&word) || word.len() >= 4 && !axes {
            return self.name(word);
        }
        if word.len() > limits::ROOTS_DEGREE {
            return Err(self.error("this product of letters passes the limit on the degree"));
        }
        self.at = self.start;
        for letter in word.chars() {
            self.start = self.at;
            self.advance();
            self.name(letter.into())?;
        }
        Ok(())
    }

    /// A name, with the subscript that follows it. `a1`, `a_1`, `a_{1}` and `a₁` are one name.
    fn name(&mut self, mut name: String) -> Result<()> {
        if name.len() > 1 {
            if let Some(error) = words::refuse_constant(&name, self.start..self.at) {
                return Err(error);
            }
            name = words::greek(&name).map_or(name, str::to_owned);
        }
        if self.peek() == Some('_') && self.second().is_some_and(|c| c == '{' || c.is_ascii_alphanumeric()) {
            self.advance();
            let index = if self.eat('{') {
                let index = self.take(|c| c.is_ascii_alphanumeric().then_some(c));
                self.eat('}')
                    .then_some(index)
                    .ok_or_else(|| self.error("a subscript holds letters and digits, and ends with }"))?
            } else if self.peek().is_some_and(|c| c.is_ascii_digit()) {
                String::new()
            } else {
                self.take(|c| c.is_ascii_alphabetic().then_some(c))
            };
            name += if index.chars().all(|c| c.is_ascii_digit()) { "" } else { "_" };
            name += &index;
        }
        name += &self.take(|c| if c.is_ascii() { c.is_ascii_digit().then_some(c) } else { subscript(c) });
        self.push_name(name)
    }

    fn push_name(&mut self, name: String) -> Result<()> {
        let place = match self.places.get(&name) {
            Some(&place) => place,
            None if self.places.len() == MOST_NAMES || name.len() > 64 => {
                return Err(self.error(format!("the limit is {MOST_NAMES} names of 64 characters")));
            }
            None => {
                if let &[letter] = name.as_bytes() {
                    self.letters[usize::from(letter)] = Some(self.tables.names.len() as u32);
                }
                self.tables.names.push((name.clone(), self.start..self.at));
                *self.places.entry(name).or_insert(self.tables.names.len() as u32 - 1)
            }
        };
        self.push(Kind::Name(place));
        Ok(())
    }

    /// After a backslash.
    fn command(&mut self) -> Result<()> {
        let word = self.take(|c| c.is_ascii_alphabetic().then_some(c));
        if word.is_empty() {
            return self.escape();
        }
        match words::latex(&word) {
            Some(Command::Token(kind)) => self.push(kind),
            Some(Command::Ignored) => return Ok(()),
            Some(Command::IgnoredWithGroup) => return self.skip_past("}"),
            None if words::greek(&word).is_some() || matches!(&*word, "pi" | "infty") => return self.name(word),
            None => {
                let unknown = || self.error(format!("the command \\{word:.40} is not one that a polynomial needs"));
                return Err(words::function(&word)
                    .map_or_else(unknown, |name| words::refuse_function(name, self.start..self.at)));
            }
        }
        // In \frac12 each digit is an argument.
        for _ in 0..2 * usize::from(word.ends_with("frac")) {
            self.take(|c| (c == ' ').then_some(c));
            let Some(digit) = self.peek().and_then(|c| c.to_digit(10)) else { break };
            self.start = self.at;
            self.advance();
            self.push(Kind::Small(digit));
        }
        Ok(())
    }

    /// A backslash before something other than a letter.
    fn escape(&mut self) -> Result<()> {
        let inside =
            self.rest().strip_prefix('[').map(|rest| &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()]);
        let named = inside.filter(|word| word.len() > 1 && self.rest()[1 + word.len()..].starts_with(']'));
        if let Some(word) =
            named.map(str::to_ascii_lowercase).filter(|word| word == "pi" || words::greek(word).is_some())
        {
            self.at += word.len() + 2;
            return self.name(word);
        }
        match self.peek() {
            Some('{' | '}') => {}
            Some('\n' | '\r') => self.at = self.text.len() - self.rest().trim_start().len(),
            Some(',' | ';' | ':' | '!' | ' ' | '\\' | '(' | ')' | '[' | ']') => self.advance(),
            _ => return Err(self.error("a backslash begins a LaTeX command").hint("write / to divide")),
        }
        Ok(())
    }
}
