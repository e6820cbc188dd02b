//! How a slide is exported.

use std::fmt;
use std::str::FromStr;

use acnode_compute::limits;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Pixel,
    Centimetre,
    Millimetre,
    Inch,
    /// 1/72 inch.
    Point,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Size {
    pub sides: [f64; 2],
    pub unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ExportSettings {
    pub size: Option<Size>,
    /// Pixels to the inch, for a size that is not in pixels.
    pub resolution: u32,
    /// The factor for strokes and type.
    pub scale: Option<f64>,
    pub transparent: bool,
    pub dark: bool,
    /// Whether the file holds the slide too.
    pub carries_slide: bool,
}

impl Default for ExportSettings {
    fn default() -> Self {
        Self { size: None, resolution: 300, scale: None, transparent: false, dark: false, carries_slide: true }
    }
}

impl ExportSettings {
    pub const RESOLUTIONS: std::ops::RangeInclusive<u32> = 36..=2400;
    pub const SCALES: std::ops::RangeInclusive<f64> = 0.25..=32.0;
}

impl Unit {
    pub const ALL: [Self; 5] = [Self::Pixel, Self::Centimetre, Self::Millimetre, Self::Inch, Self::Point];

    pub fn symbol(self) -> &'static str {
        ["px", "cm", "mm", "in", "pt"][self as usize]
    }

    /// A pixel is 1/96 inch, as in SVG.
    pub fn points(self) -> f64 {
        [0.75, 72.0 / 2.54, 7.2 / 2.54, 72.0, 1.0][self as usize]
    }
}

impl Size {
    /// Within the text of LaTeX's article.
    pub const PAGE: Self = Self::new(12.0, 9.0, Unit::Centimetre);
    /// That of beamer's wide slides, and the factor for strokes and type that suits it.
    pub const SLIDE: Self = Self::new(16.0, 9.0, Unit::Centimetre);
    pub const SLIDE_SCALE: f64 = 0.85;

    pub const fn new(width: f64, height: f64, unit: Unit) -> Self {
        Self { sides: [width, height], unit }
    }

    pub fn points(self) -> [f64; 2] {
        self.sides.map(|side| side * self.unit.points())
    }

    pub fn pixels(self, resolution: u32) -> Result<[u32; 2], String> {
        let density = if self.unit == Unit::Pixel { 96.0 } else { f64::from(resolution) };
        let pixels = self.points().map(|side| (side / 72.0 * density).round() as u32);
        if pixels.iter().all(|side| (1..=limits::PIXELS).contains(side)) {
            return Ok(pixels);
        }
        Err(format!("a side of {self} does not have from 1 pixel up to the limit of {}", limits::PIXELS))
    }
}

impl FromStr for Size {
    type Err = String;

    /// `800x600`, `8cmx6cm` or `8x6cm`.
    fn from_str(text: &str) -> Result<Self, String> {
        let plain = text.to_lowercase().replace("px", "");
        let side = |side: &str| {
            let unit = Unit::ALL.into_iter().find(|unit| side.trim().ends_with(unit.symbol()));
            let number = side.trim().strip_suffix(unit.map_or("", Unit::symbol))?.trim().parse::<f64>().ok();
            Some((number.filter(|number| (1e-3..1e6).contains(number))?, unit))
        };
        let size = plain.split_once(['x', '×']).and_then(|(width, height)| match (side(width)?, side(height)?) {
            ((width, None), (height, None)) => Some(Self::new(width, height, Unit::Pixel))
                .filter(|size| width.fract() + height.fract() == 0.0 && size.pixels(96).is_ok()),
            ((width, own), (height, Some(unit))) => Some(Self::new(
                own.filter(|own| *own != unit).map_or(width, |own| width * own.points() / unit.points()),
                height,
                unit,
            )),
            _ => None,
        });
        size.ok_or(format!(
            "expected a width and a height as in 800x600, each from 1 to the limit of {}, or as in 8cmx6cm with cm, mm, in or pt",
            limits::PIXELS
        ))
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let ([width, height], unit) = (self.sides, if self.unit == Unit::Pixel { "" } else { self.unit.symbol() });
        write!(f, "{width}{unit}x{height}{unit}")
    }
}

impl TryFrom<String> for Size {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Size> for String {
    fn from(size: Size) -> Self {
        size.to_string()
    }
}
