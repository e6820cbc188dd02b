//! Real algebraic numbers, and polynomials in x whose coefficients depend on one.

pub(crate) mod balls;
mod decimal;
pub(crate) mod dynamic;
mod element;
mod fibre;
mod lifted;
mod oracle;
mod radical;
mod real;
mod remainders;
mod site;
mod tower;

pub use element::Element;
pub(crate) use fibre::{Fibre, FibrePoint, PackedFibre, Wanted};
pub(crate) use oracle::{Answers, Attempt, Oracle, Step};
pub(crate) use radical::radical;
pub use real::Real;
pub(crate) use site::{Site, minimal_polynomial};
pub use tower::{Interrupt, Tower};
