//! Correctly rounded decimal strings.

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::Real;

/// The digits of the nearest decimal and the power of ten that follows its leading point.
fn rounded(value: &Float, digits: usize) -> (String, i32) {
    let (_, text, exponent) = value.to_sign_string_exp(10, Some(digits));
    (text, exponent.unwrap_or(0))
}

fn value_of((text, exponent): &(String, i32)) -> Rational {
    let power = exponent - text.len() as i32;
    Rational::from(10).pow(power) * text.parse::<Integer>().unwrap_or_default()
}

fn layout(negative: bool, (text, exponent): &(String, i32)) -> String {
    let (sign, digits) = (if negative { "-" } else { "" }, text.trim_end_matches('0'));
    let place = exponent.unsigned_abs() as usize;
    match *exponent {
        -5..=0 => format!("{sign}0.{}{digits}", "0".repeat(place)),
        1.. if place < digits.len() => format!("{sign}{}.{}", &digits[..place], &digits[place..]),
        // Zeros that only fill places must not pass for computed digits.
        1.. if place <= text.len() => format!("{sign}{}", &text[..place]),
        _ if digits.len() == 1 => format!("{sign}{digits}e{}", exponent - 1),
        _ => format!("{sign}{}.{}e{}", &digits[..1], &digits[1..], exponent - 1),
    }
}

impl Real {
    /// The nearest decimal of `digits` significant digits, without trailing zeros. A tie goes away from zero.
    pub fn to_decimal(&self, digits: usize) -> String {
        let digits = digits.clamp(1, crate::limits::DIGITS);
        let ball = self.ball((digits as f64 * std::f64::consts::LOG2_10) as u32 + 10);
        if ball.is_zero() {
            return "0".into();
        }
        let negative = ball.mid.is_sign_negative();
        let radius = ball.radius + crate::arith::Magnitude::above(&ball.mid).doubled(-4 * digits as i64 - 20);
        let [inner, outer] = crate::arith::Ball { mid: ball.mid.abs(), radius }.ends().map(|end| rounded(&end, digits));
        if inner == outer {
            return layout(negative, &inner);
        }
        // The ball is far narrower than a last digit, so these two are neighbours.
        let border = (value_of(&inner) + value_of(&outer)) / 2u32;
        let inside = if negative { self.compare(&-border).is_gt() } else { self.compare(&border).is_lt() };
        layout(negative, if inside { &inner } else { &outer })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_and_lays_out() {
        let cases = [
            ("0", 5, "0"),
            ("1/3", 1, "0.3"),
            ("-2/3", 4, "-0.6667"),
            ("1/8", 2, "0.13"),
            ("-3/20", 1, "-0.2"),
            ("9999/100", 3, "100"),
            ("123456", 3, "1.23e5"),
            ("1/1000000000", 9, "1e-9"),
            ("1/800", 9, "0.00125"),
        ];
        for (value, digits, text) in cases {
            assert_eq!(Real::from(value.parse::<Rational>().unwrap()).to_decimal(digits), text);
        }
    }
}
