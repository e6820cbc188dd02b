//! Curves and points that a curve gives by elimination: envelope, dual, offset and inflection points.

use rug::{Integer, Rational};

use super::factors::Factors;
use super::{Analysis, Intersection, Point, offset};
use crate::algebraic::Real;
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Multi, Poly, Polynomial};
use crate::syntax::{Formula, Values};
use crate::{Context, Error, Result, limits};

/// Up to sign.
fn discriminant(poly: &Multi, variable: usize, context: &Context) -> Result<Multi> {
    let leading = poly.coefficients(variable).pop().unwrap_or_default();
    Ok(poly.resultant(&poly.derivative(variable), variable, context)?.divided(&leading).unwrap_or_default())
}

/// The discriminant in the third of four variables of a curve of some degree on the line u x + v y + 1 = 0, without the
/// factor v. The resultant is v^(d (d - 1)) times a polynomial of degree d^2 at most, which is all the room that v needs
/// when u and v are packed into one variable.
fn dual_discriminant(on_line: &Multi, degree: usize, context: &Context) -> Result<Bivariate> {
    let (y_degree, x_degree) = (on_line.degree_in(1) as usize, on_line.degree_in(2) as usize);
    let is_generic = degree >= 2 && x_degree == degree && y_degree == degree && on_line.degree_in(0) as usize == degree;
    let mut found = if is_generic {
        let room = degree * degree + 1;
        let terms = on_line
            .iter()
            .map(|(powers, c)| (powers[2] as usize, powers[0] as usize * room + powers[1] as usize, c.clone()));
        let packed = Bivariate::from_terms(terms);
        let unpack = |poly: &[Integer]| Bivariate::new(poly.chunks(room).map(|row| Poly::new(row.into())).collect());
        let resultant = resultant(&packed, &packed.x_derivative(), context)?;
        unpack(resultant.get(degree * (degree - 1)..).unwrap_or_default())
            .divided(&unpack(packed.leading()))
            .unwrap_or_default()
    } else {
        discriminant(on_line, 2, context)?.to_bivariate([0, 1])
    };
    let valuation = found.iter().filter(|row| !row.is_empty()).map(Poly::valuation).min().unwrap_or(0);
    found = found.map(|row| if row.is_empty() { row } else { row.shifted_down(valuation) });
    Ok(found)
}

/// The product of the factors that occur once.
fn simple_part(poly: Bivariate, context: &Context) -> Result<Bivariate> {
    let parts = if poly.is_empty() { Vec::new() } else { poly.square_free_factors(context)? };
    Ok(parts.iter().filter(|(_, times)| *times == 1).map(|(part, _)| part).product())
}

impl Formula {
    /// Where the curve meets its neighbour as `parameter` moves: the square-free part of its discriminant in that
    /// parameter. Paths of singular points are part of it, and so is a limit for an infinite parameter if it is a double root; a factor that never moves is not.
    pub fn envelope(&self, parameter: &str, values: &Values, context: &Context) -> Result<Polynomial> {
        let [_, f] = self.in_three_variables(parameter, values, context)?.split_repeated(&[2], context)?;
        let discriminant = discriminant(&f, 2, context)?;
        let mut all = values.clone();
        all.insert(parameter.into(), Rational::new());
        let model = Polynomial::new(self.axes(&all).map(str::to_owned), 1.into(), []);
        model.curve_of(
            &discriminant,
            [0, 1],
            "the curves of this family never touch their neighbours, so they have no envelope",
            context,
        )
    }
}

impl Polynomial {
    /// The square-free part, in the last two of some variables.
    fn reduced(&self, variables: usize, context: &Context) -> Result<Multi> {
        Ok(Multi::from_bivariate(&Factors::new(self, context)?.whole(context)?, variables))
    }

    /// The square-free part of `poly` on the axes of this polynomial, or an error if that is no curve.
    fn curve_of(&self, poly: &Multi, axes: [usize; 2], otherwise: &str, context: &Context) -> Result<Self> {
        let distinct = if poly.degree() == 0 {
            Bivariate::one()
        } else {
            poly.split_repeated(&axes, context)?[1].to_bivariate(axes)
        };
        self.curve_from(distinct, otherwise)
    }

