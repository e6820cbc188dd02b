//! Rank 0: it runs the command, and hands out batches as workers ask for them.

use std::sync::{Arc, mpsc};

use acnode_compute::Context;
use acnode_compute::cluster::{self, Board};

use super::link::{Link, Message};
use super::{Hello, Kind, VERSION};
use crate::commands::Outcome;
use crate::commands::timeline::Process;
use crate::error::{Error, Result};

/// No more orders are written until so many bytes have gone out.
const MOST_BYTES: usize = 1 << 28;

struct Worker {
    rank: usize,
    threads: usize,
    /// The orders that it has not answered.
    held: usize,
}

/// The workers, by rank.
fn greet(link: &mut Link) -> Result<Vec<Worker>> {
    let mut workers = Vec::new();
    for _ in 1..link.ranks() {
        let Message { from: rank, bytes, .. } = link.wait_for(Kind::Hello);
        let Hello { version, threads } = cluster::read(&mut &bytes[..])?;
        if version != VERSION {
            return Err(Error::Failed(format!("it runs Acnode {VERSION}, and rank {rank} runs {version}")));
        }
        workers.push(Worker { rank, threads, held: 0 });
    }
    workers.sort_by_key(|worker| worker.rank);
    Ok(workers)
}

/// A batch for each idle thread, and then one in reserve for each. The least busy rank comes first, so that a few
/// batches spread over many machines.
fn orders(board: &Board, workers: &mut [Worker]) -> Vec<(usize, Vec<u8>)> {
    let (mut orders, mut bytes) = (Vec::new(), 0);
    while let Some(worker) = workers.iter_mut().min_by(|a, b| (a.held * b.threads).cmp(&(b.held * a.threads)))
        && worker.held < 2 * worker.threads
        && bytes < MOST_BYTES
        && let Some(order) = board.order(worker.rank, worker.held >= worker.threads)
    {
        (worker.held, bytes) = (worker.held + 1, bytes + order.len());
        orders.push((worker.rank, order));
    }
    orders
}

/// Passes on replies and orders until there are none.
fn exchange(link: &mut Link, board: &Board, workers: &mut [Worker]) -> Result<()> {
    loop {
        while let Some(reply) = link.poll() {
            board.deliver(&reply.bytes)?;
            workers[reply.from - 1].held -= 1;
        }
        match &orders(board, workers)[..] {
            [] => return Ok(()),
            orders => link.send_all(Kind::Order, orders),
        }
    }
}

pub fn lead(
    link: &mut Link,
    context: &Context,
    command: impl FnOnce(&Context) -> Result<String> + Send + 'static,
) -> Result<Outcome> {
    let mut workers = greet(link)?;
    let board = Arc::new(Board::new(workers.iter().map(|worker| worker.threads).sum()));
    let (leading, messenger, (sender, done)) =
        (cluster::lead(context, board.clone()), std::thread::current(), mpsc::channel());
    rayon::spawn(move || {
        drop(sender.send(command(&leading)));
        messenger.unpark();
    });
    let report = loop {
        exchange(link, &board, &mut workers)?;
        match done.try_recv() {
            Ok(report) => break report,
            Err(mpsc::TryRecvError::Empty) if workers.iter().all(|worker| worker.held == 0) => std::thread::park(),
            Err(mpsc::TryRecvError::Empty) => link.pause(),
            Err(mpsc::TryRecvError::Disconnected) => return Err(Error::Failed("the command has crashed".into())),
        }
    };
    link.send_all(Kind::End, &Vec::from_iter(workers.iter().map(|worker| (worker.rank, Vec::new()))));
    let mut processes = vec![Process::of(context).on_rank(0, link.name(), link.sent)];
    for _ in 1..link.ranks() {
        processes.push(cluster::read(&mut &link.wait_for(Kind::End).bytes[..])?);
    }
    Ok(Outcome { report, processes })
}
