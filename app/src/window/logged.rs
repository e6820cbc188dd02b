//! The errors that eframe and rfd tell only to the log.

use std::cell::Cell;

thread_local! {
    static LAST_ERROR: Cell<Option<String>> = const { Cell::new(None) };
}

struct Listener;

impl log::Log for Listener {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.level() == log::Level::Error
            && ["eframe", "rfd"].iter().any(|name| metadata.target().starts_with(name))
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            LAST_ERROR.set(Some(record.args().to_string()));
        }
    }

    fn flush(&self) {}
}

pub fn listen() {
    if log::set_logger(&Listener).is_ok() {
        log::set_max_level(log::LevelFilter::Error);
    }
}

/// The last one on this thread.
pub fn take_error() -> Option<String> {
    LAST_ERROR.take()
}
