//! What outlasts each of the system's windows, and eframe's view of it.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Weak};
use std::time::Instant;

use acnode_shaders::Gpu;
use eframe::egui_wgpu::RenderState;
use eframe::{egui, wgpu};
use winit::window::Window;

use crate::window::app::App;
use crate::window::callback::Pipelines;

/// Whether the device of the present window is lost. wgpu says so before any call fails because of it.
static LOST: AtomicBool = AtomicBool::new(false);

pub fn is_lost() -> bool {
    LOST.load(SeqCst)
}

pub fn take_loss() -> bool {
    LOST.swap(false, SeqCst)
}

/// The window's device as the one that computes.
fn watched(RenderState { adapter, device, queue, .. }: &RenderState) -> Gpu {
    let gpu = Gpu::shared(adapter, device.clone(), queue.clone(), |reason| {
        LOST.fetch_or(reason != wgpu::DeviceLostReason::Destroyed, SeqCst);
    });
    // A device that was lost while eframe set it up calls nobody back, but it can no longer be written to.
    let size = wgpu::BufferSize::new(wgpu::COPY_BUFFER_ALIGNMENT).expect("an alignment is not zero");
    let usage = wgpu::BufferUsages::COPY_DST;
    let probe = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: size.get(),
        usage,
        mapped_at_creation: false,
    });
    LOST.fetch_or(queue.write_buffer_with(&probe, 0, size).is_none(), SeqCst);
    gpu
}

/// wgpu and egui panic on a lost device, both when they draw and when they are dropped. That is caught, and is no news.
pub fn hush_panics_after_a_loss() {
    let print = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !is_lost() {
            print(panic);
        }
    }));
}

pub struct Shared {
    pub app: RefCell<App>,
    /// For the next window.
    pub viewport: RefCell<egui::ViewportBuilder>,
    window: RefCell<Weak<Window>>,
    /// Keeps the driver loaded between two windows, as not all of a lost device may have been released.
    adapter: RefCell<Option<wgpu::Adapter>>,
    started: Instant,
}

impl Shared {
    pub fn new(app: App, viewport: egui::ViewportBuilder) -> Self {
        Self {
            app: app.into(),
            viewport: viewport.into(),
            window: RefCell::default(),
            adapter: RefCell::default(),
            started: Instant::now(),
        }
    }

    pub fn window(&self) -> Option<Arc<Window>> {
        self.window.borrow().upgrade()
    }

    /// Puts the application into a window that eframe has just opened.
    pub fn enter(self: Rc<Self>, creation: &eframe::CreationContext) -> Box<dyn eframe::App> {
        if let Some(graphics) = &creation.wgpu_render_state {
            let mut app = self.app.borrow_mut();
            app.jobs.context.adopt(watched(graphics));
            app.pipelines = Pipelines::install(graphics);
            self.adapter.replace(Some(graphics.adapter.clone()));
        }
        self.window.replace(creation.winit_window().map(Arc::downgrade).unwrap_or_default());
        self.app.borrow_mut().move_to(&creation.egui_ctx);
        Box::new(Borrowed(self))
    }

    /// Makes the next window like the present one. Wayland neither tells nor takes a position.
    pub fn remember_window(&self) {
        let Some(window) = self.window() else { return };
        let (scale, mut viewport) = (window.scale_factor(), self.viewport.borrow_mut());
        let size = window.inner_size().to_logical(scale);
        let position = window.outer_position().ok().map(|position| position.to_logical(scale));
        viewport.inner_size = Some(egui::vec2(size.width, size.height));
        viewport.position = position.map(|position| egui::pos2(position.x, position.y));
        viewport.maximized = Some(window.is_maximized());
        viewport.fullscreen = Some(window.fullscreen().is_some());
    }
}

struct Borrowed(Rc<Shared>);

impl eframe::App for Borrowed {
    fn raw_input_hook(&mut self, egui: &egui::Context, input: &mut egui::RawInput) {
        // The application and egui remember times, so the clock must not start again with each window.
        input.time = Some(self.0.started.elapsed().as_secs_f64());
        self.0.app.borrow_mut().raw_input_hook(egui, input);
    }

    fn logic(&mut self, egui: &egui::Context, frame: &mut eframe::Frame) {
        self.0.app.borrow_mut().logic(egui, frame);
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        self.0.app.borrow_mut().ui(ui, frame);
    }

    fn on_exit(&mut self) {
        self.0.app.borrow_mut().on_exit();
    }
}
