//! The ground of the projective view: the rim, the line at infinity, and the plane's axes and grid.

use acnode_compute::View;
use glam::{DVec2, DVec3};
use rug::Rational;

use super::item::{Item, Pen};
use super::style::{Style, faded};
use crate::camera::pixel_of;
use crate::document::{Colour, Dashes, Layers};
use crate::sphere::Sphere;

/// The lines x = c and y = c that are drawn, with their negatives.
const GRID: [f64; 6] = [0.5, 1.0, 1.5, 2.0, 3.0, 5.0];

pub fn ground(sphere: Sphere, view: &View, layers: Layers, style: Style, items: &mut Vec<Item>) {
    let [centre, corner] = [Rational::ZERO, Rational::ONE].map(|value| pixel_of(view, [value; 2]));
    // These lines are polygons, which would mislead at a greater depth.
    if !(corner - centre).abs().max(centre.abs()).cmplt(DVec2::splat(5000.0)).all() || style.is_bare {
        return;
    }
    let mut draw = |points: Vec<DVec2>, pen: Pen| {
        items.push(Item::Line {
            points: points.into_iter().map(|point| centre + point * (corner - centre)).collect(),
            closed: false,
            pen,
        })
    };
    let (theme, thin) = (style.theme, |colour| Pen::solid(colour, style.scale));
    for (across, along) in [(DVec3::X, DVec3::Y), (DVec3::Y, DVec3::X)] {
        for value in GRID.into_iter().flat_map(|value| [value, -value]).filter(|_| layers.grid) {
            draw(sphere.line([DVec3::Z + across * value, along]), thin(theme.grid()[1]));
        }
    }
    [DVec3::X, DVec3::Y]
        .into_iter()
        .filter(|_| layers.axes)
        .for_each(|axis| draw(sphere.line([DVec3::Z, axis]), thin(theme.axis())));
    let rim = (0..=192).map(|step| DVec2::from_angle(f64::from(step) * std::f64::consts::TAU / 192.0));
    draw(rim.collect(), thin(theme.axis()));
    let horizon = Pen { colour: faded(Colour::INK.on(theme), 190), width: 1.5 * style.scale, dashes: Dashes::Long };
    draw(sphere.line([DVec3::X, DVec3::Y]), horizon);
}