    fn curve_from(&self, curve: Bivariate, otherwise: &str) -> Result<Self> {
        match curve {
            curve if curve.degree() == 0 => Err(Error::Invalid(otherwise.into())),
            curve if curve.degree() > limits::CURVE_DEGREE => Err(Error::Limit(format!(
                "the result has degree {}, and the limit is {}",
                curve.degree(),
                limits::CURVE_DEGREE
            ))),
            curve => Ok(self.with_factors([curve])),
        }
    }

    /// The dual curve: the closure of the points (u, v) for which the line u x + v y + 1 = 0 touches this curve.
    ///
    /// The discriminant of the curve on that line vanishes once on the dual, and at least twice on the lines through
    /// singular points.
    pub fn dual(&self, context: &Context) -> Result<Self> {
        let (f, [u, v, x, _]) = (self.reduced(4, context)?, [0, 1, 2, 3].map(|variable| Multi::variable(4, variable)));
        let on_line = f.substituted(3, &(Multi::constant(4, -1) - &(&u * &x)), &v);
        let simple = simple_part(dual_discriminant(&on_line, f.degree() as usize, context)?, context)?;
        self.curve_from(simple, "the curve is made of lines, and the dual of a line is a single point")
    }

    /// The closure of the points at `distance` along the normals, on both sides. For a curve through the circular points at
    /// infinity, and a few others, it comes from a Gröbner basis modulo at least eight 50-bit primes, and is not checked
    /// over the rationals.
    pub fn offset(&self, distance: &Rational, context: &Context) -> Result<Self> {
        if *distance == 0 {
            return self.curve_of(
                &self.reduced(2, context)?,
                [0, 1],
                "the curve is empty, so it has no offset",
                context,
            );
        }
        let (f, otherwise) =
            (Factors::new(self, context)?.whole(context)?, "the curve has no normals to follow, so it has no offset");
        match offset::by_discriminant(&f, distance, context)? {
            Some(curve) => self.curve_from(curve, otherwise),
            None => self.curve_of(&offset::by_elimination(&f, distance, context)?, [3, 4], otherwise, context),
        }
    }

