//! The cosine and sine of whole multiples of one angle φ, and of those fractions of π that square roots reach.

use rug::{Integer, Rational};

use crate::poly::Bivariate;
use crate::sets::terms::{Term, TermId, Terms};

/// The greatest denominator of a fraction of π. Each factor 2 costs a square root.
const FINEST: u32 = 48;

/// How the point at the angle φ is given.
#[derive(Clone, Copy, Debug)]
pub enum Circle {
    /// As (x, y) / `radius`.
    Polar {
        radius: TermId,
    },
    /// By the tangent of φ/2, which misses φ = π.
    Tangent,
    HalfTurn,
}

#[derive(Clone, Copy)]
pub struct Direction {
    pub cosine: TermId,
    pub sine: TermId,
}

/// The real and the imaginary part of (x + iy)^`power`, or of (1 + iy)^`power`.
fn complex_power(power: u32, has_x: bool) -> [Bivariate; 2] {
    [0, 1].map(|parity| {
        let term = |k: u32| {
            let size = Integer::from(power).binomial(k);
            (if has_x { (power - k) as usize } else { 0 }, k as usize, if k % 4 < 2 { size } else { -size })
        };
        Bivariate::from_terms((parity..=power).step_by(2).map(term))
    })
}

/// cos(`turn` π).
fn cosine(terms: &mut Terms, turn: &Rational) -> TermId {
    let halves: Rational = turn.clone() / 2;
    let turn: Rational = (halves.clone() - halves.round()).abs() * 2;
    let sign = if turn > 0.5 { -1 } else { 1 };
    let acute = turn.clone().min(1 - turn);
    let size = match [acute.numer(), acute.denom()].map(Integer::to_u32_wrapping) {
        [0, _] => terms.number(1),
        [_, 2] => terms.number(0),
        [_, 3] => terms.number((1, 2)),
        [fifths, 5] => {
            let (five, shift) = (terms.number(5), terms.number(if fifths == 1 { 1 } else { -1 }));
            let root = terms.root(five, 2);
            let sum = terms.add(Term::Sum(vec![root, shift]));
            terms.scaled(sum, (1, 4))
        }
        _ => {
            let parts = vec![cosine(terms, &(acute * 2)), terms.number(1)];
            let sum = terms.add(Term::Sum(parts));
            let square = terms.scaled(sum, (1, 2));
            terms.root(square, 2)
        }
    };
    terms.scaled(size, sign)
}

impl Direction {
    /// Of `turn` π, unless its denominator is not 1, 3 or 5 times a small power of two.
    pub fn of_turn(terms: &mut Terms, turn: &Rational) -> Option<Self> {
        let denominator = turn.denom().to_u32().filter(|&denominator| denominator <= FINEST)?;
        matches!(denominator >> denominator.trailing_zeros(), 1 | 3 | 5)
            .then(|| Self { cosine: cosine(terms, turn), sine: cosine(terms, &(Rational::from((1, 2)) - turn)) })
    }

    /// Of the sum of the two angles.
    pub fn turned(self, other: Self, terms: &mut Terms) -> Self {
        let straight = [terms.product(self.cosine, other.cosine), terms.product(self.sine, other.sine)];
        let crossed = vec![terms.product(self.sine, other.cosine), terms.product(self.cosine, other.sine)];
        Self { cosine: terms.difference(straight[0], straight[1]), sine: terms.add(Term::Sum(crossed)) }
    }
}

impl Circle {
    /// Of `multiple` φ.
    pub fn direction(self, terms: &mut Terms, multiple: i32) -> Direction {
        let times = multiple.unsigned_abs();
        let (parts, base) = match self {
            Self::Polar { radius } => (complex_power(times, true), radius),
            Self::Tangent => {
                let square = Bivariate::from_terms([(0, 0, 1.into()), (0, 2, 1.into())]);
                (complex_power(2 * times, false), terms.polynomial(square))
            }
            Self::HalfTurn => (complex_power(0, false), terms.number(-1)),
        };
        let reciprocal = terms.power(base, -i64::from(times));
        let [cosine, sine] = parts.map(|part| {
            let part = terms.polynomial(part);
            terms.product(part, reciprocal)
        });
        Direction { cosine, sine: terms.scaled(sine, multiple.signum()) }
    }
}
