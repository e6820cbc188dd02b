//! Every other rank: it runs batches on its own threads and GPU until rank 0 dismisses it.

use std::sync::mpsc;

use acnode_compute::Context;
use acnode_compute::cluster::{self, Worker};

use super::link::{Link, Message};
use super::{Hello, Kind, VERSION};
use crate::commands::timeline::Process;
use crate::error::{Error, Result};
use crate::export::Frames;

pub fn serve(link: &mut Link, context: &Context) -> Result<()> {
    let hello = Hello { version: VERSION.into(), threads: rayon::current_num_threads() };
    link.send(Kind::Hello, cluster::write(Vec::new(), &hello));
    let (mut worker, (sender, replies)) = (Worker::new(context).with::<Frames>(), mpsc::channel());
    loop {
        if let Ok(reply) = replies.try_recv() {
            let reply: std::thread::Result<Vec<u8>> = reply;
            link.send(Kind::Reply, reply.map_err(|_| Error::Failed("a batch has crashed".into()))?);
            continue;
        }
        match link.poll() {
            Some(Message { kind: Kind::Order, bytes, .. }) => {
                let (batch, sender, messenger) = (worker.accept(&bytes)?, sender.clone(), std::thread::current());
                rayon::spawn(move || {
                    drop(sender.send(std::panic::catch_unwind(std::panic::AssertUnwindSafe(batch))));
                    messenger.unpark();
                });
            }
            Some(_) => break,
            None => link.pause(),
        }
    }
    context.cancel();
    context
        .gpu_failure()
        .iter()
        .for_each(|failure| crate::commands::report::tell("note", &format!("{}: {failure}", link.name())));
    let process = Process::of(context).on_rank(link.rank(), link.name(), link.sent);
    link.send(Kind::End, cluster::write(Vec::new(), &process));
    Ok(())
}
