//! What a dialog leaves for the window to do.

use crate::document::Slide;
use crate::jobs::Job;
use crate::window::action::Action;
use crate::window::outcome::Finished;
use crate::window::recovery::Abandoned;

pub enum Answer {
    Act(Action),
    Restore(Box<Abandoned>),
    Start(Job<Finished>),
    /// An entry of the gallery.
    Show(&'static Slide),
}
