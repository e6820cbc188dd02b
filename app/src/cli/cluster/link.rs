//! Messages between ranks, over MPI.
//!
//! MPI's own waiting spins, which would take a core from the pool. So this polls, and sleeps in between.

use std::collections::{HashMap, VecDeque};
use std::time::{Duration, Instant};

use mpi::environment::{Threading, Universe};
use mpi::point_to_point::MatchedReceiveVec;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Source};

use super::Kind;
use crate::error::{Error, Result};

/// MPI counts in 32 bits, so a long message goes in pieces, of which only the last has the tag of its kind. In a test
/// build they are small, so that this is tested.
const PIECE_BYTES: usize = if cfg!(debug_assertions) { 1 << 16 } else { 1 << 30 };
const KINDS: [Kind; 4] = [Kind::Hello, Kind::Order, Kind::Reply, Kind::End];
const MORE: i32 = KINDS.len() as i32;

pub struct Message {
    pub from: usize,
    pub kind: Kind,
    pub bytes: Vec<u8>,
}

pub struct Link {
    world: SimpleCommunicator,
    inbox: VecDeque<Message>,
    unfinished: HashMap<usize, Vec<u8>>,
    last_message: Instant,
    /// The messages sent, and their bytes.
    pub sent: [usize; 2],
    /// Dropping it shuts MPI down, so it comes last.
    _universe: Universe,
}

impl Link {
    /// Only the main thread may call this, and keep the link.
    pub fn open() -> Result<Self> {
        let (universe, _) = mpi::initialize_with_threading(Threading::Funneled)
            .filter(|(_, threading)| *threading >= Threading::Funneled)
            .ok_or_else(|| Error::Failed("the MPI library does not allow threads".into()))?;
        Ok(Self {
            world: universe.world(),
            inbox: VecDeque::new(),
            unfinished: HashMap::new(),
            last_message: Instant::now(),
            sent: [0; 2],
            _universe: universe,
        })
    }

    pub fn rank(&self) -> usize {
        self.world.rank() as usize
    }

    pub fn ranks(&self) -> usize {
        self.world.size() as usize
    }

    pub fn name(&self) -> String {
        format!("rank {} on {}", self.rank(), mpi::environment::processor_name().unwrap_or_default())
    }

    pub fn barrier(&self) {
        self.world.barrier();
    }

    pub fn abort(&self) -> ! {
        self.world.abort(1)
    }

    fn fetch(&mut self) {
        while let Some(found) = self.world.any_process().immediate_matched_probe() {
            let (mut piece, status) = found.matched_receive_vec::<u8>();
            let from = status.source_rank() as usize;
            if let Some(mut earlier) = self.unfinished.remove(&from) {
                earlier.append(&mut piece);
                piece = earlier;
            }
            match KINDS.get(status.tag() as usize) {
                Some(&kind) => self.inbox.push_back(Message { from, kind, bytes: piece }),
                None => drop(self.unfinished.insert(from, piece)),
            }
            self.last_message = Instant::now();
        }
    }

    /// Sends to all ranks at once. It goes on receiving meanwhile, or two that send to each other would wait for ever.
    pub fn send_all(&mut self, kind: Kind, messages: &[(usize, Vec<u8>)]) {
        let world = SimpleCommunicator::world();
        mpi::request::scope(|scope| {
            let mut pending = Vec::new();
            for (to, bytes) in messages {
                let last = bytes.len() / PIECE_BYTES;
                for place in 0..=last {
                    let piece = &bytes[place * PIECE_BYTES..bytes.len().min((place + 1) * PIECE_BYTES)];
                    let tag = if place == last { kind as i32 } else { MORE };
                    pending.push(world.process_at_rank(*to as i32).immediate_send_with_tag(scope, piece, tag));
                }
                (self.sent, self.last_message) = ([self.sent[0] + 1, self.sent[1] + bytes.len()], Instant::now());
            }
            loop {
                pending = pending.into_iter().filter_map(|request| request.test().err()).collect();
                if pending.is_empty() {
                    break;
                }
                self.fetch();
                self.pause();
            }
        });
    }

    /// Sends to rank 0.
    pub fn send(&mut self, kind: Kind, bytes: Vec<u8>) {
        self.send_all(kind, &[(0, bytes)]);
    }

    /// A message, if one has arrived.
    pub fn poll(&mut self) -> Option<Message> {
        self.fetch();
        self.inbox.pop_front()
    }

    /// Sleeps until the thread is unparked, or for a small share of the time for which nothing has happened.
    pub fn pause(&self) {
        let (least, most) = (Duration::from_micros(20), Duration::from_millis(2));
        std::thread::park_timeout((self.last_message.elapsed() / 16).clamp(least, most));
    }

    /// Waits for a message of one kind, and drops any other.
    pub fn wait_for(&mut self, kind: Kind) -> Message {
        loop {
            match self.poll() {
                Some(message) if message.kind == kind => return message,
                Some(_) => {}
                None => self.pause(),
            }
        }
    }
}
