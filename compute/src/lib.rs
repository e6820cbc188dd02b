//! Exact analysis and certified tracing of plane algebraic curves f(x, y) = 0.
//!
//! ```
//! use acnode_compute::{Analysis, Context, Polynomial, View};
//!
//! let context = Context::default();
//! let cubic: Polynomial = "y^2 = x^3 - x^2".parse()?;
//! let analysis = Analysis::new(&cubic, &context)?;
//! assert_eq!(analysis.components(), 2);
//! assert!(analysis.critical_points()[0].is_isolated());
//!
//! let view = View::new([(-1).into(), 3.into()], [(-2).into(), 2.into()], [400, 400])?;
//! let drawing = analysis.draw(&view, &context)?;
//! assert_eq!((drawing.paths.len(), drawing.dots.len()), (1, 1));
//! # Ok::<(), acnode_compute::Error>(())
//! ```
//!
//! Work runs on the current rayon pool. Exact numbers are those of [`rug`], which is re-exported.

#![warn(missing_docs)]

mod algebraic;
mod arith;
mod backend;
#[doc(hidden)]
pub mod cluster;
mod context;
mod curve;
mod error;
pub mod limits;
mod matrix;
mod poly;
#[cfg(test)]
mod random;
mod roots;
mod syntax;
mod systems;
mod timeline;
mod trace;
mod work;

pub use algebraic::{Element, Interrupt, Real, Tower};
pub use backend::Backend;
pub use context::{Context, Progress};
pub use curve::{Analysis, CriticalPoint, End, Event, Intersection, Point, Singularity, StartingPoint, Stripe};
pub use error::{Error, InputError, Result};
pub use matrix::{Eigenvalues, Matrix};
pub use poly::{Multivariate, Polynomial};
pub use syntax::{Equation, Formula, Relation, Values, parse_number};
pub use systems::{Order, Solutions, System};
pub use timeline::{Stage, Task};
pub use trace::{Branch, Dot, Drawing, Path, Region, View, sample};
pub use {glam, rug};

/// The name of the vector instructions that the CPU back end uses on this processor.
pub fn instruction_set() -> &'static str {
    arith::simd::InstructionSet::best().name()
}
