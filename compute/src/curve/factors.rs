//! The square-free part of an equation, in as many coprime factors as can be had cheaply.

use std::sync::Arc;

use rayon::prelude::*;
use rug::Rational;

use crate::algebraic::Oracle;
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Poly, Polynomial};
use crate::roots::{Root, distinct_roots, real_roots};
use crate::{Context, Error, Result, Stage, limits};

#[derive(Clone, Debug)]
pub struct Factors {
    /// The factors in y alone, which may repeat.
    pub horizontal: Vec<Poly>,
    /// The others: square-free and coprime. Each is in x alone, or has no factor in x alone or y alone.
    pub curved: Vec<Bivariate>,
    /// Their product g.
    pub product: Arc<Bivariate>,
}

/// A height at which the shape of the curve can change.
#[derive(Clone)]
pub struct Candidate {
    pub height: Root,
    /// Its multiplicity as a root of res_x(g, g_x).
    pub order: usize,
    pub is_line: bool,
}

impl Factors {
    pub fn new(polynomial: &Polynomial, context: &Context) -> Result<Self> {
        if polynomial.is_zero() {
            return Err(Error::Invalid(
                "the equation reduces to 0 = 0, which every point of the whole plane satisfies".into(),
            ));
        }
        // An inequality's numerator and denominator are analysed together.
        if polynomial.degree() > 2 * limits::CURVE_DEGREE {
            return Err(Error::Limit(format!(
                "the degree is {}, and the limit is {}",
                polynomial.degree(),
                limits::CURVE_DEGREE
            )));
        }
        context.begin(Stage::Factors, 0);
        let (mut horizontal, mut curved) = (Vec::new(), Vec::new());
        for (factor, _) in polynomial.factors() {
            let (content, rest) = factor.clone().split_content(context)?;
            let (vertical, rest) = rest.transposed().split_content(context)?;
            horizontal.extend((content.degree() > 0).then_some(content));
            for (lines, _) in vertical.square_free_factors(context)? {
                insert_coprime(&mut curved, Bivariate::from(lines).transposed(), context)?;
            }
            let rest = rest.transposed();
            match if rest.x_degree() > 1 { rest.gcd_in_x(&rest.x_derivative(), context)? } else { None } {
                None => insert_coprime(&mut curved, rest, context)?,
                Some([repeated, distinct, _]) => {
                    let shared = distinct.gcd_in_x(&repeated, context)?.map(|[shared, ..]| shared);
                    [distinct]
                        .into_iter()
                        .chain(shared)
                        .try_for_each(|part| insert_coprime(&mut curved, part, context))?;
                }
            }
        }
        Ok(Self { horizontal, product: Arc::new(curved.iter().product()), curved })
    }

    /// An oracle about g, with g_y for its second polynomial.
    pub fn oracle(&self) -> Oracle {
        Oracle::new(self.product.clone(), self.product.y_derivative())
    }

    /// The square-free c.
    pub fn lines(&self, context: &Context) -> Result<Poly> {
        let all = self.horizontal.iter().fold(Poly::constant(1), |product, factor| &product * factor);
        Ok(all.square_free_factors(context)?.iter().fold(Poly::constant(1), |product, factor| &product * &factor.0))
    }

    /// The square-free c g.
    pub fn whole(&self, context: &Context) -> Result<Bivariate> {
        Ok(&*self.product * &self.lines(context)?.into())
    }

    /// The x of the points of g at a height without a critical point, ascending.
    pub fn roots_at(&self, y: &Rational, context: &Context) -> Result<Vec<Root>> {
        let of_factor = |factor: &Bivariate| {
            Ok(distinct_roots(factor.row(y), context)?.into_iter().map(|root| (root, ())).collect())
        };
        let lists = self.curved.iter().map(of_factor).collect::<Result<_>>()?;
        Ok(Root::merge(lists, context)?.into_iter().map(|(root, _)| root).collect())
    }

    /// The levels, ascending. Up to sign res(g, g_x) is the product of the res(f, f_x) of the factors and of the
    /// squares of the resultants of their pairs.
    pub fn candidates(&self, context: &Context) -> Result<Vec<Candidate>> {
        let count = self.curved.len();
        let pairs: Vec<_> = (0..count).flat_map(|i| (i..count).map(move |j| (i, j))).collect();
        let of_pair = |&(i, j): &(usize, usize), context: &Context| {
            let first = &self.curved[i];
            let (poly, weight) = match i == j {
                true => (resultant(first, &first.x_derivative(), context)?, 1),
                false => (resultant(first, &self.curved[j], context)?, 2),
            };
            Ok(real_roots(poly, context)?.into_iter().map(|(root, times)| (root, times * weight)).collect::<Vec<_>>())
        };
        let mut lists: Vec<_> = match count {
            0..4 => pairs.par_iter().map(|pair| of_pair(pair, context)).collect::<Result<_>>()?,
            _ => context.map(Stage::Images, &pairs, of_pair)?,
        };
        for content in &self.horizontal {
            lists.push(distinct_roots(content.clone(), context)?.into_iter().map(|root| (root, 0)).collect());
        }
        let candidate = |(height, orders): (Root, Vec<usize>)| Candidate {
            height,
            order: orders.iter().sum(),
            is_line: orders.contains(&0),
        };
        Ok(Root::merge(lists, context)?.into_iter().map(candidate).collect())
    }
}

/// Adds a square-free polynomial to coprime ones, and splits those with which it shares a factor.
fn insert_coprime(basis: &mut Vec<Bivariate>, mut new: Bivariate, context: &Context) -> Result<()> {
    for place in 0..basis.len() {
        context.check()?;
        if new.x_degree() > 0
            && let Some([shared, new_rest, old_rest]) = new.gcd_in_x(&basis[place], context)?
        {
            (basis[place], new) = (shared, new_rest);
            basis.extend((old_rest.x_degree() > 0).then_some(old_rest));
        }
    }
    basis.extend((new.x_degree() > 0).then_some(new));
    Ok(())
}
