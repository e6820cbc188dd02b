//! A parameter swept there and back, as an animated PNG. Each frame is a unit of work for a thread or a rank.

use std::path::Path;
use std::time::Instant;

use acnode_compute::cluster::Work;
use acnode_compute::{Context, Stage};
use rug::Rational;
use serde::{Deserialize, Serialize};

use super::picture::{Known, Picture};
use super::{Format, png};
use crate::document::Slide;
use crate::error::{Error, Result};

/// All frames are held in memory, compressed to about a hundredth of this in bytes.
const MOST_PIXELS: u64 = 10_000_000_000;
/// The seconds that drawing and compressing take for a pixel, measured on the gallery at 800 x 600.
const PIXEL_SECONDS: f64 = 2e-8;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sweep {
    pub name: String,
    pub range: [Rational; 2],
    pub frames: u32,
}

impl Sweep {
    pub const FRAMES: std::ops::RangeInclusive<u32> = 2..=1000;

    fn picture_at(&self, share: Rational, picture: &Picture) -> Picture {
        let mut picture = picture.clone();
        picture
            .values
            .insert(self.name.clone(), Rational::from(&self.range[1] - &self.range[0]) * share + &self.range[0]);
        picture
    }

    pub fn write(&self, picture: &Picture, slide: &Slide, path: &Path, context: &Context) -> Result<()> {
        if Format::of(path)? != Format::Png {
            return Err(Error::Input(
                "a sweep is written as an animated PNG, so the file must end in .png or .apng".into(),
            ));
        }
        crate::files::write_atomically(path, &self.encode(picture, slide, context)?)
    }

    /// Without a view, the frame is that of the middle of the sweep.
    pub fn encode(&self, picture: &Picture, slide: &Slide, context: &Context) -> Result<Vec<u8>> {
        if u64::from(picture.size[0] * picture.size[1]) * u64::from(self.frames) > MOST_PIXELS {
            return Err(Error::Input(format!(
                "the frames of the sweep pass the limit of {} billion pixels in all",
                MOST_PIXELS / 1_000_000_000
            )));
        }
        let (middle, known, start) = (self.picture_at((10, 19).into(), picture), Known::default(), Instant::now());
        let view = middle.view(&middle.prepare_with(slide, &known, &self.name, context)?, context)?;
        let work = Frames {
            sweep: self.clone(),
            picture: Picture { bounds: Some([view.x().clone(), view.y().clone()]), ..picture.clone() },
            slide: slide.clone(),
            seconds: start.elapsed().as_secs_f64() + f64::from(picture.size[0] * picture.size[1]) * PIXEL_SECONDS,
            known,
        };
        let mut frames = work.share((0..self.frames).collect(), context)?;
        frames.sort_by_key(|frame| frame.0);
        let order: Vec<&[u8]> =
            frames.iter().chain(frames[1..frames.len() - 1].iter().rev()).map(|(_, file)| &file[..]).collect();
        png::animation(picture.size, &order)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Frames {
    sweep: Sweep,
    picture: Picture,
    #[serde(with = "as_in_a_document")]
    slide: Slide,
    /// About what one frame takes.
    seconds: f64,
    #[serde(skip)]
    known: Known,
}

impl Work for Frames {
    type Unit = u32;
    /// The frame with its PNG file.
    type Output = (u32, Vec<u8>);
    const STAGE: Stage = Stage::Frames;

    fn cost(&self, _: &u32) -> f64 {
        self.seconds
    }

    fn run(&self, frame: u32, _: &mut Vec<u32>, context: &Context) -> acnode_compute::Result<Self::Output> {
        let Self { sweep, slide, known, .. } = self;
        let picture = sweep.picture_at((frame, sweep.frames - 1).into(), &self.picture);
        let draw = || {
            let prepared = picture.prepare_with(slide, known, &sweep.name, context)?;
            png::encode(&picture.scene(&prepared, &picture.view(&prepared, context)?, context)?.0)
        };
        let value = || crate::numbers::text(&picture.values[&sweep.name]);
        match draw() {
            Ok(file) => Ok((frame, file)),
            Err(Error::Compute(cancelled @ acnode_compute::Error::Cancelled)) => Err(cancelled),
            Err(error) => Err(acnode_compute::Error::Invalid(format!("at {} = {}: {error}", sweep.name, value()))),
        }
    }
}

/// A slide leaves out its empty fields, so it needs a format that names them.
mod as_in_a_document {
    use serde::{Deserialize, Deserializer, Serializer, de, ser};

    use crate::document::Slide;

    pub fn serialize<S: Serializer>(slide: &Slide, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&toml::to_string(slide).map_err(ser::Error::custom)?)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Slide, D::Error> {
        toml::from_str(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
