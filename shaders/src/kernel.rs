//! Compute kernels, and the buffers and submissions in which they run.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use crate::{Error, Gpu};

/// The invocations of a workgroup, as every kernel declares it.
pub const WORKGROUP: usize = 64;
/// The words of a workgroup's memory that every device has.
pub const WORKGROUP_WORDS: usize = 4088;
/// Mesa's software adapter ends all loops of an invocation after 65,535 rounds in total.
pub const MOST_ROUNDS: usize = 60_000;
/// The words of one buffer: a quarter of the default limit.
pub const BUFFER_WORDS: usize = 1 << 23;
/// The last word of every kernel's header: the rounds of the loop in `stamp.wgsl`.
pub const STAMP_ROUNDS: u32 = 3;
/// The bit that it sets in a result.
pub const STAMP: u32 = 1 << 31;
/// A device that takes longer over one submission is given up.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Kernel {
    pub name: &'static str,
    pub source: &'static str,
}

impl Kernel {
    /// The whole source, with products in 64 bits if `wide`.
    pub fn module(&self, wide: bool) -> String {
        let product = if wide { include_str!("product_64.wgsl") } else { include_str!("product_32.wgsl") };
        [include_str!("stamp.wgsl"), product, self.source].concat()
    }

    pub fn compiled(&self, gpu: &Gpu) -> Result<wgpu::ComputePipeline, Error> {
        if let Some(known) = gpu.pipelines().get(self.name) {
            return Ok(known.clone());
        }
        let pipeline = gpu.attempt(|| {
            let source = wgpu::ShaderSource::Wgsl(self.module(gpu.wide).into());
            let module =
                gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(self.name), source });
            Ok(gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(self.name),
                layout: None,
                module: &module,
                entry_point: Some("main"),
                // Each kernel writes its workgroup's memory before it reads it.
                compilation_options: wgpu::PipelineCompilationOptions {
                    zero_initialize_workgroup_memory: false,
                    ..Default::default()
                },
                cache: None,
            }))
        })?;
        gpu.pipelines().insert(self.name, pipeline.clone());
        Ok(pipeline)
    }
}

/// A result without its stamp.
pub fn unstamped(word: u32) -> Result<u32, Error> {
    word.checked_sub(STAMP).ok_or(Error::Unfinished)
}

/// Dispatches that go to the device together. It is to be used within [`Gpu::attempt`].
pub struct Submission<'a> {
    gpu: &'a Gpu,
    encoder: wgpu::CommandEncoder,
}

impl Gpu {
    fn buffer(&self, words: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 4 * words.max(1) as u64,
            usage,
            mapped_at_creation: false,
        })
    }

    pub(crate) fn input(&self, words: &[u32]) -> wgpu::Buffer {
        let buffer = self.buffer(words.len(), wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(words));
        self.meter().counts.uploaded += 4 * words.len();
        buffer
    }

    /// Of zeros, which bear no stamp.
    pub(crate) fn output(&self, words: usize) -> wgpu::Buffer {
        self.buffer(words, wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC)
    }
}

impl<'a> Submission<'a> {
    pub fn new(gpu: &'a Gpu) -> Self {
        Self { gpu, encoder: gpu.device.create_command_encoder(&Default::default()) }
    }

    /// Binds the `buffers` in their order.
    pub fn dispatch(&mut self, pipeline: &wgpu::ComputePipeline, buffers: &[&wgpu::Buffer], workgroups: usize) {
        let entries: Vec<_> = buffers
            .iter()
            .zip(0..)
            .map(|(buffer, binding)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
            .collect();
        let layout = pipeline.get_bind_group_layout(0);
        let group = self.gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &layout,
            entries: &entries,
        });
        let mut pass = self.encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(workgroups as u32, 1, 1);
        let counts = &mut self.gpu.meter().counts;
        (counts.dispatches, counts.workgroups) = (counts.dispatches + 1, counts.workgroups + workgroups);
    }

    /// Runs the dispatches, and returns when they are done.
    pub fn finish(self) -> Result<(), Error> {
        self.run(None)
    }

    /// The same, and gives the words of a buffer as they are then.
    pub fn read(mut self, buffer: &wgpu::Buffer) -> Result<Vec<u32>, Error> {
        let readback =
            self.gpu.buffer(buffer.size() as usize / 4, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
        self.encoder.copy_buffer_to_buffer(buffer, 0, &readback, 0, None);
        self.gpu.meter().counts.downloaded += buffer.size() as usize;
        self.run(Some(&readback))?;
        let bytes = readback.get_mapped_range(..).map_err(|error| Error::Device(error.to_string()))?;
        Ok(bytes.as_chunks().0.iter().map(|word| u32::from_le_bytes(*word)).collect())
    }

    fn run(self, readback: Option<&wgpu::Buffer>) -> Result<(), Error> {
        let (gpu, (sender, done), start) = (self.gpu, channel(), Instant::now());
        let commands = self.encoder.finish();
        gpu.check()?;
        let index = gpu.queue.submit([commands]);
        gpu.check()?;
        match readback {
            Some(buffer) => buffer.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result))),
            None => gpu.queue.on_submitted_work_done(move || drop(sender.send(Ok(())))),
        }
        gpu.meter().counts.waits += 1;
        // While it waits, wgpu holds a lock that a window needs to resize. So a window's device is only asked.
        let how = if gpu.is_shared {
            wgpu::PollType::Poll
        } else {
            wgpu::PollType::Wait { submission_index: Some(index), timeout: Some(PATIENCE) }
        };
        while start.elapsed() < PATIENCE {
            let polled = gpu.device.poll(how.clone());
            gpu.check()?;
            polled.map_err(|error| Error::Device(error.to_string()))?;
            match done.recv_timeout((start.elapsed() / 8).clamp(Duration::from_micros(50), Duration::from_millis(2))) {
                Ok(result) => return result.map_err(|error| Error::Device(error.to_string())),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(Error::Unfinished),
            }
        }
        Err(Error::Device("it does not answer".into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Adapters;

    const SEVEN: Kernel = Kernel {
        name: "seven",
        source: "@group(0) @binding(0) var<storage, read_write> words: array<u32>;
                 @compute @workgroup_size(1) fn main() { words[0] = 7u; }",
    };

    fn run(kernel: &Kernel, gpu: &Gpu) -> Result<Vec<u32>, Error> {
        let pipeline = kernel.compiled(gpu)?;
        gpu.attempt(|| {
            let (output, mut submission) = (gpu.output(1), Submission::new(gpu));
            submission.dispatch(&pipeline, &[&output], 1);
            submission.read(&output)
        })
    }

    #[test]
    fn a_rejected_shader_is_an_error() {
        let outcome = run(&Kernel { name: "damaged", source: "fn" }, &Gpu::new(Adapters::Any).unwrap());
        assert!(matches!(outcome, Err(Error::Shader(_))), "{outcome:?}");
    }

    #[test]
    fn a_destroyed_device_is_an_error() {
        let gpu = Gpu::new(Adapters::Any).unwrap();
        assert_eq!(run(&SEVEN, &gpu), Ok(vec![7]));
        gpu.device.destroy();
        assert!(run(&SEVEN, &gpu).is_err());
    }
}
