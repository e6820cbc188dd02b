//! Opening the saved graphs of Desmos and GeoGebra. `docs/pasting.md` lists what is taken over.

mod builder;
mod definitions;
mod desmos;
mod geogebra;
#[cfg(test)]
mod tests;

pub use self::builder::Imported;
use crate::error::Result;

/// `None` for a file in neither format.
pub fn read(bytes: &[u8]) -> Option<Result<Imported>> {
    geogebra::read(bytes).or_else(|| desmos::read(bytes))
}
