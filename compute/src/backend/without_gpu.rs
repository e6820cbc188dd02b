//! The devices of a library that was built without its `gpu` feature.

use super::choice::Backend;
use crate::{Error, Result};

#[derive(Debug)]
pub struct Devices;

impl Devices {
    pub fn cpu() -> Self {
        Self
    }

    pub fn new(backend: Backend) -> Result<Self> {
        match backend {
            Backend::Gpu => Err(Error::NoGpu("the library was built without its `gpu` feature".into())),
            _ => Ok(Self),
        }
    }

    pub fn failure(&self) -> Option<String> {
        None
    }

    pub fn adapter(&self, _used: bool) -> Option<String> {
        None
    }
}
