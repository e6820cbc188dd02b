//! The common points of two coprime factors, each with its place on both.

use super::topology::{Position, Topology};
use crate::algebraic::{Fibre, FibrePoint, Oracle, Real, Wanted};
use crate::poly::resultant::resultant;
use crate::roots::{Root, real_roots};
use crate::{Context, Result};

#[derive(Debug)]
pub struct Crossing {
    pub x: Real,
    /// Its place among the points of each factor at this height.
    pub places: [usize; 2],
    /// Whether the two are known to be smooth here, with different tangents.
    pub is_simple: bool,
}

/// The heights at which two factors meet, ascending, each with its crossings from the left.
pub type Crossings = Vec<(Root, Vec<Crossing>)>;

/// A real root of the resultant at which both curves have points.
struct Candidate {
    height: Root,
    multiplicity: usize,
    positions: [Position; 2],
}

pub fn crossings(pair: [&Topology; 2], context: &Context) -> Result<Crossings> {
    let is_empty = |curve: &&Topology| curve.levels.is_empty() && curve.branches == [0];
    if pair.iter().any(is_empty) || pair.iter().all(|curve| curve.poly.y_degree() == 0) {
        return Ok(Vec::new());
    }
    let mut candidates = Vec::new();
    for (height, multiplicity) in real_roots(resultant(&pair[0].poly, &pair[1].poly, context)?, context)? {
        let real = Real::root(height.clone());
        let positions = [pair[0].position(&real, context)?, pair[1].position(&real, context)?];
        if pair[0].count(positions[0]) > 0 && pair[1].count(positions[1]) > 0 {
            candidates.push(Candidate { height, multiplicity, positions });
        }
    }
    if candidates.is_empty() {
        return Ok(Vec::new());
    }
    // Only the curve of lower degree is lifted.
    let lifted = usize::from(pair[1].poly.x_degree() < pair[0].poly.x_degree());
    let other = 1 - lifted;
    let mut oracle = Oracle::new(pair[lifted].poly.clone(), (*pair[other].poly).clone());
    let mut found = oracle.map(
        &candidates,
        context,
        |Candidate { height, multiplicity, positions }, oracle, context, effort| {
            let fibre =
                Fibre::new(oracle, height, pair[lifted].is_critical(positions[lifted]), Wanted::All, context, effort)?;
            let points: Vec<&FibrePoint> = fibre.points.iter().collect();
            let is_shared = fibre.on_second(oracle, &points, !fibre.degree_drops, context, effort)?;
            let shared: Vec<&FibrePoint> =
                points.into_iter().zip(is_shared).filter(|pair| pair.1).map(|pair| pair.0).collect();
            // The multiplicity of the height is at least the sum of the intersection numbers on it.
            let is_simple = shared.len() == *multiplicity;
            let crossing = |point: &FibrePoint| {
                let mut places = [point.index; 2];
                places[other] =
                    pair[other].place_of(&point.x, &Real::root(height.clone()), positions[other], context)?;
                Ok(Crossing { x: point.x.clone(), places, is_simple })
            };
            Ok((height.clone(), shared.into_iter().map(crossing).collect::<Result<Vec<_>>>()?))
        },
    )?;
    found.retain(|(_, crossings)| !crossings.is_empty());
    Ok(found)
}
