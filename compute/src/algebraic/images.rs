//! The values of a rational function at algebraic numbers, and the numbers at which it takes an algebraic value. Neither
//! needs a polynomial of its own until an equality has to be proved.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rug::{Float, Rational};

use super::Real;
use super::number::Number;
use crate::arith::{Ball, Magnitude, dyadic};
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Poly};
use crate::roots::{Bracket, Root, distinct_roots};
use crate::{Context, Result};

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// In lowest terms, and not constant.
#[derive(Debug)]
pub struct RationalFunction {
    pub numerator: Poly,
    pub denominator: Poly,
}

impl RationalFunction {
    /// The numerator of the function less `value`.
    pub fn minus(&self, value: &Rational) -> Poly {
        let mut difference = self.numerator.scaled(value.denom());
        difference -= &self.denominator.scaled(value.numer());
        difference
    }

    /// `None` at a pole.
    pub fn at(&self, point: &Rational) -> Option<Rational> {
        let both = Bivariate::new(vec![self.denominator.clone(), self.numerator.clone()]).row(point);
        (both[0] != 0).then(|| Rational::from((both.get(1).cloned().unwrap_or_default(), &both[0])))
    }

    /// The numerator of the function of x, less y.
    fn graph(&self) -> Bivariate {
        Bivariate::new(vec![self.numerator.clone(), self.denominator.scaled(&(-1).into())]).transposed()
    }
}

/// What the values of a function at the roots of one polynomial share.
#[derive(Debug)]
pub struct Images {
    function: Arc<RationalFunction>,
    poly: Arc<Poly>,
    /// For some fractions, the divisor of the polynomial at whose roots the function takes them.
    divisors: Mutex<Vec<(Rational, Poly)>>,
    /// The real values at all its complex roots.
    values: OnceLock<Vec<Root>>,
}

impl Images {
    pub fn new(function: &Arc<RationalFunction>, poly: &Arc<Poly>) -> Arc<Self> {
        Arc::new(Self {
            function: function.clone(),
            poly: poly.clone(),
            divisors: Mutex::default(),
            values: OnceLock::new(),
        })
    }

    pub fn is_for(&self, root: &Root) -> bool {
        Arc::ptr_eq(&self.poly, root.poly())
    }

    /// The value at a root of the polynomial that is no pole.
    pub fn at(self: &Arc<Self>, root: &Root) -> Real {
        if let Some(value) = root.known_rational().and_then(|point| self.function.at(&point)) {
            return value.into();
        }
        let reach = root.within(root.size() - 12).magnitude();
        let slopes = [&self.function.numerator, &self.function.denominator]
            .map(|poly| poly.slope_bound(reach + reach.doubled(-10)));
        let image = Image {
            images: self.clone(),
            root: root.clone(),
            slopes,
            ball: Mutex::new(Ball::zero(1)),
            exact: OnceLock::new(),
        };
        let expected =
            self.function.numerator.largest_term(reach.log2()) - self.function.denominator.largest_term(reach.log2());
        *locked(&image.ball) = image.enclose(expected - 48);
        Real::other(image)
    }
}

#[derive(Debug)]
struct Image {
    images: Arc<Images>,
    root: Root,
    /// Bounds on the slopes of the numerator and the denominator near the root.
    slopes: [Magnitude; 2],
    ball: Mutex<Ball>,
    exact: OnceLock<Rational>,
}

impl Image {
    /// A polynomial at the root, with an error of about 2^`accuracy`.
    fn value(&self, poly: &Poly, slope: Magnitude, accuracy: i64) -> Ball {
        if poly.degree() == 0 {
            // A quotient has the precision of its numerator, even if that is exact.
            let precision = i64::from(poly.leading().significant_bits()) + (-accuracy).max(0) + 16;
            return Ball::from_integer(poly.leading(), precision as u32);
        }
        let exponent = (accuracy - slope.bits()).min(self.root.size() - 14);
        let near = self.root.within(exponent);
        let point = dyadic::round(&near.mid, exponent);
        let value = poly.value_within(&point, accuracy);
        let radius = value.radius + slope * (near.radius + Magnitude::power(exponent));
        let precision = (dyadic::bits(&value.mid) - accuracy).max(0) as u32 + 16;
        Ball { mid: value.mid, radius }.with_precision(precision)
    }

