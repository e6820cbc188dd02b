//! Polynomials near a point of a number field, and how often two of them meet there.

use crate::Context;
use crate::algebraic::{Element, Interrupt, Tower};
use crate::poly::Bivariate;

/// The terms about the point below some total degree. Entry j holds the coefficients of y^j, by the power of x.
type Jet = Vec<Vec<Element>>;

pub fn jet(poly: &Bivariate, tower: &Tower, degree: usize) -> Jet {
    let in_y: Vec<_> =
        poly.iter().map(|row| tower.taylor(row.iter().map(Element::from).collect(), &tower.root(0), degree)).collect();
    (0..degree)
        .map(|j| tower.taylor(in_y.iter().map(|row| row[j].clone()).collect(), &tower.root(1), degree - j))
        .collect()
}

/// The place of the first element that is not zero.
pub fn order(tower: &Tower, series: &[Element]) -> Result<Option<usize>, Interrupt> {
    series
        .iter()
        .enumerate()
        .find_map(|(place, c)| tower.is_zero(c).map(|zero| (!zero).then_some(place)).transpose())
        .transpose()
}

/// The intersection number, by Fulton's rules, or `None` if the jets are too short to show it. Terms of a degree above
/// that number cannot change it.
pub fn intersection_number(
    tower: &Tower,
    mut p: Jet,
    mut q: Jet,
    context: &Context,
) -> Result<Option<usize>, Interrupt> {
    let mut total = 0;
    while !p.is_empty() {
        context.check()?;
        let mut orders = [order(tower, &p[0])?, order(tower, &q[0])?];
        if orders[0].is_none() || orders[1].is_some_and(|other| Some(other) < orders[0]) {
            std::mem::swap(&mut p, &mut q);
            orders.reverse();
        }
        let Some(lowest) = orders[0] else { break };
        if lowest == 0 {
            return Ok(Some(total));
        }
        // Multiples of p clear q on the line y = 0. Then q = y q', and y = 0 meets p `lowest` times.
        let inverse = tower.inverse(&p[0][lowest])?.unwrap_or(0.into());
        for shift in 0..q[0].len() - lowest {
            let factor = tower.mul(&q[0][lowest + shift], &inverse);
            for (row, other) in q.iter_mut().zip(&p).filter(|_| !factor.is_plain_zero()) {
                row.iter_mut().skip(shift).zip(other).for_each(|(c, d)| *c = &*c - &tower.mul(&factor, d));
            }
        }
        q.remove(0);
        total += lowest;
        let Some(degree) = p.len().checked_sub(lowest) else { break };
        for jet in [&mut p, &mut q] {
            jet.truncate(degree);
            jet.iter_mut().enumerate().for_each(|(j, row)| row.truncate(degree - j));
        }
    }
    Ok(None)
}
