//! A device that can run compute shaders.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock};

/// Why a kernel gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// There is nothing to run on.
    #[error("no graphics adapter with compute shaders was found")]
    NoAdapter,
    /// The device could not be opened, or was lost.
    #[error("the GPU device failed ({0})")]
    Device(String),
    /// The driver rejected a shader or a command.
    #[error("a GPU shader failed ({0})")]
    Shader(String),
    /// Some results lack their stamp.
    #[error("a GPU dispatch did not finish")]
    Unfinished,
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

/// A failure to be caused on purpose, in tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The device is destroyed.
    LostDevice,
    /// The source of each shader is damaged.
    BadShader,
    /// Each dispatch leaves out its last workgroup.
    ShortDispatch,
}

/// An open device with its compiled kernels.
#[derive(Debug)]
pub struct Gpu {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    /// The lock also keeps one dispatch from seeing the errors of another.
    pub(crate) pipelines: Mutex<HashMap<&'static str, wgpu::ComputePipeline>>,
    /// That the device was lost, and that it rejected something.
    failures: [Arc<OnceLock<Error>>; 2],
    pub(crate) fault: OnceLock<Fault>,
    /// Whether products use 64-bit integers.
    pub(crate) wide: bool,
    name: String,
}

impl Gpu {
    /// Opens the strongest adapter. `WGPU_BACKEND` narrows the choice, and `ACNODE_GPU_32_BITS` forgoes 64-bit products.
    pub fn new(adapters: Adapters) -> Result<Self, Error> {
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

        let failures: [Arc<OnceLock<Error>>; 2] = Default::default();
        let [lost, rejected] = failures.clone();
        device.set_device_lost_callback(move |reason, _| {
            drop(lost.set(Error::Device(format!("it was lost: {reason:?}"))))
        });
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            let text = error.to_string();
            drop(rejected.set(Error::Shader(text.split_whitespace().take(24).collect::<Vec<_>>().join(" "))));
        }));
        let info = adapter.get_info();
        let name =
            if info.device_type == wgpu::DeviceType::Cpu { format!("{}, in software", info.name) } else { info.name };
        Ok(Self { device, queue, pipelines: Mutex::default(), failures, fault: OnceLock::new(), wide, name })
    }

    /// The adapter's name, which says so if it is a software one.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A lost device first shows as rejected commands, and says so itself only once it is polled.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.failures[1].get().is_some() {
            drop(self.device.poll(wgpu::PollType::Poll));
        }
        self.failures.iter().find_map(|failure| failure.get().cloned()).map_or(Ok(()), Err)
    }

    /// Makes every later kernel fail.
    pub fn inject(&self, fault: Fault) {
        if *self.fault.get_or_init(|| fault) == Fault::LostDevice {
            self.device.destroy();
        }
    }
}
