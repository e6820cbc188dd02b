//! Shapes that our own pipelines paint within egui's render pass.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use acnode_shaders::painting::{Draw, Painter, Shape};
use eframe::egui_wgpu::{Callback, CallbackResources, CallbackTrait, RenderState, ScreenDescriptor};
use eframe::{egui, wgpu};
use glam::DVec2;

use crate::camera::Mapping;
use crate::scene::{Item, Kept, Rgba};

/// What our pipelines can paint on a window's device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pipelines {
    /// There is no device, so egui makes triangles of everything in each frame.
    #[default]
    None,
    /// The device has no storage buffers for a field's program.
    WithoutFields,
    All,
}

struct Batch {
    draws: Vec<Draw>,
    /// The painter's number for the first.
    first: AtomicUsize,
}

fn premultiplied(colour: Rgba) -> [f32; 4] {
    let [red, green, blue, alpha] = colour.map(|channel| f32::from(channel) / 255.0);
    [red * alpha, green * alpha, blue * alpha, alpha]
}

impl Pipelines {
    pub fn install(graphics: &RenderState) -> Self {
        graphics.renderer.write().callback_resources.insert(Painter::new(&graphics.device, graphics.target_format));
        if graphics.device.limits().max_storage_buffers_per_shader_stage > 0 { Self::All } else { Self::WithoutFields }
    }

    /// The draw for an item, if it is one for these pipelines. `origin` is the screen's pixel for the item's (0, 0).
    pub fn draw(self, item: &Item, origin: DVec2) -> Option<Draw> {
        let (shape, colour, Mapping { scale, offset }) = match item {
            Item::Kept { shape: Kept::Lines { lines, range, pen }, mapping } if self != Self::None => {
                let dashes = pen.dashes().map(|lengths| lengths.map(|length| length as f32));
                (
                    Shape::Strokes { lines: lines.clone(), range: range.clone(), width: pen.width as f32, dashes },
                    pen.colour,
                    *mapping,
                )
            }
            Item::Kept { shape: Kept::Area { shading, colour }, mapping } if self != Self::None => {
                (Shape::Fill(shading.triangles.clone()), *colour, *mapping)
            }
            Item::Field(layer) if self == Self::All => {
                let (map, [negative, positive]) = (&layer.map, layer.colours);
                let octaves = [map.usual as f32, map.spacing as f32];
                let shape = Shape::Field {
                    program: map.program.clone(),
                    negative: premultiplied(negative),
                    octaves,
                    width: layer.width as f32,
                };
                (
                    shape,
                    positive,
                    Mapping {
                        scale: layer.mapping.scale * map.field.scale,
                        offset: layer.mapping.apply(map.field.offset),
                    },
                )
            }
            _ => return None,
        };
        Some(Draw {
            shape,
            scale: scale.as_vec2().into(),
            offset: (offset + origin).as_vec2().into(),
            colour: premultiplied(colour),
        })
    }
}

/// Paints the draws in their order, within the painter's clip.
pub fn paint(painter: &egui::Painter, draws: Vec<Draw>) {
    if !draws.is_empty() {
        painter.add(Callback::new_paint_callback(painter.clip_rect(), Batch { draws, first: AtomicUsize::new(0) }));
    }
}

impl CallbackTrait for Batch {
    fn prepare(
        &self,
        device: &wgpu::Device,
        _: &wgpu::Queue,
        screen: &ScreenDescriptor,
        _: &mut wgpu::CommandEncoder,
        resources: &mut CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        if let Some(painter) = resources.get_mut::<Painter>() {
            self.first.store(painter.stage(device, &self.draws, screen.size_in_pixels), Relaxed);
        }
        Vec::new()
    }

    fn finish_prepare(
        &self,
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        _: &mut wgpu::CommandEncoder,
        resources: &mut CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        if let Some(painter) = resources.get_mut::<Painter>() {
            painter.upload(device, queue);
        }
        Vec::new()
    }

    fn paint(
        &self,
        info: egui::PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        resources: &CallbackResources,
    ) {
        let [width, height] = info.screen_size_px.map(|side| side as f32);
        pass.set_viewport(0.0, 0.0, width, height, 0.0, 1.0);
        if let Some(painter) = resources.get::<Painter>() {
            painter.paint(pass, &self.draws, self.first.load(Relaxed));
        }
    }
}
