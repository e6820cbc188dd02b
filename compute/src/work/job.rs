//! The units of one job, which takers draw in batches until none is left.
//!
//! A batch is a fixed share of the cost that remains. So batches are few, and the last ones are so small that a slow
//! processor holds up nobody.

use std::collections::{HashSet, VecDeque};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};

use super::{Garbled, Order, Refusal, Work, Yield, read, run_batch, write};
use crate::{Context, Error, Result};

/// A processor may be this many times slower than the mean before its batch is the last to finish.
const BATCHES_PER_THREAD: f64 = 4.0;
/// The seconds of the smallest batch: several times what it takes to ask for one.
const LEAST_BATCH: f64 = 2e-3;

/// A job as the board sees it, whatever its kind.
pub trait Offer: Send + Sync {
    /// The next batch as a message for this rank.
    fn order(&self, job: u64, oldest: u64, rank: usize) -> Option<Vec<u8>>;
    /// Whether so many units wait that a busy thread may hold the next batch without keeping it from an idle one.
    fn has_plenty(&self) -> bool;
    /// Takes in the answer to an order.
    fn deliver(&self, reply: &[u8]) -> Result<(), Garbled>;
}

struct State<W: Work> {
    waiting: VecDeque<W::Unit>,
    /// The cost of the waiting units.
    cost: f64,
    /// The batches that are taken and not yet back.
    taken: usize,
    outputs: Vec<W::Output>,
    error: Option<Error>,
    /// The ranks that have been sent the work.
    informed: HashSet<usize>,
}

pub struct Job<W: Work> {
    work: W,
    written: OnceLock<Vec<u8>>,
    context: Context,
    /// The threads of all processes.
    threads: usize,
    /// The threads of this process that are drawing batches, besides the one that owns the job.
    helpers: AtomicUsize,
    state: Mutex<State<W>>,
    changed: Condvar,
}

impl<W: Work> Job<W> {
    pub fn new(work: W, units: Vec<W::Unit>, context: &Context) -> Self {
        let cost = units.iter().map(|unit| work.cost(unit)).sum();
        let state =
            State { waiting: units.into(), cost, taken: 0, outputs: Vec::new(), error: None, informed: HashSet::new() };
        Self {
            work,
            written: OnceLock::new(),
            context: context.clone(),
            threads: context.all_threads(),
            helpers: 0.into(),
            state: state.into(),
            changed: Condvar::new(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State<W>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) -> Option<Vec<W::Unit>> {
        let mut state = self.state();
        let share = (state.cost / (BATCHES_PER_THREAD * self.threads as f64)).max(LEAST_BATCH);
        let (mut batch, mut cost) = (Vec::new(), 0.0);
        while let Some(unit) = state.waiting.pop_front_if(|unit| cost == 0.0 || cost + self.work.cost(unit) <= share) {
            cost += self.work.cost(&unit);
            batch.push(unit);
        }
        state.cost -= cost;
        state.taken += usize::from(!batch.is_empty());
        Some(batch).filter(|batch| !batch.is_empty())
    }

    fn put_back(&self, outcome: Result<Yield<W>>) {
        let mut state = self.state();
        state.taken -= 1;
        match outcome {
            _ if state.error.is_some() => {}
            Ok((outputs, rest)) => {
                self.context.advance(outputs.len());
                self.context.expect(rest.len());
                state.cost += rest.iter().map(|unit| self.work.cost(unit)).sum::<f64>();
                state.outputs.extend(outputs);
                state.waiting.extend(rest);
            }
            Err(error) => (state.error, state.waiting) = (Some(error), VecDeque::new()),
        }
        self.changed.notify_all();
    }

    /// Draws batches while there are any, and calls idle threads in. It never waits, since rayon may run it on top of
    /// a batch of the same job.
    fn help<'a>(&'a self, scope: &rayon::Scope<'a>) {
        while let Some(batch) = self.take() {
            let more = |helpers| (helpers + 1 < rayon::current_num_threads()).then_some(helpers + 1);
            if !self.state().waiting.is_empty() && self.helpers.fetch_update(Relaxed, Relaxed, more).is_ok() {
                scope.spawn(|scope| {
                    self.help(scope);
                    self.helpers.fetch_sub(1, Relaxed);
                });
            }
            let unwinding = Unwinding(self);
            self.put_back(run_batch(&self.work, batch, &self.context));
            std::mem::forget(unwinding);
            self.context.board().iter().for_each(|board| board.ring());
        }
    }

    /// Takes part until all units are done, or one has failed.
    pub fn complete(&self) -> Result<Vec<W::Output>> {
        rayon::scope(|scope| {
            loop {
                if self.context.board().is_none_or(|board| board.takes_part()) {
                    self.help(scope);
                }
                let mut state = self.state();
                if let Some(error) = &state.error {
                    return Err(error.clone());
                }
                match (state.waiting.is_empty(), state.taken) {
                    (true, 0) => return Ok(std::mem::take(&mut state.outputs)),
                    (true, _) => drop(self.changed.wait(state)),
                    (false, _) => {}
                }
            }
        })
    }
}

/// Ends the job when a batch panics, so that its owner does not wait for ever and rayon can pass the panic on.
struct Unwinding<'a, W: Work>(&'a Job<W>);

impl<W: Work> Drop for Unwinding<'_, W> {
    fn drop(&mut self) {
        self.0.put_back(Err(Error::Cancelled));
    }
}

impl<W: Work> Offer for Job<W> {
    fn order(&self, job: u64, oldest: u64, rank: usize) -> Option<Vec<u8>> {
        let batch = self.take()?;
        let with_work = self.state().informed.insert(rank);
        let mut message = write(Vec::new(), &Order { job, oldest, stage: W::STAGE as u8, with_work });
        if with_work {
            message.extend(self.written.get_or_init(|| write(Vec::new(), &self.work)));
        }
        Some(write(message, &batch))
    }

    fn has_plenty(&self) -> bool {
        self.state().waiting.len() > 2 * self.threads
    }

    fn deliver(&self, mut reply: &[u8]) -> Result<(), Garbled> {
        self.put_back(read::<Result<Yield<W>, Refusal>>(&mut reply)?.map_err(Refusal::into_error));
        Ok(())
    }
}
