//! Dynamic evaluation: compute as if a ring were a field, and split into cases when a zero divisor turns up.
//!
//! Towers of algebraic numbers, the heights of a curve and the solver's ideals hold their cases in different forms. What
//! they share is here: the split of a polynomial by a zero test, and the running of the cases.

use crate::poly::Poly;
use crate::{Context, Result};

/// Runs the two cases of a split in parallel. They have nothing in common, so their results are just put together.
pub fn both_cases<T: Send, E: Send>(
    first: impl FnOnce() -> Result<Vec<T>, E> + Send,
    second: impl FnOnce() -> Result<Vec<T>, E> + Send,
) -> Result<Vec<T>, E> {
    let (first, second) = rayon::join(first, second);
    Ok(first?.into_iter().chain(second?).collect())
}

/// The factor of a square-free polynomial at whose roots `value` vanishes, and the factor at whose roots it does not.
pub fn split(defining: &Poly, value: &Poly, context: &Context) -> Result<[Poly; 2]> {
    defining.gcd(value, context).map(|[zero, rest, _]| [zero, rest])
}
