//! Dragging, clicking and zooming.

use std::time::Duration;

use acnode_compute::View;
use eframe::egui::{self, CursorIcon, PointerButton, Pos2, Rect};
use glam::DVec2;

use super::hits::{PointHit, foot};
use super::state::{Canvas, Drag};
use crate::camera::{Camera, extent, pixel_of, point_at};
use crate::document::{Label, Projection};
use crate::jobs::Memo;
use crate::numbers::round_step;
use crate::points::{Coordinate, TracedPoint};
use crate::rows::PointRow;
use crate::scene::{Handle, Movable};
use crate::sphere::Sphere;
use crate::window::navigation::Target;

/// How near the pointer must be to a point, and to a curve, in points.
const REACH: f64 = 11.0;
const CURVE_REACH: f64 = 6.0;

/// The pointer may have moved on within the same frame.
fn released_at(egui: &egui::Context) -> Option<Pos2> {
    egui.input(|input| {
        input.events.iter().find_map(|event| match event {
            egui::Event::PointerButton { pos, pressed: false, .. } => Some(*pos),
            _ => None,
        })
    })
}

impl Canvas<'_> {
    fn is_plane(&self) -> bool {
        self.slide.layers.projection == Projection::Plane
    }

    fn handle_at(&self, pointer: DVec2) -> Option<Handle> {
        self.state
            .handles
            .iter()
            .rfind(|handle| handle.bounds[0].cmple(pointer).all() && pointer.cmple(handle.bounds[1]).all())
            .copied()
    }

    fn drag_from(&self, view: &View, pointer: DVec2, scale: f64) -> Drag {
        let point = self.movable_at(view, pointer, REACH * scale).filter(|_| self.is_plane()).map(Drag::Point);
        let other = || match self.slide.layers.projection {
            Projection::Plane => {
                self.curve_at(view, pointer, CURVE_REACH * scale).map_or(Drag::Pan, |foot| Drag::Trace(foot.row))
            }
            Projection::Disc => Drag::Pan,
            Projection::Sphere => Drag::Turn(self.slide.turn.unwrap_or(Sphere::FIRST_TURN), pointer),
        };
        point.or(self.handle_at(pointer).map(|handle| Drag::Label(handle, pointer))).unwrap_or_else(other)
    }

    fn select_row(&mut self, row: usize) {
        (self.computed.active, self.computed.shows_points) = (row, true);
    }

    /// Follows the curve of a row, and rests on its marked points.
    fn trace(&mut self, row: usize, view: &View, pointer: DVec2, scale: f64) {
        let Some(work) = self.computed.work.get(row) else { return };
        let Some((foot, (plot, _))) = foot(row, work, view, pointer, extent(view).length()).zip(work.shown()) else {
            return;
        };
        let (plot, own) = (plot.clone(), view.clone());
        self.select_row(row);
        self.hover_over(self.point_at(view, foot.pixel, CURVE_REACH * scale, false).as_ref());
        self.state.tracing.poll();
        self.state.tracing.want(self.jobs, &(plot.clone(), own.clone(), foot.pixel), Duration::MAX, move |context| {
            TracedPoint::near(&plot.0, &own, foot.pixel, foot.axis, context)
        });
    }

    fn continue_drag(&mut self, drag: Drag, view: &View, pointer: DVec2, by: DVec2, scale: f64) {
        match drag {
            Drag::Pan if by != DVec2::ZERO => self.navigation.pan(self.slide, by),
            Drag::Trace(row) => self.trace(row, view, pointer, scale),
            Drag::Point(row) if by != DVec2::ZERO => {
                let (point, steps) = (point_at(view, pointer), view.pixel_size().map(|pixel| round_step(&pixel)));
                let round = [0, 1].map(|axis| (point[axis].clone() / &steps[axis]).round() * &steps[axis]);
                PointRow::at(row, &self.computed.rows)
                    .iter()
                    .for_each(|own| own.move_to(round.clone(), &self.computed.rows, self.slide));
            }
            Drag::Turn([spin, tilt], start) => {
                let degrees = ((pointer - start) / extent(view).min_element() * 150.0).as_ivec2();
                self.slide.turn = Some([(spin + degrees.x).rem_euclid(360), (tilt - degrees.y).rem_euclid(360)]);
            }
            Drag::Label(Handle { movable, shift, .. }, start) => {
                let moved = (shift + (pointer - start) / scale).round().to_array();
                match movable {
                    Movable::Legend(room) => {
                        self.slide.legend_at =
                            Some((shift + (pointer - start) / room).clamp(DVec2::ZERO, DVec2::ONE).into())
                    }
                    Movable::RowLabel(row) => {
                        self.slide.curves.get_mut(row).into_iter().for_each(|curve| curve.label_shift = moved)
                    }
                    Movable::Pinned(place) => {
                        self.slide.labels.get_mut(place).into_iter().for_each(|label| label.shift = moved)
                    }
                }
            }
            _ => {}
        }
    }

    fn zoom_into(&mut self, view: &View, corners: [DVec2; 2]) {
        let sides = (corners[1] - corners[0]).abs();
        if sides.min_element() > 4.0 {
            let camera = Camera::zoomed(
                view,
                &point_at(view, corners[0].midpoint(corners[1])),
                extent(view) / 2.0,
                extent(view) / sides,
            );
            self.navigation.go(self.slide, Some(camera));
        }
    }

    /// It holds on to the point or the curve at the pointer. Keys and buttons keep to a point that was chosen.
    fn zoom(&mut self, view: &View, factor: DVec2, pointer: Option<DVec2>, is_wheel: bool, reach: f64) {
        let at = pointer.unwrap_or(extent(view) / 2.0);
        if !self.navigation.is_locked(pointer.filter(|_| is_wheel || self.computed.selected.is_none()), reach / 2.0) {
            let point = self
                .point_at(view, at, reach, true)
                .filter(|_| self.is_plane())
                .map(|hit| (Target::Point(hit.point.location), hit.pixel));
            let on_curve = || {
                let foot = self.curve_at(view, at, reach)?;
                Some((
                    Target::Near(self.computed.work[foot.row].shown()?.0.clone(), view.clone(), foot.pixel),
                    foot.pixel,
                ))
            };
            let found = point.or_else(on_curve);
            self.navigation.lock(found, pointer);
        }
        self.navigation.zoom(self.slide, factor, at);
    }

    fn hover_over(&mut self, hit: Option<&PointHit>) {
        self.state.hovered = hit.and_then(|hit| Some((hit.pixel, Coordinate::pair(hit.coordinates.as_ref()?))));
    }

    /// Pins the coordinates of a point, or takes its label away.
    fn toggle_label(&mut self, view: &View, hit: &PointHit) {
        let pinned =
            self.slide.labels.iter().position(|label| pixel_of(view, [&label.x, &label.y]).distance(hit.pixel) < 1.0);
        match (pinned, &hit.coordinates) {
            (Some(place), _) => drop(self.slide.labels.remove(place)),
            (None, Some(coordinates)) => {
                let exact = |axis: usize| {
                    acnode_compute::parse_number(&coordinates[axis].text).ok().filter(|_| coordinates[axis].is_exact)
                };
                let near = |axis: usize| {
                    let digits = crate::numbers::decade(&view.pixel_size()[axis]) - 4;
                    crate::numbers::round(point_at(view, hit.pixel)[axis].clone(), digits)
                };
                let [x, y] = [0, 1].map(|axis| exact(axis).unwrap_or_else(|| near(axis)));
                self.slide.labels.push(Label { text: Coordinate::pair(coordinates), x, y, shift: [0.0; 2] });
            }
            (None, None) => {}
        }
    }

    fn hover(&mut self, view: &View, pointer: DVec2, is_click: bool, scale: f64) -> CursorIcon {
        let hit = self.point_at(view, pointer, REACH * scale, false).filter(|_| self.is_plane());
        let (drag, foot) = (self.drag_from(view, pointer, scale), self.curve_at(view, pointer, CURVE_REACH * scale));
        self.state.lit = foot.map(|foot| foot.row).filter(|_| hit.is_none());
        self.hover_over(hit.as_ref());
        if is_click {
            self.navigation.lock(hit.as_ref().map(|hit| (Target::Point(hit.point.location.clone()), hit.pixel)), None);
            match (&hit, drag, foot) {
                (_, Drag::Point(row), _) => self.computed.active = row,
                (Some(hit), ..) => self.toggle_label(view, hit),
                (None, Drag::Label(Handle { movable: Movable::Pinned(place), .. }, _), _) => {
                    drop(self.slide.labels.remove(place))
                }
                (None, _, Some(foot)) => self.select_row(foot.row),
                (None, _, None) => self.computed.shows_points = false,
            }
            self.computed.selected = hit.as_ref().map(|hit| hit.point.clone());
        }
        match drag {
            Drag::Point(_) | Drag::Label(..) => CursorIcon::Move,
            Drag::Turn(..) => CursorIcon::Grab,
            _ if hit.is_some() || foot.is_some() => CursorIcon::PointingHand,
            _ => CursorIcon::Default,
        }
    }

    /// Handles the pointer, and returns the box that is being dragged out, if any. `scale` is the pixels in one point.
    pub(super) fn respond(
        &mut self,
        response: &egui::Response,
        pointer: Option<DVec2>,
        to_pixel: &dyn Fn(Pos2) -> DVec2,
        scale: f64,
    ) -> Option<Rect> {
        let (egui, view) = (&response.ctx, self.navigation.view.clone()?);
        let (modifiers, scroll, pinch, origin) = egui.input(|input| {
            (input.modifiers, input.smooth_scroll_delta(), input.zoom_delta(), input.pointer.press_origin())
        });
        (self.state.lit, self.state.hovered) = (None, None);
        if response.drag_started() || response.clicked() {
            response.request_focus();
            response.surrender_focus();
        }
        if let Some(origin) = origin.filter(|_| response.drag_started()) {
            let is_box = modifiers.shift || self.state.box_zoom || response.dragged_by(PointerButton::Secondary);
            self.state.drag =
                Some(if is_box { Drag::Box(origin) } else { self.drag_from(&view, to_pixel(origin), scale) });
        }
        let mut selection = None;
        if let Some((drag, at)) = self.state.drag.zip(released_at(egui).or(response.interact_pointer_pos())) {
            let by = response.drag_delta() * egui.pixels_per_point();
            self.continue_drag(drag, &view, to_pixel(at), DVec2::new(by.x.into(), by.y.into()), scale);
            match drag {
                Drag::Box(corner) if response.drag_stopped() => {
                    self.state.box_zoom = false;
                    self.zoom_into(&view, [corner, at].map(to_pixel));
                }
                Drag::Box(corner) => selection = Some(Rect::from_two_pos(corner, at)),
                Drag::Trace(_) => {}
                _ => egui.set_cursor_icon(CursorIcon::Grabbing),
            }
        }
        if !response.dragged() {
            (self.state.drag, self.state.tracing) = (None, Memo::default());
        }

        let turned = pointer.map_or(1.0, |_| (f64::from(scroll.x + scroll.y) * 0.006).exp() * f64::from(pinch));
        let wheel = DVec2::new(if modifiers.alt { 1.0 } else { turned }, if modifiers.shift { 1.0 } else { turned });
        let factor = wheel * self.state.zoom.take().unwrap_or(DVec2::ONE);
        if factor != DVec2::ONE {
            self.zoom(&view, factor, pointer, turned != 1.0, REACH * scale);
        } else if self.state.box_zoom && pointer.is_some() {
            egui.set_cursor_icon(CursorIcon::Crosshair);
        } else if let Some(pointer) = pointer.filter(|_| !response.dragged()) {
            egui.set_cursor_icon(self.hover(&view, pointer, response.clicked(), scale));
        }
        selection
    }
}
