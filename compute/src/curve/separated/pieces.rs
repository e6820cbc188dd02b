//! A rational function as monotone pieces, whose ranges are given by rank among some critical values.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use crate::algebraic::{Images, Preimage, RationalFunction, Real, partition_point};
use crate::roots::{Root, distinct_roots, real_roots};
use crate::{Context, Result, Stage};

/// Where a value lies on a [`Scale`]. Value number k has rank 4 (k + 1), and 2 more is anything between it and the next.
/// One more or less than a rank is just above or below it.
pub type Rank = i64;

const LOWEST: Rank = 0;
const HIGHEST: Rank = Rank::MAX - 3;

/// Distinct values, ascending.
pub struct Scale {
    pub values: Vec<Real>,
}

impl Scale {
    pub fn ranks(&self) -> impl Iterator<Item = Rank> {
        (1..=self.values.len() as Rank).map(|number| 4 * number)
    }

    /// The number of the value that has a finite rank.
    pub fn place(rank: Rank) -> Option<usize> {
        (rank % 4 == 0).then(|| rank as usize / 4 - 1)
    }
}

/// A point at which the function is flat or has a pole.
#[derive(Debug)]
pub struct Mark {
    pub at: Root,
    /// How often the function takes its value there.
    pub multiplicity: usize,
    /// `None` at a pole.
    pub value: Option<Real>,
}

/// An interval between marks.
#[derive(Debug)]
pub struct Piece {
    pub rising: bool,
    /// The ranks that the function approaches at the left and at the right end.
    pub ends: [Rank; 2],
}

impl Piece {
    /// Whether the function takes this rank inside the piece.
    pub fn holds(&self, rank: Rank) -> bool {
        self.ends[0].min(self.ends[1]) < rank && rank < self.ends[0].max(self.ends[1])
    }

    /// The rank just inside an end.
    pub fn inside(&self, end: usize) -> Rank {
        self.ends[end] + if self.rising == (end == 0) { 1 } else { -1 }
    }

    pub fn finite_end(&self, end: usize) -> Option<Rank> {
        Some(self.ends[end]).filter(|rank| ![LOWEST, HIGHEST].contains(rank))
    }
}

#[derive(Debug)]
pub struct Pieces {
    pub function: Arc<RationalFunction>,
    pub marks: Vec<Mark>,
    /// One more than there are marks. Until they are ranked, each runs over all values.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Copy)]
enum Cause {
    /// A root of the derivative's numerator, of this multiplicity.
    Slope(usize),
    Pole(usize),
}

impl Pieces {
    /// `is_even` tells that the function is symmetric about some vertical line.
    pub fn new(function: Arc<RationalFunction>, is_even: bool, context: &Context) -> Result<Self> {
        let RationalFunction { numerator, denominator } = &*function;
        let mut slope = &numerator.derivative() * denominator;
        slope -= &(numerator * &denominator.derivative());
        let mut rising = *slope.leading() > 0;
        let flat = real_roots(slope, context)?.into_iter().map(|(root, times)| (root, Cause::Slope(times)));
        let poles =
            real_roots(denominator.clone(), context)?.into_iter().map(|(root, times)| (root, Cause::Pole(times)));
        let points = Root::merge(vec![flat.collect(), poles.collect()], context)?;

        let mut shared: Vec<Arc<Images>> = Vec::new();
        for (at, _) in &points {
            if !shared.iter().any(|images| images.is_for(at)) {
                shared.push(Images::new(&function, at.poly()));
            }
        }
        let mark = |(at, causes): &(Root, Vec<Cause>), _: &Context| {
            Ok(match causes[causes.len() - 1] {
                Cause::Pole(multiplicity) => Mark { at: at.clone(), multiplicity, value: None },
                Cause::Slope(times) => {
                    let value = shared.iter().find(|images| images.is_for(at)).map(|images| images.at(at));
                    value.iter().for_each(|value| drop(value.ball(24)));
                    Mark { at: at.clone(), multiplicity: times + 1, value }
                }
            })
        };
        let computed = if is_even { points.len().div_ceil(2) } else { points.len() };
        let mut marks = context.map(Stage::Lifting, &points[..computed], mark)?;
        for place in computed..points.len() {
            let mirrored = &marks[points.len() - 1 - place];
            marks.push(Mark {
                at: points[place].0.clone(),
                multiplicity: mirrored.multiplicity,
                value: mirrored.value.clone(),
            });
        }

        // From the right, the slope changes its sign at each mark of even multiplicity.
        let piece = |rising| Piece { rising, ends: if rising { [LOWEST, HIGHEST] } else { [HIGHEST, LOWEST] } };
        let mut pieces = vec![piece(rising)];
        for mark in marks.iter().rev() {
            rising ^= mark.multiplicity % 2 == 0;
            pieces.push(piece(rising));
        }
        pieces.reverse();
        Ok(Self { function, marks, pieces })
    }

