//! A system of polynomial equations, and what can be asked of it.

use std::sync::Arc;

use rayon::prelude::*;
use rug::Rational;

use super::ideal::Ideal;
use super::modular::Modular;
use super::monomials::Blocks;
use super::ring::{Ring, Step};
use super::{certificate, chains, exact, lift, real};
use crate::algebraic::Real;
use crate::arith::{Prime, dyadic};
use crate::poly::{Multi, Multivariate};
use crate::syntax::{ParsedSystem, Values, parse_system};
use crate::{Context, Error, Result, Stage};

/// Beside components of higher dimension, a finite chain is written monic unless it has this many solutions. The
/// coefficients of that form grow with the square of their number.
const MANY_SOLUTIONS: u32 = 80;

/// Polynomial equations over the rationals or over a prime field.
#[derive(Clone, Debug)]
pub struct System {
    names: Arc<[String]>,
    polys: Vec<Multi>,
    denominators: Vec<Multi>,
    /// What the text divides by. No solution makes one of them zero.
    divisors: Vec<Multi>,
    modulus: Option<Prime>,
    asks_for_lex: bool,
}

/// A monomial order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// By degree, and then in reverse lexicographic order.
    Grevlex,
    /// Lexicographic.
    Lex,
    /// Grevlex on this many greatest variables, and then on the others.
    Eliminating(usize),
}

/// The solutions of a system, as square-free regular chains with no component in common and none inside another.
///
/// Over the rationals it is proved that every solution of a chain solves the system. That none is missing rests on the
/// agreement of at least eight 50-bit primes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solutions {
    /// The highest dimension of a component, or `None` if there is no solution.
    pub dimension: Option<usize>,
    /// By rising dimension. Each chain begins with its greatest main variable.
    pub chains: Vec<Vec<Multivariate>>,
    /// The number of distinct solutions in the algebraic closure, if it is finite.
    pub count: Option<usize>,
    /// The chains of dimension zero over the rationals, each from the least main variable up.
    finite: Vec<Vec<Multi>>,
}

impl System {
    /// Reads a system: an optional line `variables: z, y, x`, the greatest first, and equations parted by line ends or
    /// commas. Without that line the variables descend in alphabetical order.
    ///
    /// The files of msolve, PHCpack, SymbolicData, Singular and Macaulay2, and the calls of Mathematica, Maple and SymPy,
    /// are read with their own order of variables and their characteristic.
    pub fn parse(text: &str, values: &Values, context: &Context) -> Result<Self> {
        let ParsedSystem { variables, numerators, denominators, divisors, characteristic, asks_for_lex } =
            parse_system(text, values, context)?;
        let system =
            Self { names: variables.into(), polys: numerators, denominators, divisors, modulus: None, asks_for_lex };
        if characteristic == 0 { Ok(system) } else { system.modulo(characteristic) }
    }

    pub(crate) fn of(variables: usize, polys: Vec<Multi>) -> Self {
        Self {
            names: (0..variables).map(|place| format!("x{place}")).collect(),
            polys,
            denominators: Vec::new(),
            divisors: Vec::new(),
            modulus: None,
            asks_for_lex: false,
        }
    }

    /// The same equations modulo a prime below 2^50.
    pub fn modulo(self, prime: u64) -> Result<Self> {
        let modulus = Prime::any(prime)
            .ok_or_else(|| Error::Invalid(format!("the modulus {prime} is not a prime below the limit of 2^50")))?;
        if let Some(stated) = self.modulus().filter(|&stated| stated != prime) {
            return Err(Error::Invalid(format!("the system is modulo {stated}, so it cannot be taken modulo {prime}")));
        }
        if self.denominators.iter().any(|denominator| denominator.content().is_divisible(&prime.into())) {
            return Err(Error::Invalid(format!("a denominator is zero modulo {prime}")));
        }
        Ok(Self { modulus: Some(modulus), ..self })
    }

