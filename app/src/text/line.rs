//! One line of words and mathematics.

use std::sync::Arc;

use glam::DVec2;

use super::font;
use super::math::{Glyph, Math};
use crate::notation;

#[derive(Clone, Debug)]
pub enum Span {
    Words(String),
    Math(Arc<Math>),
}

#[derive(Clone, Debug, Default)]
pub struct Text(pub Vec<Span>);

/// A line as it is drawn.
#[derive(Default)]
pub struct Glyphs {
    pub glyphs: Vec<Glyph>,
    pub shapes: Vec<Vec<DVec2>>,
}

impl Span {
    /// In ems.
    pub fn width(&self) -> f64 {
        match self {
            Self::Words(words) => font::width(words),
            Self::Math(math) => math.width * Self::MATH_SIZE,
        }
    }

    /// The mathematical fonts have small letters for their size.
    pub const MATH_SIZE: f64 = 1.12;
}

impl<T: Into<String>> From<T> for Text {
    fn from(words: T) -> Self {
        Self(vec![Span::Words(words.into())])
    }
}

impl Text {
    /// Our own LaTeX, or else the `plain` words.
    pub fn math(latex: Option<&str>, plain: &str) -> Self {
        latex
            .and_then(Math::new)
            .map_or_else(|| crate::numbers::abridged(plain, 60).into(), |math| Self(vec![Span::Math(math)]))
    }

    /// A user's words, in which a formula that Acnode can read is typeset if it stands between dollar signs.
    pub fn rich(text: &str) -> Self {
        let (mut spans, mut words, mut rest) = (Vec::new(), String::new(), text);
        while let Some((before, after)) = rest.split_once('$') {
            words += before;
            let inside = after.split_once('$').filter(|(inside, _)| inside.trim() == *inside);
            match inside.and_then(|(inside, tail)| Some((Math::of_text(inside)?, tail))) {
                Some((math, tail)) => {
                    spans.extend([Span::Words(std::mem::take(&mut words)), Span::Math(math)]);
                    rest = tail;
                }
                None => (words, rest) = (words + "$", after),
            }
        }
        spans.push(Span::Words(words + rest));
        spans.retain(|span| !matches!(span, Span::Words(words) if words.is_empty()));
        Self(spans)
    }

    /// A number as [`notation::number`] sets it, perhaps with π, as mathematics.
    pub fn number(neat: &str) -> Self {
        let part = |c: char| match (c, notation::script(c)) {
            (_, Some((_, plain))) => format!("^{{{plain}}}"),
            ('−', _) => "-".into(),
            ('×', _) => "{\\times}".into(),
            ('π', _) => "\\pi ".into(),
            _ => c.into(),
        };
        Self::math(Some(&neat.chars().map(part).collect::<String>().replace("}^{", "")), neat)
    }

    /// In ems.
    pub fn width(&self) -> f64 {
        self.0.iter().map(Span::width).sum()
    }

    /// How far it reaches above and below its baseline, in ems.
    pub fn reach(&self) -> [f64; 2] {
        let grown = |[above, below]: [f64; 2], span: &Span| match span {
            Span::Math(math) => [above.max(math.height * Span::MATH_SIZE), below.max(math.depth * Span::MATH_SIZE)],
            Span::Words(_) => [above, below],
        };
        self.0.iter().fold([0.82, 0.24], grown)
    }

    /// For searching and for screen readers.
    pub fn plain(&self) -> String {
        let plain = |span: &Span| match span {
            Span::Words(words) => words.clone(),
            Span::Math(math) => math.glyphs.iter().map(|glyph| glyph.character).collect(),
        };
        self.0.iter().map(plain).collect()
    }

    /// The [`rich`](Self::rich) lines of at most `room` ems, broken at spaces and at the text's own line ends.
    pub fn wrap(text: &str, room: f64) -> Vec<Self> {
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let (mut line, mut used, mut may_break) = (Vec::new(), 0.0, false);
            let parts = |span: Span| match span {
                Span::Words(words) => {
                    let words = words.replace(char::is_control, " ");
                    // Chinese and Japanese break after any character.
                    words
                        .split_inclusive(|c| c == ' ' || c >= '\u{2E80}')
                        .map(|word| Span::Words(word.into()))
                        .collect()
                }
                math => vec![math],
            };
            for part in Self::rich(paragraph).0.into_iter().flat_map(parts) {
                if may_break && used + part.width() > room {
                    (used, _) = (0.0, lines.push(Self(std::mem::take(&mut line))));
                }
                used += part.width();
                may_break = matches!(&part, Span::Words(word) if word.ends_with(|c| c == ' ' || c >= '\u{2E80}'));
                match (line.last_mut(), part) {
                    (Some(Span::Words(before)), Span::Words(word)) => *before += &word,
                    (_, part) => line.push(part),
                }
            }
            lines.push(Self(line));
        }
        lines
    }

    /// In ems from the point that lies the share `align` along its baseline.
    pub fn glyphs(&self, align: f64) -> Glyphs {
        let (mut all, mut start) = (Glyphs::default(), DVec2::X * -align * self.width());
        for span in &self.0 {
            match span {
                Span::Words(words) => {
                    for (character, face) in words.chars().map(|c| (c, font::face_for(c))) {
                        all.glyphs.push(Glyph { face, character, at: start, size: 1.0 });
                        start.x += face.advance(character);
                    }
                }
                Span::Math(math) => {
                    let place = |point: &DVec2| start + *point * Span::MATH_SIZE;
                    all.glyphs.extend(math.glyphs.iter().map(|glyph| Glyph {
                        at: place(&glyph.at),
                        size: glyph.size * Span::MATH_SIZE,
                        ..*glyph
                    }));
                    all.shapes.extend(math.shapes.iter().map(|shape| shape.iter().map(place).collect()));
                    start.x += span.width();
                }
            }
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_formula_between_dollar_signs_is_mathematics() {
        let written = |text: &str| {
            let span = |span: &Span| {
                if let Span::Math(math) = span { format!("<{}>", math.latex) } else { Text(vec![span.clone()]).plain() }
            };
            Text::rich(text).0.iter().map(span).collect::<String>()
        };
        assert_eq!(written("so $y = (x+1)/2 sqrt(θ)$."), r"so <y=\frac{x+1}{2}\sqrt{\theta }>.");
        assert_eq!(written("$-(a-b)^2 * 3 <= |x_1|$"), r"<-(a-b)^{2}\cdot 3\le \left|x_{1}\right|>");
        for text in ["$5 or $6", r"$\input{x}$", "100$"] {
            assert_eq!(written(text), text);
        }
    }
}
