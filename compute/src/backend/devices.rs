//! The one GPU of a process: when it is opened, what it is good for, and when it is given up.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use acnode_shaders::{Adapters, Gpu};

use super::choice::Backend;
use crate::{Error, Result};

/// About what it costs to load a driver and compile the kernels. A device is opened once the work that it could share,
/// with the job about to start, takes the threads as long. So opening it never costs more than that work.
const START_SECONDS: f64 = 0.25;
/// A picture whose tracing on the GPU takes longer misses a frame.
const FRAME: Duration = Duration::from_millis(16);
/// After so many of those in a row, the threads trace for a while.
const MOST_LATE: usize = 3;
const REST: Duration = Duration::from_secs(30);

#[derive(Debug, Default)]
enum Device {
    #[default]
    Unopened,
    /// It is being opened, or there is none, or a window will bring its own.
    Absent,
    Open(Arc<Gpu>),
}

#[derive(Debug, Default)]
struct State {
    backend: Backend,
    device: Device,
    failure: Option<String>,
    /// The seconds of work that there has been for a device which was not open.
    forgone: f64,
    /// Whether the device is a window's, and ready to trace.
    traces: bool,
    late_pictures: usize,
    rests_until: Option<Instant>,
    /// The seconds that one thread takes for a product of eight residues, once that has been measured.
    product_seconds: Option<f64>,
}

/// What the threads that serve a GPU share with the jobs.
#[derive(Debug, Default)]
pub struct Shared(Mutex<State>);

#[derive(Debug, Default)]
pub struct Devices {
    shared: Arc<Shared>,
    /// They are joined in the end, as a driver must not be unloaded under them.
    servants: Mutex<Vec<JoinHandle<()>>>,
}

impl Shared {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The device, if it is open and may be used.
    pub fn gpu(&self) -> Option<Arc<Gpu>> {
        let state = self.state();
        let Device::Open(gpu) = &state.device else { return None };
        let is_wanted = state.backend == Backend::Gpu || state.backend == Backend::Auto && gpu.is_hardware();
        (is_wanted && state.failure.is_none()).then(|| gpu.clone())
    }

    /// The same, after opening it if nobody has tried to.
    pub fn opened_gpu(&self) -> Option<Arc<Gpu>> {
        let mut state = self.state();
        if matches!(state.device, Device::Unopened) {
            state.device = Device::Absent;
            drop(state);
            let gpu = Gpu::new(Adapters::Hardware).ok()?;
            state = self.state();
            state.device = Device::Open(Arc::new(gpu));
        }
        drop(state);
        self.gpu()
    }

    /// Leaves all further work to the CPU, unless the caller itself had stopped the GPU, or another has taken its place.
    pub fn give_up(&self, gpu: &Gpu, error: &acnode_shaders::Error) {
        let mut state = self.state();
        if *error != acnode_shaders::Error::Stopped
            && matches!(&state.device, Device::Open(open) if std::ptr::eq(&**open, gpu))
        {
            state.failure.get_or_insert_with(|| format!("{error}; the CPU took over"));
        }
    }
}

impl std::ops::Deref for Devices {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.shared
    }
}

impl Devices {
    pub fn cpu() -> Self {
        Self::for_window(Backend::Cpu)
    }

    pub fn new(backend: Backend) -> Result<Self> {
        let devices = Self::for_window(backend);
        devices.state().device = match backend {
            Backend::Gpu => {
                Device::Open(Arc::new(Gpu::new(Adapters::Any).map_err(|error| Error::NoGpu(error.to_string()))?))
            }
            _ => Device::Unopened,
        };
        Ok(devices)
    }

    /// They never open a device of their own.
    pub fn for_window(backend: Backend) -> Self {
        let devices = Self::default();
        *devices.state() = State { backend, device: Device::Absent, ..State::default() };
        devices
    }

    /// Takes a window's device in the place of any earlier one.
    pub fn adopt(&self, gpu: Gpu) {
        let (gpu, mut state) = (Arc::new(gpu), self.state());
        let failure = (!gpu.can_compute()).then(|| "this GPU has no compute shaders; the CPU took over".to_owned());
        *state = State { backend: state.backend, device: Device::Open(gpu.clone()), failure, ..State::default() };
        drop(state);
        self.prepare_tracing();
    }

    /// Compiles the kernel in the background, so that no picture waits for that.
    fn prepare_tracing(&self) {
        let Some(gpu) = self.gpu() else { return };
        self.serve(move |shared| match acnode_shaders::tracing::Tracing::prepare(&gpu) {
            Ok(()) => shared.state().traces = true,
            Err(error) => shared.give_up(&gpu, &error),
        });
    }

    pub fn backend(&self) -> Backend {
        self.state().backend
    }

    pub fn choose(&self, backend: Backend) {
        self.state().backend = backend;
        self.prepare_tracing();
    }

    pub fn failure(&self) -> Option<String> {
        let state = self.state();
        state.failure.clone().filter(|_| state.backend != Backend::Cpu)
    }

    pub fn adapter(&self, used: bool) -> Option<String> {
        self.gpu().filter(|_| used || self.backend() == Backend::Gpu).map(|gpu| gpu.name().to_owned())
    }

    /// The device, if it is to do all the work that it can.
    pub fn chosen_gpu(&self) -> Option<Arc<Gpu>> {
        self.gpu().filter(|_| self.backend() == Backend::Gpu)
    }

    /// Notes a job that would take the threads about so many seconds, and tells whether a GPU may be offered a share.
    pub fn may_share(&self, seconds: f64) -> bool {
        let mut state = self.state();
        if state.backend == Backend::Auto && matches!(state.device, Device::Unopened) {
            state.forgone += seconds;
            return state.forgone > START_SECONDS;
        }
        drop(state);
        self.gpu().is_some()
    }

    /// The seconds of one product on one thread, which `measure` gives the first time.
    pub fn product_seconds(&self, measure: impl FnOnce() -> Result<f64>) -> Result<f64> {
        let known = self.state().product_seconds;
        let seconds = known.map_or_else(measure, Ok)?;
        self.state().product_seconds = Some(seconds);
        Ok(seconds)
    }

    /// Runs `work` on a thread of its own, which may wait for a GPU as no thread of a pool should.
    pub fn serve(&self, work: impl FnOnce(&Shared) + Send + 'static) {
        let (shared, mut servants) =
            (self.shared.clone(), self.servants.lock().unwrap_or_else(PoisonError::into_inner));
        servants.retain(|servant| !servant.is_finished());
        servants.extend(std::thread::Builder::new().spawn(move || work(&shared)));
    }

    /// The device that is to trace the next picture.
    pub fn tracing_gpu(&self) -> Option<Arc<Gpu>> {
        let state = self.state();
        let is_wanted =
            state.backend == Backend::Gpu || state.traces && state.rests_until.is_none_or(|end| end < Instant::now());
        drop(state);
        self.gpu().filter(|_| is_wanted)
    }

    /// Notes how long a picture waited for the GPU.
    pub fn note_tracing(&self, time: Duration) {
        let mut state = self.state();
        state.late_pictures = if time > FRAME { state.late_pictures + 1 } else { 0 };
        state.rests_until = (state.late_pictures >= MOST_LATE).then(|| Instant::now() + REST);
    }
}

impl Drop for Devices {
    fn drop(&mut self) {
        for servant in self.servants.get_mut().unwrap_or_else(PoisonError::into_inner).drain(..) {
            drop(servant.join());
        }
    }
}
