//! Which faces, edges and vertices of one arrangement belong to each of some sets.

use super::evaluate::Memory;
use super::images;
use super::plane::Plane;
use super::radicals::Algebra;
use super::terms::{ConditionId, Description, Piece};
use crate::curve::{Analysis, Subdivision};
use crate::{Context, Result};

#[derive(Debug)]
pub struct Decided<const SETS: usize> {
    pub analysis: Analysis,
    pub subdivision: Subdivision,
    /// By set and part.
    pub is_inside: [Vec<bool>; SETS],
}

/// Begins with the whole plane as one face, and cuts it only for the cases that turn out to occur.
pub fn decide<const SETS: usize>(
    sets: [&Description; SETS],
    names: [String; 2],
    earlier: Option<&Analysis>,
    context: &Context,
) -> Result<Decided<SETS>> {
    let (mut algebra, mut plane) = (Algebra::new(context), Plane::new(names, false, context)?);
    let mut memories = sets.map(|set| Memory::new(&set.terms));
    let (mut conditions, mut reaches) = (sets.map(|_| Vec::<ConditionId>::new()), Vec::new());
    for (number, set) in sets.iter().enumerate() {
        for &piece in &set.pieces {
            match piece {
                Piece::Implicit(condition) => conditions[number].push(condition),
                Piece::Image(image) => {
                    let found = images::reaches(image, &set.terms, &mut memories[number], &mut algebra, &mut plane)?;
                    reaches.extend(found.into_iter().map(|reach| (number, reach)));
                }
            }
        }
    }
    // Ends: each round makes a new cut, and their degrees are limited.
    let mut is_inside = loop {
        let mut is_inside = sets.map(|_| Vec::new());
        for part in 0..plane.subdivision.parts.len() {
            context.check()?;
            // Vertices ask for no cuts.
            if plane.subdivision.parts[part].dimension == 0 && !plane.has_all_cuts() {
                break;
            }
            for (number, set) in sets.iter().enumerate() {
                let mut evaluation = memories[number].on(&set.terms, &mut algebra, &mut plane, part);
                is_inside[number].push(evaluation.unless_one_is(true, &conditions[number])? == Some(true));
            }
        }
        if plane.has_all_cuts() {
            break is_inside;
        }
        plane.make_cuts(earlier, context)?;
    };
    for (number, reach) in &reaches {
        reach.parts(&plane, &algebra)?.into_iter().for_each(|part| is_inside[*number][part] = true);
    }
    Ok(Decided { analysis: plane.analysis, subdivision: plane.subdivision, is_inside })
}

/// Whether each part is on the border of a set: in its closure, and in that of its complement.
pub fn border(subdivision: &Subdivision, is_inside: &[bool]) -> Vec<bool> {
    let parts = subdivision.parts.iter().zip(is_inside);
    parts.map(|(part, own)| part.around.iter().any(|&other| is_inside[other] != *own)).collect()
}