    /// The finite values at the ends of the pieces, each with the number of the piece that begins there.
    fn end_values(&self) -> Vec<(Real, usize)> {
        let RationalFunction { numerator, denominator } = &*self.function;
        let limit = match numerator.degree().cmp(&denominator.degree()) {
            Ordering::Less => Some(Rational::new()),
            Ordering::Equal => Some((numerator.leading(), denominator.leading()).into()),
            Ordering::Greater => None,
        };
        let limit = limit.map(Real::from);
        let values = [limit.clone()].into_iter().chain(self.marks.iter().map(|mark| mark.value.clone())).chain([limit]);
        values.enumerate().filter_map(|(place, value)| Some((value?, place))).collect()
    }

    fn set_rank(&mut self, place: usize, rank: Rank) {
        if let Some(after) = self.pieces.get_mut(place) {
            after.ends[0] = rank;
        }
        if let Some(before) = place.checked_sub(1) {
            self.pieces[before].ends[1] = rank;
        }
    }

    /// Ranks the pieces on the scale of their own end values, and returns that scale.
    pub fn rank_by_own_values(&mut self, context: &Context) -> Result<Scale> {
        let merged = Real::merge(self.end_values().into_iter().map(|end| vec![end]).collect(), context)?;
        let (values, places): (Vec<Real>, Vec<Vec<usize>>) = merged.into_iter().unzip();
        let scale = Scale {
            values: values.into_iter().map(|value| value.known_rational().map_or(value, Real::from)).collect(),
        };
        for (rank, places) in scale.ranks().zip(places) {
            places.into_iter().for_each(|place| self.set_rank(place, rank));
        }
        Ok(scale)
    }

    /// Ranks the pieces on the scale of another function.
    pub fn rank_on(&mut self, scale: &Scale, context: &Context) -> Result<()> {
        for (value, place) in self.end_values() {
            let mut is_equal = false;
            let below = partition_point(&scale.values, |other| {
                let order = other.compare_with(&value, context)?;
                is_equal |= order.is_eq();
                Ok(order.is_lt())
            })?;
            self.set_rank(place, 4 * below as Rank + if is_equal { 4 } else { 2 });
        }
        Ok(())
    }

    /// All points at which the function takes a value, which comes with its rank, or else its poles. Ascending.
    pub fn solutions(&self, value: Option<(Rank, &Real)>, context: &Context) -> Result<Vec<Real>> {
        let of_mark = |mark: &Mark| Real::root(mark.at.clone());
        let Some((rank, value)) = value else {
            return Ok(self.marks.iter().filter(|mark| mark.value.is_none()).map(of_mark).collect());
        };
        let RationalFunction { numerator, denominator } = &*self.function;
        if matches!((&numerator[..], &denominator[..]), ([zero, slope], [divisor]) if *zero == 0 && slope == divisor) {
            return Ok(vec![value.clone()]);
        }
        let is_passed = self.pieces.iter().any(|piece| piece.holds(rank));
        if let Some(exact) = value.known_rational().filter(|_| is_passed) {
            return Ok(distinct_roots(self.function.minus(&exact), context)?.into_iter().map(Real::root).collect());
        }
        let mut found = Vec::new();
        for (place, piece) in self.pieces.iter().enumerate() {
            context.check()?;
            let ends = [place.checked_sub(1), Some(place)].map(|mark| Some(&self.marks.get(mark?)?.at));
            found.extend(piece.holds(rank).then(|| Preimage::between(&self.function, value, ends)));
            found.extend(self.marks.get(place).filter(|_| piece.ends[1] == rank).map(of_mark));
        }
        Ok(found)
    }
}
