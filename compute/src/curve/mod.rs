//! The shape of a real curve: critical points, stripes, starting points, and how branches connect.
//!
//! Write the square-free part of the equation as c(y) g(x, y). Between the real roots of c and of res_x(g, g_x) the
//! curve is a fixed number of graphs x(y) that never meet. Each such root is a *level*. A level is lifted to the
//! points of the curve on it, and the half-branches that end at each point are counted.

mod analysis;
mod boxes;
mod connect;
mod derived;
mod eigenvalues;
mod factors;
mod family;
mod intersect;
mod irreducible;
mod jets;
mod level;
mod levels;
mod singularity;
mod stripe;
#[cfg(test)]
mod tests;
mod turns;

pub use analysis::{Analysis, CriticalPoint, End, StartingPoint, Stripe};
pub use family::Event;
pub use intersect::{Intersection, Point};
pub(crate) use levels::Levels;
pub use singularity::Singularity;
pub(crate) use stripe::separators;
pub(crate) use turns::Turn;
