//! The status line: whether the picture is proved, what it took, and where the pointer is.

use acnode_compute::{Context, View};
use eframe::egui::{self, RichText, Ui};
use glam::DVec2;

use crate::camera::point_at;
use crate::document::{Colour, Slide};
use crate::notation;
use crate::numbers::{self, decade};
use crate::window::computed::Computed;
use crate::window::{appearance, paint};

pub fn duration(seconds: f64) -> String {
    match seconds * 1000.0 {
        milliseconds @ ..10.0 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..1000.0 => format!("{milliseconds:.0} ms"),
        _ => format!("{seconds:.1} s"),
    }
}

pub fn show(slide: &Slide, computed: &Computed, view: &View, context: &Context, pointer: Option<DVec2>, ui: &mut Ui) {
    let small = |text: String| egui::Label::new(RichText::new(text).small()).truncate();
    let proved = computed.is_proved(slide, view);
    let (_, dot) = ui.allocate_space(egui::vec2(10.0, 10.0));
    let ink = paint::colour(Colour::Named(if proved { 2 } else { 4 }).on(appearance::theme(ui.ctx())));
    ui.painter().circle(dot.center(), 4.0, if proved { ink } else { egui::Color32::TRANSPARENT }, (1.5, ink));
    let state = ui.add(small(if proved { "Proved" } else { "Provisional" }.into()));
    ui.add_space(70.0 - state.rect.width());
    state.on_hover_text(
        "In a proved picture every point of the curve is within half a pixel of what is drawn, and the reverse.",
    );
    let shown = computed.visible(slide).filter_map(|work| work.shown());
    let undecided: usize = shown.map(|(_, traced)| traced.figure.undecided_pixels).sum();
    if undecided > 0 {
        ui.add(small(format!("but for {} in grey", notation::count(undecided, "undecided pixel"))))
            .on_hover_text("The set may or may not have points there. Zooming in often decides it.");
    }
    if computed.visible(slide).any(|work| work.is_stale() && work.shown().is_some()) {
        ui.add(small("showing the last equation that could be read".into()));
    } else if let Some(effort) =
        computed.visible(slide).filter_map(|work| work.effort()).max_by_key(|effort| effort.finished)
    {
        let gpu = effort.adapter.as_ref().map(|name| format!(" and the GPU ({name})")).unwrap_or_default();
        ui.add(small(format!(
            "{} on the CPU ({}){gpu}",
            duration(effort.time.as_secs_f64()),
            acnode_compute::instruction_set()
        )));
    }
    if let Some(failure) = context.gpu_failure() {
        ui.add(small(crate::window::widgets::sentence(&numbers::abridged(&failure, 80)))).on_hover_text(failure);
    }
    let set = computed.active_plot().and_then(|plot| plot.0.set());
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        if let Some(pointer) = pointer {
            let (point, pixel) = (point_at(view, pointer), view.pixel_size());
            let [x, y] = [0, 1].map(|axis| {
                numbers::abridged(
                    &notation::number(&numbers::text(&numbers::round(point[axis].clone(), decade(&pixel[axis])))),
                    28,
                )
            });
            ui.add(small(format!("({x}, {y})")));
        }
        if let Some((place, stripes)) = computed
            .highlighted_stripe
            .zip(set.map(|set| set.stripes()))
            .filter(|(place, stripes)| *place < stripes.len())
        {
            ui.add_space(12.0);
            ui.add(small(format!(
                "Stripe {} of {}: {}",
                place + 1,
                stripes.len(),
                notation::count(stripes[place].starting_points.len(), "branch")
            )));
        }
    });
}
