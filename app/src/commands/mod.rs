//! The commands, from their arguments to their reports. The command line and the console both run them.
//! `docs/commands.md` describes them.

mod algebra;
mod analyze;
pub mod arguments;
mod derive;
mod geometry;
pub mod line;
mod manual;
mod matrix;
pub mod query;
mod render;
pub mod report;
mod run;
mod systems;
pub mod timeline;

pub use self::run::Outcome;
#[cfg(feature = "mpi")]
pub use self::run::execute;
