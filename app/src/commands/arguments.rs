//! The arguments that the commands share.

use std::path::PathBuf;
use std::time::Duration;

use acnode_compute::{Backend, Formula, Scope, Values, limits, parse_number};
use clap::{Args, ValueEnum};
use rug::Rational;

use crate::error::{Error, Quote, Result};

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
    #[arg(skip)]
    pub rows: RowNames,
}

/// What the rows of the window's slide define, for its console.
#[derive(Clone, Default)]
pub struct RowNames {
    pub scope: Scope,
    pub sliders: Values,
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
        Formula::in_scope(
            text,
            &self.rows.sliders.clone().into_iter().chain(self.all_values()).collect(),
            &self.rows.scope,
        )
        .quoting(text)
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
        values.extend(formulas.iter().flat_map(|formula| formula.values_of_names(&self.rows.sliders)));
        values.extend(self.all_values());
        values
    }

    pub fn all_values(&self) -> Values {
        self.set.iter().cloned().collect()
    }
}
