//! The colours of a light and of a dark picture, and the size of its strokes and type.

use serde::{Deserialize, Serialize};

use crate::document::{Colour, PALETTE};

/// Red, green, blue and alpha, not premultiplied.
pub type Rgba = [u8; 4];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

fn opaque(rgb: u32) -> Rgba {
    (rgb << 8 | 0xFF).to_be_bytes()
}

impl Theme {
    fn pick(self, colours: [u32; 2]) -> Rgba {
        opaque(colours[self as usize])
    }

    pub fn paper(self) -> Rgba {
        self.pick([0xFFFFFF, 0x15181D])
    }

    pub fn text(self) -> Rgba {
        self.pick([0x16191F, 0xEDEFF2])
    }

    pub fn axis(self) -> Rgba {
        self.pick([0x6B7380, 0x8A93A1])
    }

    pub fn label(self) -> Rgba {
        self.pick([0x2F3540, 0xC5CBD4])
    }

    /// The fine lines and the labelled ones.
    pub fn grid(self) -> [Rgba; 2] {
        [self.pick([0xF3F5F7, 0x1B1F26]), self.pick([0xDFE3E8, 0x2A3039])]
    }

    pub fn panel(self) -> Rgba {
        self.pick([0xF5F6F8, 0x1E222A])
    }

    pub fn alarm(self) -> Rgba {
        self.pick([0xB42318, 0xFF8A80])
    }
}

impl Colour {
    pub fn on(self, theme: Theme) -> Rgba {
        match self {
            Self::Named(place) => theme.pick(PALETTE[place].1),
            Self::Fixed([red, green, blue]) => [red, green, blue, 255],
        }
    }
}

/// How a scene looks, apart from what is in it.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Style {
    pub theme: Theme,
    /// The pixels in one point, by which strokes, marks and type grow.
    pub scale: f64,
    /// Whether only points of the sets and their borders get ink, and no hollow marks.
    pub is_bare: bool,
    /// Whether it is for a page: numbers are typeset, and a caption stands under the picture.
    pub is_print: bool,
}

impl Style {
    pub fn new(theme: Theme, scale: f64) -> Self {
        Self { theme, scale, is_bare: false, is_print: false }
    }
}

pub fn faded([red, green, blue, _]: Rgba, alpha: u8) -> Rgba {
    [red, green, blue, alpha]
}
