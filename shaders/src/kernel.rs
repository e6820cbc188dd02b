//! One dispatch: words go in, and words come out.

use std::sync::PoisonError;
use std::time::Duration;

use crate::{Error, Gpu};

/// The invocations of a workgroup, as every kernel declares it.
pub const WORKGROUP: usize = 64;
/// Mesa's software adapter ends all loops of an invocation after 65,535 rounds in total.
pub const MOST_ROUNDS: usize = 60_000;
/// The loop rounds of one dispatch, which keep it far below the two seconds after which Windows resets a driver.
const DISPATCH_ROUNDS: usize = 1 << 26;
/// The words of one buffer: a quarter of the default limit.
const BUFFER_WORDS: usize = 1 << 23;

pub struct Kernel {
    pub name: &'static str,
    pub source: &'static str,
}

/// How many items go into one dispatch, if each takes so many loop rounds, buffer words and invocations.
pub fn batch(rounds: usize, words: usize, invocations: usize) -> usize {
    (DISPATCH_ROUNDS / rounds.max(1))
        .min(BUFFER_WORDS / words.max(1))
        .min(65_535 * WORKGROUP / invocations.max(1))
        .max(1)
}

impl Kernel {
    /// The whole source, with products in 64 bits if `wide`.
    pub fn module(&self, wide: bool) -> String {
        let product = if wide { include_str!("product_64.wgsl") } else { include_str!("product_32.wgsl") };
        [include_str!("stamp.wgsl"), product, self.source].concat()
    }

    /// Binds `inputs` in order and then a zeroed output of `length` words, which it returns.
    pub fn run(&self, gpu: &Gpu, inputs: &[&[u32]], invocations: usize, length: usize) -> Result<Vec<u32>, Error> {
        gpu.attempt(|| self.dispatch(gpu, inputs, invocations, length))
    }

    fn dispatch(&self, gpu: &Gpu, inputs: &[&[u32]], invocations: usize, length: usize) -> Result<Vec<u32>, Error> {
        let mut pipelines = gpu.pipelines.lock().unwrap_or_else(PoisonError::into_inner);
        let device = &gpu.device;
        let pipeline = pipelines.entry(self.name).or_insert_with(|| {
            let source = self.module(gpu.wide);
            let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some(self.name),
                source: wgpu::ShaderSource::Wgsl(source.into()),
            });
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(self.name),
                layout: None,
                module: &module,
                entry_point: Some("main"),
                compilation_options: Default::default(),
                cache: None,
            })
        });
        gpu.check()?;

        let buffer = |words: usize, usage| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size: 4 * words.max(1) as u64,
                usage,
                mapped_at_creation: false,
            })
        };
        let upload = |words: &&[u32]| {
            let input = buffer(words.len(), wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_DST);
            gpu.queue.write_buffer(&input, 0, bytemuck::cast_slice(words));
            input
        };
        let output = buffer(length, wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC);
        let readback = buffer(length, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST);
        let buffers: Vec<_> = inputs.iter().map(upload).chain([output.clone()]).collect();
        let entries: Vec<_> = buffers
            .iter()
            .zip(0..)
            .map(|(buffer, binding)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
            .collect();
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        {
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(pipeline);
            pass.set_bind_group(0, &group, &[]);
            pass.dispatch_workgroups(invocations.div_ceil(WORKGROUP) as u32, 1, 1);
        }
        encoder.copy_buffer_to_buffer(&output, 0, &readback, 0, None);
        let commands = encoder.finish();
        gpu.check()?;
        gpu.queue.submit([commands]);
        gpu.check()?;

        let (sender, receiver) = std::sync::mpsc::channel();
        readback.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        let polled =
            device.poll(wgpu::PollType::Wait { submission_index: None, timeout: Some(Duration::from_secs(60)) });
        gpu.check()?;
        polled.map_err(|error| Error::Device(error.to_string()))?;
        receiver.try_recv().map_err(|_| Error::Unfinished)?.map_err(|error| Error::Device(error.to_string()))?;
        let bytes = readback.get_mapped_range(..).map_err(|error| Error::Device(error.to_string()))?;
        Ok(bytes.as_chunks().0.iter().take(length).map(|word| u32::from_le_bytes(*word)).collect())
    }
}

/// The last word of every kernel's header: the rounds of the loop in `stamp.wgsl`.
pub const STAMP_ROUNDS: u32 = 3;
/// The bit that it sets in a result.
pub const STAMP: u32 = 1 << 31;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Adapters;

    const SEVEN: Kernel = Kernel {
        name: "seven",
        source: "@group(0) @binding(0) var<storage, read_write> words: array<u32>;
                 @compute @workgroup_size(1) fn main() { words[0] = 7u; }",
    };

    #[test]
    fn a_rejected_shader_is_an_error() {
        let gpu = Gpu::new(Adapters::Any).unwrap();
        let outcome = Kernel { name: "damaged", source: "fn" }.run(&gpu, &[], 1, 1);
        assert!(matches!(outcome, Err(Error::Shader(_))), "{outcome:?}");
    }

    #[test]
    fn a_destroyed_device_is_an_error() {
        let gpu = Gpu::new(Adapters::Any).unwrap();
        assert_eq!(SEVEN.run(&gpu, &[], 1, 1), Ok(vec![7]));
        gpu.device.destroy();
        assert!(SEVEN.run(&gpu, &[], 1, 1).is_err());
    }
}
