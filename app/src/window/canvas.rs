//! The picture, and what the pointer does on it.

use acnode_compute::{PointKind, View};
use eframe::egui::{self, PointerButton, Pos2, Rect, Sense};
use glam::DVec2;

use super::live::Live;
use super::navigation::Target;
use super::studio::Selection;
use super::{App, look, paint};
use crate::camera::{Camera, Mapping, extent, point_at};
use crate::mark::Mark;
use crate::plot::Request;
use crate::scene::{Composition, Item, Member, Pen, SAMPLING_CELL, Style, pane_size};

/// How near the pointer must be to a point or a curve, in points.
const REACH: f64 = 11.0;

pub struct Shown {
    pub rect: Rect,
    /// In the pixels of the view.
    pub pointer: Option<DVec2>,
}

/// `magnification` enlarges strokes and type.
pub fn show(app: &mut App, ui: &mut egui::Ui, magnification: f64) -> Shown {
    let density = ui.pixels_per_point();
    let rect = egui::emath::GuiRounding::round_to_pixels(ui.available_rect_before_wrap(), density);
    let response = ui.allocate_rect(rect, Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Canvas"));
    let size = [rect.width(), rect.height()]
        .map(|side| ((side * density).round() as u32).clamp(2, acnode_compute::limits::PIXELS));
    let style = Style::new(look::theme(ui.ctx()), f64::from(density) * magnification);
    let layers =
        app.tutorial.as_ref().map_or(app.editor.slide().layers, |tutorial| tutorial.layers(app.editor.slide().layers));
    let pane = pane_size(size, layers);
    let left = (size[0] - pane[0]) as f32 / density;
    // Either pane takes the pointer for the one view.
    let to_pixel = |at: Pos2| {
        let offset = (at - rect.min - egui::vec2(if at.x - rect.min.x >= left { left } else { 0.0 }, 0.0)) * density;
        DVec2::new(offset.x.into(), offset.y.into())
    };

    app.studio.read(app.editor.slide());
    let seconds = ui.input(|input| input.stable_dt.min(0.1));
    app.navigation.update(app.editor.slide_mut(), &app.studio, &app.jobs, pane, seconds.into());
    let pointer = response.hover_pos().map(to_pixel);
    let selection = respond(app, &response, &to_pixel, REACH * f64::from(density));
    let Some(view) = app.navigation.view.clone() else { return Shown { rect, pointer } };
    app.studio.work(&app.jobs, app.editor.slide(), &Request::new(&view, layers), SAMPLING_CELL * style.scale);
    if app.navigation.is_moving() && app.editor.slide().view.is_some() {
        ui.ctx().request_repaint();
    } else if app.studio.lives.iter().any(|live| live.job().is_some()) {
        ui.ctx().request_repaint_after(super::live::SLOW);
    }
    if let Some(pointer) = pointer.filter(|_| layers.stripes && !response.dragged()) {
        app.studio.highlighted_stripe = stripe_at(app, &view, pointer);
    }

    let (slide, studio) = (app.editor.slide(), &app.studio);
    let members = slide.curves.iter().zip(&studio.lives).enumerate().filter(|(_, (curve, _))| curve.visible).map(
        |(place, (curve, live))| Member {
            curve,
            exact: live.shown().map(|(plot, traced)| (&*plot.0, traced)),
            sampled: live.sampled(),
            highlighted_stripe: studio.highlighted_stripe.filter(|_| place == studio.active),
            staleness: staleness(ui.ctx(), place, live),
        },
    );
    let marks = studio.located_meetings(&view).into_iter().map(|((_, mark, _), pixel)| (pixel, *mark)).collect();
    let growth = app.tutorial.as_ref().map_or(1.0, |tutorial| tutorial.growth());
    let caption = if app.tutorial.is_some() { "" } else { &slide.caption };
    let composition =
        Composition { size, view: &view, layers, style, caption, members: members.collect(), marks, growth };
    let painter = ui.painter_at(rect);
    paint::scene(&painter, rect.min, &composition.scene(), app.pipelines);

    let pane = paint::Canvas {
        painter: painter.with_clip_rect(rect.with_min_x(rect.min.x + left)),
        origin: rect.min + egui::vec2(left, 0.0),
    };
    for [from, to] in tangents(app, &view, 110.0 * style.scale).unwrap_or_default() {
        pane.draw(&Item::segment(from, to, Pen { colour: style.theme.text(), width: 1.3 * style.scale, dashed: true }));
    }
    let accent = ui.visuals().selection.stroke;
    if let Some(pixel) = app
        .navigation
        .locked_pixel()
        .filter(|_| studio.selected.is_some() || app.navigation.is_locked(pointer, 2.0) && pointer.is_some())
    {
        painter.circle_stroke(
            rect.min + egui::vec2(left + pixel.x as f32 / density, pixel.y as f32 / density),
            12.0,
            accent,
        );
    }
    if let Some(selection) = selection {
        painter.rect(selection, 0.0, accent.color.gamma_multiply(0.12), accent, egui::StrokeKind::Middle);
    }
    Shown { rect, pointer }
}

/// Rises to 1 while a row is in error, so that its last good picture cannot pass for the new text.
fn staleness(egui: &egui::Context, place: usize, live: &Live) -> f64 {
    egui.animate_bool_with_time(egui::Id::unique(("stale", place)), live.is_stale(), 0.2).into()
}

/// Handles the pointer, and returns the box that is being dragged out, if any.
fn respond(app: &mut App, response: &egui::Response, to_pixel: &dyn Fn(Pos2) -> DVec2, reach: f64) -> Option<Rect> {
    let (egui, view) = (&response.ctx, app.navigation.view.clone()?);
    let (modifiers, scroll, pinch, origin) = egui.input(|input| {
        (input.modifiers, input.smooth_scroll_delta(), input.zoom_delta(), input.pointer.press_origin())
    });
    if response.drag_started() || response.clicked() {
        response.request_focus();
        response.surrender_focus();
    }
    if response.drag_started() {
        app.panels.box_corner =
            origin.filter(|_| modifiers.shift || app.panels.box_zoom || response.dragged_by(PointerButton::Secondary));
    }
    let selection = app.panels.box_corner.zip(response.interact_pointer_pos()).map(|(a, b)| Rect::from_two_pos(a, b));
    if let Some(selection) = selection.filter(|_| response.drag_stopped()) {
        (app.panels.box_corner, app.panels.box_zoom) = (None, false);
        let sides =
            DVec2::new(selection.width().into(), selection.height().into()) * f64::from(egui.pixels_per_point());
        if sides.min_element() > 4.0 {
            let camera = Camera::zoomed(
                &view,
                &point_at(&view, to_pixel(selection.center())),
                extent(&view) / 2.0,
                extent(&view) / sides,
            );
            app.navigation.go(app.editor.slide_mut(), Some(camera));
        }
    } else if selection.is_none() && response.drag_delta() != egui::Vec2::ZERO {
        let by = response.drag_delta() * egui.pixels_per_point();
        app.navigation.pan(app.editor.slide_mut(), DVec2::new(by.x.into(), by.y.into()));
        egui.set_cursor_icon(egui::CursorIcon::Grabbing);
    }
    let pointer = response.hover_pos().map(to_pixel);
    let turned = pointer.map_or(1.0, |_| (f64::from(scroll.x + scroll.y) * 0.006).exp() * f64::from(pinch));
    let wheel = DVec2::new(if modifiers.alt { 1.0 } else { turned }, if modifiers.shift { 1.0 } else { turned });
    let factor = wheel * app.panels.zoom.take().unwrap_or(DVec2::ONE);
    if factor != DVec2::ONE {
        // Keys and buttons keep to a point that was chosen, wherever the pointer is.
        let at = pointer.unwrap_or(extent(&view) / 2.0);
        if !app.navigation.is_locked(pointer.filter(|_| turned != 1.0 || app.studio.selected.is_none()), reach / 2.0) {
            let point =
                point_at_pointer(app, &view, at, reach, true).map(|(found, pixel)| (Target::Point(found.point), pixel));
            app.navigation.lock(point.or_else(|| curve_at_pointer(app, &view, at, reach)), pointer);
        }
        app.navigation.zoom(app.editor.slide_mut(), factor, at);
    } else if app.panels.box_zoom && pointer.is_some() {
        egui.set_cursor_icon(egui::CursorIcon::Crosshair);
    } else if let Some(pointer) = pointer.filter(|_| !response.dragged()) {
        let found = point_at_pointer(app, &view, pointer, reach, false);
        if found.is_some() {
            egui.set_cursor_icon(egui::CursorIcon::PointingHand);
        }
        if response.clicked() {
            app.navigation
                .lock(found.as_ref().map(|(found, pixel)| (Target::Point(found.point.clone()), *pixel)), None);
            app.studio.selected = found.map(|(found, _)| found);
        }
    }
    selection
}

/// The nearest marked point within reach. With `hidden`, critical points count even when their layer is off.
fn point_at_pointer(app: &App, view: &View, pointer: DVec2, reach: f64, hidden: bool) -> Option<(Selection, DVec2)> {
    let (slide, near) = (app.editor.slide(), |pixel: &DVec2| pixel.distance(pointer) <= reach);
    let meetings = app.studio.located_meetings(view).into_iter().filter(|(_, pixel)| near(pixel));
    let mut found: Vec<_> = meetings.map(|(meeting, pixel)| (Selection::meeting(meeting), pixel)).collect();
    for (plot, traced) in app.studio.visible(slide).filter_map(|live| live.shown()) {
        let Some(mapping) = Mapping::between(&traced.view, view) else { continue };
        for (number, pixel) in
            mapping.all(&traced.critical_points).into_iter().enumerate().filter(|(_, pixel)| near(pixel))
        {
            let shown = hidden
                || slide.layers.critical_points
                || matches!(plot.0.decided().kind(number), PointKind::Isolated | PointKind::Missing);
            found.extend(shown.then(|| (Selection::critical(plot, number), pixel)));
        }
        let stripes = plot.0.stripes().iter().zip(&traced.starting_points);
        for (start, &pixel) in stripes.flat_map(|(stripe, pixels)| stripe.starting_points.iter().zip(pixels)) {
            let pixel = mapping.apply(pixel);
            found.extend(
                (slide.layers.starting_points && near(&pixel))
                    .then(|| (Selection::new(&start.x, &start.y, Mark::Start), pixel)),
            );
        }
    }
    found.into_iter().min_by_key(|(_, pixel)| (pixel.distance(pointer) * 8.0) as u32)
}

/// The real tangents of the selected singular point, as segments in pixels.
fn tangents(app: &App, view: &View, length: f64) -> Option<Vec<[DVec2; 2]>> {
    let key = app.studio.selected.as_ref()?.critical.as_ref()?;
    let (_, traced) =
        app.studio.visible(app.editor.slide()).filter_map(|live| live.shown()).find(|shown| *shown.0 == key.0)?;
    let (centre, [width, height]) =
        (Mapping::between(&traced.view, view)?.apply(traced.critical_points[key.1]), view.pixel_size());
    let stretch = (height / width).to_f64().clamp(1e-100, 1e100);
    let ways = app
        .studio
        .singularity
        .get(key)?
        .tangents
        .iter()
        .map(|&[x, y]| DVec2::new(x * stretch, -y).normalize_or_zero() * length);
    Some(ways.map(|way| [centre - way, centre + way]).collect())
}

fn curve_at_pointer(app: &App, view: &View, pointer: DVec2, reach: f64) -> Option<(Target, DVec2)> {
    let nearest = app.studio.visible(app.editor.slide()).filter_map(|live| {
        let (plot, traced) = live.shown()?;
        let mapping = Mapping::between(&traced.view, view)?;
        let segments = traced
            .figure
            .drawing
            .paths
            .iter()
            .flat_map(|path| path.points.windows(2))
            .map(|ends| [0, 1].map(|end| mapping.apply(ends[end])));
        let feet = segments
            .map(|[a, b]| a.lerp(b, ((pointer - a).dot(b - a) / a.distance_squared(b).max(1e-12)).clamp(0.0, 1.0)));
        Some((plot, feet.min_by_key(|foot| foot.distance(pointer).to_bits())?))
    });
    let (plot, foot) = nearest
        .min_by_key(|(_, foot)| foot.distance(pointer).to_bits())
        .filter(|(_, foot)| foot.distance(pointer) <= reach)?;
    Some((Target::Near(plot.clone(), view.clone(), foot), foot))
}

fn stripe_at(app: &App, view: &View, pointer: DVec2) -> Option<usize> {
    let (_, traced) = app.studio.lives.get(app.studio.active)?.shown()?;
    let y = Mapping::between(view, &traced.view)?.apply(pointer).y;
    Some(traced.figure.drawing.borders.partition_point(|&border| border > y))
}
