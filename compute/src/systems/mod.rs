//! Polynomial systems: Gröbner bases, regular chains and real solutions. `docs/systems.md` says what is proved.
//!
//! Every algorithm runs modulo eight primes at once, one in each lane of a vector. The lanes share all decisions, so a
//! prime that disagrees with the others shows at once, and the pass is repeated with new primes. Only final results are
//! lifted to the rationals, and then checked there.

mod certificate;
mod chains;
mod exact;
mod f4;
mod fibres;
mod finite;
mod ideal;
mod layout;
mod lift;
mod macaulay;
mod modular;
mod monomials;
mod pairs;
mod real;
pub(crate) mod ring;
mod shape;
mod system;
#[cfg(test)]
mod tests;

pub use system::{Order, Solutions, System};
