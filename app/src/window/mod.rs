//! The window. State lives in `editor`, `studio`, `navigation` and `store`; the other modules draw it and act on it.

mod actions;
pub mod bench;
mod canvas;
mod dialogs;
mod editor;
mod keys;
mod live;
mod look;
mod navigation;
mod paint;
mod panels;
mod present;
mod store;
mod studio;
mod travel;
mod tutorial;
mod widgets;

use std::path::PathBuf;

use acnode_compute::Context;
use eframe::egui;

use self::actions::Action;
use self::dialogs::Dialog;
use self::editor::Editor;
use self::navigation::Navigation;
use self::store::Store;
use self::studio::Studio;
use self::tutorial::Tutorial;
use crate::document::Document;
use crate::error::{Error, Result};
use crate::jobs::{Job, Jobs};

/// How the window starts.
pub struct Launch {
    pub(crate) document: Option<Document>,
    pub(crate) path: Option<PathBuf>,
    pub(crate) present: bool,
    pub(crate) context: Context,
    /// Zero is one for each core.
    pub(crate) threads: usize,
    /// The folder for settings and unsaved work.
    pub(crate) home: Option<PathBuf>,
    /// Whether to try the system's file dialogs before our own.
    pub(crate) system_dialogs: bool,
}

impl Launch {
    /// On the CPU, with all its files in `home` and none of the system's dialogs.
    pub fn isolated(home: PathBuf) -> Self {
        Self { home: Some(home), system_dialogs: false, ..Self::for_user() }
    }

    pub(crate) fn for_user() -> Self {
        let home = crate::files::home();
        Self {
            document: None,
            path: None,
            present: false,
            context: Context::default(),
            threads: 0,
            home,
            system_dialogs: true,
        }
    }
}

/// A message above the canvas, until it is dismissed or replaced.
struct Notice {
    text: String,
    is_error: bool,
}

/// What a finished errand leaves to do.
enum Finished {
    File(PathBuf),
    Clipboard(egui::ColorImage),
    /// A polynomial to add, and a note on it.
    Curve(String, &'static str),
}

pub struct App {
    editor: Editor,
    studio: Studio,
    navigation: Navigation,
    store: Store,
    jobs: Jobs,
    /// Asked for during a frame, and done as soon as the keys are read or the frame is drawn.
    actions: Vec<Action>,
    panels: panels::State,
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    /// The one export or derivation that is under way.
    errand: Option<Job<Finished>>,
    tutorial: Option<Tutorial>,
    presenting: bool,
    system_dialogs: bool,
    title: String,
}

pub fn open(launch: Launch) -> Result<()> {
    let icon = eframe::icon_data::from_png_bytes(acnode_assets::ICON).unwrap_or_default();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("acnode")
        .with_icon(icon)
        .with_inner_size([1280.0, 720.0])
        .with_min_inner_size([640.0, 400.0]);
    let options = eframe::NativeOptions { viewport, dithering: false, ..Default::default() };
    let result =
        eframe::run_native("Acnode", options, Box::new(|creation| Ok(Box::new(App::new(&creation.egui_ctx, launch)))));
    result.map_err(|error| Error::Failed(format!("cannot open the window: {error}")))
}

impl App {
    pub fn new(egui: &egui::Context, launch: Launch) -> Self {
        let (mut store, waker) = (Store::open(launch.home), egui.clone());
        look::install(egui, store.settings.theme);
        let recovered = launch.document.is_none().then(|| store.recover()).flatten();
        let notice = recovered.is_some().then(|| Notice { text: "Your unsaved work is back.".into(), is_error: false });
        launch.path.iter().for_each(|path| store.remember(path));
        let editor = match (recovered, launch.document) {
            (Some((document, path)), _) => Editor::recovered(document, path),
            (None, document) => Editor::new(document.unwrap_or_else(editor::opening_document), launch.path),
        };
        Self {
            editor,
            studio: Studio::default(),
            navigation: Navigation::default(),
            store,
            jobs: Jobs::new(launch.context, launch.threads, move || waker.request_repaint()),
            actions: launch.present.then_some(Action::Present).into_iter().collect(),
            panels: panels::State::default(),
            dialog: None,
            notice,
            errand: None,
            tutorial: None,
            presenting: false,
            system_dialogs: launch.system_dialogs,
            title: String::new(),
        }
    }

    /// Whether any computation or journey is under way.
    pub fn is_busy(&self) -> bool {
        self.jobs.running() > 0 || self.navigation.is_moving()
    }

    fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: false });
    }

    fn report(&mut self, error: &Error) {
        self.notice = Some(Notice { text: widgets::sentence(&error.to_string()), is_error: true });
    }

    fn do_actions(&mut self, egui: &egui::Context) {
        while !self.actions.is_empty() {
            let action = self.actions.remove(0);
            self.act(action, egui);
            egui.request_repaint();
        }
    }

    /// One frame.
    pub fn show(&mut self, ui: &mut egui::Ui) {
        look::suit_monitor(ui.ctx());
        self.read_keys(ui.ctx());
        self.do_actions(ui.ctx());
        self.finish_errand(ui.ctx());
        self.panels.console.console.poll(&self.jobs);
        panels::sliders::play(self, ui.ctx());
        self.studio.read(self.editor.slide());
        if self.presenting {
            present::show(self, ui);
        } else {
            panels::show(self, ui);
        }
        dialogs::show(self, ui.ctx());
        self.do_actions(ui.ctx());
        let settled = self.editor.watch(ui.ctx(), !self.panels.playing.is_empty());
        if let Some(error) = self.store.keep(&self.editor, settled, &self.jobs) {
            self.report(&error);
        }
        let title = self.editor.title();
        if title != self.title {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    fn on_exit(&mut self) {
        self.store.close(&self.editor);
    }
}
