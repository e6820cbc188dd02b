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

/// The same for the size of `numerator` / `denominator`, which may be off by 2^-9 of the last digit. `None` if that
/// leaves the rounding or the power of ten in doubt.
fn rounded_quickly(numerator: &Integer, denominator: &Integer, digits: usize) -> Option<(String, i32)> {
    const SPARE_BITS: u32 = 8;
    let logarithm = |value: &Integer| {
        let (mantissa, exponent) = value.to_f64_exp();
        mantissa.abs().log10() + f64::from(exponent) * std::f64::consts::LOG10_2
    };
    let exponent = (logarithm(numerator) - logarithm(denominator)).floor() as i32 + 1;
    let shift = digits as i32 - exponent;
    let power = Integer::from(Integer::u_pow_u(10, shift.unsigned_abs()));
    let scaled = match shift {
        0.. => ((power * numerator) << SPARE_BITS) / denominator,
        _ => Integer::from(numerator << SPARE_BITS) / (power * denominator),
    };
    let scaled = scaled.abs().to_u128()?;
    let (whole, rest) = (scaled >> SPARE_BITS, scaled & 255);
    let nearest = whole + u128::from(rest >= 128);
    let least = 10u128.checked_pow(digits as u32 - 1)?;
    (rest.abs_diff(128) > 2 && least < whole && nearest < least.checked_mul(10)?)
        .then(|| (nearest.to_string(), exponent))
}

impl Real {
    /// The nearest decimal of `digits` significant digits, without trailing zeros. A tie goes away from zero.
    pub fn to_decimal(&self, digits: usize) -> String {
        let digits = digits.clamp(1, crate::limits::DIGITS);
        if let Some(value) = self.known_rational().filter(|value| *value != 0)
            && let Some(found) = rounded_quickly(value.numer(), value.denom(), digits)
        {
            return layout(value < 0, &found);
        }
        let ball = self.ball((digits as f64 * std::f64::consts::LOG2_10) as u32 + 10);
        if ball.is_zero() {
            return "0".into();
        }
        let negative = ball.mid.is_sign_negative();
        let (mantissa, exponent) = ball.mid.to_integer_exp().unwrap_or_default();
        let divisor = Integer::from(1) << exponent.min(0).unsigned_abs();
        if let Some(found) = rounded_quickly(&(mantissa << exponent.max(0)), &divisor, digits) {
            return layout(negative, &found);
        }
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
    fn the_quick_rounding_agrees_with_mpfr() {
        let (mut rng, mut quick) = (fastrand::Rng::with_seed(61), 0);
        for _ in 0..5000 {
            let (digits, bits) = (rng.usize(1..40), [rng.u32(1..200), rng.u32(1..200)]);
            let [numerator, denominator] = bits.map(|bits| crate::random::integer(&mut rng, bits).abs() + 1u32);
            if let Some(found) = rounded_quickly(&numerator, &denominator, digits) {
                assert_eq!(found, rounded(&Float::with_val(600, Rational::from((numerator, denominator))), digits));
                quick += 1;
            }
        }
        assert!(quick > 3000);
    }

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
