//! Lifting a factorisation modulo a prime to one modulo a high power of it, doubling the digits at each step.

use rug::Integer;

use super::small::{Field, Small};
use crate::poly::Poly;
use crate::{Context, Result};

/// With the coefficients of least size.
pub fn reduced(poly: &Poly, modulus: &Integer) -> Poly {
    poly.map(|_, c| <(Integer, Integer)>::from(c.div_rem_round_ref(modulus)).1)
}

/// The quotient and the remainder by a monic polynomial.
fn divide(a: &Poly, b: &Poly, modulus: &Integer) -> [Poly; 2] {
    let mut rest = a.to_vec();
    for top in (b.degree()..rest.len()).rev() {
        let (lower, upper) = rest.split_at_mut(top);
        upper[0] %= modulus;
        lower.iter_mut().rev().zip(b.iter().rev().skip(1)).for_each(|(c, d)| *c -= &upper[0] * d);
    }
    let quotient = rest.split_off(b.degree().min(rest.len()));
    [quotient, rest].map(|part| reduced(&Poly::new(part), modulus))
}

/// `poly` is monic modulo the last of `moduli`, each of which divides the square of the one before, from the prime up.
pub fn lift(poly: &Poly, factors: &[Small], field: Field, moduli: &[Integer], context: &Context) -> Result<Vec<Poly>> {
    if factors.len() == 1 {
        return Ok(vec![poly.clone()]);
    }
    let halves = factors.split_at(factors.len() / 2);
    let [g, h] =
        [halves.0, halves.1].map(|half| half.iter().fold(vec![1], |product, factor| field.product(&product, factor)));
    let [s, t] = field.bezout(&g, &h);
    let [mut g, mut h, mut s, mut t] =
        [g, h, s, t].map(|small| Poly::new(small.into_iter().map(Integer::from).collect()));
    for modulus in &moduli[1..] {
        context.check()?;
        // Corrections u and v with u g + v h = error, of degrees below those of h and g.
        let solve = |error: Poly, [g, h]: [&Poly; 2], [s, t]: [&Poly; 2]| {
            let error = reduced(&error, modulus);
            [(s, h), (t, g)]
                .map(|(cofactor, divisor)| std::mem::take(&mut divide(&(cofactor * &error), divisor, modulus)[1]))
        };
        let mut error = poly.clone();
        error -= &(&g * &h);
        let [u, v] = solve(error, [&g, &h], [&s, &t]);
        h += &u;
        g += &v;
        let mut error = Poly::constant(1);
        error -= &(&s * &g);
        error -= &(&t * &h);
        let [u, v] = solve(error, [&g, &h], [&s, &t]);
        s += &u;
        t += &v;
    }
    let (first, second) =
        rayon::join(|| lift(&g, halves.0, field, moduli, context), || lift(&h, halves.1, field, moduli, context));
    Ok([first?, second?].concat())
}
