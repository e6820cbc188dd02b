//! A device that can run compute shaders.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

use crate::panics;

/// Why a kernel gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// There is nothing to run on.
    #[error("no graphics adapter with compute shaders was found")]
    NoAdapter,
    /// The device could not be opened, or did not answer.
    #[error("the GPU device failed ({0})")]
    Device(String),
    /// The driver has withdrawn the device, as it does when it resets the GPU.
    #[error("the GPU was lost ({0})")]
    Lost(String),
    /// The driver rejected a shader or a command.
    #[error("a GPU shader failed ({0})")]
    Shader(String),
    /// Some results lack their stamp.
    #[error("a GPU dispatch did not finish")]
    Unfinished,
    /// The caller's own check has refuted a finished result.
    #[error("the GPU gave a wrong result")]
    Wrong,
    /// The caller asked to stop.
    #[error("stopped")]
    Stopped,
}

/// Which adapters will do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adapters {
    /// A software adapter too.
    Any,
    /// Only a real GPU.
    Hardware,
}

/// An open device with its compiled kernels.
#[derive(Debug)]
pub struct Gpu {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    /// The lock also keeps one dispatch from seeing the errors of another.
    pub(crate) pipelines: Mutex<HashMap<&'static str, wgpu::ComputePipeline>>,
    /// Why the device was lost.
    lost: Arc<OnceLock<Error>>,
    /// The first shader or command that it rejected.
    rejected: Arc<OnceLock<Error>>,
    /// Whether products use 64-bit integers.
    pub(crate) wide: bool,
    name: String,
}

/// The start of one of wgpu's messages, on one line.
fn abridged(message: &str) -> String {
    message.split_whitespace().take(24).collect::<Vec<_>>().join(" ")
}

impl Gpu {
    /// Opens the strongest adapter. `WGPU_BACKEND` narrows the choice, and `ACNODE_GPU_32_BITS` forgoes 64-bit products.
    pub fn new(adapters: Adapters) -> Result<Self, Error> {
        panics::catch(|| Self::open(adapters)).map_err(|message| Error::Device(abridged(&message)))?
    }

    fn open(adapters: Adapters) -> Result<Self, Error> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        (descriptor.backends, descriptor.flags) = (wgpu::Backends::PRIMARY, wgpu::InstanceFlags::empty());
        let instance = wgpu::Instance::new(descriptor.with_env());
        let rank = |adapter: &wgpu::Adapter| match adapter.get_info().device_type {
            _ if !adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS) => None,
            wgpu::DeviceType::DiscreteGpu => Some(0),
            wgpu::DeviceType::IntegratedGpu => Some(1),
            wgpu::DeviceType::Cpu => (adapters == Adapters::Any).then_some(3),
            _ => Some(2),
        };
        let found = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
        let adapter =
            found.into_iter().filter(|adapter| rank(adapter).is_some()).min_by_key(rank).ok_or(Error::NoAdapter)?;
        let wide = adapter.features().contains(wgpu::Features::SHADER_INT64)
            && std::env::var_os("ACNODE_GPU_32_BITS").is_none();
        let required_features = if wide { wgpu::Features::SHADER_INT64 } else { wgpu::Features::empty() };
        let descriptor = wgpu::DeviceDescriptor {
            required_features,
            required_limits: wgpu::Limits::downlevel_defaults(),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| Error::Device(error.to_string()))?;

        let (lost, rejected) = (Arc::new(OnceLock::new()), Arc::new(OnceLock::new()));
        device.set_device_lost_callback({
            let lost = lost.clone();
            move |_, message| drop(lost.set(Error::Lost(abridged(&message))))
        });
        device.on_uncaptured_error(Arc::new({
            let rejected = rejected.clone();
            move |error: wgpu::Error| drop(rejected.set(Error::Shader(abridged(&error.to_string()))))
        }));
        let info = adapter.get_info();
        let name =
            if info.device_type == wgpu::DeviceType::Cpu { format!("{}, in software", info.name) } else { info.name };
        Ok(Self { device, queue, pipelines: Mutex::default(), lost, rejected, wide, name })
    }

    /// The adapter's name, which says so if it is a software one.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Fails once the device has. A loss comes first, since it also causes commands to be rejected.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.lost.get().or(self.rejected.get()).cloned().map_or(Ok(()), Err)
    }

    /// Runs calls into wgpu on a device that has not failed. However it fails meanwhile, the outcome is an error.
    pub(crate) fn attempt<T>(&self, calls: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        self.check()?;
        let outcome = panics::catch(calls).unwrap_or_else(|message| Err(Error::Device(abridged(&message))));
        if let Err(error @ Error::Device(_)) = &outcome {
            self.lost.get_or_init(|| error.clone());
        }
        self.check().and(outcome)
    }
}

impl Drop for Gpu {
    /// wgpu waits for a queue that it drops, and panics if that fails. So a device that may never answer is left open.
    fn drop(&mut self) {
        if self.lost.get().is_some() {
            std::mem::forget((self.device.clone(), self.queue.clone()));
        }
    }
}
