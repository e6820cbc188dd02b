//! Curves whose variables separate: G(x) = H(y) for rational functions. Graphs, Lissajous curves and x^n + y^n = 1 are such.
//!
//! Cut each axis where its function turns or has a pole. The curve has one branch for each monotone piece of G whose range
//! holds H(y), so the whole shape follows from the order of the critical values. No resultant is needed unless two of those
//! agree without being rational.

mod form;
mod pieces;

use std::sync::Arc;

use rayon::prelude::*;

use self::pieces::{Piece, Pieces, Rank, Scale};
use super::level::{Level, Stripes, Vertex};
use crate::algebraic::{RationalFunction, Real, Unfolding, partition_point};
use crate::poly::Bivariate;
use crate::roots::Root;
use crate::{Context, Result, Stage};

pub use self::form::separate;

#[derive(Debug)]
pub struct Separated {
    x: Pieces,
    y: Pieces,
    /// For each stripe, a rank that H takes in it.
    stripe_ranks: Vec<Rank>,
}

/// A height at which H takes a critical value of G, turns, or has a pole.
struct Candidate {
    /// `None` at a pole.
    rank: Option<Rank>,
    /// The ranks of H just below and just above the height.
    near: [Rank; 2],
    /// Whether H is flat there, or has a multiple pole.
    is_multiple: bool,
    /// Its place among the solutions of H(y) = this value.
    solution: usize,
    mark: Option<usize>,
}

/// The heights that may be levels, ascending.
fn candidates(y: &Pieces, scale: &Scale) -> Vec<Candidate> {
    let (mut found, mut solutions) = (Vec::new(), vec![0; scale.values.len()]);
    let mut count = |rank: Option<Rank>| {
        let Some(place) = rank.and_then(Scale::place) else { return 0 };
        solutions[place] += 1;
        solutions[place] - 1
    };
    for (place, piece) in y.pieces.iter().enumerate() {
        let mut passed: Vec<Rank> = scale.ranks().filter(|&rank| piece.holds(rank)).collect();
        if !piece.rising {
            passed.reverse();
        }
        for rank in passed {
            let near = if piece.rising { [rank - 1, rank + 1] } else { [rank + 1, rank - 1] };
            found.push(Candidate {
                rank: Some(rank),
                near,
                is_multiple: false,
                solution: count(Some(rank)),
                mark: None,
            });
        }
        if let Some(mark) = y.marks.get(place) {
            let (rank, near) =
                (mark.value.is_some().then_some(piece.ends[1]), [piece.inside(1), y.pieces[place + 1].inside(0)]);
            found.push(Candidate {
                rank,
                near,
                is_multiple: mark.multiplicity > 1,
                solution: count(rank),
                mark: Some(place),
            });
        }
    }
    found
}

/// The level at a candidate, but for its height.
fn level(x: &Pieces, candidate: &Candidate, height: &Real) -> Level {
    // An end of a piece has a half-branch on each side of the level on which H has the values that G has there.
    let shape = |piece: &Piece, end: usize| candidate.near.map(|near| usize::from(piece.inside(end) == near));
    let has_the_value = |piece: &Piece, end: usize| piece.finite_end(end) == candidate.rank;
    let (mut count, mut vertices) = (0, Vec::new());
    for (place, piece) in x.pieces.iter().enumerate() {
        count += usize::from(candidate.rank.is_some_and(|rank| piece.holds(rank)));
        let Some(mark) = x.marks.get(place).filter(|_| has_the_value(piece, 1)) else { continue };
        if mark.multiplicity > 1 {
            let [left, right] = [shape(piece, 1), shape(&x.pieces[place + 1], 0)];
            let shape = [left[0] + right[0], left[1] + right[1]];
            vertices.push(Vertex {
                x: Real::root(mark.at.clone()),
                place: count,
                shape,
                singular: candidate.is_multiple,
            });
        }
        count += 1;
    }
    let outer = [&x.pieces[0], &x.pieces[x.marks.len()]];
    let escapes = [0, 1].map(|end| if has_the_value(outer[end], end) { shape(outer[end], end) } else { [0, 0] });
    Level { height: height.clone(), count, vertices, escapes }
}

