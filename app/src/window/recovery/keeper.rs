//! Writing the recovery file on a thread of its own, which goes on while the window is hidden and draws no frames.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::slot::Slot;
use super::unsaved::Unsaved;
use crate::error::{Error, Result};
use crate::files::write_atomically;

/// The time between two writes while the work keeps changing, or while writing keeps failing.
const INTERVAL: Duration = Duration::from_secs(1);

enum Order {
    Keep(Unsaved),
    /// Deletes what was kept, and goes on with this slot if there is one.
    Replace(Option<Slot>),
    /// Writes at once, and then drops the sender.
    Flush(Sender<()>),
    End,
}

pub struct Keeper {
    orders: Sender<Order>,
    failures: Receiver<Error>,
    thread: Option<JoinHandle<()>>,
    last: Option<Unsaved>,
}

impl Keeper {
    /// `wake` is called when there is a [`failure`](Self::failure).
    pub fn start(folder: Option<PathBuf>, wake: impl Fn() + Send + 'static) -> Self {
        let (orders, inbox) = channel();
        let (outbox, failures) = channel();
        let writer = Writer { folder, slot: None, pending: None, due: Instant::now(), failing: false };
        let thread = std::thread::spawn(move || {
            writer.serve(&inbox, |error| {
                drop(outbox.send(error));
                wake();
            })
        });
        Self { orders, failures, thread: Some(thread), last: None }
    }

    /// `None` is for work that has been saved or discarded.
    pub fn keep(&mut self, work: Option<Unsaved>) {
        if work != self.last {
            self.last.clone_from(&work);
            drop(self.orders.send(work.map_or(Order::Replace(None), Order::Keep)));
        }
    }

    /// Goes on with the file that recovered work came from.
    pub fn adopt(&mut self, slot: Slot, work: Unsaved) {
        self.last = Some(work);
        drop(self.orders.send(Order::Replace(Some(slot))));
    }

    /// Waits until the file is up to date.
    pub fn flush(&self) {
        let (sender, flushed) = channel();
        drop(self.orders.send(Order::Flush(sender)));
        flushed.iter().for_each(drop);
    }

    /// The first of each run of failures.
    pub fn failure(&self) -> Option<Error> {
        let error = self.failures.try_recv().ok()?;
        Some(Error::Failed(format!("unsaved work will not outlast this window: {error}")))
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        self.flush();
        drop(self.orders.send(Order::End));
        drop(self.thread.take().map(JoinHandle::join));
    }
}

struct Writer {
    folder: Option<PathBuf>,
    slot: Option<Slot>,
    /// Work that is not on the disk yet.
    pending: Option<Unsaved>,
    due: Instant,
    failing: bool,
}

impl Writer {
    fn serve(mut self, orders: &Receiver<Order>, report: impl Fn(Error)) {
        loop {
            let until_due = self.due.saturating_duration_since(Instant::now());
            match orders.recv_timeout(if self.pending.is_some() { until_due } else { Duration::MAX }) {
                Ok(Order::Keep(work)) => self.pending = Some(work),
                Ok(Order::Replace(slot)) => {
                    self.pending = None;
                    std::mem::replace(&mut self.slot, slot).into_iter().for_each(Slot::discard);
                }
                Ok(Order::Flush(_waiting)) => self.catch_up(&report),
                Err(RecvTimeoutError::Timeout) => self.catch_up(&report),
                Ok(Order::End) | Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn catch_up(&mut self, report: impl Fn(Error)) {
        let Some(work) = self.pending.take() else { return };
        let failure = self.write(&work).err();
        self.due = Instant::now() + INTERVAL;
        self.pending = failure.is_some().then_some(work);
        let was_failing = std::mem::replace(&mut self.failing, failure.is_some());
        failure.into_iter().filter(|_| !was_failing).for_each(report);
    }

    fn write(&mut self, work: &Unsaved) -> Result<()> {
        let slot = match &mut self.slot {
            Some(slot) => slot,
            vacant => {
                let folder = self.folder.as_ref().ok_or_else(|| Error::Failed("there is no home folder".into()))?;
                let unwritable = |error| Error::Failed(format!("cannot write in {}: {error}", folder.display()));
                vacant.insert(Slot::create(folder).map_err(unwritable)?)
            }
        };
        write_atomically(slot.path(), work.to_text()?.as_bytes())
    }
}
