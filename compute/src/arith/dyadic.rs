//! Exact arithmetic on floats, which are dyadic rationals, by giving each result the bits that it needs.

use rug::{Float, Integer, Rational};

/// `mantissa` · 2^`exponent`.
pub fn new(mantissa: &Integer, exponent: i64) -> Float {
    Float::with_val(mantissa.significant_bits().max(1), mantissa) << exponent as isize
}

pub fn power(exponent: i64) -> Float {
    Float::with_val(1, 1) << exponent as isize
}

/// The least e with |`value`| < 2^e, and a very low number for zero.
pub fn bits(value: &Float) -> i64 {
    value.get_exp().map_or(i64::from(i32::MIN), i64::from)
}

fn sum_precision(a: &Float, b: &Float) -> u32 {
    if a.is_zero() || b.is_zero() {
        return a.prec().max(b.prec());
    }
    let lowest = |value: &Float| bits(value) - i64::from(value.prec());
    (bits(a).max(bits(b)) + 1 - lowest(a).min(lowest(b))) as u32
}

pub fn sum(a: &Float, b: &Float) -> Float {
    Float::with_val(sum_precision(a, b), a + b)
}

pub fn difference(a: &Float, b: &Float) -> Float {
    Float::with_val(sum_precision(a, b), a - b)
}

/// The multiple of 2^`exponent` nearest to `value`.
pub fn round(value: &Float, exponent: i64) -> Float {
    match bits(value) - exponent {
        precision @ 1.. => Float::with_val(precision as u32, value),
        0 => power(exponent) * if value.is_sign_negative() { -1 } else { 1 },
        _ => Float::new(1),
    }
}

/// A short number in the middle half of the interval from `low` to `high`.
pub fn between(low: &Float, high: &Float) -> Float {
    round(&(sum(low, high) >> 1u32), bits(&difference(high, low)) - 2)
}

pub fn to_rational(value: &Float) -> Rational {
    value.to_rational().expect("the floats of this crate are finite")
}

/// The fraction of least denominator from `low` to `high`, unless that denominator has over `bits` bits.
pub fn simplest_fraction(low: &Float, high: &Float, bits: u32) -> Option<Rational> {
    if *high < 0 {
        return simplest_fraction(&high.as_neg(), &low.as_neg(), bits).map(|fraction| -fraction);
    }
    if *low <= 0 {
        return Some(Rational::new());
    }
    // Both ends are expanded as continued fractions until they part.
    let (mut low, mut high) = (to_rational(low).into_numer_denom(), to_rational(high).into_numer_denom());
    let (mut numerators, mut denominators) = ([0, 1].map(Integer::from), [1, 0].map(Integer::from));
    loop {
        let (mut whole, rest) = low.0.div_rem(low.1.clone());
        high.0 -= &whole * &high.1;
        let last = rest == 0 || high.0 >= high.1;
        whole += u8::from(last && rest != 0);
        for [before, current] in [&mut numerators, &mut denominators] {
            *before += &whole * &*current;
            std::mem::swap(before, current);
        }
        if denominators[1].significant_bits() > bits {
            return None;
        }
        if last {
            return Some(Rational::from((&numerators[1], &denominators[1])));
        }
        (low, high) = ((high.1, high.0), (low.1, rest));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_simplest_fraction() {
        let find = |low: f64, high: f64| simplest_fraction(&Float::with_val(53, low), &Float::with_val(53, high), 10);
        assert_eq!(find(0.33, 0.34), Some((1, 3).into()));
        assert_eq!(find(-2.7143, -2.7142), Some((-19, 7).into()));
        assert_eq!(find(0.5, 0.5), Some((1, 2).into()));
        assert_eq!(find(1.234_567_89, 1.234_567_891), None);
    }
}
