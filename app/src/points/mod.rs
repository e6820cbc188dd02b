//! Points that a user can look at, however they were proved.

mod location;
mod marked;
mod table;
mod trace;

pub use self::location::{Coordinate, Location};
pub use self::marked::{Extras, MarkedPoint, PointList};
pub use self::table::Table;
pub use self::trace::TracedPoint;
