//! Typeset mathematics, by RaTeX. The LaTeX is always our own, and never a user's.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use acnode_compute::{Formula, Values};
use glam::DVec2;
use ratex_types::display_item::DisplayItem;
use ratex_types::path_command::PathCommand;

use super::font::{self, Face};

/// The formulas that are remembered, after which all are forgotten.
const MOST_KEPT: usize = 1000;
const LONGEST_TEXT: usize = 2000;

#[derive(Clone, Copy, Debug)]
pub struct Glyph {
    pub face: &'static Face,
    pub character: char,
    /// The left end of its baseline.
    pub at: DVec2,
    pub size: f64,
}

/// Lengths are ems, from the left end of the baseline to the right and down.
#[derive(Debug, Default)]
pub struct Math {
    pub latex: String,
    pub glyphs: Vec<Glyph>,
    /// Bars and tall signs, as polygons.
    pub shapes: Vec<Vec<DVec2>>,
    pub width: f64,
    pub height: f64,
    pub depth: f64,
}

fn rectangle(corner: DVec2, sides: DVec2) -> Vec<DVec2> {
    [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y].map(|way| corner + way * sides).into()
}

fn polygons(commands: &[PathCommand], origin: DVec2) -> Vec<Vec<DVec2>> {
    let mut all: Vec<Vec<DVec2>> = Vec::new();
    for command in commands {
        let controls = match *command {
            PathCommand::MoveTo { x, y } => {
                all.push(vec![origin + DVec2::new(x, y)]);
                continue;
            }
            PathCommand::LineTo { x, y } => vec![[x, y]],
            PathCommand::QuadTo { x1, y1, x, y } => vec![[x1, y1], [x, y]],
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => vec![[x1, y1], [x2, y2], [x, y]],
            PathCommand::Close => continue,
        };
        let Some(polygon) = all.last_mut() else { continue };
        let controls: Vec<DVec2> = polygon
            .last()
            .copied()
            .into_iter()
            .chain(controls.into_iter().map(|at| origin + DVec2::from(at)))
            .collect();
        let steps = 4 * controls.len() - 7;
        polygon.extend((1..=steps).map(|step| {
            let mut points = controls.clone();
            while points.len() > 1 {
                points = points.windows(2).map(|pair| pair[0].lerp(pair[1], step as f64 / steps as f64)).collect();
            }
            points[0]
        }));
    }
    all
}

impl Math {
    fn typeset(latex: &str) -> Option<Self> {
        let nodes = ratex_parser::parse(latex).ok()?;
        let list = ratex_layout::to_display_list(&ratex_layout::layout(&nodes, &Default::default()));
        let mut math =
            Self { latex: latex.into(), width: list.width, height: list.height, depth: list.depth, ..Self::default() };
        let place = |x: f64, y: f64| DVec2::new(x, y - list.height);
        for item in &list.items {
            match *item {
                DisplayItem::GlyphPath { x, y, scale, ref font, char_code, .. } => {
                    let character = ratex_font::katex_ttf_glyph_char(ratex_font::FontId::parse(font)?, char_code);
                    let own =
                        font::MATH.iter().find(|face| face.name.ends_with(font) && face.glyph(character).is_some());
                    let face = own.unwrap_or_else(|| font::face_for(character));
                    math.glyphs.push(Glyph { face, character, at: place(x, y), size: scale });
                }
                DisplayItem::Line { x, y, width, thickness, .. } => {
                    math.shapes.push(rectangle(place(x, y - thickness / 2.0), DVec2::new(width, thickness)))
                }
                DisplayItem::Rect { x, y, width, height, .. } => {
                    math.shapes.push(rectangle(place(x, y), DVec2::new(width, height)))
                }
                DisplayItem::Path { x, y, ref commands, .. } => math.shapes.extend(polygons(commands, place(x, y))),
            }
        }
        Some(math)
    }

    fn kept(key: String, make: impl FnOnce() -> Option<Self>) -> Option<Arc<Self>> {
        static KEPT: LazyLock<Mutex<HashMap<String, Option<Arc<Math>>>>> = LazyLock::new(Mutex::default);
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.len() > MOST_KEPT {
            kept.clear();
        }
        kept.entry(key).or_insert_with(|| make().map(Arc::new)).clone()
    }

    pub fn new(latex: &str) -> Option<Arc<Self>> {
        Self::kept(format!("L{latex}"), || Self::typeset(latex))
    }

    /// Of any text that Acnode can read as a formula.
    pub fn of_text(text: &str) -> Option<Arc<Self>> {
        let make = || Self::typeset(&Formula::with_values(text, &Values::new()).ok()?.latex(false)?);
        (text.len() < LONGEST_TEXT && !text.contains(['#', '%', '\n'])).then(|| Self::kept(format!("T{text}"), make))?
    }
}
