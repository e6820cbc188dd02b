//! `acnode render`.

use std::path::PathBuf;

use acnode_compute::{Context, Formula, limits};
use rug::Rational;
use serde_json::json;

use super::arguments::{Common, Source, number};
use super::report::tell;
use super::report::{backend, to_json};
use crate::document::{Beside, Colour, Colouring, Layers, Opened, Slide};
use crate::error::{Error, Result};
use crate::export::{Format, Picture, Sweep};
use crate::numbers;
use crate::scene::{Style, Theme};

#[derive(clap::Args)]
pub struct Render {
    #[command(flatten)]
    source: Source,
    /// The file to write: .png, .svg, .pdf or .tex
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The outer edges of the picture, as exact numbers [default: the interesting part]
    #[arg(long, value_name = "X0,X1,Y0,Y1", allow_hyphen_values = true, value_parser = bounds)]
    view: Option<[[Rational; 2]; 2]>,
    /// The width and height in pixels
    #[arg(long, value_name = "WxH", default_value = "800x600", value_parser = size)]
    size: [u32; 2],
    /// Draw the curve alone, in black on white
    #[arg(long, conflicts_with_all = ["layers", "colouring", "beside", "theme", "scale", "caption"])]
    bare: bool,
    /// What to draw besides the curves [default: grid,axes, or the slide's]
    #[arg(long, value_name = "LIST", value_enum, value_delimiter = ',')]
    layers: Option<Vec<Layer>>,
    /// What gets a colour of its own
    #[arg(long, value_enum, alias = "coloring")]
    colouring: Option<Colouring>,
    /// A second picture to the left
    #[arg(long, value_enum)]
    beside: Option<Beside>,
    /// The colours of the ground, the axes and the palette
    #[arg(long, value_enum, default_value = "light")]
    theme: Theme,
    /// The factor for strokes and type [default: 1, and more for large pictures]
    #[arg(long, value_parser = scale)]
    scale: Option<f64>,
    /// Leave out the background
    #[arg(long)]
    transparent: bool,
    /// Text to set under the curve
    #[arg(long, allow_hyphen_values = true)]
    caption: Option<String>,
    /// Which slide of a document to draw, from 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    slide: usize,
    /// Write an animated PNG in which a parameter goes there and back, as in a=-1..2
    #[arg(long, value_name = "NAME=FROM..TO", value_parser = sweep)]
    sweep: Option<(String, [Rational; 2])>,
    /// The values that a sweep takes
    #[arg(long, value_name = "N", default_value_t = 51, value_parser = clap::value_parser!(u32).range(i64::from(*Sweep::FRAMES.start())..=i64::from(*Sweep::FRAMES.end())))]
    frames: u32,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Layer {
    None,
    Grid,
    Axes,
    Stripes,
    CriticalPoints,
    StartingPoints,
    Intersections,
    Field,
}

fn bounds(text: &str) -> Result<[[Rational; 2]; 2], String> {
    let bounds = text.split(',').map(number).collect::<Result<Vec<_>, _>>()?;
    let [left, right, bottom, top] = bounds.try_into().map_err(|_| "expected four numbers, as in -2,2,-1.5,1.5")?;
    let view = acnode_compute::View::new([left, right], [bottom, top], [1, 1]).map_err(|error| error.to_string())?;
    Ok([view.x().clone(), view.y().clone()])
}

fn size(text: &str) -> Result<[u32; 2], String> {
    let side = |side: &str| side.trim().parse().ok().filter(|side| (1..=limits::PIXELS).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    sides.ok_or(format!("expected a width and a height as in 800x600, each from 1 to the limit of {}", limits::PIXELS))
}

fn scale(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|scale| (0.25..=32.0).contains(scale)).ok_or("expected a number from 0.25 to 32")
}

fn sweep(text: &str) -> Result<(String, [Rational; 2]), String> {
    let (name, (from, to)) = text
        .split_once('=')
        .and_then(|(name, range)| Some((name, range.split_once("..")?)))
        .ok_or("expected a name and a range, as in a=-1..2")?;
    Ok((name.trim().into(), [number(from)?, number(to)?]))
}

impl Render {
    /// The slide with the options applied, and whether it is from a document.
    fn slide(&self) -> Result<(Slide, bool)> {
        let (document, is_document) = match &self.source.file {
            Some(path) => {
                let Opened { mut document, skipped, is_equation, .. } = Opened::read(path)?;
                skipped.iter().for_each(|note| tell("note", &format!("not taken over: {note}")));
                if is_equation {
                    document = Slide::of(&document.slides[0].curves[0].equation).into();
                }
                (document, !is_equation)
            }
            None => (Slide::of(&self.source.text()?).into(), false),
        };
        let missing =
            || Error::Input(format!("there is no slide {}: they go from 1 to {}", self.slide, document.slides.len()));
        let mut slide = document.slides.get(self.slide.wrapping_sub(1)).ok_or_else(missing)?.clone();
        if let Some(chosen) = &self.layers {
            let Layers { grid, axes, stripes, critical_points, starting_points, intersections, field, .. } =
                &mut slide.layers;
            let layers = [
                Layer::Grid,
                Layer::Axes,
                Layer::Stripes,
                Layer::CriticalPoints,
                Layer::StartingPoints,
                Layer::Intersections,
                Layer::Field,
            ];
            [grid, axes, stripes, critical_points, starting_points, intersections, field]
                .into_iter()
                .zip(layers)
                .for_each(|(shown, layer)| *shown = chosen.contains(&layer));
        }
        slide.layers.colouring = self.colouring.unwrap_or(slide.layers.colouring);
        slide.layers.beside = self.beside.unwrap_or(slide.layers.beside);
        slide.caption = self.caption.clone().unwrap_or(slide.caption);
        if self.bare {
            (slide.layers, slide.caption) = (Layers::BARE, String::new());
            slide.curves.iter_mut().for_each(|curve| (curve.colour, curve.width) = (Colour::INK, 2.0));
        }
        Ok((slide, is_document))
    }
}

pub fn render(arguments: &Render, common: &Common, context: &Context) -> Result<String> {
    let Render { output, size, .. } = arguments;
    let (format, (slide, is_document)) = (Format::of(output)?, arguments.slide()?);
    let formulas: Vec<Formula> = slide.curves.iter().filter_map(|curve| common.formula(&curve.equation).ok()).collect();
    let scale = if arguments.bare {
        1.0
    } else {
        arguments.scale.unwrap_or((f64::from(size[0].min(size[1])) / 800.0).max(1.0))
    };
    let picture = Picture {
        transparent: arguments.transparent,
        bounds: arguments.view.clone(),
        values: if formulas.is_empty() { Default::default() } else { common.values(&formulas) },
        needs_values: !is_document,
        ..Picture::new(*size, Style { theme: arguments.theme, scale, is_bare: arguments.bare })
    };
    let (mut lines, mut report) = (Vec::new(), json!({"file": output.to_string_lossy(), "size": size}));
    // The frames of an animation are not counted.
    let mut undecided = formulas.iter().all(|formula| !formula.may_be_transcendental(&picture.values)).then_some(0);
    if let Some((name, range)) = arguments.sweep.clone() {
        if !formulas.is_empty()
            && formulas
                .iter()
                .all(|formula| formula.values_of_names(&[(name.clone(), Rational::new())].into()).is_empty())
        {
            return Err(Error::Input(format!("{name:.64} does not occur, so there is nothing to sweep")));
        }
        Sweep { name, range, frames: arguments.frames }.write(&picture, &slide, output, context)?;
    } else {
        let prepared = picture.prepare(&slide, context)?;
        let view = picture.view(&prepared, context)?;
        let (scene, traced) = picture.scene(&prepared, &view, context)?;
        crate::files::write_atomically(output, &format.encode(&scene)?)?;
        for plot in prepared.plots.iter().map(|analysed| &analysed.plot) {
            lines.push(format!("Read as {}", numbers::abridged(&plot.reading, 300)));
            plot.notes().iter().for_each(|note| tell("note", note));
        }
        undecided = Some(traced.iter().map(|traced| traced.figure.undecided_pixels).sum());
        if let Some(undecided @ 1..) = undecided {
            tell("note", &format!("The grey part is undecided: {}.", crate::notation::count(undecided, "pixel")));
        }
        let misses = traced.iter().all(|traced| traced.misses_the_curve());
        if misses && prepared.plots.iter().any(|analysed| analysed.plot.has_points()) {
            tell("note", "The curve lies outside the view. Leave out --view to go there.");
        }
        report["view"] = view.x().iter().chain(view.y()).map(numbers::text).collect();
    }
    report["undecided_pixels"] = undecided.into();
    report["backend"] = backend(context).into();
    lines.push(format!("Wrote {}", output.display()));
    if common.json { to_json(&report) } else { Ok(lines.join("\n")) }
}
