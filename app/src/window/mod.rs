//! The window. State lives in `editor`, `studio`, `navigation`, `store` and `recovery`; the other modules draw it and
//! act on it.

mod actions;
pub mod bench;
mod callback;
mod canvas;
mod dialogs;
mod documents;
mod editor;
mod host;
mod keys;
mod live;
mod logged;
mod look;
mod navigation;
mod paint;
mod panels;
mod present;
mod recovery;
mod store;
mod studio;
mod travel;
mod tutorial;
mod typing;
mod widgets;

use std::path::PathBuf;
use std::sync::Arc;

use acnode_compute::{Backend, Context};
use eframe::egui;
use eframe::egui::mutex::Mutex;

use self::actions::Action;
use self::dialogs::Dialog;
use self::editor::Editor;
pub use self::host::open;
use self::navigation::Navigation;
use self::recovery::Keeper;
use self::store::Store;
use self::studio::Studio;
use self::tutorial::Tutorial;
use crate::document::Opened;
use crate::error::Error;
use crate::jobs::{Job, Jobs};

const OPENING_EQUATION: &str = "2x^4 - 3x^2y + y^4 - 2y^3 + y^2";

/// How the window starts.
pub struct Launch {
    /// Without one, unsaved work comes back.
    pub(crate) opened: Option<Opened>,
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
        Self { opened: None, present: false, context: Context::default(), threads: 0, home, system_dialogs: true }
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
    keeper: Keeper,
    jobs: Jobs,
    /// That of the present window, which background work wakes.
    egui: Arc<Mutex<egui::Context>>,
    pipelines: callback::Pipelines,
    typed: typing::Queue,
    /// Asked for during a frame, and done as soon as the keys are read or the frame is drawn.
    actions: Vec<Action>,
    panels: panels::State,
    dialog: Option<Dialog>,
    notice: Option<Notice>,
    /// The one export or derivation that is under way.
    errand: Option<Job<Finished>>,
    tutorial: Option<Tutorial>,
    presenting: bool,
    /// Whether the window may close, with nothing left to keep.
    closing: bool,
    system_dialogs: bool,
    title: String,
}

impl App {
    pub fn new(egui: &egui::Context, launch: Launch) -> Self {
        let store = Store::open(launch.home);
        look::install(egui, store.settings.theme);
        let egui = Arc::new(Mutex::new(egui.clone()));
        let waking = egui.clone();
        let wake = move || {
            let egui = waking.lock().clone();
            egui.request_repaint();
        };
        if launch.context.backend() == Backend::Auto {
            launch.context.choose(store.settings.backend.into());
        }
        let recovers = launch.opened.is_none();
        let skipped = launch.opened.as_ref().map(|opened| opened.skipped.clone()).unwrap_or_default();
        let mut app = Self {
            editor: Editor::new(launch.opened.unwrap_or_else(|| Opened::equation(OPENING_EQUATION))),
            studio: Studio::default(),
            navigation: Navigation::default(),
            keeper: Keeper::start(store.recovery_folder(), wake.clone()),
            store,
            jobs: Jobs::new(launch.context, launch.threads, wake),
            egui,
            pipelines: callback::Pipelines::None,
            typed: typing::Queue::default(),
            actions: launch.present.then_some(Action::Present).into_iter().collect(),
            panels: panels::State::default(),
            dialog: None,
            notice: None,
            errand: None,
            tutorial: None,
            presenting: false,
            closing: false,
            system_dialogs: launch.system_dialogs,
            title: String::new(),
        };
        if let Some(error) = app.store.damage.clone() {
            app.report(&error);
        }
        app.tell_skipped(&skipped);
        if recovers {
            app.recover_newest();
        } else {
            app.greet_file();
        }
        app
    }

    fn egui(&self) -> egui::Context {
        self.egui.lock().clone()
    }

    /// Goes on in another window, with the same focus, sizes of panels and magnification. Textures cannot follow.
    fn move_to(&mut self, egui: &egui::Context) {
        let memory = self.egui().memory(Clone::clone);
        egui.memory_mut(|fresh| *fresh = memory);
        look::install(egui, self.store.settings.theme);
        *self.egui.lock() = egui.clone();
        self.title.clear();
        if let Some(Dialog::Gallery(gallery)) = &mut self.dialog {
            **gallery = Default::default();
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
        self.editor.watch(ui.ctx(), !self.panels.playing.is_empty());
        self.keep_work();
        typing::bypass_input_method(ui.ctx());
        if !self.typed.is_empty() {
            ui.ctx().request_repaint();
        }
        let title = self.editor.title();
        if title != self.title {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    fn raw_input_hook(&mut self, egui: &egui::Context, input: &mut egui::RawInput) {
        self.typed.filter(egui, input);
    }

    /// Unlike `ui`, this also runs while the window is hidden.
    fn logic(&mut self, egui: &egui::Context, _: &mut eframe::Frame) {
        if egui.input(|input| input.viewport().close_requested()) {
            self.answer_close_request(egui);
        }
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }

    /// On macOS, Quit in the system's menu comes here without a request to close, and then ends the process.
    fn on_exit(&mut self) {
        self.keep_work();
        self.keeper.flush();
    }
}
