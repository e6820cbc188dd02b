//! Real algebraic numbers, and polynomials in x whose coefficients depend on one.

pub(crate) mod balls;
mod decimal;
pub(crate) mod dynamic;
mod element;
mod embedding;
mod fibre;
mod images;
mod lifted;
mod minimal;
mod number;
mod oracle;
mod order;
mod radical;
mod real;
mod remainders;
mod site;
mod tower;
mod unfolding;

pub use element::Element;
pub(crate) use embedding::Embedding;
pub(crate) use fibre::{Fibre, FibrePoint, PackedFibre, Wanted};
pub(crate) use images::{Images, Preimage, RationalFunction};
pub(crate) use minimal::MinimalPolynomials;
pub(crate) use number::Number;
pub(crate) use oracle::{Answers, Attempt, Oracle, Step};
pub(crate) use order::partition_point;
pub(crate) use radical::radical;
pub use real::Real;
pub(crate) use real::Sequence;
pub(crate) use site::Site;
pub use tower::{Interrupt, Tower};
pub(crate) use unfolding::Unfolding;
