//! A polynomial as a form in x, y and z.

use crate::poly::{Bivariate, Poly};

impl Bivariate {
    /// a x + b y + c.
    pub(super) fn linear([a, b, c]: [i64; 3]) -> Self {
        Self::from_terms([(1, 0, a.into()), (0, 1, b.into()), (0, 0, c.into())])
    }

    /// Its terms of one degree, with 1 for x. The variable is then the slope y / x.
    pub(super) fn form(&self, degree: usize) -> Poly {
        let coefficient = |j: usize| self.get(degree - j).and_then(|row| row.get(j)).cloned().unwrap_or_default();
        Poly::new((0..=degree).map(coefficient).collect())
    }

    /// Its form at some `values` for x, y and z, in any ring with these operations.
    pub(super) fn form_at<T: Clone>(
        &self,
        values: &[T; 3],
        constant: impl Fn(&rug::Integer) -> T,
        product: impl Fn(&T, &T) -> T,
        sum: impl Fn(T, &T) -> T,
    ) -> T {
        let (degree, zero) = (self.degree(), constant(&0.into()));
        let powers: Vec<T> = std::iter::successors(Some(constant(&1.into())), |power| Some(product(power, &values[2])))
            .take(degree + 1)
            .collect();
        self.iter().enumerate().rfold(zero.clone(), |outer, (i, row)| {
            let inner = row.iter().enumerate().rfold(zero.clone(), |inner, (j, c)| {
                sum(product(&inner, &values[1]), &product(&powers[degree - i - j], &constant(c)))
            });
            sum(product(&outer, &values[0]), &inner)
        })
    }

    /// Its form at polynomials.
    pub(super) fn substituted(&self, values: &[Self; 3]) -> Self {
        let sum = |mut sum: Self, term: &Self| {
            sum += term;
            sum
        };
        self.form_at(values, |c| Poly::constant(c).into(), |a, b| a * b, sum)
    }
}
