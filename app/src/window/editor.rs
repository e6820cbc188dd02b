//! The open document, its history, and whether it is saved.

use std::path::PathBuf;
use std::time::Duration;

use eframe::egui;

use crate::document::{Document, Slide};
use crate::error::Result;

const UNDO_STEPS: usize = 200;
/// The seconds without a change that end one step of the history.
const PAUSE: f64 = 0.6;

pub fn opening_document() -> Document {
    let mut slide = Slide::of("2x^4 - 3x^2y + y^4 - 2y^3 + y^2");
    slide.layers.critical_points = true;
    slide.into()
}

/// A document and the slide that was being edited.
type Snapshot = (Document, usize);

pub struct Editor {
    pub document: Document,
    pub current: usize,
    pub path: Option<PathBuf>,
    /// `None` for recovered work.
    saved: Option<Document>,
    /// The state at the end of the last step.
    committed: Snapshot,
    past: Vec<Snapshot>,
    future: Vec<Snapshot>,
    /// The document when it last changed, and the time of that.
    seen: (Document, f64),
}

impl Editor {
    pub fn new(document: Document, path: Option<PathBuf>) -> Self {
        Self { saved: Some(document.clone()), ..Self::recovered(document, path) }
    }

    pub fn recovered(document: Document, path: Option<PathBuf>) -> Self {
        let (committed, seen) = ((document.clone(), 0), (document.clone(), f64::NEG_INFINITY));
        Self { document, current: 0, path, saved: None, committed, past: Vec::new(), future: Vec::new(), seen }
    }

    pub fn slide(&self) -> &Slide {
        &self.document.slides[self.current]
    }

    pub fn slide_mut(&mut self) -> &mut Slide {
        &mut self.document.slides[self.current]
    }

    /// Looking around is not an edit, though saving keeps the views.
    pub fn is_modified(&self) -> bool {
        self.saved.as_ref().is_none_or(|saved| saved.differs_beyond_views(&self.document))
    }

    pub fn name(&self) -> String {
        self.path
            .as_ref()
            .and_then(|path| path.file_stem())
            .map_or("Untitled".into(), |name| name.to_string_lossy().into())
    }

    pub fn title(&self) -> String {
        format!("{}{} - Acnode", self.name(), if self.is_modified() { "*" } else { "" })
    }

    pub fn save(&mut self, path: PathBuf) -> Result<()> {
        self.document.save(&path)?;
        (self.saved, self.path) = (Some(self.document.clone()), Some(path));
        Ok(())
    }

    /// Ends a step of the history once typing pauses or a drag ends. True while the document is at rest.
    pub fn watch(&mut self, egui: &egui::Context, animating: bool) -> bool {
        let (now, dragging) = egui.input(|input| (input.time, input.pointer.any_down()));
        if self.seen.0 != self.document {
            self.seen = (self.document.clone(), now);
        }
        let remaining = self.seen.1 + PAUSE - now;
        if remaining > 0.0 {
            egui.request_repaint_after(Duration::from_secs_f64(remaining));
        } else if !dragging && !animating {
            self.commit();
        }
        remaining <= 0.0
    }

    pub fn commit(&mut self) {
        if self.committed.0.differs_beyond_views(&self.document) {
            self.past.push(std::mem::replace(&mut self.committed, (self.document.clone(), self.current)));
            self.past.drain(..self.past.len().saturating_sub(UNDO_STEPS));
            self.future.clear();
        } else if self.committed.1 != self.current || self.committed.0 != self.document {
            self.committed = (self.document.clone(), self.current);
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty() || self.committed.0.differs_beyond_views(&self.document)
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty() && !self.committed.0.differs_beyond_views(&self.document)
    }

    /// Undoes a step, or with `forward` does it again.
    pub fn step(&mut self, forward: bool) {
        self.commit();
        let (from, to) = if forward { (&mut self.future, &mut self.past) } else { (&mut self.past, &mut self.future) };
        if let Some(snapshot) = from.pop() {
            (self.document, self.current) = snapshot.clone();
            to.push(std::mem::replace(&mut self.committed, snapshot));
        }
    }
}
