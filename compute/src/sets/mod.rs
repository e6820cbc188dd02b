//! Semialgebraic sets, exactly. `docs/method.md` has the argument; in short:
//!
//! The plane is cut along curves, until the relation has one truth value on each face, edge and vertex. Each comparison is
//! a polynomial in radicals there. Its norm gives the cuts, and its sign at one point decides the whole part.

mod all_cuts;
mod decide;
mod evaluate;
mod family;
mod hull;
mod images;
mod meet;
mod outline;
mod plane;
mod radicals;
mod reading;
mod selection;
mod set;
mod terms;
#[cfg(test)]
mod tests;

pub use meet::Operand;
pub use outline::{PointKind, Segment};
pub(crate) use reading::for_each_variant;
pub(crate) use set::Cutout;
pub use set::Set;
pub(crate) use terms::{Condition, ConditionId, Term, TermId, Terms};
