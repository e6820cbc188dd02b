//! The Acnode application: its window, commands, documents and exports. The mathematics is in `acnode-compute`.
//!
//! This library exists for the binary and its tests. Programs should use the commands or `acnode-compute`.

mod camera;
mod cli;
mod commands;
mod console;
mod document;
mod error;
mod export;
mod files;
mod framing;
mod geometry;
mod jobs;
mod mark;
mod notation;
mod numbers;
mod plot;
mod relatives;
mod scene;
mod window;

#[doc(hidden)]
pub use cli::run;
#[doc(hidden)]
pub use window::{App, Launch};