    fn enclose(&self, exponent: i64) -> Ball {
        let RationalFunction { numerator, denominator } = &*self.images.function;
        let (mut accuracy, mut step) = (exponent + i64::from(denominator.leading().significant_bits()) - 6, 32);
        // Ends: the denominator is not zero at the root, so the radius goes to zero with those of the two values.
        loop {
            let quotient = self.value(numerator, self.slopes[0], accuracy).over(&self.value(
                denominator,
                self.slopes[1],
                accuracy,
            ));
            match quotient {
                Some(ball) if ball.radius <= Magnitude::power(exponent) => return ball,
                Some(ball) => accuracy -= ball.radius.bits() - exponent + 4,
                None => (accuracy, step) = (accuracy - step, 2 * step),
            }
        }
    }
}

impl Number for Image {
    fn current(&self) -> Ball {
        locked(&self.ball).clone()
    }

    fn within(&self, exponent: i64) -> Ball {
        let ball = self.current();
        if ball.radius <= Magnitude::power(exponent) {
            return ball;
        }
        // A little more than was asked for often meets the next request too.
        let ball = self
            .exact
            .get()
            .map_or_else(|| self.enclose(exponent - 16), |value| Root::from(value.clone()).within(exponent));
        let mut shared = locked(&self.ball);
        if ball.radius < shared.radius {
            shared.clone_from(&ball);
        }
        ball
    }

    fn equals(&self, value: &Rational) -> bool {
        if let Some(exact) = self.exact.get() {
            return exact == value;
        }
        let Images { function, poly, divisors, .. } = &*self.images;
        let known = locked(divisors).iter().find(|known| known.0 == *value).map(|known| known.1.clone());
        let divisor = known.unwrap_or_else(|| {
            let [divisor, ..] = poly.gcd(&function.minus(value), &Context::default()).expect("nobody can cancel this");
            locked(divisors).push((value.clone(), divisor.clone()));
            divisor
        });
        let equals = self.root.is_root_of_divisor(&divisor);
        if equals {
            self.exact.get_or_init(|| value.clone());
        }
        equals
    }

    fn known_rational(&self) -> Option<Rational> {
        self.exact.get().cloned()
    }

    fn candidates(&self, context: &Context) -> Result<Vec<Root>> {
        let Images { function, poly, values, .. } = &*self.images;
        if let Some(values) = values.get() {
            return Ok(values.clone());
        }
        let in_x = Bivariate::from(Poly::clone(poly)).transposed();
        let found = distinct_roots(resultant(&function.graph(), &in_x, context)?, context)?;
        Ok(values.get_or_init(|| found).clone())
    }
}

/// The one point of an interval at which a function takes a value.
#[derive(Debug)]
pub struct Preimage {
    function: Arc<RationalFunction>,
    value: Real,
    /// An error holds the point itself.
    state: Mutex<Result<Bracket, Float>>,
}

