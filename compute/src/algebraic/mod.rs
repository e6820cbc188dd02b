//! Real algebraic numbers, and polynomials in x whose coefficients depend on one.

pub(crate) mod balls;
mod decimal;
mod fibre;
mod lifted;
mod oracle;
mod real;
mod remainders;

pub(crate) use fibre::{Fibre, FibrePoint, Wanted};
pub(crate) use oracle::{Oracle, Step};
pub use real::Real;
