//! The shaders of Acnode, each beside the host code that runs it. This crate knows buffers, not curves.
//!
//! The kernels need only `u32` and `f32`, and stay within wgpu's default limits. None has an array in private memory, which
//! a GPU would spill. Every result carries a stamp that only a finished invocation writes, so work that a driver cut short
//! is an error and never a wrong answer.
//!
//! It serves `acnode-compute` and the application alone, and makes no promise of stability to other callers.

#![warn(missing_docs)]

mod gpu;
pub mod images;
mod kernel;
mod meter;
pub mod painting;
mod panics;
pub mod sieve;
pub mod tracing;
#[cfg(test)]
mod translation;

pub use gpu::{Adapters, Error, Gpu};
pub use meter::Counts;