impl Preimage {
    /// The function must be monotone between `ends`, where `None` is infinite, and take the value strictly between them.
    pub fn between(function: &Arc<RationalFunction>, value: &Real, ends: [Option<&Root>; 2]) -> Real {
        let mut preimage =
            Self { function: function.clone(), value: value.clone(), state: Mutex::new(Err(Float::new(1))) };
        let size = ends.iter().flatten().map(|end| end.size()).max().unwrap_or(0);
        // Ends: the two points approach the ends from the inside, so in the end they have the one point between them.
        let state = std::iter::successors(Some(12), |bits| Some(2 * bits)).find_map(|bits: i64| {
            let [low, high] = [0, 1].map(|side| {
                let Some(end) = ends[side] else { return dyadic::power(size + bits / 8) * [-1, 1][side] };
                let step = dyadic::power(size - bits + 2) * [1, -1][side];
                dyadic::sum(&dyadic::round(&end.within(size - bits).mid, size - bits), &step)
            });
            let [left, right] = (low < high).then(|| [&low, &high].map(|point| preimage.difference(point, 1, None)))?;
            match (left.is_zero(), right.is_zero()) {
                (true, _) => Some(Err(low)),
                (_, true) => Some(Err(high)),
                _ => ((left > 0) != (right > 0)).then(|| Ok(Bracket::new([low, high], right > 0))),
            }
        });
        preimage.state = Mutex::new(state.expect("the search does not end without a result"));
        Real::other(preimage)
    }

    /// The numerator less the value times the denominator: exactly zero, or with `bits` right.
    fn difference(&self, point: &Float, bits: i64, expected: Option<i64>) -> Float {
        let RationalFunction { numerator, denominator } = &*self.function;
        let log = if point.is_zero() { 0.0 } else { Magnitude::above(point).log2() };
        let (value_size, divisor_size) =
            (self.value.current().magnitude().bits().max(0), denominator.largest_term(log) + 8);
        let (mut accuracy, mut step) = (expected.unwrap_or_else(|| numerator.largest_term(log) - 32) - bits - 16, 64);
        // Ends: zero is tested exactly, and any other difference is in the end far above the error.
        loop {
            let value = numerator.value_within(point, accuracy);
            let precision = (dyadic::bits(&value.mid).max(value_size + divisor_size) - accuracy).max(0) as u32 + 8;
            let mut difference = value.with_precision(precision);
            difference.sub_product(
                &self.value.within(accuracy - divisor_size),
                &denominator.value_within(point, accuracy - value_size),
            );
            if difference.accuracy() >= bits && !difference.mid.is_zero() {
                return difference.mid;
            }
            if step == 256
                && self.function.at(&dyadic::to_rational(point)).is_some_and(|exact| self.value.compare(&exact).is_eq())
            {
                return Float::new(1);
            }
            accuracy -= step;
            step *= 2;
        }
    }
}

fn ball_of(state: &Result<Bracket, Float>) -> Ball {
    state
        .as_ref()
        .map_or_else(|point| Ball::exact(point.clone()), |bracket| Ball::spanning(&bracket.ends[0], &bracket.ends[1]))
}

impl Number for Preimage {
    fn current(&self) -> Ball {
        ball_of(&locked(&self.state))
    }

    fn within(&self, exponent: i64) -> Ball {
        let mut bracket = match &*locked(&self.state) {
            Ok(bracket) if bracket.width() > exponent => bracket.clone(),
            narrow => return ball_of(narrow),
        };
        let narrowed =
            bracket.narrow(exponent, &mut |point: &Float, bits, expected| self.difference(point, bits, expected));
        let state = narrowed.map(|()| bracket);
        let ball = ball_of(&state);
        let mut shared = locked(&self.state);
        if ball.radius < ball_of(&shared).radius {
            *shared = state;
        }
        ball
    }

    fn equals(&self, value: &Rational) -> bool {
        let [low, high] = locked(&self.state)
            .as_ref()
            .map_or_else(|point| [point.clone(), point.clone()], |bracket| bracket.ends.clone());
        low <= *value
            && *value <= high
            && self.function.at(value).is_some_and(|image| self.value.compare(&image).is_eq())
    }

    fn candidates(&self, context: &Context) -> Result<Vec<Root>> {
        let of_value = Bivariate::from(Poly::clone(self.value.to_root(context)?.poly())).transposed();
        distinct_roots(resultant(&of_value, &self.function.graph().transposed(), context)?, context)
    }
}
