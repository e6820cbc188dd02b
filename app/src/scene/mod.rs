//! A picture as plain shapes. The screen and every export draw the same scene.

mod axes;
pub mod clip;
mod compose;
mod curves;
mod field;
mod graph;
mod item;
mod labels;
mod layout;
mod legend;
mod marks;
mod member;
mod projective;
mod style;
mod ticks;

pub use self::compose::{Composition, SAMPLING_CELL};
pub use self::field::{FieldLayer, Raster};
pub use self::item::{Handle, Item, Kept, Movable, Pane, Pen, Scene, Writing, outline};
pub use self::layout::Layout;
pub use self::member::{Member, Sampled, Sketch};
pub use self::style::{Rgba, Style, Theme, faded};
