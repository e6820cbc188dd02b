//! The system's window around the application.
//!
//! eframe cannot go on once its GPU device is lost. So the application lives outside it, and after a loss gets a new
//! window on a new device, with its history, console and running work as they were.

mod caret;
mod handler;
mod shared;

use std::rc::Rc;
use std::time::{Duration, Instant};

use eframe::egui;
use winit::event_loop::EventLoop;
use winit::platform::run_on_demand::EventLoopExtRunOnDemand;

use self::handler::Handler;
use self::shared::Shared;
use super::app::{App, Launch};
use super::logged;
use super::store::Settings;
use crate::error::{Error, Result};

/// A driver takes some seconds to come back from a reset, so each further try waits a second longer.
const MOST_TRIES: u32 = 6;
/// A window that has lasted this long had a working device.
const SOUND_LIFE: Duration = Duration::from_secs(20);

/// eframe shrinks it to the monitor.
fn first_viewport(settings: &Settings) -> egui::ViewportBuilder {
    let size = settings.window.filter(|size| size.iter().all(|side| (300.0..16_000.0).contains(side)));
    egui::ViewportBuilder::default()
        .with_app_id("acnode")
        .with_icon(eframe::icon_data::from_png_bytes(acnode_assets::ICON).unwrap_or_default())
        .with_inner_size(size.unwrap_or([1280.0, 720.0]))
        .with_maximized(settings.maximised)
        .with_min_inner_size([640.0, 400.0])
}

/// Returns when the user has closed the window.
pub fn open(launch: Launch) -> Result<()> {
    logged::listen();
    shared::hush_panics_after_a_loss();
    let cannot_open = |cause: String| Error::Failed(format!("cannot open the window: {cause}"));
    let mut event_loop = EventLoop::with_user_event().build().map_err(|error| cannot_open(error.to_string()))?;
    let app = App::new(&egui::Context::default(), launch);
    let viewport = first_viewport(&app.store.settings);
    let shared = Rc::new(Shared::new(app, viewport));
    let (mut was_lost, mut tries) = (false, 0);
    while tries < MOST_TRIES {
        std::thread::sleep(Duration::from_secs(tries.into()));
        let start = Instant::now();
        let mut handler = Handler::new(&shared, &event_loop);
        event_loop
            .run_app_on_demand(&mut handler)
            .map_err(|error| Error::Failed(format!("the window failed: {error}")))?;
        if shared.app.borrow().closing {
            return Ok(());
        }
        was_lost |= shared::take_loss();
        if !was_lost {
            let cause = logged::take_error().unwrap_or_else(|| "the system gave no reason".into());
            return Err(cannot_open(cause.trim_start_matches("Exiting because of error: ").into()));
        }
        shared.app.borrow_mut().tell("The GPU was reset, so the window has opened again, with your work as it was.");
        tries = if start.elapsed() < SOUND_LIFE { tries + 1 } else { 0 };
    }
    Err(Error::Failed(
        "the GPU was lost and has not come back\nhint: the next start brings back any unsaved work".into(),
    ))
}
