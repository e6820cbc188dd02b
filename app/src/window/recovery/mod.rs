//! Unsaved work, kept on disk so that it outlasts a window that ends without asking.

mod keeper;
mod search;
mod slot;
mod unsaved;

pub use self::keeper::Keeper;
pub use self::search::{Abandoned, changes_to, newest};
pub use self::unsaved::Unsaved;
