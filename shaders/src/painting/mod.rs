//! Strokes, fills and fields in a render pass. Their geometry goes to the device once, and a pan or zoom changes a uniform.

mod geometry;
pub(crate) mod pipelines;
#[cfg(test)]
mod tests;

use std::any::Any;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Weak};

use wgpu::util::DeviceExt;

pub use self::geometry::{Polylines, Program, Step, Triangles};
use self::pipelines::{POINT_BYTES, Pipelines};

/// The words from one uniform to the next, as every device allows.
const UNIFORM_STRIDE: usize = 64;

/// What is painted. Colours are premultiplied and gamma-encoded, and lengths are pixels of the screen.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Some of the lines.
    Strokes {
        /// All lines.
        lines: Arc<Polylines>,
        /// The numbers of those that are painted.
        range: Range<usize>,
        /// Of the pen.
        width: f32,
        /// The lengths of a dash and of a gap.
        dashes: Option<[f32; 2]>,
    },
    /// Triangles that do not overlap.
    Fill(Arc<Triangles>),
    /// Over all that the scissors allow.
    Field {
        /// The function.
        program: Arc<Program>,
        /// The colour where it is negative.
        negative: [f32; 4],
        /// The binary logarithm of its usual size, and of the ratio between the levels of its lines.
        octaves: [f32; 2],
        /// Of those lines.
        width: f32,
    },
}

/// A shape in its place.
#[derive(Clone, Debug)]
pub struct Draw {
    /// What is painted.
    pub shape: Shape,
    /// A point of the shape times this, plus the offset, is a pixel of the screen.
    pub scale: [f32; 2],
    /// In pixels.
    pub offset: [f32; 2],
    /// Premultiplied and gamma-encoded.
    pub colour: [f32; 4],
}

/// Geometry on the device, for as long as the host has it too.
struct Kept {
    owner: Weak<dyn Any + Send + Sync>,
    buffer: wgpu::Buffer,
    /// For a program.
    binding: Option<(wgpu::RenderPipeline, wgpu::BindGroup)>,
}

/// Each frame calls [`stage`](Self::stage) for all draws, then [`upload`](Self::upload), and then [`paint`](Self::paint).
pub struct Painter {
    pipelines: Pipelines,
    is_linear: bool,
    /// By the address of the owner, which no other can have while it is referred to here.
    kept: HashMap<usize, Kept>,
    staged: Vec<f32>,
    uniforms: Option<(wgpu::Buffer, wgpu::BindGroup)>,
    uploaded: usize,
}

impl Shape {
    /// The owner of its geometry, and the bytes of that.
    fn geometry(&self) -> (Arc<dyn Any + Send + Sync>, &[u8]) {
        match self {
            Self::Strokes { lines, .. } => (lines.clone(), bytemuck::cast_slice(&lines.points)),
            Self::Fill(triangles) => (triangles.clone(), bytemuck::cast_slice(&triangles.0)),
            Self::Field { program, .. } => (program.clone(), bytemuck::cast_slice(&program.0)),
        }
    }
}

impl Painter {
    /// For a target of this format, without depth or multisampling.
    pub fn new(device: &wgpu::Device, format: wgpu::TextureFormat) -> Self {
        let pipelines = Pipelines::new(device, format);
        Self {
            pipelines,
            is_linear: format.is_srgb(),
            kept: HashMap::new(),
            staged: Vec::new(),
            uniforms: None,
            uploaded: 0,
        }
    }

    /// The bytes of geometry that have gone to the device.
    pub fn uploaded(&self) -> usize {
        self.uploaded
    }

