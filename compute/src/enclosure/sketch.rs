//! The provisional picture of a formula.

use super::drawing::Enclosure;
use crate::syntax::{Formula, Values};
use crate::trace::{Figure, View, cover};
use crate::{Context, Result};

/// A quick picture that misses nothing, with the view whose pixels it is in. What it has no time for is undecided.
pub fn sketch(formula: &Formula, values: &Values, view: &View, context: &Context) -> Result<(View, Figure)> {
    if !formula.has_parametrised_part() && formula.has_equation(values, context)? {
        return cover(&formula.equation(values, context)?.polynomial, view, context);
    }
    Enclosure::new(formula, values, context)?.sketch(view, context)
}
