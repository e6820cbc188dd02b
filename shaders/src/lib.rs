//! The compute shaders of Acnode, each beside the host code that runs it. This crate knows buffers, not curves.
//!
//! The kernels use `u32` and `f32` alone and stay within wgpu's default limits. Every result carries a stamp that
//! only a finished invocation writes, so work that a driver cut short is an error and never a wrong answer.
//!
//! It serves `acnode-compute` alone, and makes no promise of stability to other callers.

#![warn(missing_docs)]

mod gpu;
pub mod images;
mod kernel;
pub mod tracing;

pub use gpu::{Adapters, Error, Fault, Gpu};
