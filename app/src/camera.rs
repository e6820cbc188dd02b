//! What to look at, apart from the size of the picture, and the ways to move it. All of it is exact.

use acnode_compute::View;
use glam::DVec2;
use rug::Rational;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::numbers::{self, as_text, decade, exact};

/// Zoom stops at a pixel of 10^±this, which keeps every bound within the library's limit.
const DEEPEST: i32 = 2000;

/// A rectangle that is always shown whole. A picture of another shape shows more on two sides.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Camera {
    #[serde(with = "as_text")]
    left: Rational,
    #[serde(with = "as_text")]
    right: Rational,
    #[serde(with = "as_text")]
    bottom: Rational,
    #[serde(with = "as_text")]
    top: Rational,
    /// The height of a pixel over its width.
    #[serde(with = "as_text", default = "one", skip_serializing_if = "is_one")]
    stretch: Rational,
}

fn one() -> Rational {
    1.into()
}

fn is_one(value: &Rational) -> bool {
    *value == 1
}

impl Default for Camera {
    fn default() -> Self {
        Self { left: (-3).into(), right: 3.into(), bottom: (-3).into(), top: 3.into(), stretch: one() }
    }
}

impl From<&View> for Camera {
    fn from(view: &View) -> Self {
        let ([left, right], [bottom, top], [width, height]) = (view.x().clone(), view.y().clone(), view.pixel_size());
        Self { left, right, bottom, top, stretch: height / width }
    }
}

/// The point of the plane at a pixel.
pub fn point_at(view: &View, pixel: DVec2) -> [Rational; 2] {
    let [width, height] = view.pixel_size();
    [width * exact(pixel.x) + &view.x()[0], &view.y()[1] - height * exact(pixel.y)]
}

/// The pixel of a point of the plane. It may be infinite.
pub fn pixel_of(view: &View, [x, y]: [&Rational; 2]) -> DVec2 {
    let [width, height] = view.pixel_size();
    DVec2::new(
        (Rational::from(x - &view.x()[0]) / width).to_f64(),
        (Rational::from(&view.y()[1] - y) / height).to_f64(),
    )
}

/// About the binary logarithm of the shorter side of a pixel.
pub fn pixel_bits(view: &View) -> i64 {
    let [width, height] = view.pixel_size();
    (numbers::ln(&width.min(height)) / std::f64::consts::LN_2).floor() as i64
}

pub fn extent(view: &View) -> DVec2 {
    DVec2::from(view.size().map(f64::from))
}

impl Camera {
    pub fn check(&self) -> Result<()> {
        if self.stretch <= 0 {
            return Err(Error::Input("a view's stretch must be positive".into()));
        }
        View::new([self.left.clone(), self.right.clone()], [self.bottom.clone(), self.top.clone()], [1, 1])?;
        self.view([1, 1]).map(drop)
    }

    /// Around the unit disc.
    pub fn around_disc() -> Self {
        let [low, high] = [-11, 11].map(|end| Rational::from((end, 10)));
        Self { left: low.clone(), right: high.clone(), bottom: low, top: high, stretch: one() }
    }

    fn centre(&self) -> [Rational; 2] {
        [Rational::from(&self.left + &self.right) / 2, Rational::from(&self.bottom + &self.top) / 2]
    }

    pub fn view(&self, size: [u32; 2]) -> Result<View> {
        let across = Rational::from(&self.right - &self.left) / size[0].max(1);
        let width = across.max(Rational::from(&self.top - &self.bottom) / size[1].max(1) / &self.stretch);
        let halves = [width.clone() * size[0] / 2, width * &self.stretch * size[1] / 2];
        let centre = self.centre();
        let [x, y] = [0, 1]
            .map(|axis| [Rational::from(&centre[axis] - &halves[axis]), Rational::from(&centre[axis] + &halves[axis])]);
        Ok(View::new(x, y, size)?)
    }

    /// Pixels of about the given size, with `anchor` at the pixel `at`. All is rounded to short decimals.
    pub fn placing(anchor: &[Rational; 2], at: DVec2, pixel: [Rational; 2], size: [u32; 2]) -> Self {
        let limit = |length: Rational| {
            if decade(&length).abs() > DEEPEST {
                numbers::power_of_ten(DEEPEST * decade(&length).signum())
            } else {
                length
            }
        };
        let [width, height] = pixel.map(limit);
        let stretch = numbers::significant(height / &width, 6);
        let width = numbers::significant(width, 6);
        let height = Rational::from(&width * &stretch);
        let left = numbers::round(&anchor[0] - exact(at.x) * &width, decade(&width) - 2);
        let top = numbers::round(&anchor[1] + exact(at.y) * &height, decade(&height) - 2);
        Self { right: width * size[0] + &left, bottom: &top - height * size[1], left, top, stretch }
    }

    /// `view` magnified along each axis, with `anchor` at the pixel `at`.
    pub fn zoomed(view: &View, anchor: &[Rational; 2], at: DVec2, factor: DVec2) -> Self {
        let [width, height] = view.pixel_size();
        let factor = factor.clamp(DVec2::splat(1e-30), DVec2::splat(1e30));
        Self::placing(anchor, at, [width / exact(factor.x), height / exact(factor.y)], view.size())
    }

    /// The same centre and area, with one scale on both axes.
    pub fn squared(view: &View) -> Self {
        let [width, height] = view.pixel_size();
        let side = numbers::exp((numbers::ln(&width) + numbers::ln(&height)) / 2.0);
        Self::placing(&point_at(view, extent(view) / 2.0), extent(view) / 2.0, [side.clone(), side], view.size())
    }

    /// With one scale on both axes.
    pub fn unstretched(self) -> Self {
        Self { stretch: one(), ..self }
    }

    /// The least rectangle around both, with a common scale unless they agree on another.
    pub fn union(self, other: Self) -> Self {
        Self {
            stretch: if self.stretch == other.stretch { self.stretch } else { one() },
            left: self.left.min(other.left),
            right: self.right.max(other.right),
            bottom: self.bottom.min(other.bottom),
            top: self.top.max(other.top),
        }
    }
}

/// Takes the pixels of one view to those of another.
#[derive(Clone, Copy, Debug)]
pub struct Mapping {
    pub scale: DVec2,
    pub offset: DVec2,
}

impl Mapping {
    /// `None` when the views are so unlike that a picture of one says nothing about the other.
    pub fn between(from: &View, to: &View) -> Option<Self> {
        let (old, new) = (from.pixel_size(), to.pixel_size());
        let scale = DVec2::from([0, 1].map(|axis| Rational::from(&old[axis] / &new[axis]).to_f64()));
        let offset = pixel_of(to, [&from.x()[0], &from.y()[1]]);
        (scale.max_element() < 200.0 && offset.abs().max_element() < 1e6).then_some(Self { scale, offset })
    }

    pub fn apply(&self, point: DVec2) -> DVec2 {
        point * self.scale + self.offset
    }

    pub fn all(&self, points: &[DVec2]) -> Vec<DVec2> {
        points.iter().map(|&point| self.apply(point)).collect()
    }
}
