//! The open document, its history, and whether it is saved.

use std::time::Duration;

use eframe::egui;

use crate::document::{Document, Opened, Origin, Slide};

const UNDO_STEPS: usize = 200;
/// The seconds without a change that end one step of the history.
const PAUSE: f64 = 0.6;

/// A document and the slide that was being edited.
type Snapshot = (Document, usize);

pub struct Editor {
    pub document: Document,
    pub current: usize,
    pub origin: Option<Origin>,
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
    pub fn new(Opened { document, origin, .. }: Opened) -> Self {
        Self { saved: Some(document.clone()), ..Self::recovered(document, origin) }
    }

    pub fn recovered(document: Document, origin: Option<Origin>) -> Self {
        let (committed, seen) = ((document.clone(), 0), (document.clone(), f64::NEG_INFINITY));
        Self { document, current: 0, origin, saved: None, committed, past: Vec::new(), future: Vec::new(), seen }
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

    /// For use in a sentence.
    pub fn file_name(&self) -> String {
        let name = self.origin.as_ref().and_then(|origin| origin.path.file_name());
        name.map_or("This document".into(), |name| name.to_string_lossy().into())
    }

    fn name(&self) -> String {
        self.origin
            .as_ref()
            .and_then(|origin| origin.path.file_stem())
            .map_or("Untitled".into(), |name| name.to_string_lossy().into())
    }

    pub fn title(&self) -> String {
        format!("{}{} - Acnode", self.name(), if self.is_modified() { "*" } else { "" })
    }

    pub fn mark_saved(&mut self, origin: Origin) {
        (self.saved, self.origin) = (Some(self.document.clone()), Some(origin));
    }

    /// Ends a step of the history once typing pauses or a drag ends.
    pub fn watch(&mut self, egui: &egui::Context, animating: bool) {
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
