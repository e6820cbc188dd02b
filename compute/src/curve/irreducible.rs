//! Which irreducible component each branch belongs to.

use super::Analysis;
use crate::poly::Bivariate;
use crate::roots::{Root, distinct_roots};
use crate::{Context, Result};

impl Analysis {
    /// For each stripe, the irreducible factor over the rationals that each branch lies on, and then that of the line on
    /// its top if it has one. The numbers are places in the parts of [`Polynomial::factored`](crate::Polynomial::factored).
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn factors_of_branches(&self, context: &Context) -> Result<Vec<Vec<usize>>> {
        let factored = self.polynomial().factored(context)?;
        let factors: Vec<(usize, &Bivariate)> =
            factored.factors().iter().map(|(factor, _)| factor).enumerate().collect();
        let of_stripe = |(stripe, height): (&super::Stripe, &rug::Rational)| {
            let mut lists = Vec::new();
            for &(number, factor) in &factors {
                lists.push(
                    distinct_roots(factor.row(height), context)?.into_iter().map(|root| (root, number)).collect(),
                );
            }
            let mut numbers: Vec<usize> =
                Root::merge(lists, context)?.into_iter().map(|(_, numbers)| numbers[0]).collect();
            if let Some(y) = stripe.to.as_ref().filter(|_| stripe.line_on_top.is_some()) {
                let y = y.to_root(context)?;
                for &(number, factor) in factors.iter().filter(|(_, factor)| factor.x_degree() == 0) {
                    numbers.extend(y.is_root_of(&factor[0], context)?.then_some(number));
                }
            }
            Ok(numbers)
        };
        self.stripes().iter().zip(&self.arrangement.swept.heights).map(of_stripe).collect()
    }
}
