//! Intervals in single precision, without branches. `sieve.wgsl` has the same steps.
//!
//! A shader may round either way, reorder sums, flush tiny numbers and know no infinity. So each result is widened by several
//! roundings of its operands' size, each series by more than its first omitted term, and what grows large is unknown.

/// The function is defined on all of the cell.
pub const DEFINED: u32 = 0;
/// It may be undefined somewhere, and the ends hold its other values.
pub const PARTIAL: u32 = 1;
/// The ends mean nothing.
pub const UNKNOWN: u32 = 2;
pub const NOWHERE: u32 = 3;

/// The product of two numbers up to this is finite.
const HUGE: f32 = 1e18;
const TINY: f32 = 1e-25;
/// Eight units in the last place. WGSL allows a quotient 2.5 and a square root 4.5.
const ROUNDING: f32 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: f32,
    pub high: f32,
    pub state: u32,
}

#[inline(always)]
fn pick<T>(is_first: bool, first: T, second: T) -> T {
    if is_first { first } else { second }
}

/// Unlike `f32::min`, this is one vector instruction.
#[inline(always)]
fn least(a: f32, b: f32) -> f32 {
    pick(a < b, a, b)
}

#[inline(always)]
fn greatest(a: f32, b: f32) -> f32 {
    pick(a > b, a, b)
}

/// Of an angle in turns. The series is used up to π/2, where its next term is below 3.6e-6.
#[inline(always)]
fn sine(turns: f32) -> f32 {
    let within = turns - (turns + 0.5).floor();
    let z = std::f32::consts::TAU * greatest(least(within, 0.5 - within), -0.5 - within);
    let square = z * z;
    let step = |rest: f32, divisor: f32| 1.0 - square * divisor.recip() * rest;
    z * step(step(step(step(1.0, 72.0), 42.0), 20.0), 6.0)
}

/// The series is used up to ln 2 / 2, where the rest is below 4e-6 of the value. The octaves' rounding adds 1.5e-5.
#[inline(always)]
fn exponential(x: f32) -> f32 {
    let octaves = least(greatest(x, -60.0), 42.0) * std::f32::consts::LOG2_E;
    let whole = (octaves + 0.5).floor();
    let z = (octaves - whole) * std::f32::consts::LN_2;
    let step = |rest: f32, divisor: f32| 1.0 + z * divisor.recip() * rest;
    // Adding 2^23 leaves a whole number in the low bits.
    let power = f32::from_bits((whole + (127.0 + 8_388_608.0)).to_bits() << 23);
    power * step(step(step(step(step(1.0, 5.0), 4.0), 3.0), 2.0), 1.0)
}

/// The series of 2 artanh s is used up to 1/3, where the rest is below 1.2e-6. The octaves' rounding adds 2e-5.
#[inline(always)]
fn logarithm(x: f32) -> f32 {
    let bits = greatest(x, TINY).to_bits();
    let mantissa = f32::from_bits(bits & 0x7f_ffff | 0x3f80_0000);
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let square = s * s;
    let series = s * (2.0 + square * (2.0 / 3.0 + square * (0.4 + square * (2.0 / 7.0 + square * (2.0 / 9.0)))));
    series + ((bits >> 23) as i32 as f32 - 127.0) * std::f32::consts::LN_2
}

/// The angle is halved twice. Four times the series' next term is then below 2.3e-5.
#[inline(always)]
fn arctangent(x: f32) -> f32 {
    let halved = |tangent: f32| tangent / (1.0 + (1.0 + tangent * tangent).sqrt());
    let v = halved(halved(x));
    let square = v * v;
    v * (4.0 - square * (4.0 / 3.0 - square * (0.8 - square * (4.0 / 7.0 - square * (4.0 / 9.0)))))
}

impl Bounds {
    #[inline(always)]
    fn widened(low: f32, high: f32, sizes: [f32; 2], state: u32) -> Self {
        Self { low: low - (sizes[0] * ROUNDING + TINY), high: high + (sizes[1] * ROUNDING + TINY), state }
    }

    #[inline(always)]
    fn rounded(low: f32, high: f32, state: u32) -> Self {
        Self::widened(low, high, [low.abs(), high.abs()], state)
    }

    /// The coordinates of a cell, which has this number along an axis.
    #[inline(always)]
    pub fn of_cell(origin: f32, step: f32, cell: f32) -> Self {
        let (near, far) = (cell * step, (cell + 1.0) * step);
        Self::widened(origin + least(near, far), origin + greatest(near, far), [origin.abs() + far.abs(); 2], DEFINED)
    }

