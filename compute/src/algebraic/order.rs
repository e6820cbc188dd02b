//! Comparing and sorting real algebraic numbers. Balls tell unequal ones apart, and only the rest cost algebra.

use std::cmp::Ordering;

use super::Real;
use crate::arith::Ball;
use crate::roots::{Root, merge_by};
use crate::{Context, Result};

/// The order of all numbers in two balls, if they are apart.
fn apart(a: &Ball, b: &Ball) -> Option<Ordering> {
    let mut difference = a.with_precision(a.mid.prec().max(b.mid.prec()).max(64));
    difference.negate();
    difference.add(b);
    difference.sign().filter(|sign| sign.is_ne()).map(Ordering::reverse)
}

impl Real {
    /// The order of two numbers that are known to differ.
    pub(crate) fn order_of_distinct(&self, other: &Self) -> Ordering {
        if let Some(value) = other.known_rational() {
            return self.compare(&value);
        }
        let (mut balls, mut step) = ([self.current(), other.current()], 8);
        // Ends: the numbers differ, and both balls shrink to their number.
        loop {
            if let Some(order) = apart(&balls[0], &balls[1]) {
                return order;
            }
            let exponent = balls[0].radius.bits().max(balls[1].radius.bits()) - step;
            balls = [self.within(exponent), other.within(exponent)];
            step *= 2;
        }
    }

    /// The place of this number among distinct numbers, one of which it equals.
    pub(crate) fn place_among(&self, others: &[Self], context: &Context) -> Result<usize> {
        let (mut open, mut bits): (Vec<usize>, _) = ((0..others.len()).collect(), 8);
        // Ends: all others differ from this number.
        while open.len() > 1 {
            context.check()?;
            let ball = self.ball(bits);
            open.retain(|&place| {
                let other = &others[place];
                apart(&ball, &other.current()).or_else(|| apart(&ball, &other.ball(bits))).is_none()
            });
            bits *= 2;
        }
        Ok(open.pop().expect("the number is one of the others"))
    }

    /// The same number as a root of an integer polynomial.
    pub(crate) fn to_root(&self, context: &Context) -> Result<Root> {
        if let Some(root) = self.as_root().cloned().or_else(|| self.known_rational().map(Root::from)) {
            return Ok(root);
        }
        let mut roots = self.candidates(context)?;
        let place = self.place_among(&roots.iter().cloned().map(Self::root).collect::<Vec<_>>(), context)?;
        Ok(roots.swap_remove(place))
    }

    /// Compares exactly.
    pub(crate) fn compare_with(&self, other: &Self, context: &Context) -> Result<Ordering> {
        if let Some((first, second)) = self.as_root().zip(other.as_root()) {
            return first.compare(second, context);
        }
        if self.is_same(other) {
            return Ok(Ordering::Equal);
        }
        if let Some(order) = apart(&self.current(), &other.current()) {
            return Ok(order);
        }
        // Numbers that agree to many bits are most often one fraction, which is far cheaper to prove than anything else.
        for bits in [64, 256, 1024] {
            context.check()?;
            if let Some(value) = other.known_rational() {
                return Ok(self.compare(&value));
            }
            if let Some(value) = self.known_rational() {
                return Ok(other.compare(&value).reverse());
            }
            if let Some(order) = apart(&self.ball(bits), &other.ball(bits)) {
                return Ok(order);
            }
            if let Some(value) = self.to_rational(bits / 3) {
                return Ok(other.compare(&value).reverse());
            }
        }
        self.to_root(context)?.compare(&other.to_root(context)?, context)
    }

    /// Sorts items by their numbers, and gathers those with equal ones. Items of one list are distinct and ascending.
    pub(crate) fn merge<T>(lists: Vec<Vec<(Self, T)>>, context: &Context) -> Result<Vec<(Self, Vec<T>)>> {
        let cost = |number: &Self| number.as_root().map_or(usize::MAX, |root| root.poly().len());
        merge_by(lists, &|a, b| a.compare_with(b, context), &cost)
    }
}

/// The number of leading items that pass a test which can fail, and which no item passes after one has not.
pub fn partition_point<T>(items: &[T], mut passes: impl FnMut(&T) -> Result<bool>) -> Result<usize> {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = (low + high) / 2;
        if passes(&items[middle])? {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    Ok(low)
}
