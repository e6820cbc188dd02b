//! The values of a parameter at which a curve changes its shape.
//!
//! After a shear, the roots in a of a discriminant of res_x(f, f_x) cut the line into intervals on which the curves are
//! all alike. Most of those roots only mark two critical points at one height, which depends on the shear; so only the
//! roots that two shears share are kept. The curves on both sides of each, and at it, are then compared.

use rug::Rational;

use super::{Analysis, End, separators};
use crate::algebraic::Real;
use crate::poly::resultant::resultant;
use crate::poly::{Multi, Poly, Polynomial};
use crate::roots::{Root, distinct_roots};
use crate::syntax::{Formula, Values};
use crate::systems::System;
use crate::{Context, Error, Result, Stage, limits};

/// The place of the parameter among the variables, after x and y.
const A: usize = 2;

/// A value of the parameter at which the real curve changes, or may.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Event {
    /// The value.
    pub value: Real,
    /// Whether a change is proved. Otherwise one could not be ruled out.
    pub certain: bool,
    /// The real singular points of the curve at this value, to about 40 bits.
    pub singular_points: Vec<[Rational; 2]>,
    /// Whether the curve changes far away: a branch may come from infinity or leave there.
    pub at_infinity: bool,
    /// Whether real branches fall together into a repeated factor. It is known at rational values only.
    pub branches_merge: bool,
    /// Whether the equation is 0 = 0 here.
    pub fills_the_plane: bool,
}

/// For each component, its ends at infinity and the half-branches at each singular point. It is the same in any
/// coordinates.
type Signature = Vec<(usize, Vec<usize>)>;

fn signature(analysis: &Analysis) -> Signature {
    let mut components = vec![(0, Vec::new()); analysis.components()];
    for stripe in analysis.stripes() {
        stripe.line_on_top.iter().for_each(|&line| components[line].0 += 2);
        for start in &stripe.starting_points {
            components[start.component].0 +=
                start.ends.iter().filter(|end| matches!(end, End::Left | End::Right | End::Unbounded)).count();
        }
    }
    for point in analysis.critical_points().iter().filter(|point| point.singular) {
        components[point.component].1.push(point.below + point.above + 2 * usize::from(point.on_line));
    }
    components.iter_mut().for_each(|component| component.1.sort_unstable());
    components.sort();
    components
}

/// With y + `shear` x for y, polynomials in a that vanish wherever anything happens, and wherever it does far away.
/// `None` if this shear does not give the highest power of x a coefficient free of y.
fn project(f: &Multi, shear: i32, context: &Context) -> Result<Option<[Poly; 2]>> {
    let sheared = f.substituted(
        1,
        &(Multi::variable(3, 1) - &Multi::variable(3, 0).scaled(&(-shear).into())),
        &Multi::constant(3, 1),
    );
    if Some(sheared.degree_in(0)) != f.keys().map(|exponents| exponents[0] + exponents[1]).max() {
        return Ok(None);
    }
    let (content, rest) =
        sheared.resultant(&sheared.derivative(0), 0, context)?.to_bivariate([1, A]).split_content(context)?;
    if rest.x_degree() == 0 {
        return Ok(Some([content.clone(), content]));
    }
    let distinct = rest.gcd_in_x(&rest.x_derivative(), context)?.map_or(rest, |[_, distinct, _]| distinct);
    Ok(Some([&resultant(&distinct, &distinct.x_derivative(), context)? * &content, distinct.leading() * &content]))
}

fn at(f: &Multi, value: &Rational) -> Multi {
    f.substituted(A, &Multi::constant(3, value.numer()), &Multi::constant(3, value.denom()))
}

fn analyse(f: &Multi, axes: [usize; 2], context: &Context) -> Result<Analysis> {
    Analysis::new(&Polynomial::new(["x".into(), "y".into()], 1.into(), [(f.to_bivariate(axes), 1)]), context)
}

