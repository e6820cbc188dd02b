//! Texts that parse, but whose picture would not be what their writer meant, and notes on those that may surprise.

use super::coordinates::Coordinates;
use super::formula::{Formula, Values, lost_power};
use crate::{Error, Result};

impl Formula {
    /// Refuses a text that describes something other than a curve on the axes that it would get.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn require_curve(&self, values: &Values) -> Result<()> {
        let (axes, free) = (self.axes(values), self.free_names(values));
        let is_cartesian = |statement| matches!(self.coordinates(statement, values), Coordinates::Cartesian);
        if self.is_derived()
            || !self.statements().iter().all(is_cartesian)
            || self.is_point()
            || free.iter().any(|name| matches!(*name, "x" | "X"))
        {
            return Ok(());
        }
        let refuse = |name: &str, message: String, hint: String| Err(Error::at(self.span_of(name), message).hint(hint));
        if self.arguments == ["y"] && self.is_expression() {
            let hint = "write x = ... for its graph along the y-axis";
            return refuse("y", "a function of y has no graph over the x-axis".into(), hint.into());
        }
        if free.iter().any(|name| matches!(*name, "y" | "Y")) || self.arguments.len() == 2 {
            return Ok(());
        }
        let subject = self.subject.as_deref();
        if let Some(name) = subject.filter(|name| free.iter().all(|other| other == name))
            && self.values_of_names(values).keys().all(|known| known != name)
        {
            let hint = format!("use {name} in an equation in x and y, and set its value there");
            return refuse(name, format!("this says what {name} is, and describes no curve"), hint);
        }
        match lost_power(axes[0]).filter(|_| self.is_lost_power(axes[0])) {
            Some(power) => refuse(axes[0], format!("{} is ambiguous", axes[0]), format!("write {power} for a power")),
            None => Ok(()),
        }
    }

    /// Whether the text is an expression in the horizontal coordinate alone.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn lacks_height(&self, values: &Values) -> bool {
        let ([horizontal, vertical], names) = (self.plane_axes(values), self.names());
        self.is_expression() && self.arguments.is_empty() && names.contains(&horizontal) && !names.contains(&vertical)
    }

    /// What to tell of the way in which the text was taken for a curve.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn reading_notes(&self, values: &Values) -> Vec<String> {
        let [horizontal, vertical] = self.plane_axes(values);
        let mut notes = self.extras.skipped.clone();
        notes.extend(self.chart(values).map(|z| format!("This is a projective curve, drawn in the chart {z} = 1.")));
        if !horizontal.eq_ignore_ascii_case("x") || !vertical.eq_ignore_ascii_case("y") {
            notes.push(format!("The horizontal axis is {horizontal}, and the vertical one is {vertical}."));
        }
        if self.lacks_height(values) {
            let graph = if horizontal.eq_ignore_ascii_case("x") { "y".into() } else { format!("f({horizontal})") };
            notes.push(format!("The expression was set to zero. For its graph, write {graph} = before it."));
        }
        notes
    }

    /// Whether a name may get a value that nobody chose, as a new slider has. One that looks like a function, or like a
    /// power without its sign, may not.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn takes_a_default(&self, name: &str) -> bool {
        !self.is_function(name) && !self.is_lost_power(name)
    }
}
