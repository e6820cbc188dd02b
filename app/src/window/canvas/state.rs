//! What the canvas remembers, and what it works on.

use acnode_compute::View;
use eframe::egui::Pos2;
use glam::DVec2;

use crate::document::Slide;
use crate::jobs::{Jobs, Memo, Same};
use crate::plot::Plot;
use crate::points::TracedPoint;
use crate::scene::Handle;
use crate::window::computed::Computed;
use crate::window::navigation::Navigation;

/// What a drag does.
#[derive(Clone, Copy)]
pub enum Drag {
    Pan,
    /// From this corner.
    Box(Pos2),
    /// The handle as it was when the drag began, and the pointer then.
    Label(Handle, DVec2),
    /// These have the place of a row.
    Point(usize),
    Trace(usize),
    /// The sphere's turn when the drag began, and the pointer then.
    Turn([i32; 2], DVec2),
}

#[derive(Default)]
pub struct State {
    pub box_zoom: bool,
    /// What keys and buttons have asked of the zoom, until the canvas does it.
    pub zoom: Option<DVec2>,
    pub(super) drag: Option<Drag>,
    /// The row whose curve is under the pointer.
    pub(super) lit: Option<usize>,
    /// Those of the last frame.
    pub(super) handles: Vec<Handle>,
    /// By the pointer's foot on the curve.
    pub(super) tracing: Memo<(Same<Plot>, View, DVec2), Option<TracedPoint>>,
    /// The marked point under the pointer, with its label.
    pub(super) hovered: Option<(DVec2, String)>,
}

pub struct Canvas<'a> {
    pub state: &'a mut State,
    pub slide: &'a mut Slide,
    pub computed: &'a mut Computed,
    pub navigation: &'a mut Navigation,
    pub jobs: &'a Jobs,
}
