//! Exact fractions as people write them.

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

pub fn power_of_ten(exponent: i32) -> Rational {
    Rational::from(10).pow(exponent)
}

/// The natural logarithm of the size of a fraction that is not zero.
pub fn ln(value: &Rational) -> f64 {
    let (mantissa, exponent) = Float::with_val(53, value).to_f64_exp();
    mantissa.abs().ln() + f64::from(exponent) * std::f64::consts::LN_2
}

/// About e^`logarithm`, however large or small.
pub fn exp(logarithm: f64) -> Rational {
    let twos = (logarithm / std::f64::consts::LN_2).floor();
    exact((logarithm - twos * std::f64::consts::LN_2).exp()) << twos as i32
}

/// The power of ten of the leading digit of a fraction that is not zero.
pub fn decade(value: &Rational) -> i32 {
    let nearest = (ln(value) / std::f64::consts::LN_10).round() as i32;
    nearest - i32::from(*value.as_abs() < power_of_ten(nearest))
}

pub fn exact(value: f64) -> Rational {
    Rational::from_f64(value).unwrap_or_default()
}

/// The nearest multiple of 10^`exponent`.
pub fn round(value: Rational, exponent: i32) -> Rational {
    let unit = power_of_ten(exponent);
    (value / &unit).round() * unit
}

pub fn significant(value: Rational, digits: i32) -> Rational {
    if value == 0 { value } else { round(value.clone(), decade(&value) + 1 - digits) }
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`, which is positive.
pub fn round_step(least: &Rational) -> Rational {
    let unit = power_of_ten(decade(least));
    [1, 2, 5].into_iter().map(|factor| unit.clone() * factor).find(|step| step >= least).unwrap_or(unit * 10)
}

/// A decimal's sign, its digits without trailing zeros, and the power of ten of the first of them.
fn decimal(value: &Rational) -> Option<(&'static str, String, i32)> {
    let (rest, twos) = value.denom().clone().remove_factor(&2.into());
    let (rest, fives) = rest.remove_factor(&5.into());
    let places = twos.max(fives);
    let digits =
        (rest == 1).then(|| (Integer::from(10).pow(places) * value.numer() / value.denom()).abs().to_string())?;
    Some((
        if *value < 0 { "-" } else { "" },
        digits.trim_end_matches('0').into(),
        digits.len() as i32 - 1 - places as i32,
    ))
}

/// The exact value: a decimal if it is one, with an exponent if that is clearly shorter, and else a fraction.
pub fn text(value: &Rational) -> String {
    let Some((sign, digits, lead)) = decimal(value).filter(|_| *value != 0) else { return value.to_string() };
    let (length, place) = (digits.len() as i32, lead.unsigned_abs() as usize);
    match lead {
        -4..0 => format!("{sign}0.{}{digits}", "0".repeat(place - 1)),
        0.. if lead + 1 < length => format!("{sign}{}.{}", &digits[..=place], &digits[place + 1..]),
        0.. if lead + 1 - length <= 5 => format!("{sign}{digits:0<width$}", width = place + 1),
        _ if length == 1 => format!("{sign}{digits}e{lead}"),
        _ => format!("{sign}{}.{}e{lead}", &digits[..1], &digits[1..]),
    }
}

/// At most about `most` characters, with the middle left out.
pub fn abridged(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most + 1 {
        return text.into();
    }
    text.chars().take(most / 2).chain(['…']).chain(text.chars().skip(length - most / 2)).collect()
}

/// Serde for a fraction, as its exact text. A whole number may also be written bare.
pub mod as_text {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};

    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected an exact number in quotes, such as \"0.5\" or \"1/3\"")]
    enum Written {
        Text(String),
        Whole(i64),
    }

    pub fn serialize<S: Serializer>(value: &rug::Rational, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&super::text(value))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<rug::Rational, D::Error> {
        match Written::deserialize(deserializer)? {
            Written::Text(text) => acnode_compute::parse_number(&text).map_err(D::Error::custom),
            Written::Whole(value) => Ok(value.into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn texts_are_short_and_exact() {
        for written in ["0", "-1/3", "0.00025", "1e-5", "-12.5", "300000", "1e6", "1.25e300", "1.000000000000000000001"]
        {
            assert_eq!(text(&acnode_compute::parse_number(written).unwrap()), written);
        }
    }

    #[test]
    fn steps_are_round_at_any_scale() {
        for (least, step) in
            [("1e-300", "1e-300"), ("0.11", "0.2"), ("5.01e40", "1e41"), ("0.999999999999999999999", "1")]
        {
            assert_eq!(text(&round_step(&acnode_compute::parse_number(least).unwrap())), step);
        }
    }
}
