//! The pixels that the device paints, against plain geometry and arithmetic.

use super::*;
use crate::kernel::Submission;
use crate::{Adapters, Gpu};

const SIDE: u32 = 64;

fn draw(shape: Shape) -> Draw {
    Draw { shape, scale: [1.0; 2], offset: [0.0; 2], colour: [1.0, 0.0, 0.0, 1.0] }
}

/// The centre of each pixel, and its colour.
fn painted(gpu: &Gpu, painter: &mut Painter, draws: &[Draw]) -> Vec<([f32; 2], [f32; 4])> {
    let size = wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 };
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[],
    });
    let first = painter.stage(&gpu.device, draws, [SIDE; 2]);
    painter.upload(&gpu.device, &gpu.queue);

    let (view, mut encoder) =
        (texture.create_view(&Default::default()), gpu.device.create_command_encoder(&Default::default()));
    let target = wgpu::RenderPassColorAttachment {
        view: &view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    let pass = wgpu::RenderPassDescriptor { color_attachments: &[Some(target)], ..Default::default() };
    painter.paint(&mut encoder.begin_render_pass(&pass), draws, first);
    let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(4 * SIDE * SIDE),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::COPY_SRC,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * SIDE), ..Default::default() };
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
        size,
    );
    gpu.queue.submit([encoder.finish()]);

    let pixel = |(word, number): (u32, u32)| {
        let centre = [number % SIDE, number / SIDE].map(|side| side as f32 + 0.5);
        (centre, word.to_le_bytes().map(|byte| f32::from(byte) / 255.0))
    };
    Submission::new(gpu).read(&buffer).unwrap().into_iter().zip(0..).map(pixel).collect()
}

fn start() -> (Gpu, Painter) {
    let gpu = Gpu::new(Adapters::Any).unwrap();
    let painter = Painter::new(&gpu.device, wgpu::TextureFormat::Rgba8Unorm);
    (gpu, painter)
}

fn strokes(points: &[[f32; 2]], dashes: Option<[f32; 2]>) -> Shape {
    let mut lines = Polylines::default();
    lines.push(points.iter().copied(), points.len() > 2 && points.first() == points.last());
    Shape::Strokes { lines: Arc::new(lines), range: 0..1, width: 3.0, dashes }
}

fn distance([x, y]: [f32; 2], points: &[[f32; 2]]) -> f32 {
    let to_segment = |(&[ax, ay], &[bx, by]): (&[f32; 2], &[f32; 2])| {
        let (dx, dy) = (bx - ax, by - ay);
        let along = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(1e-20)).clamp(0.0, 1.0);
        (x - ax - along * dx).hypot(y - ay - along * dy)
    };
    points.iter().zip(points.iter().skip(1).chain(points.last())).map(to_segment).fold(f32::MAX, f32::min)
}

#[test]
fn a_stroke_covers_what_is_near_its_line_wherever_it_is_moved() {
    let (gpu, mut painter) = start();
    let circle = |count: u16| {
        let angle = move |step: u16| f32::from(step % count) / f32::from(count) * std::f32::consts::TAU;
        (0..=count).map(|step| [20.2 + 15.0 * angle(step).cos(), 20.4 + 15.0 * angle(step).sin()]).collect()
    };
    let zigzag = vec![[5.3, 5.1], [35.2, 9.7], [6.1, 13.9], [30.7, 35.3]];
    let lines: [Vec<[f32; 2]>; 5] = [vec![[9.3, 7.8]], zigzag, circle(3), circle(40), circle(900)];
    for points in lines {
        let (shape, before) = (strokes(&points, None), painter.uploaded());
        for (scale, offset) in [(1.0, 0.0), (1.5, 2.3)] {
            let moved: Vec<_> = points.iter().map(|point| point.map(|side| side * scale + offset)).collect();
            let placed = Draw { scale: [scale; 2], offset: [offset; 2], ..draw(shape.clone()) };
            for (pixel, colour) in painted(&gpu, &mut painter, &[placed]) {
                let (found, expected) = (colour[3], (2.0 - distance(pixel, &moved)).clamp(0.0, 1.0));
                assert!((found - expected).abs() < 0.26, "{found} for {expected} at {pixel:?} of {}", points.len());
            }
        }
        assert_eq!(painter.uploaded() - before, shape.geometry().1.len());
    }
}

#[test]
fn dashes_run_on_across_points() {
    let (gpu, mut painter) = start();
    let points: Vec<[f32; 2]> = (0..=20u8).map(|step| [3.2 * f32::from(step), 8.5]).collect();
    let pixels = painted(&gpu, &mut painter, &[draw(strokes(&points, Some([6.0, 10.0])))]);
    let row: String =
        pixels[8 * SIDE as usize..][..32].iter().map(|(_, colour)| if colour[3] > 0.75 { '#' } else { '.' }).collect();
    assert_eq!(row, "#######........#".repeat(2));
}

#[test]
fn a_field_has_the_sign_of_its_function_and_no_colour_where_that_is_undefined() {
    let (gpu, mut painter) = start();
    // 4 sqrt(x - 10) - y
    let steps = [
        Step::Polynomial { coefficients: &[-10.0, 1.0], width: 2 },
        Step::Root(2),
        Step::Constant(Some(1.0), 2.0),
        Step::Product,
        Step::Polynomial { coefficients: &[0.0, -1.0], width: 1 },
        Step::Sum,
    ];
    let program = Arc::new(Program::new(&steps));
    let field = Shape::Field { program, negative: [0.0, 0.0, 1.0, 1.0], octaves: [3.0, 1.0], width: 1.0 };
    for ([x, y], [red, _, blue, _]) in painted(&gpu, &mut painter, &[draw(field)]) {
        let value = 4.0 * (x - 10.0).sqrt() - y;
        assert_eq!([red > 0.0, blue > 0.0], [value > 0.0, value < 0.0], "at {x}, {y}");
    }
}
