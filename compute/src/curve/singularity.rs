//! What a singular point is: its multiplicity, Milnor number, tangents and name.

use rug::Float;

use super::jets::{intersection_number, jet, order};
use super::{Analysis, CriticalPoint};
use crate::algebraic::{Site, balls, minimal_polynomial, radical};
use crate::arith::Ball;
use crate::poly::resultant::resultant;
use crate::poly::{Bivariate, Polynomial};
use crate::{Context, Error, Result};

/// The exact description of a singular point of the square-free curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Singularity {
    /// The degree of the lowest terms about the point.
    pub multiplicity: usize,
    /// The number of times that f_x = 0 and f_y = 0 meet there.
    pub milnor_number: usize,
    /// The distinct real lines of the tangent cone, as unit vectors to about 15 digits.
    pub tangents: Vec<[f64; 2]>,
    /// `A1`, `D4`, `E6` and so on, for a simple singularity.
    pub symbol: Option<String>,
    /// Such as `node` or `ramphoid cusp`.
    pub name: String,
    /// Of x and of y, over the integers.
    pub minimal_polynomials: [Polynomial; 2],
    /// x and y as fractions or with one square root, where they are such numbers.
    pub radicals: [Option<String>; 2],
}

fn names(multiplicity: usize, milnor: usize, lines: usize, isolated: bool) -> (Option<String>, String) {
    let letter = match (multiplicity, lines, milnor) {
        (2, ..) => Some('A'),
        (3, 2.., _) => Some('D'),
        (3, _, 6..=8) => Some('E'),
        _ => None,
    };
    let name = match (multiplicity, milnor) {
        (2, 1) if isolated => return (Some("A1".into()), "isolated point".into()),
        (2, 1) => "node".into(),
        (2, 2) => "cusp".into(),
        (2, 3) => "tacnode".into(),
        (2, 4) => "ramphoid cusp".into(),
        (2, _) => format!("higher {}", if milnor % 2 == 1 { "tacnode" } else { "cusp" }),
        _ => format!(
            "{}{} point",
            if lines == multiplicity { "ordinary " } else { "" },
            if multiplicity == 3 { "triple".into() } else { format!("{multiplicity}-fold") }
        ),
    };
    (letter.map(|letter| format!("{letter}{milnor}")), format!("{}{name}", if isolated { "isolated " } else { "" }))
}

/// The multiplicity, the Milnor number, the number of complex tangents, and the real ones.
type Invariants = (usize, usize, usize, Vec<[f64; 2]>);

/// Those of a node or an isolated point, if balls prove that the Hessian is not singular. This spares the number field.
fn as_node(f: &Bivariate, point: &CriticalPoint) -> Option<Invariants> {
    let (x, y) = (point.x.ball(384), point.y.ball(384).with_precision(448));
    let seconds = [f.x_derivative().x_derivative(), f.x_derivative().y_derivative(), f.y_derivative().y_derivative()];
    let [a, b, c] = seconds.map(|poly| balls::value(&poly.approximate_row(&y), &x).with_precision(448));
    let mut discriminant = Ball::zero(448);
    discriminant.add_product(&b, &b);
    discriminant.sub_product(&a, &c);
    if discriminant.is_zero() || discriminant.accuracy() < 128 {
        return None;
    }
    // The roots (q, a) and (c, q) of a x^2 + 2 b x y + c y^2, where q suffers no cancellation.
    let q = -(discriminant.mid.clone().sqrt().copysign(&b.mid) + &b.mid);
    let mut tangents: Vec<[f64; 2]> =
        [[q.clone(), a.mid], [c.mid, q]].into_iter().filter(|_| discriminant.mid > 0).map(direction).collect();
    tangents.sort_by(|a, b| a[0].total_cmp(&b[0]));
    Some((2, 1, 2, tangents))
}

/// The unit vector along a line that points upward, or else to the right.
fn direction([x, y]: [Float; 2]) -> [f64; 2] {
    let length = Float::with_val(64, x.hypot_ref(&y));
    let way = [x, y].map(|part| (part / &length).to_f64());
    if way[1].abs() < 1e-18 { [1.0, 0.0] } else { way.map(|part| part * way[1].signum() + 0.0) }
}

fn in_its_field(f: &Bivariate, point: &CriticalPoint, context: &Context) -> Result<Invariants> {
    let polys = [f.x_derivative(), f.y_derivative(), f.clone()];
    let mut site = Site::new(&point.x, &point.y, &polys, context)?;
    let (multiplicity, milnor_number, cone, horizontal) = site.compute(|tower| {
        let mut degree = 3;
        // Ends: f is square-free, so the Milnor number is finite, and a jet of that degree decides it.
        let milnor = loop {
            match intersection_number(tower, jet(&polys[0], tower, degree), jet(&polys[1], tower, degree), context)? {
                Some(number) => break number,
                None => degree += degree / 2 + 1,
            }
        };
        // The Milnor number is at least the square of the multiplicity less one.
        let terms = jet(&polys[2], tower, milnor.isqrt() + 2);
        let form = |degree: usize| (0..=degree).map(|i| terms[degree - i][i].clone()).collect::<Vec<_>>();
        let mut multiplicity = 2;
        while order(tower, &form(multiplicity))?.is_none() {
            multiplicity += 1;
        }
        Ok((multiplicity, milnor, tower.square_free(&form(multiplicity))?, tower.is_zero(&terms[0][multiplicity])?))
    })?;

    // The roots of the cone are the slopes dx / dy.
    let (mut precision, mut slopes) = (192, (cone.len() == 1).then(Vec::new));
    // Ends: the cone is square-free with a leading coefficient that is not zero, and both are open conditions.
    while slopes.is_none() {
        context.check()?;
        slopes =
            balls::real_roots(&cone.iter().map(|c| c.approximate(&site.roots(precision))).collect::<Vec<_>>(), context);
        slopes.take_if(|slopes| slopes.iter().any(|slope| slope.radius.bits() > -60 && slope.accuracy() < 60));
        precision *= 2;
    }
    let tangents = slopes.into_iter().flatten().map(|slope| direction([slope.mid, Float::with_val(64, 1)]));
    Ok((
        multiplicity,
        milnor_number,
        cone.len() - 1 + usize::from(horizontal),
        tangents.chain(horizontal.then_some([1.0, 0.0])).collect(),
    ))
}

