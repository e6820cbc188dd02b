//! The menu bar.

use acnode_compute::Context;
use eframe::egui::{self, Button, Ui};

use crate::commands::arguments::Device;
use crate::document::{Beside, RowKind};
use crate::window::action::{Action, Leave};
use crate::window::appearance;
use crate::window::editor::Editor;
use crate::window::store::{Store, ThemeChoice};

fn item(actions: &mut Vec<Action>, ui: &mut Ui, name: &str, action: Action) {
    let shortcut = action.shortcut().map(|shortcut| ui.ctx().format_shortcut(&shortcut)).unwrap_or_default();
    actions.extend(ui.add(Button::new(name).shortcut_text(shortcut)).accessible_name(name).clicked().then_some(action));
}

fn items<const N: usize>(actions: &mut Vec<Action>, ui: &mut Ui, list: [(&str, Action); N]) {
    ui.set_min_width(230.0);
    list.into_iter().for_each(|(name, action)| item(actions, ui, name, action));
}

/// winit cannot tell the system's theme on X11 or Wayland, where it is therefore not offered and counts as light.
fn themes(store: &mut Store, ui: &mut Ui) {
    let is_known = ui.ctx().system_theme().is_some();
    let current = match store.settings.theme {
        ThemeChoice::System if !is_known => ThemeChoice::Light,
        chosen => chosen,
    };
    let system = is_known.then_some((ThemeChoice::System, "Theme of the system"));
    for (choice, name) in
        system.into_iter().chain([(ThemeChoice::Light, "Light theme"), (ThemeChoice::Dark, "Dark theme")])
    {
        if ui.radio(current == choice, name).clicked() {
            store.settings.theme = choice;
            appearance::choose(ui.ctx(), choice);
            store.save_settings();
        }
    }
}

fn backends(store: &mut Store, context: &Context, ui: &mut Ui) {
    let choices = [
        (
            Device::Auto,
            "Compute automatically",
            "A hardware GPU traces, and shares large jobs with the threads by its speed",
        ),
        (Device::Cpu, "Compute on the CPU", "The GPU only paints"),
        (Device::Gpu, "Compute on the GPU", "It takes all the work that it can, even if it is the slower"),
    ];
    for (choice, name, help) in choices {
        if ui.radio(context.backend() == choice.into(), name).on_hover_text(help).clicked() {
            context.choose(choice.into());
            store.settings.backend = choice;
            store.save_settings();
        }
    }
}

pub struct Menu<'a> {
    pub editor: &'a Editor,
    pub store: &'a mut Store,
    pub context: &'a Context,
    pub is_explaining: bool,
}

impl Menu<'_> {
    pub fn show(self, actions: &mut Vec<Action>, ui: &mut Ui) {
        let Self { editor, store, context, is_explaining } = self;
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 8.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.menu_button("File", |ui| {
                items(actions, ui, [("New", Action::Leave(Leave::New)), ("Open…", Action::Leave(Leave::Open))]);
                ui.add_enabled_ui(!store.settings.recent.is_empty(), |ui| {
                    ui.menu_button("Open recent", |ui| {
                        for path in &store.settings.recent {
                            let button = ui
                                .button(path.file_name().unwrap_or_default().to_string_lossy())
                                .on_hover_text(path.to_string_lossy());
                            actions.extend(button.clicked().then(|| Action::Leave(Leave::OpenFile(path.clone()))));
                        }
                    });
                });
                items(actions, ui, [("Save", Action::Save), ("Save as…", Action::SaveAs)]);
                ui.separator();
                items(
                    actions,
                    ui,
                    [
                        ("Export…", Action::Export),
                        ("Export all slides…", Action::ExportTalk),
                        ("Copy the picture", Action::CopyPicture),
                    ],
                );
                ui.separator();
                item(actions, ui, "Quit", Action::Leave(Leave::Quit));
            });
            ui.menu_button("Edit", |ui| {
                ui.set_min_width(230.0);
                ui.add_enabled_ui(editor.can_undo(), |ui| item(actions, ui, "Undo", Action::Undo));
                ui.add_enabled_ui(editor.can_redo(), |ui| item(actions, ui, "Redo", Action::Redo));
                ui.separator();
                items(
                    actions,
                    ui,
                    [("Edit the equation", Action::EditEquation), ("New curve", Action::AddRow(RowKind::Formula))],
                );
            });
            ui.menu_button("View", |ui| {
                items(
                    actions,
                    ui,
                    [
                        ("Fit", Action::Fit),
                        ("Reset", Action::Reset),
                        ("Equal scales", Action::EqualScales),
                        ("Box zoom", Action::BoxZoom),
                        ("Bounds…", Action::Bounds),
                    ],
                );
                ui.separator();
                items(actions, ui, [("Console", Action::Console), ("Timeline of tasks", Action::Timeline)]);
                ui.separator();
                themes(store, ui);
                ui.separator();
                backends(store, context, ui);
            });
            ui.menu_button("Help", |ui| {
                items(actions, ui, [("Keys and gestures", Action::Help), ("Take the tour", Action::Leave(Leave::Demo))])
            });
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let beside = editor.slide().layers.beside;
                let modes = [
                    ("Present", false, Action::Present, "Show the slides full screen"),
                    (
                        "Topology",
                        beside == Beside::Graph,
                        Action::Toggle(Beside::Graph),
                        "Show how the branches connect, as a graph",
                    ),
                    (
                        "Compare",
                        beside == Beside::Sampled,
                        Action::Toggle(Beside::Sampled),
                        "Put an ordinary sampled plot beside the exact one",
                    ),
                    ("How it works", is_explaining, Action::HowItWorks, "Step through the method on this curve"),
                    ("Gallery", false, Action::Gallery, "Choose a famous or a difficult curve"),
                ];
                for (name, on, action, help) in modes {
                    actions.extend(ui.selectable_label(on, name).on_hover_text(help).clicked().then_some(action));
                }
            });
        });
    }
}
