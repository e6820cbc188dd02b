//! The choice between the CPU and a GPU, and the retreat to the CPU when a GPU fails.

use std::sync::OnceLock;

#[cfg(feature = "gpu")]
use acnode_shaders::{Adapters, Gpu};

use crate::{Error, Result};

/// Where modular images and branch tracing run. The analysis is the same on all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU for jobs large enough to pay for starting it, and otherwise the CPU.
    #[default]
    Auto,
    /// The thread pool alone.
    Cpu,
    /// Any adapter, a software one too.
    Gpu,
}

#[derive(Debug)]
pub(crate) struct Devices {
    backend: Backend,
    #[cfg(feature = "gpu")]
    gpu: OnceLock<Option<Gpu>>,
    failure: OnceLock<String>,
}

impl Devices {
    pub fn cpu() -> Self {
        Self {
            backend: Backend::Cpu,
            #[cfg(feature = "gpu")]
            gpu: OnceLock::new(),
            failure: OnceLock::new(),
        }
    }

    pub fn new(backend: Backend) -> Result<Self> {
        let devices = Self { backend, ..Self::cpu() };
        if devices.backend == Backend::Gpu {
            devices.start().map_err(Error::NoGpu)?;
        }
        Ok(devices)
    }

    pub fn failure(&self) -> Option<String> {
        self.failure.get().cloned()
    }
}

#[cfg(not(feature = "gpu"))]
impl Devices {
    fn start(&self) -> Result<(), String> {
        Err("the library was built without its `gpu` feature".into())
    }

    pub fn adapter(&self, _used: bool) -> Option<String> {
        None
    }
}

#[cfg(feature = "gpu")]
impl Devices {
    /// About a second of work for two cores, which is several times what a driver takes to start.
    const PRODUCTS_THAT_PAY: f64 = 1e10;

    fn start(&self) -> Result<(), String> {
        let gpu = Gpu::new(Adapters::Any).map_err(|error| error.to_string())?;
        self.gpu.get_or_init(|| Some(gpu));
        Ok(())
    }

    pub fn adapter(&self, used: bool) -> Option<String> {
        let serves = (used || self.backend == Backend::Gpu) && self.failure.get().is_none();
        self.gpu.get()?.as_ref().filter(|_| serves).map(|gpu| gpu.name().to_owned())
    }

    pub fn for_job(&self, products: f64) -> Option<&Gpu> {
        let wanted = match self.backend {
            Backend::Auto => products >= Self::PRODUCTS_THAT_PAY,
            Backend::Cpu => false,
            Backend::Gpu => true,
        };
        if !wanted || self.failure.get().is_some() {
            return None;
        }
        self.gpu.get_or_init(|| Gpu::new(Adapters::Hardware).ok()).as_ref()
    }

    pub fn run<T>(&self, products: f64, work: impl FnOnce(&Gpu) -> Result<T, acnode_shaders::Error>) -> Option<T> {
        work(self.for_job(products)?).inspect_err(|error| self.give_up(error)).ok()
    }

    /// Leaves all further work to the CPU, unless the caller itself had stopped the GPU.
    pub fn give_up(&self, error: &acnode_shaders::Error) {
        if *error != acnode_shaders::Error::Stopped {
            self.failure.get_or_init(|| format!("{error}; the CPU took over"));
        }
    }
}
