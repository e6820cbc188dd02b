//! The two ends of a cluster, without the transport between them.
//!
//! The first process runs a computation in a context that [`lead`]s a [`Board`]. It sends the board's orders to processes
//! with an idle thread, each of which has a [`Worker`], and delivers their replies to the board.

#[cfg(test)]
mod tests;

use std::any::Any;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

pub use crate::work::{Board, Garbled, Work, read, write};
use crate::work::{Order, Refusal, run_batch};
use crate::{Context, curve, poly, roots};

/// The same job, which now offers its larger stages on `board`.
pub fn lead(context: &Context, board: Arc<Board>) -> Context {
    context.with_board(board)
}

/// A batch that is ready to run. It returns the reply.
pub type Batch = Box<dyn FnOnce() -> Vec<u8> + Send>;

type Reader = fn(&mut Worker, &Order, &[u8]) -> Result<Batch, Garbled>;

/// Turns orders into batches, and remembers the work of the jobs that are still open.
pub struct Worker {
    context: Context,
    kinds: HashMap<u8, Reader>,
    jobs: BTreeMap<u64, Arc<dyn Any + Send + Sync>>,
}

impl Worker {
    /// Knows the library's own kinds of work.
    pub fn new(context: &Context) -> Self {
        Self { context: context.clone(), kinds: HashMap::new(), jobs: BTreeMap::new() }
            .with::<poly::resultant::Values>()
            .with::<poly::resultant::Coefficients>()
            .with::<roots::Subtrees>()
            .with::<curve::Levels>()
    }

    /// Knows one more kind.
    pub fn with<W: Work>(mut self) -> Self {
        assert!(self.kinds.insert(W::STAGE as u8, Self::batch::<W>).is_none(), "a stage has one kind of work");
        self
    }

    /// Reads an order of [`Board::order`].
    pub fn accept(&mut self, mut message: &[u8]) -> Result<Batch, Garbled> {
        let order: Order = read(&mut message)?;
        self.jobs = self.jobs.split_off(&order.oldest);
        self.kinds.get(&order.stage).copied().ok_or(Garbled)?(self, &order, message)
    }

    fn batch<W: Work>(&mut self, order: &Order, mut message: &[u8]) -> Result<Batch, Garbled> {
        if order.with_work {
            self.jobs.insert(order.job, Arc::new(read::<W>(&mut message)?));
        }
        let work: Arc<W> = self.jobs.get(&order.job).and_then(|work| work.clone().downcast().ok()).ok_or(Garbled)?;
        let (units, job, context) = (read(&mut message)?, order.job, self.context.clone());
        Ok(Box::new(move || write(Vec::new(), &(job, run_batch(&*work, units, &context).map_err(Refusal::from)))))
    }
}
