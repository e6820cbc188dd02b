//! The real points of a curve on one horizontal line.
//!
//! On a rational line this is root isolation over the integers. On any other, the remainder sequence of g and g_x in
//! balls is a Sturm sequence, which counts and separates the distinct roots. With P = g / gcd and Q = g_x / gcd, the
//! multiplicity of a root is the residue Q / P' of g_x / g: an integer, which a narrow enough ball determines.

use std::sync::Arc;

use rug::Float;
use serde::{Deserialize, Serialize};

use super::lifted::{self, Lifted, PackedLifted};
use super::oracle::{Oracle, Step, Stop, Subject};
use super::remainders::{Remainders, sign_changes, specialise};
use super::{Real, balls};
use crate::Context;
use crate::arith::{Ball, Magnitude, dyadic};
use crate::poly::{Bivariate, Poly};
use crate::roots::{Digits, PackedRoots, Root, real_roots};

#[derive(Clone, Debug)]
pub struct FibrePoint {
    pub x: Real,
    /// Its place among the real points of the line, from the left.
    pub index: usize,
    pub multiplicity: usize,
}

/// Which points the caller needs. It may be given more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Multiple,
    All,
}

/// The first polynomial of an oracle on one line.
pub struct Fibre {
    pub height: Root,
    pub points: Vec<FibrePoint>,
    /// The number of distinct real points.
    pub count: usize,
    /// Whether the degree in x is lower on this line than elsewhere.
    pub degree_drops: bool,
    /// The degree of gcd(g, g_x), unless the line was treated as a rational one.
    pub excess: Option<usize>,
}

/// A fibre as plain data, without its polynomial and that of its height.
#[derive(Serialize, Deserialize)]
pub struct PackedFibre {
    height: Digits,
    /// The index and the multiplicity of each point. Its x is the next of the roots, unless it is given as lifted.
    points: Vec<(usize, usize, Option<PackedLifted>)>,
    roots: PackedRoots,
    count: usize,
    degree_drops: bool,
    excess: Option<usize>,
}

impl PackedFibre {
    pub fn new(&Fibre { ref height, ref points, count, degree_drops, excess }: &Fibre) -> Self {
        let roots = PackedRoots::new(points.iter().filter_map(|point| point.x.as_root()));
        let points =
            points.iter().map(|point| (point.index, point.multiplicity, point.x.as_lifted().map(Lifted::pack)));
        Self { height: height.digits(), points: points.collect(), roots, count, degree_drops, excess }
    }

    pub fn unpack(self, poly: &Arc<Bivariate>, height: &Root) -> Fibre {
        let Self { height: digits, points, roots, count, degree_drops, excess } = self;
        height.learn(digits);
        let mut roots = roots.unpack().map(Real::root);
        let point = |(index, multiplicity, lifted): (_, _, Option<_>)| {
            let x = lifted.map(|lifted| Real::lifted(Lifted::unpack(poly, height, lifted))).or_else(|| roots.next())?;
            Some(FibrePoint { x, index, multiplicity })
        };
        Fibre {
            height: height.clone(),
            points: points.into_iter().filter_map(point).collect(),
            count,
            degree_drops,
            excess,
        }
    }
}

/// What Euclid's algorithm typically loses in balls is a few bits for each degree.
fn precision(oracle: &Oracle, effort: u32) -> u32 {
    (96 + 4 * oracle.subject(Subject::First).len() as u32).next_multiple_of(64) * effort
}

impl Fibre {
    /// `critical` tells that the height is a root of res_x(g, g_x).
    pub fn new(
        oracle: &Oracle,
        height: &Root,
        critical: bool,
        wanted: Wanted,
        context: &Context,
        effort: u32,
    ) -> Step<Self> {
        let g = oracle.subject(Subject::First);
        if let Some(y) = height.rational(24) {
            let row = g.row(&y);
            let degree_drops = row.len() < g.len();
            let roots = real_roots(row, context)?.into_iter().enumerate();
            let points: Vec<_> =
                roots.map(|(index, (x, multiplicity))| FibrePoint { x: Real::root(x), index, multiplicity }).collect();
            return Ok(Self { height: height.clone(), count: points.len(), points, degree_drops, excess: None });
        }
        let row = specialise(oracle, Subject::First, height, &height.ball(precision(oracle, effort)))?;
        let (degree_drops, slope) = (row.len() < g.len(), balls::derivative(&row));
        let sturm = Remainders::new(
            oracle,
            height,
            row.clone(),
            (Subject::Derivative, slope.clone()),
            critical && !degree_drops,
        )?;
        let [left, right] = sturm.changes_at_infinity();
        let point = |index, multiplicity, ball| {
            let x = Real::lifted(Lifted::new(g, height, &row, multiplicity, ball)?);
            Some(FibrePoint { x, index, multiplicity })
        };
        let points = match &sturm.gcd[..] {
            _ if left == right => Some(Vec::new()),
            [_] if wanted == Wanted::Multiple && !degree_drops => Some(Vec::new()),
            [constant, leading] if wanted == Wanted::Multiple && !degree_drops => {
                constant.over(leading).and_then(|mut x| {
                    x.negate();
                    // Leaving out the first member, which is zero here, counts this root as passed.
                    let passed = sign_changes(sturm.values(&x).split_last()?.1)?;
                    Some(vec![point(left - passed - 1, 2, x)?])
                })
            }
            gcd => (|| {
                let (distinct, residues) =
                    (balls::divide(&mut row.clone(), gcd)?, balls::divide(&mut slope.clone(), gcd)?);
                let intervals = separate(&sturm, balls::root_bound(&row), effort, context)?.into_iter().enumerate();
                let pin = |(index, ends)| {
                    let ball = balls::enclose(&distinct, ends, i64::from(precision(oracle, effort)) * 3 / 8)?;
                    let residue =
                        balls::value(&residues, &ball).over(&balls::value(&balls::derivative(&distinct), &ball))?;
                    let multiplicity =
                        residue.mid.to_u32_saturating().filter(|_| residue.radius < Magnitude::power(-2))?;
                    point(index, multiplicity as usize, ball)
                };
                intervals.map(pin).collect()
            })(),
        };
        let (count, excess) = (left - right, Some(sturm.gcd.len() - 1));
        Ok(Self { height: height.clone(), points: points.ok_or(Stop::Imprecise)?, count, degree_drops, excess })
    }

