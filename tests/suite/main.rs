//! End-to-end tests: the commands, exported files, the window's flows, and the real window.

mod cluster;
mod commands;
mod driver;
mod exports;
mod flows_documents;
mod flows_editing;
mod flows_exploring;
mod layers;
#[cfg(target_os = "linux")]
mod real_window;
mod support;