/// Curves in the plane of (slope, a), for slopes against either axis, with a point wherever the terms of highest degree
/// have a real multiple root. At any other a, the real branches cross the line at infinity, and go on doing so nearby.
fn contacts_at_infinity(f: &Multi, context: &Context) -> Result<Vec<Analysis>> {
    let degree = f.keys().map(|exponents| exponents[0] + exponents[1]).max();
    let chart = |axis: usize| {
        let top = f.iter().filter(|(exponents, _)| Some(exponents[0] + exponents[1]) == degree);
        let top: Multi = top.map(|(exponents, c)| (vec![exponents[axis], 0, exponents[A]], c.clone())).collect();
        let mut squares = &top * &top;
        squares += &(&top.derivative(0) * &top.derivative(0));
        analyse(&squares, [0, A], context)
    };
    (0..2).map(chart).collect()
}

/// Whether the curve has a point at this height, or has branches that come arbitrarily near it.
fn reaches(analysis: &Analysis, height: &Root, context: &Context) -> Result<bool> {
    let (height, stripes) = (Real::root(height.clone()), analysis.stripes());
    for (border, stripe) in stripes.iter().filter_map(|stripe| Some((stripe.to.as_ref()?, stripe))) {
        match height.compare_with(border, context)? {
            std::cmp::Ordering::Greater => {}
            order => return Ok(order.is_eq() || !stripe.starting_points.is_empty()),
        }
    }
    Ok(stripes.last().is_some_and(|stripe| !stripe.starting_points.is_empty()))
}

/// The isolated real singular points (x, y, a) at the roots of `poly`, and whether there are no others.
fn singular_points(f: &Multi, poly: &Poly, bits: u32, context: &Context) -> Result<(Vec<Vec<Rational>>, bool)> {
    let values = Multi::from_bivariate(&poly.clone().into(), 3);
    let solutions = System::of(3, vec![f.clone(), f.derivative(0), f.derivative(1), values]).solve(context)?;
    Ok((solutions.approximate(bits, context)?, solutions.count.is_some()))
}

/// Polynomials in the parameter. Between their roots the curves of a family are alike.
pub struct Candidates {
    /// The square-free family, without factors in the parameter alone.
    f: Multi,
    /// Where the equation is 0 = 0.
    pub everywhere: Poly,
    pub anywhere: Poly,
    /// Where something happens far away.
    far: Poly,
}

impl Candidates {
    /// `typed` is in x, y and the parameter.
    pub fn new(typed: &Multi, context: &Context) -> Result<Self> {
        let everywhere = typed
            .rows()
            .iter()
            .try_fold(Poly::default(), |gcd, (_, row)| gcd.gcd(row, context).map(|[gcd, ..]| gcd))?;
        let [_, f] = typed.split_repeated(&[0, 1], context)?;
        let (mut shared, mut shears) =
            ([Poly::default(), Poly::default()], (1..).map(|k: i32| if k % 2 == 0 { -3 * k - 1 } else { 2 * k + 1 }));
        for _ in 0..2 {
            let found = if f.degree() == 0 {
                Some([(); 2].map(|()| Poly::constant(1)))
            } else {
                shears.find_map(|shear| project(&f, shear, context).transpose()).transpose()?
            };
            for (gcd, poly) in shared.iter_mut().zip(found.into_iter().flatten()) {
                [*gcd, _, _] = gcd.gcd(&poly, context)?;
            }
        }
        let [anywhere, far] = shared;
        Ok(Self { f, everywhere, anywhere, far })
    }
}

