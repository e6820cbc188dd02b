//! The projective plane as the front half of a sphere, seen within the unit disc.

use glam::{DMat3, DVec2, DVec3, I64Vec3};

use crate::document::{Projection, Slide};

/// The tangents of half the angles are multiples of one over this, so that the matrix has short whole numbers.
const FINENESS: i64 = 120;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    /// Whether it is seen from afar. Else it is flattened to a disc.
    pub is_globe: bool,
    turn: [i32; 2],
}

/// A multiple of the cosine and the sine of about so many degrees, and that multiple.
fn direction(degrees: i32) -> [i64; 3] {
    let [sine, cosine] =
        [f64::sin, f64::cos].map(|part| (part(f64::from(degrees).to_radians() / 2.0) * FINENESS as f64).round() as i64);
    let parts = [cosine * cosine - sine * sine, 2 * sine * cosine, cosine * cosine + sine * sine];
    let common = parts.iter().fold(rug::Integer::new(), |common, &part| common.gcd(&part.into())).to_i64_wrapping();
    parts.map(|part| part / common)
}

impl Sphere {
    /// It shows the horizon.
    pub const FIRST_TURN: [i32; 2] = [0, 55];

    /// Unless the slide shows the plane.
    pub fn of(slide: &Slide) -> Option<Self> {
        match slide.layers.projection {
            Projection::Plane => None,
            Projection::Disc => Some(Self { is_globe: false, turn: [0, 0] }),
            Projection::Sphere => Some(Self { is_globe: true, turn: slide.turn.unwrap_or(Self::FIRST_TURN) }),
        }
    }

    /// A multiple of a rotation. Its rows give x, y and z from the coordinates to the right, up, and toward the viewer.
    pub fn matrix(self) -> [[i64; 3]; 3] {
        let [[cosine, sine, unit], [level, lean, length]] = self.turn.map(direction);
        let tilted = [I64Vec3::new(length, 0, 0), I64Vec3::new(0, level, lean), I64Vec3::new(0, -lean, level)];
        [tilted[0] * cosine + tilted[1] * sine, tilted[1] * cosine - tilted[0] * sine, tilted[2] * unit].map(Into::into)
    }

    /// The front half of the great circle between two directions (x, y, z), as points of the disc. It illustrates.
    pub fn line(self, [first, second]: [DVec3; 2]) -> Vec<DVec2> {
        let back = DMat3::from_cols_array_2d(&self.matrix().map(|row| row.map(|entry| entry as f64)));
        let normal = (back * first).cross(back * second).normalize();
        let (on_rim, steps) = match normal.cross(DVec3::Z).try_normalize() {
            Some(on_rim) => (on_rim, 96),
            None => (DVec3::X, 192),
        };
        let toward = normal.cross(on_rim) * normal.cross(on_rim).z.signum();
        let point = |step: i32| {
            let (sine, cosine) = (f64::from(step) * std::f64::consts::PI / 96.0).sin_cos();
            let point = on_rim * cosine + toward * sine;
            point.truncate() / if self.is_globe { 1.0 } else { 1.0 + point.z }
        };
        (0..=steps).map(point).collect()
    }
}
