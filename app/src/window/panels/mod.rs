//! The panels. Each takes just the state that it shows or edits.

pub mod cards;
pub mod console;
mod events;
pub mod figure;
mod geometry;
pub mod layers;
pub mod menu;
pub mod notices;
mod point;
pub mod points;
mod row;
pub mod rows;
pub mod sliders;
pub mod slides;
pub mod status;
pub mod timeline;

/// What the panels remember that is no part of the document.
#[derive(Default)]
pub struct State {
    pub rows: rows::State,
    pub sliders: sliders::State,
    pub point: point::Card,
    pub geometry: geometry::Card,
    pub console: console::State,
    pub timeline: bool,
}
