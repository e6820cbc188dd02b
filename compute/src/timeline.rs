//! The stages of a computation, and a record of which thread ran which of them when.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// A kind of work, as progress bars and the timeline name it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Square-free parts and common factors.
    #[default]
    Factors,
    /// A resultant modulo many primes.
    Images,
    /// Chinese remaindering.
    Remaindering,
    /// Real root isolation.
    Isolation,
    /// Finding the points of the curve on each critical height.
    Lifting,
    /// The branches between critical heights.
    Stripes,
    /// Computing digits.
    Refinement,
    /// Following branches across the view.
    Tracing,
    /// Reducing polynomials for a Gröbner basis.
    Reduction,
    /// Changing the order of a basis, and splitting it into chains.
    Chains,
    /// Checking a lifted result over the rationals.
    Checking,
    /// Drawing the frames of an animation.
    Frames,
}

impl Stage {
    /// A few words for the user.
    pub fn name(self) -> &'static str {
        match self {
            Self::Factors => "square-free parts",
            Self::Images => "modular images",
            Self::Remaindering => "Chinese remaindering",
            Self::Isolation => "root isolation",
            Self::Lifting => "lifting levels",
            Self::Stripes => "starting points",
            Self::Refinement => "refining digits",
            Self::Tracing => "tracing branches",
            Self::Reduction => "Gröbner basis",
            Self::Chains => "regular chains",
            Self::Checking => "checking the result",
            Self::Frames => "drawing frames",
        }
    }
}

/// A stretch of time that one thread spent on one stage.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Task {
    /// What the thread did.
    pub stage: Stage,
    /// The thread's index in the pool, or `None` for a thread outside it.
    pub thread: Option<usize>,
    /// Whether it ran on the GPU, for which the thread only waited.
    pub on_gpu: bool,
    /// When it began, counted from the creation of the context.
    pub start: Duration,
    /// When it ended.
    pub end: Duration,
}

#[derive(Debug)]
pub(crate) struct Timeline {
    origin: Instant,
    tasks: Mutex<Vec<Task>>,
}

impl Timeline {
    /// Later tasks are not recorded, so that a long computation does not fill the memory.
    const CAPACITY: usize = 1 << 18;

    pub fn new() -> Self {
        Self { origin: Instant::now(), tasks: Mutex::default() }
    }

    pub fn record<T>(&self, stage: Stage, on_gpu: bool, work: impl FnOnce() -> T) -> T {
        let start = self.origin.elapsed();
        let result = work();
        let task = Task { stage, thread: rayon::current_thread_index(), on_gpu, start, end: self.origin.elapsed() };
        let mut tasks = self.tasks.lock().unwrap_or_else(PoisonError::into_inner);
        if tasks.len() < Self::CAPACITY {
            tasks.push(task);
        }
        result
    }

    pub fn tasks(&self) -> Vec<Task> {
        self.tasks.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