impl Formula {
    /// The curve's polynomial in x, y and one parameter.
    pub(super) fn in_three_variables(&self, parameter: &str, values: &Values, context: &Context) -> Result<Multi> {
        let mut all = values.clone();
        all.insert(parameter.into(), Rational::new());
        let name = self
            .values_of_names(&[(parameter.into(), Rational::new())].into())
            .into_keys()
            .next()
            .filter(|name| Some(&**name) != self.running_name());
        let name = name.ok_or_else(|| Error::Invalid(format!("{parameter:.64} is not a parameter of the equation")))?;
        let [x, y] = self.axes(&all);
        if name == x || name == y {
            return Err(Error::Invalid(format!("{name} is an axis, and not a parameter")));
        }
        match self.implicit(&[x, y, &name], values, context)? {
            f if f.is_empty() => Err(Error::Invalid(
                "the equation reduces to 0 = 0, which every point of the whole plane satisfies".into(),
            )),
            f if f.degree() as usize > limits::CURVE_DEGREE => {
                Err(Error::Limit(format!("the degree is {}, and the limit is {}", f.degree(), limits::CURVE_DEGREE)))
            }
            f => Ok(f),
        }
    }

    /// The family of the text's equation.
    pub(crate) fn curve_family(&self, parameter: &str, values: &Values, context: &Context) -> Result<Vec<Event>> {
        let typed = self.in_three_variables(parameter, values, context)?;
        let Candidates { f, everywhere, anywhere, far } = Candidates::new(&typed, context)?;
        let roots = distinct_roots(&anywhere * &everywhere, context)?;
        let reals: Vec<Real> = roots.iter().cloned().map(Real::root).collect();
        let samples = separators(&reals.iter().collect::<Vec<_>>());
        let sides = context.map(Stage::Stripes, &samples, |sample, context| {
            Ok(signature(&analyse(&at(&f, sample), [0, 1], context)?))
        })?;

        let contacts = if far.degree() > 0 { contacts_at_infinity(&f, context)? } else { Vec::new() };
        let mut solved: Vec<(&Root, _)> = Vec::new();
        let mut events = Vec::new();
        for (place, root) in roots.iter().enumerate() {
            let (fills_the_plane, mut branches_merge) = (root.is_root_of(&everywhere, context)?, false);
            let at_infinity = root.is_root_of(&far, context)?
                && contacts
                    .iter()
                    .try_fold(false, |any, chart| Ok::<_, Error>(any || reaches(chart, root, context)?))?;
            let mut certain = fills_the_plane || sides[place] != sides[place + 1];
            let (points, complete) = if let Some(value) = root.rational(256) {
                let curve = at(&f, &value);
                let (analysis, [repeated, _]) =
                    (analyse(&curve, [0, 1], context)?, curve.split_repeated(&[0, 1], context)?);
                branches_merge = analyse(&repeated, [0, 1], context)?.components() > 0;
                certain |= branches_merge || signature(&analysis) != sides[place];
                let singular = analysis.critical_points().iter().filter(|point| point.singular);
                (
                    singular
                        .map(|point| {
                            [&point.x, &point.y].map(|value| crate::arith::dyadic::to_rational(&value.ball(40).mid))
                        })
                        .collect(),
                    true,
                )
            } else {
                if !solved.iter().any(|(other, _)| other.poly() == root.poly()) {
                    // Enough bits to tell the values apart, since each sample lies well between two.
                    let bits = 60
                        + 2 * samples
                            .iter()
                            .map(|sample| sample.numer().significant_bits() + sample.denom().significant_bits())
                            .max()
                            .unwrap_or(0);
                    solved.push((root, singular_points(&f, root.poly(), bits, context)?));
                }
                let (all, complete) = solved
                    .iter()
                    .find(|(other, _)| other.poly() == root.poly())
                    .map(|found| found.1.clone())
                    .unwrap_or_default();
                let here = all.into_iter().filter(|point| samples[place] < point[A] && point[A] < samples[place + 1]);
                let points: Vec<_> = here.map(|point| [point[0].clone(), point[1].clone()]).collect();
                certain |=
                    complete && points.len() > sides[place].iter().map(|component| component.1.len()).sum::<usize>();
                (points, complete)
            };
            // Without a real singular point or a change far away, the curves around this one are isotopic to it.
            if certain || at_infinity || !points.is_empty() || !complete {
                events.push(Event {
                    value: reals[place].clone(),
                    certain,
                    singular_points: points,
                    at_infinity,
                    branches_merge,
                    fills_the_plane,
                });
            }
        }
        Ok(events)
    }
}
