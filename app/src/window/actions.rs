//! What menus, buttons and keys ask for, and doing it.

use std::path::PathBuf;

use acnode_compute::Formula;
use eframe::egui;
use glam::DVec2;

use super::dialogs::{self, Dialog, Purpose};
use super::tutorial::Tutorial;
use super::{App, Finished};
use crate::camera::{Camera, extent};
use crate::document::{Beside, Colour, Curve};
use crate::error::Error;
use crate::files::Fingerprint;
use crate::jobs::Same;
use crate::relatives::Relative;

/// What takes the place of the open document.
#[derive(Clone, Debug, PartialEq)]
pub enum Leave {
    New,
    Open,
    OpenFile(PathBuf),
    Demo,
    Quit,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Save {
    pub path: PathBuf,
    /// Contents that the user has agreed to lose.
    pub replacing: Option<Fingerprint>,
    pub then: Option<Leave>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Asks first if there are unsaved changes.
    Leave(Leave),
    /// The user has agreed to lose them.
    Abandon(Leave),
    Save,
    SaveAs,
    SaveTo(Save),
    Export,
    CopyPicture,
    Undo,
    Redo,
    AddCurve,
    /// Of the curve at this place.
    AddRelative(usize, Relative),
    EditEquation,
    Gallery,
    Fit,
    Reset,
    EqualScales,
    BoxZoom,
    Bounds,
    /// The factors of the two axes.
    Zoom(DVec2),
    /// In shares of the view.
    Pan(DVec2),
    HowItWorks,
    Toggle(Beside),
    Timeline,
    Console,
    /// Adds a curve with this equation.
    Plot(String),
    Help,
    Present,
    GoToSlide(usize),
    Escape,
}

/// eframe hands text to Wayland's clipboard, but pictures only to that of X11.
fn can_copy_pictures() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    is_set("DISPLAY") || !(is_set("WAYLAND_DISPLAY") || is_set("WAYLAND_SOCKET"))
}

impl App {
    pub(super) fn act(&mut self, action: Action, egui: &egui::Context) {
        let view = self.navigation.view.clone();
        match action {
            Action::Leave(leave) if self.editor.is_modified() => self.dialog = Some(Dialog::Unsaved(leave)),
            Action::Leave(leave) | Action::Abandon(leave) => self.leave(leave, egui),
            Action::Save => self.save(None),
            Action::SaveAs => dialogs::choose_file(self, Purpose::Save(None)),
            Action::SaveTo(save) => self.save_to(save),
            Action::Export => self.dialog = Some(Dialog::Export(dialogs::ExportForm::new(self, egui))),
            Action::CopyPicture => dialogs::ExportForm::new(self, egui).copy(self),
            Action::Undo | Action::Redo => {
                self.panels.playing.clear();
                self.editor.step(action == Action::Redo);
                self.slide_changed();
            }
            Action::AddCurve => {
                self.add_curve(String::new());
                self.panels.focus_equation = true;
            }
            Action::AddRelative(place, relative) => {
                let work = |(formula, values): (Same<Formula>, _)| {
                    self.jobs.start(move |context| {
                        Ok(Finished::Curve(relative.of(&formula.0, &values, context)?.to_string(), relative.note()))
                    })
                };
                self.errand = self.studio.lives.get(place).and_then(|live| live.input()).map(work);
            }
            Action::EditEquation => self.panels.focus_equation = true,
            Action::Gallery => self.dialog = Some(Dialog::Gallery(Default::default())),
            Action::Fit => self.navigation.go(self.editor.slide_mut(), None),
            Action::Reset => self.navigation.go(self.editor.slide_mut(), Some(Camera::default())),
            Action::EqualScales => self.navigation.go(self.editor.slide_mut(), view.as_ref().map(Camera::squared)),
            Action::BoxZoom => self.panels.box_zoom ^= true,
            Action::Bounds => self.dialog = view.map(|view| Dialog::Bounds(dialogs::BoundsForm::new(&view))),
            Action::Zoom(factor) => self.panels.zoom = Some(factor * self.panels.zoom.unwrap_or(DVec2::ONE)),
            Action::Pan(by) => self
                .navigation
                .pan(self.editor.slide_mut(), view.map_or(DVec2::ZERO, |view| (by * extent(&view)).round())),
            Action::HowItWorks => self.tutorial = self.tutorial.is_none().then(Tutorial::default),
            Action::Toggle(beside) => {
                let layers = &mut self.editor.slide_mut().layers;
                layers.beside = if layers.beside == beside { Beside::Nothing } else { beside };
            }
            Action::Console => {
                (self.panels.console.open, self.panels.console.focus) = (!self.panels.console.open, true)
            }
            Action::Plot(equation) => self.add_curve(equation),
            Action::Timeline => self.panels.timeline ^= true,
            Action::Help => self.dialog = Some(Dialog::Help),
            Action::Present => {
                (self.presenting, self.tutorial, self.panels.box_zoom) = (!self.presenting, None, false);
                egui.send_viewport_cmd(egui::ViewportCommand::Fullscreen(self.presenting));
            }
            Action::GoToSlide(number) if number != self.editor.current => {
                self.editor.commit();
                self.editor.current = number;
                self.slide_changed();
            }
            Action::GoToSlide(_) => {}
            Action::Escape if self.presenting => self.act(Action::Present, egui),
            Action::Escape => {
                (self.tutorial, self.studio.selected, self.panels.box_zoom, self.notice) = (None, None, false, None)
            }
        }
    }

    fn add_curve(&mut self, equation: String) {
        self.editor.commit();
        let curves = &mut self.editor.slide_mut().curves;
        let unused = (0..6).map(Colour::nth).find(|colour| curves.iter().all(|curve| curve.colour != *colour));
        curves.push(Curve { equation, colour: unused.unwrap_or(Colour::nth(curves.len())), ..Curve::default() });
        self.studio.active = curves.len() - 1;
    }

    /// After the editor has moved to another slide, or another state of it.
    pub(super) fn slide_changed(&mut self) {
        self.panels.playing.clear();
        self.studio.change_to(self.editor.slide());
        let camera = self.editor.slide().view.clone();
        self.navigation.go(self.editor.slide_mut(), camera);
    }

    pub(super) fn finish_errand(&mut self, egui: &egui::Context) {
        let Some(result) = self.errand.as_ref().and_then(|job| job.poll()) else { return };
        self.errand = None;
        match result {
            Ok(Finished::File(path)) => self.tell(format!("Exported to {}", path.display())),
            Ok(Finished::Curve(polynomial, note)) => {
                self.add_curve(format!("{polynomial} = 0"));
                self.tell(note);
            }
            Ok(Finished::Clipboard(_)) if !can_copy_pictures() => self.report(&Error::Failed(
                "a picture is copied through XWayland, which is not running, so please export it instead".into(),
            )),
            Ok(Finished::Clipboard(image)) => {
                egui.copy_image(image);
                self.tell("The picture is on the clipboard.");
            }
            Err(error) => self.report(&error),
        }
    }
}
