//! The jobs that the first process of a cluster has on offer.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::Thread;

use super::job::Offer;
use super::{Garbled, read};

/// Where computations post their jobs, and the thread that talks to the other processes fetches batches.
pub struct Board {
    /// The threads of the other processes.
    threads: usize,
    /// It is unparked when there may be a new batch.
    messenger: Thread,
    /// For tests: even the least job is posted, and this process leaves all of it to the others.
    pub(crate) sends_everything: bool,
    next: AtomicU64,
    jobs: Mutex<BTreeMap<u64, Arc<dyn Offer>>>,
}

/// Withdraws a job when dropped.
pub(super) struct Posted<'a>(&'a Board, u64);

impl Drop for Posted<'_> {
    fn drop(&mut self) {
        self.0.jobs().remove(&self.1);
    }
}

impl Board {
    /// The seconds of work on one core from which a job gains more from other processes than its messages cost.
    const WORTH_SHARING: f64 = 5e-3;

    /// For so many threads in other processes. The calling thread is the one that will fetch orders.
    pub fn new(threads: usize) -> Self {
        let messenger = std::thread::current();
        Self { threads, messenger, sends_everything: false, next: 0.into(), jobs: Mutex::default() }
    }

    fn jobs(&self) -> MutexGuard<'_, BTreeMap<u64, Arc<dyn Offer>>> {
        self.jobs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    pub(crate) fn wants(&self, seconds: f64) -> bool {
        self.threads > 0 && (seconds >= Self::WORTH_SHARING || self.sends_everything)
    }

    pub(super) fn takes_part(&self) -> bool {
        !self.sends_everything
    }

    pub(super) fn ring(&self) {
        self.messenger.unpark();
    }

    pub(super) fn post(&self, job: Arc<dyn Offer>) -> Posted<'_> {
        let mut jobs = self.jobs();
        let number = self.next.fetch_add(1, Relaxed);
        jobs.insert(number, job);
        self.ring();
        Posted(self, number)
    }

    /// A batch for a thread of this rank, if one is waiting. With `ahead` the thread is busy, and would start on the batch
    /// without waiting for a message. Orders must reach the rank in sequence.
    pub fn order(&self, rank: usize, ahead: bool) -> Option<Vec<u8>> {
        let jobs = self.jobs().clone();
        let oldest = *jobs.keys().next()?;
        jobs.iter()
            .filter(|(_, job)| !ahead || job.has_plenty())
            .find_map(|(&number, job)| job.order(number, oldest, rank))
    }

    /// Takes in the answer to an order. One for a job that has failed meanwhile is dropped.
    pub fn deliver(&self, mut reply: &[u8]) -> Result<(), Garbled> {
        let number = read(&mut reply)?;
        let job = self.jobs().get(&number).cloned();
        job.map_or(Ok(()), |job| job.deliver(reply))
    }
}

impl std::fmt::Debug for Board {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Board").field("threads", &self.threads).finish_non_exhaustive()
    }
}
