//! A curve on the front half of the sphere, which is the whole real projective plane, as a set in the unit disc.

use crate::poly::{Bivariate, Poly, Polynomial};
use crate::syntax::{Formula, Values};
use crate::{Context, Error, Result, limits};

impl Polynomial {
    /// The relation whose picture is this curve on the sphere. The rows of `turn` give x, y and z from the coordinates in
    /// which the sphere is seen. That is from afar with `is_globe`, and else from its far pole, which keeps angles.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn on_sphere(&self, turn: [[i64; 3]; 3], is_globe: bool, context: &Context) -> Result<Formula> {
        if self.factors().iter().map(|(factor, _)| 2 * factor.degree()).sum::<usize>() > limits::ELIMINATED_DEGREE {
            return Err(Error::Limit(format!(
                "the projective view has a limit of degree {}",
                limits::ELIMINATED_DEGREE / 2
            )));
        }
        let rest = Bivariate::from_terms([(0, 0, 1.into()), (2, 0, (-1).into()), (0, 2, (-1).into())]);
        let sum = |mut sum: Bivariate, term: &Bivariate| {
            sum += term;
            sum
        };
        let constant = |value: i64| Bivariate::from(Poly::constant(value));
        let text = |poly: Bivariate| Self::new(["x", "y"].map(str::to_owned), 1.into(), [(poly, 1)]).to_string();
        let equation = |(factor, _): &(Bivariate, usize)| {
            context.check()?;
            if !is_globe {
                let values = turn.map(|[a, b, c]| sum(Bivariate::linear([2 * a, 2 * b, 0]), &(&rest * &constant(c))));
                return Ok(format!("{} = 0", text(factor.substituted(&values))));
            }
            // Each value is a polynomial, plus another times the square root of the rest.
            let [even, odd] = factor.form_at(
                &turn.map(|[a, b, c]| [Bivariate::linear([a, b, 0]), constant(c)]),
                |c| [Poly::constant(c).into(), Bivariate::default()],
                |[a, b], [c, d]| [sum(a * c, &(&(b * d) * &rest)), sum(a * d, &(b * c))],
                |[a, b], [c, d]| [sum(a, c), sum(b, d)],
            );
            Ok(format!("{} + ({}) sqrt(1 - x^2 - y^2) = 0", text(even), text(odd)))
        };
        let equations: Vec<String> = self.factors().iter().map(equation).collect::<Result<_>>()?;
        let curve = if equations.is_empty() { format!("{} = 0", self.scale()) } else { equations.join(" or ") };
        Formula::with_values(&format!("({curve}) and x^2 + y^2 <= 1"), &Values::new())
    }
}
