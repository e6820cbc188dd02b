//! The choice between the CPU and a GPU, and the retreat to the CPU when a GPU fails.

mod choice;
#[cfg(feature = "gpu")]
mod devices;
#[cfg(not(feature = "gpu"))]
#[path = "without_gpu.rs"]
mod devices;

pub use choice::Backend;
pub(crate) use devices::Devices;
#[cfg(feature = "gpu")]
pub(crate) use devices::Shared;
