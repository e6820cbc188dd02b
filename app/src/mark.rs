//! The kinds of special point. Their signs differ in shape, so that colour is not needed to tell them apart.

use acnode_compute::CriticalPoint;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A diamond.
    Singular,
    /// A dot in a ring.
    Isolated,
    /// A ring.
    Horizontal,
    /// A small square.
    Start,
    /// A cross.
    Intersection,
    /// A triangle.
    Inflection,
    /// A hollow diamond.
    Eigenvalues,
}

impl Mark {
    pub fn of(point: &CriticalPoint) -> Self {
        match (point.is_isolated(), point.singular) {
            (true, _) => Self::Isolated,
            (_, true) => Self::Singular,
            _ => Self::Horizontal,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Singular => "singular point",
            Self::Isolated => "isolated point",
            Self::Horizontal => "horizontal tangent",
            Self::Start => "starting point",
            Self::Intersection => "intersection",
            Self::Inflection => "inflection point",
            Self::Eigenvalues => "multiple eigenvalue",
        }
    }
}
