//! A device that can run compute shaders.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::meter::{Counts, Meter};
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
    pipelines: Mutex<HashMap<&'static str, wgpu::ComputePipeline>>,
    meter: Mutex<Meter>,
    /// Why the device was lost.
    lost: Arc<OnceLock<Error>>,
    /// Whether products use 64-bit integers.
    pub(crate) wide: bool,
    /// Whether a window draws with it too.
    pub(crate) is_shared: bool,
    is_hardware: bool,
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
        let descriptor = wgpu::DeviceDescriptor {
            required_features: Self::wanted_features(&adapter),
            required_limits: wgpu::Limits::downlevel_defaults(),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| Error::Device(error.to_string()))?;

        Ok(Self::on(&adapter, device, queue, false, |_| ()))
    }

    /// What a device should be opened with, so that the kernels run their best.
    pub fn wanted_features(adapter: &wgpu::Adapter) -> wgpu::Features {
        match std::env::var_os("ACNODE_GPU_32_BITS") {
            Some(_) => wgpu::Features::empty(),
            None => adapter.features() & wgpu::Features::SHADER_INT64,
        }
    }

    /// On a window's device. A device has one callback for its loss, so this one also calls `on_loss`.
    pub fn shared(
        adapter: &wgpu::Adapter,
        device: wgpu::Device,
        queue: wgpu::Queue,
        on_loss: impl Fn(wgpu::DeviceLostReason) + Send + 'static,
    ) -> Self {
        Self::on(adapter, device, queue, true, on_loss)
    }

    fn on(
        adapter: &wgpu::Adapter,
        device: wgpu::Device,
        queue: wgpu::Queue,
        is_shared: bool,
        on_loss: impl Fn(wgpu::DeviceLostReason) + Send + 'static,
    ) -> Self {
        let lost = Arc::new(OnceLock::new());
        device.set_device_lost_callback({
            let lost = lost.clone();
            move |reason, message| {
                drop(lost.set(Error::Lost(abridged(&message))));
                on_loss(reason);
            }
        });
        let (info, wide) = (adapter.get_info(), device.features().contains(wgpu::Features::SHADER_INT64));
        let is_hardware = info.device_type != wgpu::DeviceType::Cpu;
        let name = if is_hardware { info.name } else { format!("{}, in software", info.name) };
        Self {
            device,
            queue,
            pipelines: Mutex::default(),
            meter: Mutex::default(),
            lost,
            wide,
            is_shared,
            is_hardware,
            name,
        }
    }

    /// The adapter's name, which says so if it is a software one.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the adapter is a real GPU.
    pub fn is_hardware(&self) -> bool {
        self.is_hardware
    }

    /// Whether the device was opened with what the kernels need.
    pub fn can_compute(&self) -> bool {
        let (limits, needed) = (self.device.limits(), wgpu::Limits::downlevel_defaults());
        limits.max_compute_workgroup_storage_size >= needed.max_compute_workgroup_storage_size
            && limits.max_storage_buffers_per_shader_stage >= needed.max_storage_buffers_per_shader_stage
    }

    /// What the kernels have asked of the device.
    pub fn counts(&self) -> Counts {
        self.meter().counts
    }

    /// The modular products that it does in a second, once that has been measured.
    pub fn rate(&self) -> Option<f64> {
        self.meter().rate
    }

    pub(crate) fn meter(&self) -> MutexGuard<'_, Meter> {
        self.meter.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn pipelines(&self) -> MutexGuard<'_, HashMap<&'static str, wgpu::ComputePipeline>> {
        self.pipelines.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Fails once the device is lost.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.lost.get().cloned().map_or(Ok(()), Err)
    }

    /// Runs calls into wgpu on a device that is not lost. However they fail, the outcome is an error, and the window's own
    /// handler of errors hears nothing of it.
    pub(crate) fn attempt<T>(&self, calls: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        self.check()?;
        let scoped = || {
            use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
            let scopes = [Internal, OutOfMemory, Validation].map(|filter| self.device.push_error_scope(filter));
            let outcome = panics::catch(calls).unwrap_or_else(|message| Err(Error::Device(abridged(&message))));
            let errors: Vec<_> = scopes.into_iter().rev().filter_map(|scope| pollster::block_on(scope.pop())).collect();
            errors.first().map_or(outcome, |error| Err(Error::Shader(abridged(&error.to_string()))))
        };
        let outcome = panics::catch(scoped).unwrap_or_else(|message| Err(Error::Device(abridged(&message))));
        if let Err(error @ Error::Device(_)) = &outcome {
            self.lost.get_or_init(|| error.clone());
        }
        // A loss also causes commands to be rejected.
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
