//! The events of one window, passed on to eframe until its device is lost.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::sync::Arc;

use acnode_shaders::Gpu;
use eframe::egui_wgpu::WgpuSetup;
use eframe::{EframeWinitApplication, UserEvent, wgpu};
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

use super::caret::Caret;
use super::shared::{Shared, is_lost};
use crate::window::typing;

pub struct Handler {
    shared: Rc<Shared>,
    /// `None` after a loss.
    eframe: Option<EframeWinitApplication<'static>>,
    caret: Caret,
}

impl Handler {
    pub fn new(shared: &Rc<Shared>, event_loop: &EventLoop<UserEvent>) -> Self {
        let viewport = shared.viewport.borrow().clone();
        let mut options = eframe::NativeOptions { viewport, dithering: false, ..Default::default() };
        if let WgpuSetup::CreateNew(setup) = &mut options.wgpu_options.wgpu_setup {
            let usual = setup.device_descriptor.clone();
            setup.device_descriptor = Arc::new(move |adapter| wgpu::DeviceDescriptor {
                required_features: Gpu::wanted_features(adapter),
                ..usual(adapter)
            });
        }
        let entering = shared.clone();
        let eframe =
            eframe::create_native("Acnode", options, Box::new(|creation| Ok(entering.enter(creation))), event_loop);
        Self { shared: shared.clone(), eframe: Some(eframe), caret: Caret::default() }
    }

    fn pass_on(&mut self, event_loop: &ActiveEventLoop, call: impl FnOnce(&mut EframeWinitApplication)) {
        let Some(eframe) = &mut self.eframe else { return };
        let outcome = catch_unwind(AssertUnwindSafe(|| call(eframe)));
        if outcome.is_ok() && !is_lost() {
            return;
        }
        // Whatever follows may abort the process.
        self.shared.app.borrow().keeper.flush();
        if let (Err(bug), false) = (outcome, is_lost()) {
            resume_unwind(bug);
        }
        self.shared.remember_window();
        // A surface panics when it is dropped with a frame that was never shown. Here that is not a second panic.
        let eframe = self.eframe.take();
        drop(catch_unwind(AssertUnwindSafe(|| drop(eframe))));
        event_loop.exit();
    }
}

impl ApplicationHandler<UserEvent> for Handler {
    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, mut event: WindowEvent) {
        if let WindowEvent::ModifiersChanged(modifiers) = &event {
            self.caret.shift_is_down = modifiers.state().shift_key();
        }
        if let WindowEvent::KeyboardInput { event: key, is_synthetic: false, .. } = &mut event
            && typing::READS_DEAD_KEYS
            && key.state.is_pressed()
            && !typing::is_in_prose(&self.shared.app.borrow().egui())
            && let Some(window) = self.shared.window()
        {
            self.caret.press(key, &window);
        }
        self.pass_on(event_loop, |eframe| eframe.window_event(event_loop, id, event));
    }

    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.pass_on(event_loop, |eframe| eframe.resumed(event_loop));
    }

    fn new_events(&mut self, event_loop: &ActiveEventLoop, cause: StartCause) {
        self.pass_on(event_loop, |eframe| eframe.new_events(event_loop, cause));
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, event: UserEvent) {
        self.pass_on(event_loop, |eframe| eframe.user_event(event_loop, event));
    }

    fn device_event(&mut self, event_loop: &ActiveEventLoop, id: DeviceId, event: DeviceEvent) {
        self.pass_on(event_loop, |eframe| eframe.device_event(event_loop, id, event));
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.pass_on(event_loop, |eframe| eframe.about_to_wait(event_loop));
    }

    fn suspended(&mut self, event_loop: &ActiveEventLoop) {
        self.pass_on(event_loop, |eframe| eframe.suspended(event_loop));
    }

    fn exiting(&mut self, event_loop: &ActiveEventLoop) {
        self.pass_on(event_loop, |eframe| eframe.exiting(event_loop));
    }
}
