//! Desmos's LaTeX as tokens, what they show of a row, and the way back to text.

use crate::document::import::definitions::{Token, mentions, outermost};

pub const THETA: &str = "\\theta";

const GREEK: &str = "\
    alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ rho ρ sigma σ phi \
    φ chi χ psi ψ omega ω";

/// With a letter in place of a command such as `\alpha`.
pub fn plain_name(name: &str) -> String {
    let (stem, index) = name.split_at(name.find('_').unwrap_or(name.len()));
    let words: Vec<&str> = GREEK.split_whitespace().collect();
    let letter = words.chunks(2).find(|pair| stem.strip_prefix('\\') == Some(pair[0])).map_or(stem, |pair| pair[1]);
    format!("{letter}{index}")
}

fn first_length(text: &str) -> usize {
    text.chars().next().map_or(0, char::len_utf8)
}

/// Of a command or a single character.
fn word_length(text: &str) -> usize {
    let Some(rest) = text.strip_prefix('\\') else { return first_length(text) };
    1 + rest.bytes().take_while(u8::is_ascii_alphabetic).count().max(first_length(rest))
}

/// Of a short group in braces, or a single character.
fn group_length(text: &str) -> usize {
    let closing = text.bytes().take(64).position(|byte| byte == b'}').filter(|_| text.starts_with('{'));
    closing.map_or(first_length(text), |at| at + 1)
}

fn first_token(text: &str) -> (Token, usize) {
    let (word, rest) = text.split_at(word_length(text));
    let with = |more: usize| text[..word.len() + more].to_owned();
    let token = match word {
        "\\left" => Token::Open(with(word_length(rest))),
        "\\right" => Token::Close(with(word_length(rest))),
        "\\operatorname" => Token::Other(with(group_length(rest))),
        "(" | "[" | "{" | "\\{" => Token::Open(word.into()),
        ")" | "]" | "}" | "\\}" => Token::Close(word.into()),
        "," => Token::Comma,
        _ if word.starts_with(char::is_alphabetic) || plain_name(word) != word => {
            let index = rest.strip_prefix('_').map_or("", |index| &index[..group_length(index)]);
            // `a_1` and `a_{1}` are one name.
            let name =
                if index.is_empty() { word.into() } else { format!("{word}_{{{}}}", index.trim_matches(['{', '}'])) };
            return (Token::Name(name), word.len() + index.len() + usize::from(!index.is_empty()));
        }
        _ => Token::Other(word.into()),
    };
    let length = token.text().len();
    (token, length)
}

/// Without spaces.
pub fn tokens(mut text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    while !text.is_empty() {
        let (token, length) = first_token(text);
        tokens.extend(Some(token).filter(|token| !matches!(token.text().trim(), "" | "\\")));
        text = &text[length..];
    }
    tokens
}

pub fn written(tokens: &[Token]) -> String {
    let (mut text, mut after_command) = (String::new(), false);
    for word in tokens.iter().map(Token::text) {
        text += if after_command && word.starts_with(char::is_alphabetic) { " " } else { "" };
        text += word;
        after_command = word.starts_with('\\') && word.ends_with(char::is_alphabetic);
    }
    text
}

pub fn has_relation(row: &[Token]) -> bool {
    outermost(row).any(|(_, token)| matches!(token.text(), "=" | "<" | ">" | "\\le" | "\\ge" | "\\leq" | "\\geq"))
}

/// Whether a comma stands in round brackets that belong to no function such as `\min`.
pub fn has_point(row: &[Token]) -> bool {
    let (mut are_points, mut after_function) = (Vec::new(), false);
    for token in row {
        match token {
            Token::Open(_) => are_points.push(token.is_round_open() && !after_function),
            Token::Close(_) => drop(are_points.pop()),
            Token::Comma if are_points.last() == Some(&true) => return true,
            _ => {}
        }
        after_function = matches!(token, Token::Other(word) if word.starts_with('\\') && word != "\\cdot");
    }
    false
}

/// Whether the tokens begin with `^` and an exponent that holds x or y.
pub fn is_variable_exponent(tokens: &[Token]) -> bool {
    let end = outermost(tokens).nth(1).map_or(0, |(place, _)| place + 1);
    end > 0 && tokens[0].text() == "^" && (mentions(&tokens[..end], "x") || mentions(&tokens[..end], "y"))
}