    /// The smooth real points, off any line of the curve, where the curvature is zero; by y and then x.
    pub fn inflection_points(&self, context: &Context) -> Result<Vec<Point>> {
        let mut f = self.reduced(2, context)?;
        let curvature = |f: &Multi| {
            let [fx, fy] = [0, 1].map(|axis| f.derivative(axis));
            &fy * &(&fx.derivative(0) * &fy - &(&fx.derivative(1) * &fx).scaled(&2.into()))
                - &(&(&fy.derivative(1) * &fx) * &fx).scaled(&(-1).into())
        };
        // The curvature vanishes along a whole component only if that is a line.
        let lines = f.gcd(&curvature(&f), context)?;
        f = f.divided(&lines).unwrap_or_default();
        if f.degree() < 3 {
            return Ok(Vec::new());
        }
        let bend = curvature(&f);
        let [curve, flat] = [&f, &bend].map(|poly| self.with_factors([poly.to_bivariate([0, 1])]));
        let points = Intersection::new(&curve, &flat, context)?.points;
        let singular = Analysis::new(&curve, context)?
            .critical_points()
            .iter()
            .filter(|point| point.singular)
            .map(|point| Point { x: point.x.clone(), y: point.y.clone() })
            .collect::<Vec<_>>();
        let mut both = &bend * &bend;
        both += &(&lines * &lines);
        let on_lines = if lines.degree() > 0 {
            Intersection::new(&curve, &self.with_factors([both.to_bivariate([0, 1])]), context)?.points
        } else {
            Vec::new()
        };
        // Each of those is one of the points, so refining must leave exactly one that it cannot be told from.
        let mut unwanted = Vec::new();
        for singular in singular.iter().chain(&on_lines) {
            let near = |a: &Real, b: &Real, exponent: i64| {
                (a.approximate(exponent) - b.approximate(exponent)).abs() <= Rational::from(2) << exponent as isize
            };
            let (mut alike, mut exponent): (Vec<usize>, _) = ((0..points.len()).collect(), -16);
            while alike.len() > 1 {
                context.check()?;
                alike.retain(|&place| {
                    near(&points[place].x, &singular.x, exponent) && near(&points[place].y, &singular.y, exponent)
                });
                exponent *= 2;
            }
            unwanted.extend(alike);
        }
        Ok(points
            .into_iter()
            .enumerate()
            .filter(|(place, _)| !unwanted.contains(place))
            .map(|(_, point)| point)
            .collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn poly(text: &str) -> Polynomial {
        text.parse().unwrap()
    }

    #[test]
    fn classical_curves_by_elimination() {
        let (context, none) = (Context::default(), Values::new());
        assert_eq!(poly("x = (1-t^2)/(1+t^2), y = 2t/(1+t^2)"), poly("x^2 + y^2 - 1"));
        assert_eq!(poly("y(t) = t^6\nx(t) = t^4"), poly("x^3 - y^2"));
        assert_eq!("y = 2a x - a^2".parse::<Formula>().unwrap().envelope("a", &none, &context), Ok(poly("x^2 - y")));
        assert_eq!(poly("x^2/4 + y^2 = 1").dual(&context), Ok(poly("4x^2 + y^2 - 1")));
        assert_eq!(poly("x y^2 = x^4").dual(&context), Ok(poly("4x^3 + 27y^2")));
        assert_eq!(poly("x^2 + y^2 = 9").offset(&1.into(), &context), Ok(poly("(x^2 + y^2 - 4)(x^2 + y^2 - 16)")));
        assert_eq!(poly("y = x^2").offset(&(1, 2).into(), &context).unwrap().degree(), 6);
        assert_eq!(poly("x^2 = y").offset(&0.into(), &context), Ok(poly("x^2 - y")));
        assert!(poly("x y").dual(&context).is_err());
    }

    #[test]
    fn inflection_points_leave_out_singular_points_and_lines() {
        let found = |text: &str| {
            let points = poly(text).inflection_points(&Context::default()).unwrap();
            points
                .iter()
                .map(|point| format!("{},{}", point.x.to_decimal(4), point.y.to_decimal(4)))
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(found("y^2 = x^3 - x^2"), "1.333,-0.7698 1.333,0.7698");
        assert_eq!(found("x y = y^3 + 2"), "0,-1.26");
        assert_eq!(found("(y - x^3)(x - 5)"), "0,0");
        assert_eq!(found("(y - x^3)(x + y)"), "");
    }

    #[test]
    fn families_change_where_something_real_happens() {
        let cases = [
            ("y^2 = x^3 - x + a", "-0.3849 0.3849"),
            ("y^2 = x^3 + x + a", ""),
            ("x y = a^2 - 2", "-1.414 1.414"),
            ("x^2 + y^2 + (a^2 - 2)^2 = 0", "-1.414 1.414"),
            ("(x^2 + y^2 - 2x)^2 = a^2 (x^2 + y^2)", "-2 0 2"),
            ("(x^2 + 1)^2 + y^2 = a", "1"),
            ("(a - 3)(a x^2 + y^2 - 1)^2", "0 3"),
            ("(x - a)^2 + y^2 = 1", ""),
            ("y = a x^2", "0?"),
            ("x^4 + y^4 + a x^2 y^2 = 1", "-2"),
            ("y^2 = a x", "0"),
        ];
        for (text, expected) in cases {
            let events = text.parse::<Formula>().unwrap().family("a", &Values::new(), &Context::default()).unwrap();
            let values: Vec<_> =
                events.iter().map(|event| event.value.to_decimal(4) + if event.certain { "" } else { "?" }).collect();
            assert_eq!(values.join(" "), expected, "{text}");
        }
    }
}