    /// As it is kept, so that no later step overflows.
    #[inline(always)]
    pub fn limited(self) -> Self {
        let state = self.state.max(pick(greatest(-self.low, self.high) <= HUGE, DEFINED, UNKNOWN));
        Self { low: pick(state < UNKNOWN, self.low, 1.0), high: pick(state < UNKNOWN, self.high, 1.0), state }
    }

    /// The bits of `Signs`.
    #[inline(always)]
    pub fn signs(self) -> u32 {
        let zero = u32::from(self.low <= 0.0) & u32::from(self.high >= 0.0);
        let known = u32::from(self.low < 0.0) | zero << 1 | u32::from(self.high > 0.0) << 2 | self.state << 3;
        pick(self.state < UNKNOWN, known, pick(self.state == NOWHERE, 8, 15))
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { low: -self.high, high: -self.low, ..self }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self { low: greatest(greatest(self.low, -self.high), 0.0), high: greatest(-self.low, self.high), ..self }
    }

    #[inline(always)]
    pub fn reciprocal(self) -> Self {
        let is_clear = greatest(self.low, -self.high) > TINY;
        Self::rounded(1.0 / self.high, 1.0 / self.low, self.state.max(pick(is_clear, DEFINED, UNKNOWN)))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let state = pick(self.high < 0.0, NOWHERE, pick(self.low < 0.0, PARTIAL, DEFINED));
        let low = greatest(self.low, TINY).sqrt() - 1e-12;
        Self::rounded(low, greatest(self.high, TINY).sqrt(), self.state.max(state))
    }

    #[inline(always)]
    pub fn floor(self) -> Self {
        Self { low: self.low.floor(), high: self.high.floor(), ..self }
    }

    #[inline(always)]
    pub fn sin(self) -> Self {
        let (low, high) = (self.low * std::f32::consts::TAU.recip(), self.high * std::f32::consts::TAU.recip());
        let Self { low, high, .. } = Self::widened(low, high, [low.abs() + 1.0, high.abs() + 1.0], DEFINED);
        let is_wild = (self.state == UNKNOWN) | (greatest(-low, high) > 1e5);
        let passes = |turn: f32| is_wild | ((high - turn).floor() >= low - turn);
        let (first, second) = (sine(low), sine(high));
        Self {
            low: pick(passes(-0.25), -1.0, least(first, second) - 1e-5),
            high: pick(passes(0.25), 1.0, greatest(first, second) + 1e-5),
            state: pick(self.state == UNKNOWN, PARTIAL, self.state),
        }
    }

    /// Beyond 42 it is huge, and below -60 tiny.
    #[inline(always)]
    pub fn exp(self) -> Self {
        let (low, high) = (exponential(self.low), exponential(self.high));
        Self::widened(low, high, [low * 50.0, high * 50.0], self.state)
    }

    #[inline(always)]
    pub fn ln(self) -> Self {
        let state = pick(self.high < 0.0, NOWHERE, pick(self.low < TINY, UNKNOWN, DEFINED));
        Self { low: logarithm(self.low) - 5e-5, high: logarithm(self.high) + 5e-5, state: self.state.max(state) }
    }

    #[inline(always)]
    pub fn atan(self) -> Self {
        Self { low: arctangent(self.low) - 5e-5, high: arctangent(self.high) + 5e-5, ..self }
    }

    /// 1 where it has one of the signs, and else 0.
    #[inline(always)]
    pub fn test(self, accepted: u32) -> Self {
        let own = self.signs();
        Self { low: pick(own & !accepted == 0, 1.0, 0.0), high: pick(own & accepted != 0, 1.0, 0.0), state: DEFINED }
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let sizes = [self.low.abs() + other.low.abs(), self.high.abs() + other.high.abs()];
        Self::widened(self.low + other.low, self.high + other.high, sizes, self.state.max(other.state))
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let [a, b, c, d] = [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        let (low, high) = (least(least(a, b), least(c, d)), greatest(greatest(a, b), greatest(c, d)));
        Self::rounded(low, high, self.state.max(other.state))
    }

    #[inline(always)]
    pub fn minimum(self, other: Self) -> Self {
        Self { low: least(self.low, other.low), high: least(self.high, other.high), state: self.state.max(other.state) }
    }

    /// This is a condition, which is 0 or 1.
    #[inline(always)]
    pub fn choice(self, then: Self, otherwise: Self) -> Self {
        let (low, high) = (least(then.low, otherwise.low), greatest(then.high, otherwise.high));
        let either = Self { low, high, state: then.state.max(otherwise.state).min(UNKNOWN) };
        pick(self.low > 0.5, then, pick(self.high < 0.5, otherwise, either))
    }
}
