//! Rank 0: it runs the command, and hands out batches as workers ask for them.

use std::collections::VecDeque;
use std::sync::{Arc, mpsc};

use acnode_compute::Context;
use acnode_compute::cluster::{self, Board};

use super::link::Link;
use super::{Hello, Kind, VERSION};
use crate::commands::Outcome;
use crate::commands::timeline::Process;
use crate::error::{Error, Result};

/// One entry for each thread of the workers, with the ranks in turn, so that a few batches spread over many machines.
fn greet(link: &mut Link) -> Result<VecDeque<usize>> {
    let mut threads = Vec::new();
    for _ in 1..link.ranks() {
        let message = link.wait_for(Kind::Hello);
        let hello: Hello = cluster::read(&mut &message.bytes[..])?;
        if hello.version != VERSION {
            return Err(Error::Failed(format!(
                "it runs Acnode {VERSION}, and rank {} runs {}",
                message.from, hello.version
            )));
        }
        threads.extend((0..hello.threads).map(|thread| (thread, message.from)));
    }
    threads.sort_unstable();
    Ok(threads.into_iter().map(|(_, rank)| rank).collect())
}

/// Passes on what has arrived, and gives a batch to each thread in `idle` while there are any.
fn exchange(link: &mut Link, board: &Board, idle: &mut VecDeque<usize>) -> Result<()> {
    loop {
        if let Some((&rank, order)) = idle.front().and_then(|rank| Some((rank, board.order(*rank)?))) {
            link.send(rank, Kind::Order, &order);
            idle.pop_front();
        } else if let Some(reply) = link.poll() {
            board.deliver(&reply.bytes)?;
            // This rank has the job's data already, so it is asked first.
            idle.push_front(reply.from);
        } else {
            return Ok(());
        }
    }
}

pub fn lead(
    link: &mut Link,
    context: &Context,
    command: impl FnOnce(&Context) -> Result<String> + Send + 'static,
) -> Result<Outcome> {
    let mut idle = greet(link)?;
    let board = Arc::new(Board::new(idle.len()));
    let (leading, messenger, (sender, done)) =
        (cluster::lead(context, board.clone()), std::thread::current(), mpsc::channel());
    rayon::spawn(move || {
        drop(sender.send(command(&leading)));
        messenger.unpark();
    });
    let report = loop {
        exchange(link, &board, &mut idle)?;
        match done.try_recv() {
            Ok(report) => break report,
            Err(mpsc::TryRecvError::Empty) if idle.len() == board.threads() => std::thread::park(),
            Err(mpsc::TryRecvError::Empty) => link.pause(),
            Err(mpsc::TryRecvError::Disconnected) => return Err(Error::Failed("the command has crashed".into())),
        }
    };
    (1..link.ranks()).for_each(|rank| link.send(rank, Kind::End, &[]));
    let mut processes = vec![Process::of(context).on_rank(0, link.name(), link.sent)];
    for _ in 1..link.ranks() {
        processes.push(cluster::read(&mut &link.wait_for(Kind::End).bytes[..])?);
    }
    Ok(Outcome { report, processes })
}
