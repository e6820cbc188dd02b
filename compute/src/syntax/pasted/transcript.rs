//! Telling what was typed in a session from what was answered. Every byte keeps its place.

use super::language::Language::{self, *};
use super::language::NOT_REAL;
use super::tree::Span;
use crate::{Error, Result};

/// It stands for a prompt, so that the lexer does not take the line for a continuation.
pub const PROMPT: char = '\x0c';

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Input,
    Continuation,
    Output,
}

pub struct Prompt {
    pub role: Role,
    pub language: Language,
    pub length: usize,
}

/// In a pattern, `#` is a number.
const PROMPTS: [(&str, Role, Language); 20] = [
    (">>>", Role::Input, Python),
    (">>", Role::Input, Matlab),
    ("> ", Role::Input, Unknown),
    ("sage:", Role::Input, Sage),
    ("....:", Role::Continuation, Sage),
    ("...:", Role::Continuation, Python),
    ("... ", Role::Continuation, Python),
    ("julia>", Role::Input, Julia),
    ("octave:#>", Role::Input, Matlab),
    ("In[#]:=", Role::Input, Mathematica),
    ("Out[#]=", Role::Output, Mathematica),
    ("Out[#]//InputForm=", Role::Output, Mathematica),
    ("In [#]:", Role::Input, Python),
    ("Out[#]:", Role::Output, Python),
    ("(%i#)", Role::Input, Maxima),
    ("(%o#)", Role::Output, Maxima),
    ("? ", Role::Input, Pari),
    ("gp >", Role::Input, Pari),
    ("(#:#) gp >", Role::Input, Pari),
    ("%# =", Role::Output, Pari),
];

fn matched(line: &str, pattern: &str) -> Option<usize> {
    let mut length = 0;
    for expected in pattern.bytes() {
        let rest = &line.as_bytes()[length..];
        length += match expected {
            b'#' => Some(rest.iter().take_while(|byte| byte.is_ascii_digit()).count()).filter(|&digits| digits > 0)?,
            _ => (rest.first() == Some(&expected)).then_some(1)?,
        };
    }
    Some(length)
}

/// The prompt or label that a line begins with.
pub fn prompt(line: &str) -> Option<Prompt> {
    PROMPTS
        .iter()
        .find_map(|&(pattern, role, language)| Some(Prompt { role, language, length: matched(line, pattern)? }))
}

pub struct Transcript {
    /// The text with all but the input blanked.
    pub input: String,
    /// The answer to the last input, or else the equation in a sentence that describes a curve.
    pub answer: Option<Span>,
}

fn is_unfinished(line: &str, depth: isize) -> bool {
    depth > 0 || line.trim_end().ends_with(['+', '-', '*', '/', '^', '=', ',', '\\'])
}

pub fn split(text: &str, language: Language) -> Result<Transcript> {
    let (mut input, mut answer) = (String::with_capacity(text.len()), None::<Span>);
    let (mut is_session, mut typing, mut depth) = (false, true, 0);
    for line in text.split_inclusive(['\n', '\r']) {
        let (start, indent) = (input.len(), line.len() - line.trim_start_matches([' ', '\t']).len());
        let prompt = prompt(&line[indent..]);
        let skipped = prompt.as_ref().map_or(0, |prompt| indent + prompt.length);
        let role = prompt.map(|prompt| prompt.role);
        let (code, is_blank) = (&line[skipped..], line[skipped..].trim().is_empty());
        is_session |= role == Some(Role::Input);
        typing = match role {
            Some(role) => role != Role::Output,
            // Julia indents the further lines of an input to the end of its prompt.
            None => typing || language == Julia && indent >= 7 && answer.is_none(),
        };
        // A fence of Markdown.
        if code.trim_start().starts_with("```") {
            input.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            continue;
        }
        if typing {
            answer = answer.filter(|_| is_blank);
            input.extend((0..skipped).map(|at| if at == 0 && role == Some(Role::Input) { PROMPT } else { ' ' }));
            input.push_str(code);
            depth += code.matches(['(', '[', '{']).count() as isize - code.matches([')', ']', '}']).count() as isize;
            typing = !is_session || language == Mathematica || is_unfinished(code, depth);
            continue;
        }
        input.extend(line.bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { '\n' } else { ' ' }));
        depth = 0;
        // An answer with a label begins there, unless its exponents stand on the line above.
        let earlier = answer.clone().filter(|_| role.is_none() || language == Maxima);
        if !is_blank {
            answer = Some(earlier.map_or(start + skipped, |span| span.start)..start + line.trim_end().len());
        }
    }
    // These two print exponents and fractions on several lines, which would be misread.
    answer = answer.filter(|span| !matches!(language, Maple | Maxima) || !text[span.clone()].contains(['\n', '\r']));
    if let Some(sentence) = sentence(text)? {
        let blank = " ".repeat(sentence.whole.len());
        let is_last = input[sentence.whole.end..].trim().is_empty();
        input.replace_range(sentence.whole, &blank);
        answer = answer.filter(|_| !is_last).or(Some(sentence.equation));
    }
    Ok(Transcript { input, answer })
}

struct Sentence {
    whole: Span,
    equation: Span,
}

/// The last "Curve defined by … over …" or "Curve over … defined by …", as Sage and Magma print them.
fn sentence(text: &str) -> Result<Option<Sentence>> {
    const MARK: &str = "defined by";
    let Some(mark) = text.rfind(MARK) else { return Ok(None) };
    let start = text[..mark].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let subject = &text[start..mark];
    if !subject.to_lowercase().contains("curve") || subject.contains(['#', '%', '/', '"', '\'']) {
        return Ok(None);
    }
    let first = text.len() - text[mark + MARK.len()..].trim_start_matches([':', ' ', '\t', '\n', '\r']).len();
    let mut end = first;
    for line in text[first..].split_inclusive(['\n', '\r']) {
        let goes_on = line.trim_start().starts_with(['+', '-', '=']) || line.trim_start().starts_with("over");
        if end > first && !goes_on && !is_unfinished(&text[first..end], 0) {
            break;
        }
        end += line.len();
    }
    if let Some(at) =
        ["Finite Field", "GF(", "Ring of integers modulo"].iter().find_map(|name| text[start..end].find(name))
    {
        return Err(Error::at(start + at..end, NOT_REAL));
    }
    let equation = &text[first..end];
    let length = equation[..equation.find("over ").unwrap_or(equation.len())].trim_end().trim_end_matches('.').len();
    Ok(Some(Sentence { whole: start..end, equation: first..first + length }))
}
