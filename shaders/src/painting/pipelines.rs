//! The render pipelines of strokes, fills and fields.

pub const SOURCES: [&str; 3] = [
    concat!(include_str!("common.wgsl"), include_str!("stroke.wgsl")),
    concat!(include_str!("common.wgsl"), include_str!("fill.wgsl")),
    concat!(include_str!("common.wgsl"), include_str!("field.wgsl")),
];
/// The bytes of a point of a stroke.
pub const POINT_BYTES: u64 = 12;

pub struct Pipelines {
    pub uniform_layout: wgpu::BindGroupLayout,
    pub stroke: wgpu::RenderPipeline,
    pub fill: wgpu::RenderPipeline,
    format: wgpu::TextureFormat,
    /// It is compiled when it is first wanted, and needs storage buffers.
    field: Option<wgpu::RenderPipeline>,
}

fn layout(device: &wgpu::Device, ty: wgpu::BufferBindingType, visibility: wgpu::ShaderStages) -> wgpu::BindGroupLayout {
    let ty = wgpu::BindingType::Buffer {
        ty,
        has_dynamic_offset: ty == wgpu::BufferBindingType::Uniform,
        min_binding_size: None,
    };
    let entries = [wgpu::BindGroupLayoutEntry { binding: 0, visibility, ty, count: None }];
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

struct Recipe<'a> {
    source: &'a str,
    layouts: &'a [Option<&'a wgpu::BindGroupLayout>],
    buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    topology: wgpu::PrimitiveTopology,
}

impl Recipe<'_> {
    fn pipeline(&self, device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(self.source.into()),
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: self.layouts,
            ..Default::default()
        });
        let target =
            wgpu::ColorTargetState { blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING), ..format.into() };
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("vertex"),
                compilation_options: Default::default(),
                buffers: self.buffers,
            },
            primitive: wgpu::PrimitiveState { topology: self.topology, ..Default::default() },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some("fragment"),
                compilation_options: Default::default(),
                targets: &[Some(target)],
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, format: wgpu::TextureFormat) -> Self {
        use wgpu::PrimitiveTopology::{TriangleList, TriangleStrip};
        let uniform_layout = layout(device, wgpu::BufferBindingType::Uniform, wgpu::ShaderStages::VERTEX_FRAGMENT);
        let layouts = &[Some(&uniform_layout)];
        let points = [0, 1, 2, 3].map(|shader_location| {
            [wgpu::VertexAttribute { format: wgpu::VertexFormat::Float32x3, offset: 0, shader_location }]
        });
        let points = points.each_ref().map(|attributes| {
            Some(wgpu::VertexBufferLayout {
                array_stride: POINT_BYTES,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes,
            })
        });
        let attributes = &wgpu::vertex_attr_array![0 => Float32x2];
        let corners =
            [Some(wgpu::VertexBufferLayout { array_stride: 8, step_mode: wgpu::VertexStepMode::Vertex, attributes })];
        let stroke =
            Recipe { source: SOURCES[0], layouts, buffers: &points, topology: TriangleStrip }.pipeline(device, format);
        let fill =
            Recipe { source: SOURCES[1], layouts, buffers: &corners, topology: TriangleList }.pipeline(device, format);
        Self { uniform_layout, stroke, fill, format, field: None }
    }

    pub fn field(&mut self, device: &wgpu::Device) -> &wgpu::RenderPipeline {
        self.field.get_or_insert_with(|| {
            let program =
                layout(device, wgpu::BufferBindingType::Storage { read_only: true }, wgpu::ShaderStages::FRAGMENT);
            let layouts = &[Some(&self.uniform_layout), Some(&program)];
            Recipe { source: SOURCES[2], layouts, buffers: &[], topology: wgpu::PrimitiveTopology::TriangleList }
                .pipeline(device, self.format)
        })
    }
}
