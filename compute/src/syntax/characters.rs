//! The Unicode characters that stand for plain ones.

/// The ASCII character that `c` is a typographic form of, or else `c`.
pub fn plain(c: char) -> char {
    let shifted = |first: char, by: u32| char::from_u32(first as u32 + by).unwrap_or(c);
    match c {
        _ if c.is_ascii() => c,
        '\u{2010}'..='\u{2015}' | '−' | '﹣' | '˗' => '-',
        '·' | '×' | '⋅' | '∙' | '•' | '∗' | '⨯' | '✕' | '\u{2062}' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ˆ' => '^',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        'ℎ' => 'h',
        'ϑ' => 'θ',
        'ϕ' => 'φ',
        '∣' | '│' => '|',
        '\u{2028}' | '\u{2029}' | '\u{85}' => '\n',
        '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' | '\u{2061}' | '\u{FEFF}' | '\u{AD}' => ' ',
        // Full-width forms, then the bold, italic and other mathematical alphabets and digits.
        '\u{FF01}'..='\u{FF5E}' => shifted('!', c as u32 - 0xFF01),
        '\u{1D400}'..='\u{1D6A3}' => match (c as u32 - 0x1D400) % 52 {
            capital @ 0..26 => shifted('A', capital),
            small => shifted('a', small - 26),
        },
        '\u{1D7CE}'..='\u{1D7FF}' => shifted('0', (c as u32 - 0x1D7CE) % 10),
        '\u{1D6FC}'..='\u{1D714}' => shifted('α', c as u32 - 0x1D6FC),
        _ => c,
    }
}

fn digit_among(digits: &str, c: char) -> Option<char> {
    digits.chars().zip('0'..='9').find(|pair| pair.0 == c).map(|pair| pair.1)
}

pub fn superscript(c: char) -> Option<char> {
    digit_among("⁰¹²³⁴⁵⁶⁷⁸⁹", c)
}

pub fn subscript(c: char) -> Option<char> {
    digit_among("₀₁₂₃₄₅₆₇₈₉", c)
}

/// The numerator and denominator of a character such as ½.
pub fn fraction(c: char) -> Option<(u8, u8)> {
    let place = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞".chars().position(|other| other == c)?;
    Some(([1, 1, 2, 1, 3, 1, 2, 3, 4, 1, 5, 1, 3, 5, 7][place], [2, 3, 3, 4, 4, 5, 5, 5, 5, 6, 6, 8, 8, 8, 8][place]))
}
