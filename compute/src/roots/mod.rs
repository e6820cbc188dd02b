//! Real roots of integer polynomials: isolation by Descartes' rule in the Bernstein basis, then refinement.

mod bracket;
mod cell;
mod chart;
mod descartes;
mod fixed;
mod floats;
mod isolate;
mod merge;
mod pair;
mod planes;
mod quadratic;
mod root;
mod subtrees;
mod survey;
#[cfg(test)]
mod tests;

pub(crate) use bracket::Bracket;
pub(crate) use floats::Floats;
pub(crate) use isolate::{distinct_roots, real_roots};
pub(crate) use merge::merge_by;
pub(crate) use root::{Digits, PackedRoots, Root};
pub(crate) use subtrees::Subtrees;
