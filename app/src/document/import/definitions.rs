//! Substituting the variables and functions that a file defines, since each curve of a slide stands alone.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::builder::Outcome;

const DEEPEST: usize = 40;
/// In tokens, for one formula and for a whole file.
const LONGEST: usize = 50_000;
const MOST_WORK: usize = 5_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Name(String),
    Open(String),
    Close(String),
    Comma,
    Other(String),
}

impl Token {
    pub fn text(&self) -> &str {
        match self {
            Self::Name(text) | Self::Open(text) | Self::Close(text) | Self::Other(text) => text,
            Self::Comma => ",",
        }
    }

    pub fn name(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    pub fn is_round_open(&self) -> bool {
        matches!(self, Self::Open(text) if text.ends_with('('))
    }
}

pub fn mentions(tokens: &[Token], name: &str) -> bool {
    tokens.iter().any(|token| token.name() == Some(name))
}

/// Each token that stands outside all brackets, with its place.
pub fn outermost(tokens: &[Token]) -> impl Iterator<Item = (usize, &Token)> {
    let mut depth = 0;
    tokens.iter().enumerate().filter(move |(_, token)| {
        depth += i32::from(matches!(token, Token::Open(_))) - i32::from(matches!(token, Token::Close(_)));
        depth == 0
    })
}

pub struct Bracket<'a> {
    /// What stands between its commas.
    pub parts: Vec<&'a [Token]>,
    pub after: &'a [Token],
}

/// The round bracket that the tokens begin with.
pub fn bracket(tokens: &[Token]) -> Option<Bracket<'_>> {
    tokens.first().filter(|first| first.is_round_open())?;
    let (end, _) = outermost(tokens).next()?;
    let inside = &tokens[1..end];
    let commas = outermost(inside).filter(|(_, token)| **token == Token::Comma).map(|(place, _)| place);
    let (mut parts, mut start) = (Vec::new(), 0);
    for comma in commas.chain([inside.len()]) {
        parts.push(&inside[start..comma]);
        start = comma + 1;
    }
    Some(Bracket { parts, after: &tokens[end + 1..] })
}

#[derive(Clone)]
pub struct Definition {
    /// None for a variable.
    pub parameters: Vec<String>,
    pub body: Vec<Token>,
}

/// The name and the definition of `a = …` or `f(x, y) = …`.
pub fn definition(tokens: &[Token]) -> Option<(&str, Definition)> {
    let (name, rest) = (tokens.first()?.name()?, &tokens[1..]);
    let Bracket { parts, after } = bracket(rest).unwrap_or(Bracket { parts: Vec::new(), after: rest });
    let parameter = |part: &&[Token]| if let [Token::Name(name)] = part { Some(name.clone()) } else { None };
    let parameters = parts.iter().map(parameter).collect::<Option<_>>()?;
    (after.first()?.text() == "=").then(|| (name, Definition { parameters, body: after[1..].to_vec() }))
}

pub struct Definitions {
    pub known: BTreeMap<String, Definition>,
    /// How the format writes round brackets.
    brackets: [&'static str; 2],
    work: Cell<usize>,
}

impl Definitions {
    pub fn new(brackets: [&'static str; 2]) -> Self {
        Self { known: BTreeMap::new(), brackets, work: Cell::new(0) }
    }

    pub fn define(&mut self, name: &str, body: Vec<Token>) {
        self.known.insert(name.into(), Definition { parameters: Vec::new(), body });
    }

    /// The `locals` go before the definitions.
    pub fn expanded(&self, tokens: &[Token], locals: &BTreeMap<&str, Vec<Token>>) -> Outcome<Vec<Token>> {
        self.expanded_at(tokens, locals, 0)
    }

    fn expanded_at(&self, tokens: &[Token], locals: &BTreeMap<&str, Vec<Token>>, depth: usize) -> Outcome<Vec<Token>> {
        if depth > DEEPEST {
            return Err("a definition refers to itself, or is nested too deeply".into());
        }
        self.spend(tokens.len())?;
        let (mut result, mut rest) = (Vec::new(), tokens);
        while let [token, after @ ..] = rest {
            rest = after;
            let name = token.name().unwrap_or_default();
            let value = match (locals.get(name), self.known.get(name)) {
                (Some(value), _) => value.clone(),
                (None, Some(Definition { parameters, body })) if parameters.is_empty() => {
                    self.expanded_at(body, &BTreeMap::new(), depth + 1)?
                }
                (None, Some(Definition { parameters, body })) => {
                    let call = bracket(rest).filter(|call| call.parts.len() == parameters.len());
                    let call =
                        call.ok_or_else(|| format!("{name} is used without its arguments, or as a derivative"))?;
                    let mut arguments = BTreeMap::new();
                    for (parameter, part) in parameters.iter().zip(call.parts) {
                        arguments.insert(parameter.as_str(), self.expanded_at(part, locals, depth + 1)?);
                    }
                    rest = call.after;
                    self.expanded_at(body, &arguments, depth + 1)?
                }
                (None, None) => {
                    result.push(token.clone());
                    continue;
                }
            };
            self.spend(value.len())?;
            self.append(&mut result, value, rest.first())?;
        }
        Ok(result)
    }

    fn spend(&self, tokens: usize) -> Outcome<()> {
        self.work.set(self.work.get() + tokens + 1);
        if self.work.get() > MOST_WORK {
            Err("substituting the definitions passes the limit of work".into())
        } else {
            Ok(())
        }
    }

    fn append(&self, result: &mut Vec<Token>, value: Vec<Token>, next: Option<&Token>) -> Outcome<()> {
        if result.len() + value.len() > LONGEST {
            return Err("with its definitions substituted, it passes the limit of size".into());
        }
        let is_boundary = |token: Option<&Token>| token.is_none_or(|token| matches!(token.text(), "," | "="));
        let is_alone = (is_boundary(result.last()) || result.last().is_some_and(Token::is_round_open))
            && (is_boundary(next) || matches!(next, Some(Token::Close(_))));
        let is_bracketed = bracket(&value).is_some_and(|bracket| bracket.after.is_empty());
        let is_name = matches!(value[..], [Token::Name(_)]);
        // In `\sin ax`, a bracket in place of a would end the argument.
        let follows_function =
            result.last().is_some_and(|last| matches!(last, Token::Other(word) if is_function(word)));
        if follows_function
            && !is_name
            && next.is_some_and(|next| next.name().is_some() || next.is_round_open() || next.text() == "^")
        {
            return Err("a definition stands in a function's argument that has no brackets".into());
        }
        if is_alone || is_bracketed || is_name {
            result.extend(value);
        } else {
            result.push(Token::Open(self.brackets[0].into()));
            result.extend(value);
            result.push(Token::Close(self.brackets[1].into()));
        }
        Ok(())
    }
}

pub fn is_trigonometric(word: &str) -> bool {
    ["sin", "cos", "tan", "cot", "sec", "csc"].iter().any(|name| word.contains(name) && !word.contains('h'))
}

fn is_function(word: &str) -> bool {
    is_trigonometric(word.trim_end_matches('h')) || matches!(word, "\\ln" | "\\log" | "\\exp")
}