impl Separated {
    /// `functions` are G and H of `poly`.
    pub fn new(poly: &Bivariate, functions: [RationalFunction; 2], context: &Context) -> Result<(Self, Stripes)> {
        let is_even = Unfolding::of(poly).is_some_and(|(unfolding, _)| unfolding.is_mirror());
        let [g, h] = functions.map(Arc::new);
        let (x, y) = rayon::join(|| Pieces::new(g, is_even, context), || Pieces::new(h, false, context));
        let (mut x, mut y) = (x?, y?);
        context.begin(Stage::Lifting, 0);
        let scale = context.task(Stage::Lifting, || x.rank_by_own_values(context))?;
        context.task(Stage::Lifting, || y.rank_on(&scale, context))?;

        let solutions = context.map(
            Stage::Lifting,
            &scale.ranks().zip(&scale.values).collect::<Vec<_>>(),
            |(rank, value), context| y.solutions(Some((*rank, value)), context),
        )?;
        let level_at = |candidate: &Candidate| {
            let height = match (candidate.mark, candidate.rank.and_then(Scale::place)) {
                (Some(mark), _) => Real::root(y.marks[mark].at.clone()),
                (None, place) => solutions[place.expect("a rank of the scale was passed")][candidate.solution].clone(),
            };
            Some((level(&x, candidate, &height), candidate.near[1])).filter(|(level, _)| level.matters())
        };
        let (levels, ranks): (Vec<Level>, Vec<Rank>) = candidates(&y, &scale).par_iter().filter_map(level_at).unzip();
        let stripe_ranks = [vec![y.pieces[0].inside(0)], ranks].concat();
        let separated = Self { x, y, stripe_ranks };
        let branches = (0..=levels.len()).map(|stripe| separated.pieces_in(stripe).count()).collect();
        Ok((separated, Stripes { levels, branches }))
    }

    /// G and H.
    pub fn functions(&self) -> [&RationalFunction; 2] {
        [&self.x.function, &self.y.function]
    }

    /// The points at which G turns or has a pole, ascending. Piece k lies between number k - 1 and number k.
    pub fn cuts(&self) -> impl Iterator<Item = &Root> {
        self.x.marks.iter().map(|mark| &mark.at)
    }

    /// The piece of G on which each branch of a stripe begins, and whether G rises there. A branch leaves its piece
    /// only at a pole of H.
    pub fn pieces_in(&self, stripe: usize) -> impl Iterator<Item = (usize, bool)> {
        let pieces = self.x.pieces.iter().enumerate().filter(move |(_, piece)| piece.holds(self.stripe_ranks[stripe]));
        pieces.map(|(place, piece)| (place, piece.rising))
    }

    /// Where H' = 0, or H has a multiple pole.
    pub fn turning_heights(&self) -> Vec<Root> {
        self.y.marks.iter().filter(|mark| mark.multiplicity > 1).map(|mark| mark.at.clone()).collect()
    }

    /// The x of all points at a height, if H turns or has a pole there.
    pub fn points_at(&self, height: &Real, context: &Context) -> Result<Option<Vec<Real>>> {
        let order = |at: &Root| Real::root(at.clone()).compare_with(height, context);
        let place = partition_point(&self.y.marks, |mark| Ok(order(&mark.at)?.is_lt()))?;
        match self.y.marks.get(place) {
            Some(mark) if order(&mark.at)?.is_eq() => {
                let value = mark.value.as_ref().map(|value| (self.y.pieces[place].ends[1], value));
                self.x.solutions(value, context).map(Some)
            }
            _ => Ok(None),
        }
    }
}
