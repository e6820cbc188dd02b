//! The signs for special points.

use glam::DVec2;

use super::item::{Item, Pen};
use super::style::{Rgba, Style};
use crate::mark::Mark;

impl Mark {
    pub fn draw(self, centre: DVec2, colour: Rgba, style: Style, items: &mut Vec<Item>) {
        let (paper, ink) = (style.theme.paper(), style.theme.text());
        let disc = |radius: f64, colour| Item::Disc { centre, radius: radius * style.scale, colour };
        let at = |x: f64, y: f64| centre + DVec2::new(x, y) * style.scale;
        // A thick outline of a small polygon fills it, and rounds its corners.
        let polygon = |(x, y): (f64, f64), width: f64, colour| Item::Line {
            points: vec![at(x, y), at(-y, x), at(-x, -y), at(y, -x), at(x, y)],
            closed: true,
            pen: Pen::solid(colour, width * style.scale),
        };
        match self {
            Self::Singular => {
                items.extend([polygon((5.0, 0.0), 4.5, paper), polygon((5.0, 0.0), 2.0, ink), disc(3.5, ink)])
            }
            Self::Isolated => items.extend([disc(8.0, ink), disc(6.4, paper), disc(3.5, colour)]),
            Self::Intercept(_) => items.extend([disc(5.4, paper), disc(4.2, style.theme.axis())]),
            Self::AtInfinity => items.extend([disc(6.5, colour), disc(4.6, paper), disc(2.0, colour)]),
            Self::Horizontal | Self::Maximum | Self::Minimum | Self::Extremum => {
                let bar = Item::segment(at(-7.5, 0.0), at(7.5, 0.0), Pen::solid(ink, 1.5 * style.scale));
                items.extend([disc(4.6, paper), bar, disc(3.5, ink)]);
            }
            Self::End => items.extend([disc(5.8, paper), disc(4.6, colour)]),
            Self::Missing => items.extend([disc(5.2, colour), disc(3.4, paper)]),
            Self::Joint => items.extend([disc(4.0, paper), polygon((3.4, 3.4), 1.6, ink)]),
            Self::Start => {
                items.extend([polygon((3.0, 3.0), 4.0, paper), polygon((3.0, 3.0), 2.0, colour), disc(3.2, colour)])
            }
            Self::Eigenvalues => items.extend([disc(4.5, paper), polygon((7.5, 0.0), 1.8, ink)]),
            Self::Inflection => {
                let points = vec![at(0.0, -6.0), at(5.2, 3.0), at(-5.2, 3.0), at(0.0, -6.0)];
                items.extend([
                    disc(4.0, paper),
                    Item::Line { points, closed: true, pen: Pen::solid(ink, 1.7 * style.scale) },
                ]);
            }
            Self::Intersection => {
                for (width, colour) in [(4.5, paper), (2.0, ink)] {
                    items.extend(
                        [-4.5, 4.5]
                            .map(|y| Item::segment(at(-4.5, y), at(4.5, -y), Pen::solid(colour, width * style.scale))),
                    );
                }
            }
        }
    }
}
