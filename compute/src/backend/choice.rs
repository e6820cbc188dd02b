//! Where the work is to run.

/// Where modular images and branch tracing run. The analysis is the same on all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// The threads, and beside them a hardware GPU by its measured rate. Nothing waits for it to start.
    #[default]
    Auto,
    /// The thread pool alone.
    Cpu,
    /// Any adapter, a software one too.
    Gpu,
}
