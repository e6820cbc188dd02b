//! The legend: a sample of each curve or factor, with its formula.

use glam::DVec2;

use super::item::{Handle, Item, Movable, Pen, Writing};
use super::labels::Labeller;
use super::member::Member;
use super::style::{Style, faded};
use crate::camera::extent;
use crate::document::{Colour, Colouring, Fill, Layers};
use crate::text::{Math, Text};

/// In points: the type, the margin, and the length of a sample.
const SIZE: f64 = 13.0;
const MARGIN: f64 = 7.0;
const SAMPLE: f64 = 30.0;

pub struct Entry {
    text: Text,
    pen: Pen,
    fill: Option<Fill>,
    is_point: bool,
}

pub fn entries(members: &[Member], layers: Layers, style: Style) -> Vec<Entry> {
    let mut all = Vec::new();
    for member in members {
        let Some((plot, traced)) = member.exact else { continue };
        let pen = Pen {
            colour: member.curve.colour.on(style.theme),
            width: member.curve.width * style.scale,
            dashes: member.curve.dashes,
        };
        match plot.factors.get().filter(|_| layers.colouring == Colouring::Factor) {
            Some(factors) => all.extend(factors.equations.iter().enumerate().map(|(number, equation)| Entry {
                text: Text::math(Math::of_text(equation).as_ref().map(|math| &*math.latex), equation),
                pen: Pen { colour: Colour::nth(number).on(style.theme), ..pen },
                fill: None,
                is_point: false,
            })),
            None if layers.legend && !member.row.is_named_point() => {
                let fill = (!traced.figure.regions.is_empty()).then_some(member.curve.fill);
                all.push(Entry {
                    text: member.formula(),
                    pen,
                    fill,
                    is_point: plot.set().is_some_and(|set| set.dimension() == Some(0)),
                })
            }
            None => {}
        }
    }
    all
}

impl Entry {
    fn sample(&self, left: DVec2, scale: f64, items: &mut Vec<Item>) {
        let at = |x: f64, y: f64| left + DVec2::new(x, y) * scale;
        let Some(fill) = self.fill else {
            return items.push(match self.is_point {
                true => {
                    Item::Disc { centre: at(SAMPLE / 2.0, 0.0), radius: 1.4 * self.pen.width, colour: self.pen.colour }
                }
                false => Item::segment(left, at(SAMPLE, 0.0), self.pen),
            });
        };
        let (corners, thin) = ([at(0.0, -5.0), at(SAMPLE, 5.0)], Pen::solid(self.pen.colour, 0.9 * scale));
        items.extend((fill == Fill::Tint).then(|| Item::rectangle(corners[0], corners[1], faded(self.pen.colour, 56))));
        for (rise, _) in [(5.0, Fill::Rising), (-5.0, Fill::Falling)]
            .into_iter()
            .filter(|own| fill == own.1 || fill == Fill::Crossed)
        {
            items.extend([0.0, 10.0, 20.0].map(|x| Item::segment(at(x, rise), at(x + 10.0, -rise), thin)));
        }
        items.push(Item::frame(corners, thin));
    }
}

impl Labeller<'_> {
    /// At its `place`, or else in the corner where it covers least. What does not fit is counted in a last line.
    pub fn legend(&mut self, mut entries: Vec<Entry>, place: Option<[f64; 2]>) {
        let (scale, theme, inset) = (self.style.scale, self.style.theme, 8.0 * self.style.scale);
        let space = extent(self.view) - 2.0 * inset;
        let fitting = ((space.y / (1.7 * SIZE * scale)) as usize).max(2);
        if entries.len() > fitting {
            let pen = Pen { colour: [0; 4], ..entries[0].pen };
            let rest = Entry {
                text: format!("and {} more", entries.len() + 1 - fitting).into(),
                pen,
                fill: None,
                is_point: false,
            };
            entries.splice(fitting - 1.., [rest]);
        }
        let Some(widest) = entries.iter().map(|entry| entry.text.width()).reduce(f64::max) else { return };
        let indent = (2.0 * MARGIN + SAMPLE) * scale;
        let size = (SIZE * scale).min((space.x - indent - MARGIN * scale) / widest).max(4.0 * scale);
        let height = |entry: &Entry| (entry.text.reach().iter().sum::<f64>() + 0.3) * size;
        let sides = DVec2::new(
            indent + widest * size + MARGIN * scale,
            entries.iter().map(height).sum::<f64>() + MARGIN * scale,
        );
        let room = (space - sides).max(DVec2::ONE);
        let bounds = |shares: [f64; 2]| {
            [DVec2::ZERO, sides]
                .map(|corner| corner + DVec2::from(shares).clamp(DVec2::ZERO, DVec2::ONE) * room + inset)
        };
        let corners = [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [1.0, 0.0]].into_iter();
        let [low, high] =
            bounds(place.or_else(|| corners.min_by_key(|&shares| self.cost(bounds(shares)))).unwrap_or_default());

        self.items.push(Item::rectangle(low, high, faded(theme.paper(), 235)));
        self.items.push(Item::frame([low, high], Pen::solid(theme.grid()[1], scale)));
        let mut top = low.y + MARGIN * scale / 2.0;
        for entry in entries {
            let baseline = top + (entry.text.reach()[0] + 0.15) * size;
            top += height(&entry);
            entry.sample(DVec2::new(low.x + MARGIN * scale, baseline - 0.28 * size), scale, &mut self.items);
            self.items.push(Item::Text(Writing::new(
                entry.text,
                DVec2::new(low.x + indent, baseline),
                0.0,
                size,
                theme.text(),
            )));
        }
        self.taken.push([low, high]);
        self.handles.push(Handle { movable: Movable::Legend(room), bounds: [low, high], shift: (low - inset) / room });
    }
}
