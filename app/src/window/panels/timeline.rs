//! What each thread and the GPU did when, while the current curve was analysed and first drawn.

use std::collections::{BTreeMap, BTreeSet};

use acnode_compute::{Stage, Task};
use eframe::egui::{self, Align2, Rect, RichText, Ui, vec2};

use super::status::duration;
use crate::document::Colour;
use crate::window::row_work::Effort;
use crate::window::widgets::{self, Icon};
use crate::window::{appearance, paint};

/// The seconds in which a thread ran at least one of these tasks.
fn busy(tasks: &mut [&Task]) -> f64 {
    tasks.sort_by_key(|task| task.start);
    let add = |(sum, reached): (f64, f64), task: &&Task| {
        let end = task.end.as_secs_f64().max(reached);
        (sum + end - task.start.as_secs_f64().max(reached), end)
    };
    tasks.iter().fold((0.0, 0.0), add).0
}

pub fn show(effort: Option<&Effort>, is_open: &mut bool, ui: &mut Ui) {
    let (tasks, theme) = (effort.map_or(&[][..], |effort| &effort.tasks), appearance::theme(ui.ctx()));
    let colour = |stage: Stage| {
        paint::colour(if stage == Stage::Tracing { theme.axis() } else { Colour::Named(stage as usize % 7).on(theme) })
    };
    let total = tasks.iter().map(|task| task.end.as_secs_f64()).fold(1e-6, f64::max);
    ui.horizontal(|ui| {
        ui.strong(format!("Timeline: {} in {}", crate::notation::count(tasks.len(), "task"), duration(total)));
        *is_open &= !ui
            .with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                widgets::icon_button(ui, Icon::Close, "Close the timeline")
            })
            .inner
            .clicked();
    });
    let mut threads: BTreeMap<Option<usize>, Vec<&Task>> = BTreeMap::new();
    tasks
        .iter()
        .for_each(|task| threads.entry((!task.on_gpu).then(|| task.thread.unwrap_or(0))).or_default().push(task));
    let height = (160.0 / threads.len().max(1) as f32).min(18.0);
    ui.spacing_mut().item_spacing.y = height / 6.0;
    for (thread, tasks) in &mut threads {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), egui::Sense::hover());
        let name = thread.map_or("GPU".into(), |thread| format!("Thread {}", thread + 1));
        let label = format!("{name}: {:.0}% busy", 100.0 * busy(tasks) / total);
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &label));
        ui.painter().text(
            rect.left_center(),
            Align2::LEFT_CENTER,
            &label,
            egui::FontId::proportional(height.min(12.5)),
            ui.visuals().text_color(),
        );
        let (lane, mut drawn) = (rect.with_min_x(rect.min.x + 130.0), (f32::MIN, Stage::default()));
        ui.painter().rect_filled(lane, 0.0, ui.visuals().extreme_bg_color);
        for task in tasks.iter() {
            let [start, end] =
                [task.start, task.end].map(|time| egui::lerp(lane.x_range(), (time.as_secs_f64() / total) as f32));
            if end > drawn.0 || task.stage != drawn.1 {
                drawn = (end.max(start + 0.7), task.stage);
                ui.painter().rect_filled(
                    Rect::from_x_y_ranges(start..=drawn.0, lane.y_range()),
                    0.0,
                    colour(task.stage),
                );
            }
        }
    }
    ui.horizontal_wrapped(|ui| {
        for stage in tasks.iter().map(|task| task.stage).collect::<BTreeSet<_>>() {
            ui.label(
                RichText::new(format!("●\u{a0}{}", stage.name().replace(' ', "\u{a0}"))).small().color(colour(stage)),
            );
        }
    });
}
