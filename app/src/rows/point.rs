//! A row that is a point, as the pointer moves it.

use std::ops::Range;

use acnode_compute::parse_number;
use rug::Rational;

use super::resolve::Rows;
use crate::document::Slide;
use crate::numbers;

enum Coordinate {
    /// At these bytes of the text.
    Number(Range<usize>),
    Slider(String),
    Fixed,
}

/// One whose coordinates are numbers or sliders, or at least one of them.
pub struct PointRow {
    place: usize,
    coordinates: [Coordinate; 2],
}

impl PointRow {
    pub fn at(place: usize, rows: &Rows) -> Option<Self> {
        let row = rows.all().get(place).filter(|row| row.drawn().is_some_and(|formula| formula.0.is_point()))?;
        let (text, start) = (row.text.trim_end().strip_suffix(')')?, row.text.find('(')? + 1);
        let before = text[..start - 1].trim();
        let comma = text.find(',').filter(|&comma| comma >= start && text.rfind(',') == Some(comma))?;
        let coordinate = |span: Range<usize>| {
            let written = text[span.clone()].trim();
            let start = span.end - text[span].trim_start().len();
            match parse_number(written) {
                Ok(_) => Coordinate::Number(start..start + written.len()),
                Err(_) if rows.sliders().any(|name| name == written) => Coordinate::Slider(written.into()),
                Err(_) => Coordinate::Fixed,
            }
        };
        let coordinates = [start..comma, comma + 1..text.len()].map(coordinate);
        let moves = coordinates.iter().any(|coordinate| !matches!(coordinate, Coordinate::Fixed));
        (moves && (before.is_empty() || before.ends_with('='))).then_some(Self { place, coordinates })
    }

    pub fn move_to(&self, point: [Rational; 2], rows: &Rows, slide: &mut Slide) {
        // The second goes first, so that the place of the first stays.
        for (coordinate, value) in self.coordinates.iter().zip(point).rev() {
            match coordinate {
                Coordinate::Number(span) => {
                    slide.curves[self.place].equation.replace_range(span.clone(), &numbers::text(&value))
                }
                Coordinate::Slider(name) => rows.set_value(slide, name, value),
                Coordinate::Fixed => {}
            }
        }
    }
}
