//! The shape of a real curve: critical points, stripes, starting points, and how branches connect.
//!
//! Write the square-free part of the equation as c(y) g(x, y). Between the real roots of c and of res_x(g, g_x) the
//! curve is a fixed number of graphs x(y) that never meet. Each such root is a *level*. A level is lifted to the
//! points of the curve on it, and the half-branches that end at each point are counted.
//!
//! That is done for each factor of g alone, by the route that suits it. A sweep then merges the factors into an arrangement.

mod analysis;
mod arrangement;
mod boxes;
mod branches;
mod cells;
mod connect;
mod coordinates;
mod crossings;
mod derived;
mod eigenvalues;
mod factors;
mod family;
mod intersect;
mod irreducible;
mod jets;
mod level;
mod local;
mod offset;
mod projection;
pub(crate) mod puiseux;
mod routes;
mod separated;
mod singularity;
mod starts;
mod stripe;
mod subdivision;
mod sweep;
#[cfg(test)]
mod tests;
mod topology;
mod turns;

pub use analysis::{Analysis, CriticalPoint, StartingPoint, Stripe};
pub(crate) use arrangement::Arrangement;
pub use branches::{Series, Term};
pub(crate) use cells::Cell;
pub use connect::End;
pub(crate) use family::Candidates;
pub use family::Event;
pub use intersect::{Intersection, Point};
pub(crate) use level::{Fan, Level};
pub(crate) use routes::Levels;
pub(crate) use separated::Separated;
pub use singularity::Singularity;
pub(crate) use stripe::separators;
pub(crate) use subdivision::Subdivision;
pub(crate) use sweep::Owner;
pub(crate) use topology::{Route, Topology, Turn};