    /// The prime, unless the system is over the rationals.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn modulus(&self) -> Option<u64> {
        self.modulus.map(|prime| prime.value)
    }

    /// Whether the text, in the language of another system, names the lexicographic order.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn asks_for_lex(&self) -> bool {
        self.asks_for_lex
    }

    /// The names of the variables, the greatest first.
    pub fn variables(&self) -> &[String] {
        &self.names
    }

    /// Whether an equation had a variable in a denominator. It was brought to lowest terms and cleared.
    pub fn cleared_a_denominator(&self) -> bool {
        self.denominators.iter().any(|denominator| denominator.degree() > 0)
    }

    fn compute(
        &self,
        context: &Context,
        work: impl Fn(&Ideal) -> Step<Vec<Vec<Modular>>> + Sync,
        check: impl Fn(&[Vec<Multi>]) -> Result<bool>,
    ) -> Result<Vec<Vec<Multi>>> {
        let pass = |ring: &Ring| {
            work(&Ideal::new(
                self.names.len(),
                &self.polys.iter().map(|poly| Modular::new(poly, ring)).collect::<Vec<_>>(),
                ring,
            )?)
        };
        match self.modulus {
            Some(prime) => lift::over_field(prime, context, pass),
            None => lift::over_rationals(&self.polys, context, pass, check),
        }
    }

    fn published(&self, polys: impl Iterator<Item = Multi>) -> Vec<Multivariate> {
        polys.map(|poly| Multivariate::new(&self.names, 1.into(), poly)).collect()
    }

    /// The reduced Gröbner basis, ascending, with coprime integer coefficients or monic modulo a prime.
    ///
    /// Over the rationals it is proved to be a Gröbner basis of an ideal that holds the equations. That this ideal is no
    /// larger than theirs rests on the agreement of at least eight 50-bit primes.
    pub fn groebner(&self, order: Order, context: &Context) -> Result<Vec<Multivariate>> {
        let order = match order {
            Order::Grevlex => Blocks::grevlex(self.names.len()),
            Order::Lex => Blocks::lex(self.names.len()),
            Order::Eliminating(count) => Blocks::eliminating(self.names.len(), |&variable| variable < count),
        };
        let basis = self.compute(
            context,
            |ideal| Ok(vec![ideal.basis_in(&order)?]),
            |lists| match certificate::suits(&lists[0], &order) {
                true => certificate::is_basis_above(&lists[0], &self.polys, &order, context),
                false => exact::is_basis_above(&lists[0], &self.polys, &order, context),
            },
        )?;
        let positive = |poly: Multi| {
            poly.iter()
                .max_by(|a, b| order.compare(a.0, b.0))
                .map_or(Multi::default(), |(_, c)| poly.scaled(&c.clone().signum()))
        };
        Ok(self.published(basis.into_iter().flatten().map(positive)))
    }

    /// The basis of the polynomials of the ideal in which the first `count` variables do not occur. It is not checked
    /// over the rationals.
    pub(crate) fn eliminate(&self, count: usize, context: &Context) -> Result<Vec<Multi>> {
        let order = Blocks::eliminating(self.names.len(), |&variable| variable < count);
        let kept = |ideal: &Ideal| {
            Ok(vec![
                ideal
                    .basis_in(&order)?
                    .into_iter()
                    .filter(|poly| poly.leading()[..count].iter().all(|&power| power == 0))
                    .collect(),
            ])
        };
        Ok(self.compute(context, kept, |_| Ok(true))?.concat())
    }

    /// The triangular decomposition, without the components on which a denominator vanishes.
    pub fn solve(&self, context: &Context) -> Result<Solutions> {
        let check = |chains: &[Vec<Multi>]| {
            context.begin(Stage::Checking, chains.len() * self.polys.len());
            let holds = chains.par_iter().map(|chain| exact::all_vanish_on(&self.polys, chain, context));
            holds.try_reduce(|| true, |a, b| Ok(a && b))
        };
        let decompose = |ideal: &Ideal| {
            let mut ideal = ideal.clone();
            for divisor in &self.divisors {
                ideal = ideal.saturated(&Modular::new(divisor, ideal.ring))?;
            }
            let chains = chains::decompose(&ideal, self.modulus.is_none())?;
            let all_finite = chains.iter().all(|chain| chain.len() == ideal.variables);
            let written = |chain: &Vec<Modular>| {
                let is_large = chain.len() == ideal.variables && chains::degree(chain) >= MANY_SOLUTIONS;
                if self.modulus.is_none() && (all_finite || is_large) {
                    chains::shortened(chain, ideal.ring)
                } else {
                    Ok(chain.clone())
                }
            };
            chains.par_iter().map(written).collect()
        };
        let mut chains = self.compute(context, decompose, check)?;
        let solutions = |chain: &Vec<Multi>| {
            chain.iter().map(|poly| poly.degree_in(poly.main_variable().unwrap_or(0)) as usize).product::<usize>()
        };
        chains.sort_by_key(|chain| std::cmp::Reverse((chain.len(), solutions(chain))));
        let dimension = chains.last().map(|chain| self.names.len() - chain.len());
        Ok(Solutions {
            dimension,
            count: dimension.is_none_or(|dimension| dimension == 0).then(|| chains.iter().map(solutions).sum()),
            chains: chains.iter().map(|chain| self.published(chain.iter().rev().cloned())).collect(),
            finite: chains
                .into_iter()
                .filter(|chain| self.modulus.is_none() && chain.len() == self.names.len())
                .collect(),
        })
    }
}

impl Solutions {
    /// The isolated real solutions, ascending, with each coordinate right to `bits` bits.
    pub(crate) fn approximate(&self, bits: u32, context: &Context) -> Result<Vec<Vec<Rational>>> {
        let lists = self
            .finite
            .par_iter()
            .map(|chain| real::real_solutions(chain, bits, context))
            .collect::<Result<Vec<_>>>()?;
        let mut points: Vec<Vec<Rational>> = lists
            .iter()
            .flatten()
            .map(|point| point.iter().map(|ball| dyadic::to_rational(&ball.mid)).collect())
            .collect();
        // Equal coordinates of different solutions differ in their last bits.
        points.sort_by_cached_key(|point| {
            point
                .iter()
                .map(|value| rug::float::OrdFloat::from(rug::Float::with_val(bits - 20, value)))
                .collect::<Vec<_>>()
        });
        Ok(points)
    }

    /// The real solutions among the chains of dimension zero, ascending, as decimals that are within a unit of their last
    /// digit. Modulo a prime there are none.
    pub fn real_solutions(&self, digits: usize, context: &Context) -> Result<Vec<Vec<String>>> {
        let points = self.approximate(digits.min(crate::limits::DIGITS) as u32 * 10 / 3 + 40, context)?;
        Ok(points
            .into_par_iter()
            .map(|point| point.into_iter().map(|value| Real::from(value).to_decimal(digits)).collect())
            .collect())
    }
}
