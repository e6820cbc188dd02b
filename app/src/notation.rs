//! Plain formulas and numbers, set neatly in Unicode.

const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const LOWERED: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];

fn raised(text: &str) -> String {
    text.chars().map(|c| c.to_digit(10).map_or('⁻', |digit| RAISED[digit as usize])).collect()
}

/// The digit or sign that a raised (`^`) or lowered (`_`) character stands for.
pub fn script(c: char) -> Option<(char, char)> {
    let among = |digits: [char; 10]| digits.into_iter().zip('0'..='9').find(|pair| pair.0 == c).map(|pair| pair.1);
    (c == '⁻').then_some('-').or(among(RAISED)).map(|plain| ('^', plain)).or(among(LOWERED).map(|plain| ('_', plain)))
}

/// `-2.5e-7` becomes −2.5×10⁻⁷.
pub fn number(text: &str) -> String {
    match text.split_once('e') {
        Some((one @ ("1" | "-1"), exponent)) => format!("{one}0{}", raised(exponent)),
        Some((mantissa, exponent)) => format!("{mantissa}×10{}", raised(exponent)),
        None => text.into(),
    }
    .replace('-', "−")
}

/// A formula as the library prints it: `2*x^2 - 1/3*y <= 0` becomes 2x² − 1/3·y ≤ 0.
pub fn formula(text: &str) -> String {
    let text = text.replace("<=", "≤").replace(">=", "≥").replace("!=", "≠").replace("sqrt(", "√(");
    let (mut neat, mut in_fraction, mut script) = (String::new(), false, None::<[char; 10]>);
    for (place, c) in text.char_indices() {
        let rest = &text[place + c.len_utf8()..];
        // An exponent is raised if it is all digits, and no decimal.
        let raises = c == '^'
            && rest.starts_with(|c: char| c.is_ascii_digit())
            && !rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('.');
        match (c, c.to_digit(10).zip(script)) {
            (_, Some((digit, digits))) => neat.push(digits[digit as usize]),
            _ if raises => {}
            ('*', _) => {
                let follows_a_word = neat.chars().rev().take(2).filter(|c| c.is_alphabetic()).count() == 2
                    && !neat.ends_with(['x', 'y']);
                let leads_to_a_word = rest.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2;
                let leads_to_a_number = rest.starts_with(|c: char| c.is_ascii_digit());
                neat.extend(if in_fraction || follows_a_word || leads_to_a_number {
                    Some('·')
                } else {
                    leads_to_a_word.then_some(' ')
                });
            }
            _ => neat.push(if c == '-' { '−' } else { c }),
        }
        in_fraction = c == '/' || in_fraction && c.is_ascii_digit();
        script = if raises {
            Some(RAISED)
        } else if c.is_alphabetic() {
            Some(LOWERED)
        } else {
            script.filter(|_| c.is_ascii_digit())
        };
    }
    neat
}

/// With each fraction as a decimal where that is shorter, as a slider's values are.
pub fn with_decimals(text: &str) -> String {
    let part = |part: &str| {
        let fraction = part.trim_end_matches(|c: char| !c.is_ascii_digit());
        let decimal =
            fraction.parse().ok().filter(|_| fraction.contains('/')).map(|value| crate::numbers::text(&value));
        decimal
            .filter(|decimal| decimal.len() < fraction.len() && !decimal.contains('e'))
            .map_or(part.into(), |decimal| decimal + &part[fraction.len()..])
    };
    text.split_inclusive(|c: char| !c.is_ascii_digit() && c != '/').map(part).collect::<Vec<String>>().concat()
}

/// `3, 1, 1`.
pub fn list(numbers: &[usize]) -> String {
    numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

/// `1 point`, `2 points`.
pub fn count(number: usize, noun: &str) -> String {
    format!(
        "{number} {noun}{}",
        if number == 1 {
            ""
        } else if noun.ends_with("ch") {
            "es"
        } else {
            "s"
        }
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_formulas_and_numbers() {
        assert_eq!(formula("-2*x^12*y + 1/3*(x1 - 10)^2 <= 0"), "−2x¹²y + 1/3·(x₁ − 10)² ≤ 0");
        assert_eq!(formula("x^(2/3) + x^1.5*2 != a*sqrt(y)*sin(t)"), "x^(2/3) + x^1.5·2 ≠ a√(y) sin(t)");
        assert_eq!(with_decimals("(1/3*x - 107/100)/(y) = 0"), "(1/3*x - 1.07)/(y) = 0");
        assert_eq!(["-2.5e-7", "1e40", "-0.5"].map(number), ["−2.5×10⁻⁷", "10⁴⁰", "−0.5"]);
    }
}