    fn keep(&mut self, device: &wgpu::Device, shape: &Shape) {
        let ((owner, contents), is_program) = (shape.geometry(), matches!(shape, Shape::Field { .. }));
        let address = Arc::as_ptr(&owner).addr();
        if contents.is_empty()
            || contents.len() as u64 > device.limits().max_buffer_size
            || self.kept.contains_key(&address)
        {
            return;
        }
        let usage = if is_program { wgpu::BufferUsages::STORAGE } else { wgpu::BufferUsages::VERTEX };
        let buffer = device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage });
        let binding = is_program.then(|| {
            let (pipeline, entries) = (
                self.pipelines.field(device),
                &[wgpu::BindGroupEntry { binding: 0, resource: buffer.as_entire_binding() }],
            );
            (
                pipeline.clone(),
                device.create_bind_group(&wgpu::BindGroupDescriptor {
                    label: None,
                    layout: &pipeline.get_bind_group_layout(1),
                    entries,
                }),
            )
        });
        self.uploaded += contents.len();
        self.kept.insert(address, Kept { owner: Arc::downgrade(&owner), buffer, binding });
    }

    /// Gives the number under which [`paint`](Self::paint) finds the first of the draws. `screen` is in pixels.
    pub fn stage(&mut self, device: &wgpu::Device, draws: &[Draw], screen: [u32; 2]) -> usize {
        let first = self.staged.len() / UNIFORM_STRIDE;
        for Draw { shape, scale, offset, colour } in draws {
            self.keep(device, shape);
            let (other_colour, lengths, width) = match *shape {
                Shape::Strokes { width, dashes, .. } => (*colour, dashes.unwrap_or_default(), width),
                Shape::Fill(_) => (*colour, [0.0; 2], 0.0),
                Shape::Field { negative, octaves, width, .. } => (negative, octaves, width),
            };
            let last = [width, f32::from(self.is_linear)];
            self.staged.extend(
                [&scale[..], offset, colour, &other_colour, &screen.map(|side| side as f32), &lengths, &last]
                    .into_iter()
                    .flatten(),
            );
            self.staged.resize(self.staged.len().next_multiple_of(UNIFORM_STRIDE), 0.0);
        }
        first
    }

    /// Sends the uniforms of what was staged, and drops the geometry that the host has dropped.
    pub fn upload(&mut self, device: &wgpu::Device, queue: &wgpu::Queue) {
        let size = 4 * self.staged.len() as u64;
        if size == 0 {
            return;
        }
        self.uniforms.take_if(|(buffer, _)| buffer.size() < size);
        let (buffer, _) = self.uniforms.get_or_insert_with(|| {
            let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
            let buffer = device.create_buffer(&wgpu::BufferDescriptor {
                label: None,
                size: 2 * size,
                usage,
                mapped_at_creation: false,
            });
            let one = wgpu::BufferBinding {
                buffer: &buffer,
                offset: 0,
                size: wgpu::BufferSize::new(4 * UNIFORM_STRIDE as u64),
            };
            let entries = &[wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::Buffer(one) }];
            let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &self.pipelines.uniform_layout,
                entries,
            });
            (buffer, group)
        });
        queue.write_buffer(buffer, 0, bytemuck::cast_slice(&self.staged));
        self.staged.clear();
        self.kept.retain(|_, kept| kept.owner.strong_count() > 0);
    }

    /// The viewport must be the whole screen.
    pub fn paint(&self, pass: &mut wgpu::RenderPass, draws: &[Draw], first: usize) {
        let Some((_, uniforms)) = &self.uniforms else { return };
        for (draw, number) in draws.iter().zip(first..) {
            let Some(Kept { buffer, binding, .. }) = self.kept.get(&Arc::as_ptr(&draw.shape.geometry().0).addr())
            else {
                continue;
            };
            pass.set_bind_group(0, uniforms, &[(4 * UNIFORM_STRIDE * number) as u32]);
            match (&draw.shape, binding) {
                (_, Some((pipeline, program))) => {
                    pass.set_pipeline(pipeline);
                    pass.set_bind_group(1, program, &[]);
                    pass.draw(0..3, 0..1);
                }
                (Shape::Strokes { lines, range, .. }, _) => {
                    let instances = lines.instances(range);
                    if !instances.is_empty() {
                        pass.set_pipeline(&self.pipelines.stroke);
                        (0..4).for_each(|slot| {
                            pass.set_vertex_buffer(
                                slot,
                                buffer.slice(u64::from(instances.start + slot) * POINT_BYTES..),
                            )
                        });
                        pass.draw(0..4, 0..instances.len() as u32);
                    }
                }
                _ => {
                    pass.set_pipeline(&self.pipelines.fill);
                    pass.set_vertex_buffer(0, buffer.slice(..));
                    pass.draw(0..buffer.size() as u32 / 8, 0..1);
                }
            }
        }
    }
}
