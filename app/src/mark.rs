//! The kinds of special point. Their signs differ in shape, so that colour is not needed to tell them apart.

use acnode_compute::PointKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    /// A diamond.
    Singular,
    /// A dot in a ring.
    Isolated,
    /// A dot on a bar.
    Horizontal,
    /// A dot.
    End,
    /// A ring.
    Missing,
    /// A hollow square.
    Joint,
    /// A small square.
    Start,
    /// A cross.
    Intersection,
    /// A triangle.
    Inflection,
    /// A hollow diamond.
    Eigenvalues,
    /// A grey dot, on the line where this coordinate is zero.
    Intercept(usize),
    /// These three look like a horizontal tangent.
    Maximum,
    Minimum,
    Extremum,
    /// A small dot in a ring of the curve's colour.
    AtInfinity,
}

impl From<PointKind> for Mark {
    fn from(kind: PointKind) -> Self {
        match kind {
            PointKind::Singular => Self::Singular,
            PointKind::Isolated => Self::Isolated,
            PointKind::Horizontal => Self::Horizontal,
            PointKind::End => Self::End,
            PointKind::Missing => Self::Missing,
            PointKind::Joint => Self::Joint,
        }
    }
}

impl Mark {
    pub fn name(self) -> &'static str {
        match self {
            Self::Singular => "singular point",
            Self::Isolated => "isolated point",
            Self::Horizontal => "horizontal tangent",
            Self::End => "end point",
            Self::Missing => "missing point",
            Self::Joint => "corner or joint",
            Self::Start => "starting point",
            Self::Intersection => "intersection",
            Self::Inflection => "inflection point",
            Self::Eigenvalues => "multiple eigenvalue",
            Self::Intercept(axis) => ["y-intercept", "x-intercept"][axis],
            Self::Maximum => "maximum",
            Self::Minimum => "minimum",
            Self::Extremum => "extremum",
            Self::AtInfinity => "point at infinity",
        }
    }
}
