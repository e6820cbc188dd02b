//! `--cluster`: one command on all ranks of an MPI job. `docs/cluster.md` describes it.
//!
//! Rank 0 runs the command, and alone reads and writes files. On every rank the main thread does nothing but pass
//! messages, while the pool computes.

mod leader;
mod link;
mod worker;

use acnode_compute::Context;
use serde::{Deserialize, Serialize};

use self::link::Link;
use crate::commands::Outcome;
use crate::commands::arguments::Common;
use crate::error::Result;

/// What a message is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// A worker's first message, which asks for batches for its threads.
    Hello,
    Order,
    /// The result of an order, which asks for another.
    Reply,
    /// From rank 0 it dismisses a worker, which answers with its timeline.
    End,
}

#[derive(Serialize, Deserialize)]
struct Hello {
    version: String,
    threads: usize,
}

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Runs `command` on rank 0, and serves it on the others, which return `None`. A failure of the cluster itself, unlike
/// one of the command, does not return but ends every rank.
pub fn run(
    common: &Common,
    command: impl FnOnce(&Context) -> Result<String> + Send + 'static,
) -> Result<Option<Outcome>> {
    let mut link = Link::open()?;
    let take_part = || {
        let devices = Context::new(common.backend.into())?;
        // The clocks of all timelines start here.
        link.barrier();
        let context = devices.next_job();
        match link.rank() {
            0 => leader::lead(&mut link, &context, command).map(Some),
            _ => worker::serve(&mut link, &context).map(|()| None),
        }
    };
    // A rank that unwound would wait for ever in MPI's own shutdown.
    let failure = match std::panic::catch_unwind(std::panic::AssertUnwindSafe(take_part)) {
        Ok(Ok(outcome)) => return Ok(outcome),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "this is a bug in Acnode".into(),
    };
    crate::commands::report::tell("error", &format!("{} has failed: {failure}", link.name()));
    link.abort()
}