    /// The derivatives in x of the given `order` of the first polynomial, and the second polynomial, at a point.
    pub fn values_at(&self, oracle: &Oracle, point: &FibrePoint, order: usize) -> [Ball; 2] {
        let bits = precision(oracle, 1);
        let (x, y) = (point.x.current(), self.height.ball(bits));
        let x = point.x.within(dyadic::bits(&x.mid).max(x.radius.bits()) - i64::from(bits / 3));
        let [first, second] =
            [Subject::First, Subject::Second].map(|subject| oracle.subject(subject).approximate_row(&y));
        [balls::value(&lifted::derivative(&first, order), &x), balls::value(&second, &x)]
    }

    /// Whether the second polynomial of the oracle vanishes at each of `points`.
    ///
    /// Let H be its gcd with g on the line. Either H is not zero at a point, or g / H vanishes there to a lower order
    /// than g does. Both are open conditions, so balls prove one of them in the end. `common_root` tells that the two
    /// are known to share a complex root on the line.
    pub fn on_second(
        &self,
        oracle: &Oracle,
        points: &[&FibrePoint],
        common_root: bool,
        context: &Context,
        effort: u32,
    ) -> Step<Vec<bool>> {
        let roots: Option<Vec<&Root>> = points.iter().map(|point| point.x.as_root()).collect();
        if let Some((y, roots)) = self.height.known_rational().zip(roots) {
            let row = oracle.subject(Subject::Second).row(&y);
            let mut gcds: Vec<(&Arc<Poly>, Poly)> = Vec::new();
            let mut is_shared = Vec::new();
            for root in roots {
                if let Some(x) = root.known_rational() {
                    is_shared.push(row.vanishes_at(&x));
                    continue;
                }
                let place = gcds.iter().position(|known| Arc::ptr_eq(known.0, root.poly())).unwrap_or(gcds.len());
                if place == gcds.len() {
                    let [gcd, ..] = root.poly().gcd(&row, context)?;
                    gcds.push((root.poly(), gcd));
                }
                is_shared.push(root.is_root_of_divisor(&gcds[place].1));
            }
            return Ok(is_shared);
        }
        let bits = precision(oracle, effort);
        let y = self.height.ball(bits);
        let mut first = specialise(oracle, Subject::First, &self.height, &y)?;
        let second = specialise(oracle, Subject::Second, &self.height, &y)?;
        let gcd = Remainders::new(oracle, &self.height, first.clone(), (Subject::Second, second), common_root)?.gcd;
        let cofactor = balls::divide(&mut first, &gcd).ok_or(Stop::Imprecise)?;
        let decide = |point: &&FibrePoint| {
            let x = point.x.current();
            let x = point
                .x
                .within(dyadic::bits(&x.magnitude().to_float()).min(0).max(-i64::from(bits)) - i64::from(bits / 2));
            let not_zero = |poly: &[Ball]| balls::value(poly, &x).sign().is_some_and(|sign| sign.is_ne());
            if not_zero(&gcd) {
                return Ok(false);
            }
            let lower = (0..point.multiplicity).any(|order| not_zero(&lifted::derivative(&cofactor, order)));
            lower.then_some(true).ok_or(Stop::Imprecise)
        };
        points.iter().map(decide).collect()
    }
}

/// Intervals with one distinct root each, ascending.
fn separate(sturm: &Remainders, bound: i64, effort: u32, context: &Context) -> Option<Vec<[Float; 2]>> {
    let [left, right] = sturm.changes_at_infinity();
    let mut open = vec![[(-dyadic::power(bound), left), (dyadic::power(bound), right)]];
    let mut intervals = Vec::new();
    // Ends: the counts are exact and the roots distinct, and each cut takes at least a third off an interval.
    while let Some([low, high]) = open.pop() {
        context.check().ok()?;
        if low.1 - high.1 == 1 {
            intervals.push([low.0, high.0]);
        } else if low.1 > high.1 {
            // If one cut is a root, or too near one, another is tried. More effort tries more cuts, so that the finitely
            // many roots cannot spoil them all.
            let width = dyadic::difference(&high.0, &low.0);
            let further = (1..effort.min(1024)).map(|step| 0.375 + f64::from(step) / 4096.0);
            let cut = [0.484_375, 0.593_75, 0.343_75].into_iter().chain(further).find_map(|share| {
                let cut = dyadic::sum(&low.0, &Float::with_val(12, &width * share));
                sign_changes(&sturm.values(&Ball::exact(cut.clone()))).map(|changes| (cut, changes))
            })?;
            open.extend([[cut.clone(), high], [low, cut]]);
        }
    }
    Some(intervals)
}
