//! A command as the console runs it.

use std::path::Path;

use acnode_compute::{Context, Formula};
use clap::{CommandFactory, Parser};

use super::arguments::{Device, RowNames};
use super::line::{Arguments, Command};
use super::matrix::Form;
use super::run::Outcome;
use crate::error::{Error, Quote, Result};

#[derive(Clone, Debug)]
pub struct Answer {
    pub report: String,
    /// What `$name` stands for.
    pub value: Option<String>,
    /// An equation that can be plotted.
    pub curve: Option<String>,
}

pub fn is_command(word: &str) -> bool {
    Arguments::command().find_subcommand(word).is_some()
}

pub fn command_names() -> Vec<String> {
    Arguments::command().get_subcommands().map(|command| command.get_name().into()).collect()
}

/// A text without a command: a polynomial is expanded, and an equation, system or matrix is kept as it is.
fn evaluate(text: &str, rows: &RowNames, context: &Context) -> Result<Answer> {
    let kept =
        |curve: bool| Answer { report: text.into(), value: Some(text.into()), curve: curve.then(|| text.into()) };
    let read =
        || if rows.scope.is_empty() { text.parse() } else { Formula::in_scope(text, &rows.sliders, &rows.scope) };
    if text.starts_with(['[', '{']) || text.contains(',') && read().is_err() {
        return Ok(kept(false));
    }
    let formula = read().quoting(text)?;
    let values = formula.values_of_names(&rows.sliders);
    let names: Vec<&str> = formula.names().into_iter().filter(|name| !values.contains_key(*name)).collect();
    if formula.is_more_than_rational() {
        return Ok(kept(true));
    }
    let report = match formula.multivariate(&names, &values, context) {
        Ok(polynomial) if !text.contains('=') => polynomial.to_string(),
        Err(error @ acnode_compute::Error::Input(_)) if !text.contains(['=', '<', '>']) => {
            return Err(error).quoting(text);
        }
        _ => text.into(),
    };
    let is_curve = formula.running_name().is_some() || formula.names().iter().any(|name| matches!(*name, "x" | "y"));
    Ok(Answer { value: Some(report.clone()), curve: is_curve.then(|| report.clone()), report })
}

pub fn answer(words: Vec<String>, rows: RowNames, context: &Context) -> Result<Answer> {
    if !is_command(&words[0]) {
        return evaluate(&words[0], &rows, context);
    }
    if words.windows(2).any(|pair| pair[0] == "--file" && Path::new(&pair[1]) == "-")
        || words.iter().any(|word| word == "--file=-")
    {
        return Err(Error::Input("standard input belongs to the console, so a query cannot read it".into()));
    }
    let Arguments { command, mut common, .. } =
        match Arguments::try_parse_from(["acnode".into()].into_iter().chain(words)) {
            Ok(arguments) => arguments,
            Err(help) if !help.use_stderr() => {
                return Ok(Answer { report: help.to_string(), value: None, curve: None });
            }
            Err(error) => {
                return Err(Error::Input(
                    error.to_string().split("\n\n").next().unwrap_or_default().trim_start_matches("error: ").into(),
                ));
            }
        };
    common.rows = rows;
    let command = command.ok_or_else(|| Error::Input("a query needs a command".into()))?;
    if common.threads() > 0 || common.cluster || common.backend != Device::Auto {
        return Err(Error::Input(
            "--threads, --backend and --cluster are chosen when Acnode starts, and hold for every query".into(),
        ));
    }
    let (_alive, ended) = std::sync::mpsc::channel::<()>();
    if let Some((limit, context)) = common.timeout.zip(Some(context.clone())) {
        std::thread::spawn(move || {
            (ended.recv_timeout(limit) == Err(std::sync::mpsc::RecvTimeoutError::Timeout)).then(|| context.cancel())
        });
    }
    let report = Outcome::of(&command, &common, context).into_report(&common)?;
    let bare = || {
        report
            .lines()
            .filter(|line| !line.starts_with('#'))
            .collect::<Vec<_>>()
            .join("\n")
            .trim_end_matches(" = 0")
            .to_owned()
    };
    let value = match &command {
        Command::Analyze(analyze) => analyze.source.equation_text().ok(),
        _ if common.json => None,
        Command::Resultant(_)
        | Command::Factor(_)
        | Command::Groebner(_)
        | Command::Implicit(_)
        | Command::Envelope(_)
        | Command::Dual(_)
        | Command::Offset(_) => Some(bare()),
        Command::Matrix(matrix) => (matrix.form == Form::Charpoly).then(bare),
        _ => None,
    };
    let is_curve = |value: &String| {
        !matches!(command, Command::Groebner(_) | Command::Matrix(_))
            && value.parse::<Formula>().is_ok_and(|formula| !formula.names().is_empty())
    };
    Ok(Answer { report, curve: value.clone().filter(is_curve), value })
}