impl Analysis {
    /// Describes one of this curve's singular points. Beyond a node it works in the point's number field, and can take long.
    pub fn singularity(&self, point: &CriticalPoint, context: &Context) -> Result<Singularity> {
        let Some(height) = point.y.as_root().filter(|_| point.singular) else {
            return Err(Error::Invalid("the point is not singular".into()));
        };
        let (f, context) = (self.factors.whole(context)?, &context.quiet());
        let (multiplicity, milnor_number, lines, tangents) =
            as_node(&f, point).map_or_else(|| in_its_field(&f, point, context), Ok)?;
        let (symbol, name) = names(multiplicity, milnor_number, lines, point.is_isolated());
        let columns = match point.x.as_root() {
            Some(root) => (**root.poly()).clone(),
            None => resultant(&f.transposed(), &f.y_derivative().transposed(), context)?,
        };
        let (of_x, of_y) = (
            minimal_polynomial(columns, &point.x, context)?,
            minimal_polynomial((**height.poly()).clone(), &point.y, context)?,
        );
        let radicals = [radical(&of_x, &point.x), radical(&of_y, &point.y)];
        let minimal_polynomials =
            [Bivariate::from(of_x).transposed(), of_y.into()].map(|poly| self.polynomial().with_factors([poly]));
        Ok(Singularity { multiplicity, milnor_number, tangents, symbol, name, minimal_polynomials, radicals })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_root_two(text: &str) -> Singularity {
        let (context, polynomial) = (Context::default(), text.parse().unwrap());
        let analysis = Analysis::new(&polynomial, &context).unwrap();
        let point = analysis
            .critical_points()
            .iter()
            .find(|p| p.singular && p.x.to_decimal(12) == "1.41421356237" && p.y.to_decimal(12) == "2.41421356237");
        analysis.singularity(point.unwrap(), &context).unwrap()
    }

    #[test]
    fn normal_forms_keep_their_names_at_an_irrational_point() {
        let forms = [
            ("U^2 - V^2", "A1 node", 2, 1, 2),
            ("U^2 + V^2", "A1 isolated point", 2, 1, 0),
            ("U^2 - V^3", "A2 cusp", 2, 2, 1),
            ("U^2 - V^4", "A3 tacnode", 2, 3, 1),
            ("U^2 + V^4", "A3 isolated tacnode", 2, 3, 1),
            ("(U - V^2)^2 - V^5", "A4 ramphoid cusp", 2, 4, 1),
            ("U^2 - V^9", "A8 higher cusp", 2, 8, 1),
            ("U^2 V - V^3", "D4 ordinary triple point", 3, 4, 3),
            ("U^2 V + V^3", "D4 ordinary triple point", 3, 4, 1),
            ("U^2 V + V^6", "D7 triple point", 3, 7, 2),
            ("U^3 + V^4", "E6 triple point", 3, 6, 1),
            ("U^3 + U V^3", "E7 triple point", 3, 7, 1),
            ("U^3 + V^5", "E8 triple point", 3, 8, 1),
            ("U^3 + V^7", " triple point", 3, 12, 1),
            ("U^4 - V^4", " ordinary 4-fold point", 4, 9, 2),
        ];
        for (form, name, multiplicity, milnor, tangents) in forms {
            for [u, v] in [["(x^2 - 2)", "(y - x - 1)"], ["(y - x - 1 + (x^2 - 2))", "(x^2 - 2 + 3(y - x - 1))"]] {
                let found = at_root_two(&form.replace('U', u).replace('V', v));
                let described = (
                    format!("{} {}", found.symbol.unwrap_or_default(), found.name),
                    found.multiplicity,
                    found.milnor_number,
                    found.tangents.len(),
                );
                assert_eq!(described, (name.into(), multiplicity, milnor, tangents), "{form}");
                assert_eq!(found.minimal_polynomials.map(|poly| poly.to_string()), ["x^2 - 2", "y^2 - 2*y - 1"]);
                assert_eq!(found.radicals, ["sqrt(2)", "1 + sqrt(2)"].map(|text| Some(text.into())));
            }
        }
    }

    #[test]
    fn tangents_include_a_horizontal_line_and_branches_know_their_factors() {
        let found = at_root_two("(y^2 - 2y - 1)(y - x - 1)");
        assert!(
            found.tangents.len() == 2
                && (found.tangents[0][0] - 0.5f64.sqrt()).abs() < 1e-14
                && found.tangents[1] == [1.0, 0.0]
        );
        let analysis = Analysis::new(&"y x^2 - y^3".parse().unwrap(), &Context::default()).unwrap();
        assert_eq!(analysis.factors_of_branches(&Context::default()).unwrap(), [vec![0, 1, 2], vec![1, 0]]);
    }
}
