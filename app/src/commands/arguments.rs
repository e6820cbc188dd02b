//! The command line, as clap reads it.

use std::path::PathBuf;
use std::time::Duration;

use acnode_compute::{Backend, Formula, Values, limits, parse_number};
use clap::{Args, Parser, Subcommand, ValueEnum};
use rug::Rational;

use crate::error::{Error, Quote, Result};

/// Draws plane algebraic curves f(x, y) = 0 exactly. Without a command, opens the window.
#[derive(Parser)]
#[command(name = "acnode", version, max_term_width = 110)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub window: Window,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the critical points, stripes, starting points and components of a curve
    #[command(alias = "analyse")]
    Analyze(super::analyze::Analyze),
    /// Draw a curve or a slide of a document into a PNG, SVG, PDF or TikZ file
    Render(Box<super::render::Render>),
    /// Find the common points of two curves
    Intersect {
        /// An equation
        #[arg(allow_hyphen_values = true, value_parser = equation)]
        first: String,
        /// Another equation
        #[arg(allow_hyphen_values = true, value_parser = equation)]
        second: String,
    },
    /// Eliminate a variable from two polynomials
    Resultant(super::algebra::Resultant),
    /// Find the real roots of a polynomial in one variable
    Roots(Source),
    /// Solve a system of equations: its dimension, regular chains and real solutions
    Solve(super::systems::Solve),
    /// Compute the reduced Gröbner basis of a system
    Groebner(super::systems::Groebner),
    /// Find the values of a parameter at which a curve changes its shape
    Family(super::derive::Family),
    /// Find the implicit equation of "x = p(t), y = q(t)"
    Implicit(Source),
    /// Find the envelope of a curve over a parameter
    Envelope(super::derive::Family),
    /// Find the dual of a curve
    Dual(Source),
    /// Find the curve at a distance from a curve
    Offset(super::derive::Offset),
    /// Find the inflection points of a curve
    Inflections(Source),
    /// Factor a polynomial in one or two variables over the rationals
    Factor(Source),
    /// Find the characteristic polynomial, Jordan form or Smith form of a matrix
    Matrix(super::matrix::Arguments),
    /// Run commands side by side, with names for their results
    Shell,
    /// Time each stage on this machine
    Bench(Bench),
    /// Print the script with which a shell completes these commands
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Manual,
}

#[derive(Args)]
pub struct Window {
    #[command(flatten)]
    pub source: Source,
    /// Present a short tour
    #[arg(long, conflicts_with_all = ["equation", "file"])]
    pub demo: bool,
}

#[derive(Args)]
pub struct Bench {
    /// The degrees of the dense random curves
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "10,20,30", value_parser = clap::value_parser!(u32).range(2..=200))]
    pub degrees: Vec<u32>,
    /// The bits of their coefficients
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(2..=10_000))]
    pub bits: u32,
    /// The edits over which the window's own work and memory are measured
    #[arg(long, value_name = "N", default_value_t = 360, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    pub edits: u32,
    /// A file with the relations whose edits are timed, one a line [default: sixteen of all kinds]
    #[arg(long, value_name = "F")]
    pub sets: Option<PathBuf>,
}

#[derive(Args)]
pub struct Source {
    /// An equation, such as "y^2 = x^3 - x"
    #[arg(allow_hyphen_values = true, value_parser = equation)]
    pub equation: Option<String>,
    /// Read from a file, or from standard input for -
    #[arg(long, value_name = "F", conflicts_with = "equation")]
    pub file: Option<PathBuf>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Significant digits, all of them right
    #[arg(long, global = true, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..=limits::DIGITS as i64))]
    digits: u32,
    /// Threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1024))]
    threads: Option<u32>,
    /// Where modular images and tracing run; auto lets a hardware GPU work beside the threads
    #[arg(long, global = true, value_enum, default_value_t = Device::Auto)]
    pub backend: Device,
    /// Give a parameter an exact value, as in a=1/3
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = assignment)]
    set: Vec<(String, Rational)>,
    /// Write which thread did what when, in the Chrome trace format
    #[arg(long, global = true, value_name = "FILE")]
    pub trace: Option<PathBuf>,
    /// Share the work with the other ranks of `mpirun`
    #[arg(long, global = true)]
    pub cluster: bool,
    /// Give up after this many seconds, with exit status 2
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Device {
    #[default]
    Auto,
    Cpu,
    Gpu,
}

impl From<Device> for Backend {
    fn from(device: Device) -> Self {
        [Self::Auto, Self::Cpu, Self::Gpu][device as usize]
    }
}

/// An equation may begin with a minus sign, but a mistyped option is not one.
pub fn equation(text: &str) -> Result<String, &'static str> {
    let is_option =
        text.strip_prefix("--").is_some_and(|name| name.chars().take_while(char::is_ascii_alphabetic).count() >= 3);
    if is_option { Err("there is no such option") } else { Ok(text.into()) }
}

pub fn number(text: &str) -> Result<Rational, String> {
    parse_number(text).map_err(|error| error.to_string())
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds")
}

fn assignment(text: &str) -> Result<(String, Rational), String> {
    let (name, value) = text
        .split_once('=')
        .filter(|(name, _)| !name.trim().is_empty())
        .ok_or("expected a name and a value, as in a=1/3")?;
    Ok((name.trim().into(), number(value)?))
}

impl Source {
    pub fn text(&self) -> Result<String> {
        match (&self.equation, &self.file) {
            (Some(equation), _) => Ok(equation.clone()),
            (None, Some(path)) => crate::files::read_text(path),
            (None, None) => Err(Error::Input("there is no equation: give one, or --file F".into())),
        }
    }

    /// The text, which must not be a document.
    pub fn equation_text(&self) -> Result<String> {
        match (self.text()?, &self.file) {
            (text, Some(path)) if crate::document::Document::is_meant(path, &text) => {
                Err(Error::Input(format!("{} is a document, and this command takes an equation", path.display())))
            }
            (text, _) => Ok(text),
        }
    }
}

impl Common {
    pub fn digits(&self) -> usize {
        self.digits as usize
    }

    /// Zero leaves the choice to rayon.
    pub fn threads(&self) -> usize {
        self.threads.unwrap_or(0) as usize
    }

    /// Reads a text, in which a word that `--set` names is one name.
    pub fn formula(&self, text: &str) -> Result<Formula> {
        Formula::with_values(text, &self.all_values()).quoting(text)
    }

    /// The values of `--set`. One that no formula uses gets a note, since it may be mistyped.
    pub fn values(&self, formulas: &[Formula]) -> Values {
        for (name, value) in &self.set {
            let one = Values::from([(name.clone(), value.clone())]);
            if formulas.iter().all(|formula| formula.values_of_names(&one).is_empty()) {
                super::report::tell("note", &format!("{name} does not occur, so its value is not used"));
            }
        }
        let stated = formulas.iter().flat_map(Formula::stated_sliders).map(|slider| (slider.name, slider.value));
        let mut values: Values = stated.collect();
        formulas
            .iter()
            .flat_map(|formula| formula.values_of_names(&self.all_values()))
            .for_each(|(name, _)| drop(values.remove(&name)));
        values.extend(self.all_values());
        values
    }

    pub fn all_values(&self) -> Values {
        self.set.iter().cloned().collect()
    }
}
