//! Spelling a program's names so that the plain notation reads each as one name.

const GREEK: &str = "\
    alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ lamda λ mu μ nu ν xi ξ rho ρ \
    sigma σ tau τ phi φ ϕ φ chi χ psi ψ omega ω";

fn greek(word: &str) -> Option<&'static str> {
    let words: Vec<&str> = GREEK.split_whitespace().collect();
    words.chunks(2).find(|pair| pair[0] == word).map(|pair| pair[1])
}

/// Whether the plain notation reads it as one name: it is long, and holds no axis, function or keyword.
fn is_whole_word(word: &str) -> bool {
    const PARTS: &str = "\
        x y sin cos tan cot sec csc log abs sgn sign root sqrt surd ceil floor round mum inf when where else other \
        eq curve domain";
    let is_plain = (4..=60).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_lowercase());
    is_plain && greek(word).is_none() && !PARTS.split_whitespace().any(|part| word.contains(part))
}

/// A long word, or a letter with the rest of the word as its subscript.
pub fn spelled(name: &str) -> Option<String> {
    let digit = |c: char| ('₀'..='₉').position(|small| small == c).and_then(|n| char::from_digit(n as u32, 10));
    let name: String = name.chars().map(|c| digit(c).unwrap_or(c)).collect();
    if is_whole_word(&name) {
        return Some(name);
    }
    let stem = name.split(|c: char| !c.is_alphabetic()).next()?;
    let first = stem.chars().next().filter(|c| c.is_ascii() || ('Α'..='ϕ').contains(c))?;
    let (letter, length) =
        greek(stem).map_or((first.to_string(), first.len_utf8()), |letter| (letter.into(), stem.len()));
    let index = name[length..].replace('_', "");
    if index.len() > 60 || !index.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return None;
    }
    let is_simple =
        index.bytes().all(|byte| byte.is_ascii_digit()) || index.bytes().all(|byte| byte.is_ascii_alphabetic());
    Some(match (index.is_empty(), is_simple) {
        (true, _) => letter,
        (false, true) => format!("{letter}_{index}"),
        (false, false) => format!("{letter}_{{{index}}}"),
    })
}

/// Whether a word is in a list with spaces between its words.
pub fn is_among(word: &str, words: &str) -> bool {
    words.split_whitespace().any(|other| other == word)
}
