//! Work in units of plain data, which a thread of this process or of another may take.
//!
//! This folder knows no transport. It turns units into bytes and back, and `cluster` hands those to the application.

mod board;
mod job;

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use self::board::Board;
use self::job::Job;
use crate::{Context, Error, Result, Stage};

/// What can be sent to another process.
pub trait Plain: Serialize + DeserializeOwned + Send + 'static {}
impl<T: Serialize + DeserializeOwned + Send + 'static> Plain for T {}

/// The data that all units of one job share. It goes once to each process that takes a unit.
pub trait Work: Plain + Sync {
    /// One piece of the job.
    type Unit: Plain;
    /// What a piece yields. Outputs arrive in any order, so each tells where it belongs.
    type Output: Plain;
    /// Names the kind of work in timelines and between processes, so no two kinds have the same.
    const STAGE: Stage;

    /// About the seconds that a unit takes on one core.
    fn cost(&self, unit: &Self::Unit) -> f64;

    /// Does a unit. What is left of it goes into `rest` as new units.
    fn run(&self, unit: Self::Unit, rest: &mut Vec<Self::Unit>, context: &Context) -> Result<Self::Output>;

    /// Does all units on the current pool, and on the cluster if the context leads one.
    fn share(self, units: Vec<Self::Unit>, context: &Context) -> Result<Vec<Self::Output>> {
        context.begin(Self::STAGE, units.len());
        let job = Arc::new(Job::new(self, units, context));
        let _posted = context.board().map(|board| board.post(job.clone()));
        job.complete()
    }
}

/// The outputs of a batch, and the units that are left of it.
pub type Yield<W> = (Vec<<W as Work>::Output>, Vec<<W as Work>::Unit>);

/// Each unit is one task of the timeline.
pub fn run_batch<W: Work>(work: &W, units: Vec<W::Unit>, context: &Context) -> Result<Yield<W>> {
    let (inner, mut rest) = (context.alone(), Vec::new());
    let run = |unit| {
        context.check()?;
        context.task(W::STAGE, || work.run(unit, &mut rest, &inner))
    };
    Ok((units.into_iter().map(run).collect::<Result<_>>()?, rest))
}

/// The head of a batch for another process. The work follows if `with_work` is set, and then the units.
#[derive(Serialize, Deserialize)]
pub struct Order {
    pub job: u64,
    /// The jobs before this one are over, and can be forgotten.
    pub oldest: u64,
    pub stage: u8,
    pub with_work: bool,
}

/// An [`Error`] on its way from another process.
#[derive(Serialize, Deserialize)]
pub enum Refusal {
    Cancelled,
    Limit(String),
    Invalid(String),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Cancelled => Self::Cancelled,
            Error::Limit(message) => Self::Limit(message),
            other => Self::Invalid(other.to_string()),
        }
    }
}

impl Refusal {
    fn into_error(self) -> Error {
        match self {
            Self::Cancelled => Error::Cancelled,
            Self::Limit(message) => Error::Limit(message),
            Self::Invalid(message) => Error::Invalid(message),
        }
    }
}

/// A message that this build did not write.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("a message cannot be read, so the ranks may be running different builds")]
pub struct Garbled;

/// Appends a value to a message.
pub fn write(message: Vec<u8>, value: &impl Serialize) -> Vec<u8> {
    postcard::to_extend(value, message).expect("plain data can be written")
}

/// Takes a value from the front of a message.
pub fn read<T: DeserializeOwned>(message: &mut &[u8]) -> Result<T, Garbled> {
    let value;
    (value, *message) = postcard::take_from_bytes(message).map_err(|_| Garbled)?;
    Ok(value)
}
