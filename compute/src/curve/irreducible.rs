//! Which irreducible component each branch belongs to.

use super::Analysis;
use crate::algebraic::Real;
use crate::poly::{Bivariate, Poly};
use crate::{Context, Result};

impl Analysis {
    /// For each stripe, the irreducible factor over the rationals that each branch lies on, and then that of the line on
    /// its top if it has one. The numbers are places in the parts of [`Polynomial::factored`](crate::Polynomial::factored).
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn factors_of_branches(&self, context: &Context) -> Result<Vec<Vec<usize>>> {
        let factored = self.polynomial().factored(context)?;
        let owner = |value: &Real, line: &dyn Fn(&Bivariate) -> Option<Poly>| {
            let holds = |(factor, _): &(Bivariate, usize)| {
                line(factor).zip(value.as_root()).map_or(Ok(false), |(poly, root)| root.is_root_of(&poly, context))
            };
            Ok(factored
                .factors()
                .iter()
                .map(holds)
                .collect::<Result<Vec<_>>>()?
                .into_iter()
                .position(|holds| holds)
                .unwrap_or(0))
        };
        let of_stripe = |stripe: &super::Stripe| {
            let branches =
                stripe.starting_points.iter().map(|start| owner(&start.x, &|factor| Some(factor.row(&stripe.height))));
            let line = stripe
                .to
                .iter()
                .filter(|_| stripe.line_on_top.is_some())
                .map(|y| owner(y, &|factor| (factor.x_degree() == 0).then(|| factor[0].clone())));
            branches.chain(line).collect()
        };
        self.stripes().iter().map(of_stripe).collect()
    }
}
