//! The command line, as clap reads it.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::arguments::{Common, Source, equation};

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
    /// Draw a curve or a slide of a document into a PNG, SVG, PDF or TikZ file, or a film
    Render(Box<super::render::Render>),
    /// Find the genus, the points at infinity, the asymptotes and the ovals of a curve
    Geometry(Source),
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
