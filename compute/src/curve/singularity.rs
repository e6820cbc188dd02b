//! What a singular point is: its multiplicity, Milnor number, tangents and name.

use super::branches::{Place, Series};
use super::local::{self, Invariants};
use super::{Analysis, CriticalPoint};
use crate::algebraic::radical;
use crate::poly::{Bivariate, Poly, Polynomial};
use crate::{Context, Error, Result};

/// The exact description of a singular point of the square-free curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Singularity {
    /// The degree of the lowest terms about the point.
    pub multiplicity: usize,
    /// The number of times that f_x = 0 and f_y = 0 meet there.
    pub milnor_number: usize,
    /// How many branches pass through it, over the complex numbers.
    pub branches: usize,
    /// The delta invariant: by how much it lowers the genus.
    pub delta: usize,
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

impl Analysis {
    /// The factors through a singular point, and the minimal polynomial of its height.
    fn factors_at(&self, point: &CriticalPoint, context: &Context) -> Result<(Vec<Bivariate>, Poly)> {
        let swept = &self.arrangement.swept;
        let vertex = swept
            .levels
            .get(point.border)
            .and_then(|level| level.vertices.iter().position(|vertex| vertex.place == point.place));
        let Some(vertex) = vertex.filter(|_| point.singular) else {
            return Err(Error::Invalid("the point is not singular".into()));
        };
        // The factors that miss the point are units there, and change nothing.
        let through = &swept.incidences[point.border][vertex].factors;
        let of_y = self.coordinates.minimal.of(&point.y, context)?;
        let line = point.on_line.then(|| Bivariate::from(of_y.clone()));
        let polys = through.iter().map(|&factor| Bivariate::clone(&self.arrangement.topologies[factor].poly));
        Ok((polys.chain(line).collect(), of_y))
    }

    /// The series of the real branches through one of this curve's singular points.
    #[cfg_attr(feature = "internal", visibility::make(pub))]
    pub(crate) fn real_branches(&self, point: &CriticalPoint, context: &Context) -> Result<Vec<Series>> {
        let (factors, of_y) = self.factors_at(point, &context.quiet())?;
        Place { f: &factors.iter().product(), point: [&point.x, &point.y], of_y: &of_y }.real_branches(&context.quiet())
    }

    /// Describes one of this curve's singular points. Beyond nodes, cusps and ordinary points it works in the point's number
    /// field, and can take long.
    pub fn singularity(&self, point: &CriticalPoint, context: &Context) -> Result<Singularity> {
        let context = &context.quiet();
        let (factors, of_y) = self.factors_at(point, context)?;
        let polys: Vec<&Bivariate> = factors.iter().collect();
        let of_x = self.coordinates.of_x(&point.x, &polys, context)?;

        let f: Bivariate = polys.into_iter().product();
        let half_branches = point.below + point.above + 2 * usize::from(point.on_line);
        let Invariants { multiplicity, milnor_number, lines, tangents } =
            local::invariants(&f, [&point.x, &point.y], &of_y, half_branches, context)?;
        let (symbol, name) = names(multiplicity, milnor_number, lines, point.is_isolated());
        let branches = match (multiplicity, lines) {
            _ if lines == multiplicity => lines,
            // The numbers of the branches and Milnor's differ in parity, and each tangent has a branch.
            (2, _) | (3, 2) => multiplicity - (multiplicity + milnor_number + 1) % 2,
            _ => Place { f: &f, point: [&point.x, &point.y], of_y: &of_y }.branches(context)?,
        };
        let delta = (milnor_number + branches - 1) / 2;
        let radicals = [radical(&of_x, &point.x), radical(&of_y, &point.y)];
        let minimal_polynomials =
            [Bivariate::from(of_x).transposed(), of_y.into()].map(|poly| self.polynomial().with_factors([poly]));
        Ok(Singularity {
            multiplicity,
            milnor_number,
            branches,
            delta,
            tangents,
            symbol,
            name,
            minimal_polynomials,
            radicals,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Term;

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
                assert_eq!(2 * found.delta + 1, milnor + found.branches, "{form}");
                assert_eq!(found.minimal_polynomials.map(|poly| poly.to_string()), ["x^2 - 2", "y^2 - 2*y - 1"]);
                assert_eq!(found.radicals, ["sqrt(2)", "1 + sqrt(2)"].map(|text| Some(text.into())));
            }
        }
    }

    #[test]
    fn real_branches_have_their_series() {
        let cases = [
            ("y^2 - x^3", "t^2, t^3"),
            ("y^2 + 4x^3", "-t^2, 2t^3"),
            ("x (y - 2x^2)", "0, t^1; t^1, 2t^2"),
            ("y^2 - x^2 - x^3", "t^1, -t^1 -1/2t^2 1/8t^3 ..; t^1, t^1 1/2t^2 -1/8t^3 .."),
            ("(y - x^2)^2 - 2x^5", "t^2, t^4 1.414t^5"),
            ("y^3 + 8x^4", "t^3, -2t^4"),
            ("y^2 + x^4", ""),
        ];
        for (text, expected) in cases {
            let (context, polynomial) = (Context::default(), text.parse().unwrap());
            let analysis = Analysis::new(&polynomial, &context).unwrap();
            let origin = analysis.critical_points().iter().find(|point| point.singular && point.x.to_f64() == 0.0);
            let sum = |terms: &[Term]| {
                let factor =
                    |term: &Term| term.exact.as_ref().map_or(format!("{:.3}", term.coefficient), ToString::to_string);
                let terms: Vec<String> =
                    terms.iter().map(|term| format!(" {}t^{}", factor(term), term.power)).collect();
                if terms.is_empty() {
                    "0".into()
                } else {
                    terms.concat().replace(" 1t", " t").replace("-1t", "-t").trim().to_owned()
                }
            };
            let written = |series: &Series| {
                let is_whole = series.is_whole || series.y.len() < 3;
                format!("{}, {}{}", sum(&series.x), sum(&series.y), if is_whole { "" } else { " .." })
            };
            let found: Vec<String> =
                analysis.real_branches(origin.unwrap(), &context).unwrap().iter().map(written).collect();
            assert_eq!(found.join("; "), expected, "{text}");
        }
    }

    #[test]
    fn a_tangent_with_a_short_slope_has_all_its_digits() {
        let (context, polynomial) = (Context::default(), "(y - x)(y - x - x^2)(y + x)".parse().unwrap());
        let analysis = Analysis::new(&polynomial, &context).unwrap();
        let origin = analysis.critical_points().iter().find(|point| point.singular && point.x.to_f64() == 0.0);
        let tangents = analysis.singularity(origin.unwrap(), &context).unwrap().tangents.concat();
        assert!(tangents.len() == 4 && tangents.iter().all(|part| (part.abs() - 0.5f64.sqrt()).abs() < 1e-15));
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
