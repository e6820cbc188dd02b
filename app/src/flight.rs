//! A smooth flight between two views at any depths: out until both are near, across, and in again.

use acnode_compute::View;
use glam::DVec2;
use rug::Rational;

use crate::camera::{Camera, extent, point_at};
use crate::numbers::{exp, ln};

/// Along one axis. Sizes are natural logarithms of the view's extent.
struct Leg {
    centres: [Rational; 2],
    peak: f64,
    /// How far the start and the end lie below the peak.
    depths: [f64; 2],
}

impl Leg {
    /// The centre and the size at `share` of the way. The centre moves at a speed in proportion to the size.
    fn at(&self, share: f64) -> (Rational, f64) {
        let length = self.depths[0] + self.depths[1] + 1.0;
        let side = usize::from(share * length > self.depths[0] + 0.5);
        let (from_end, depth) = ([share, 1.0 - share][side] * length, self.depths[side]);
        let covered =
            exp((from_end - depth).min(0.0)) - exp(-depth) + crate::numbers::exact((from_end - depth).max(0.0));
        let total = crate::numbers::exact(3.0 - (-self.depths[0]).exp() - (-self.depths[1]).exp());
        let centre =
            Rational::from(&self.centres[1 - side] - &self.centres[side]) * covered / total + &self.centres[side];
        (centre, self.peak + (from_end - depth).min(0.0))
    }
}

pub struct Flight {
    legs: [Leg; 2],
    size: [u32; 2],
    /// Seconds.
    elapsed: f64,
    duration: f64,
}

impl Flight {
    /// The views have one size.
    pub fn new(from: &View, to: &View) -> Self {
        let centres = [from, to].map(|view| point_at(view, extent(view) / 2.0));
        let sizes =
            [from, to].map(|view| [view.x(), view.y()].map(|bounds| ln(&Rational::from(&bounds[1] - &bounds[0]))));
        let larger = [0, 1].map(|axis| sizes[0][axis].max(sizes[1][axis]));
        // Both axes go out by the same factor, which keeps the picture's shape.
        let gaps =
            [0, 1].map(|axis| Some(Rational::from(&centres[0][axis] - &centres[1][axis])).filter(|gap| *gap != 0));
        let rise = (0..2).filter_map(|axis| Some(ln(gaps[axis].as_ref()?) - larger[axis])).fold(0.0, f64::max);
        let legs = [0, 1].map(|axis| {
            let peak = larger[axis] + rise;
            Leg {
                centres: centres.each_ref().map(|centre| centre[axis].clone()),
                peak,
                depths: sizes.map(|size| peak - size[axis]),
            }
        });
        let length = legs.iter().map(|leg| leg.depths[0] + leg.depths[1]).fold(0.0, f64::max);
        Self { legs, size: to.size(), elapsed: 0.0, duration: (0.45 + 0.12 * length).min(3.0) }
    }

    /// Slow enough for an audience to follow.
    pub fn stately(self) -> Self {
        let depth = self.legs.iter().map(|leg| leg.depths[0] + leg.depths[1]).fold(0.0, f64::max);
        Self { duration: (0.8 + 0.2 * depth).min(12.0), ..self }
    }

    /// The camera after some more seconds, or `None` on arrival.
    pub fn advance(&mut self, seconds: f64) -> Option<Camera> {
        self.elapsed += seconds;
        (self.elapsed < self.duration).then(|| self.at(self.elapsed / self.duration))
    }

    /// After a share of the time.
    pub fn at(&self, time: f64) -> Camera {
        let [(x, width), (y, height)] = self.legs.each_ref().map(|leg| leg.at(time * time * (3.0 - 2.0 * time)));
        let middle = DVec2::from(self.size.map(f64::from)) / 2.0;
        Camera::placing(&[x, y], middle, [exp(width) / self.size[0], exp(height) / self.size[1]], self.size)
    }
}

#[cfg(test)]
mod tests {
    use acnode_compute::parse_number;

    use super::*;
    use crate::camera::pixel_of;

    #[test]
    fn a_dive_keeps_its_goal_in_view() {
        let view = |low: &str, high: &str| {
            let bounds = [low, high].map(|bound| parse_number(bound).unwrap());
            View::new(bounds.clone(), bounds, [100, 100]).unwrap()
        };
        let (mut flight, goal) =
            (Flight::new(&view("-1", "1"), &view("1/3 - 1e-300", "1/3 + 1e-300")), Rational::from((1, 3)));
        let cameras: Vec<_> = std::iter::from_fn(|| flight.advance(0.01)).collect();
        assert!(cameras.len() > 100);
        for camera in cameras {
            assert!(pixel_of(&camera.view([100, 100]).unwrap(), [&goal, &goal]).distance(DVec2::splat(50.0)) < 50.0);
        }
    }
}
