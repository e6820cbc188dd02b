//! The console of the window and of `acnode shell`: queries that run side by side, and results with names.
//!
//! `$name` stands for the latest query of that name, and `$3` for the third. A query waits for those that it uses and
//! for nothing else.

mod line;
mod spelling;

use std::collections::BTreeMap;

use acnode_compute::Progress;

use self::line::Line;
use crate::commands::arguments::RowNames;
use crate::commands::query::{Answer, answer};
use crate::error::{Error, Result};
use crate::jobs::{Job, Jobs};
use crate::rows::Rows;

pub const HELP: &str =
    "Type any command without `acnode`, or a polynomial or matrix. Quotes are needed only in options.
  f = y^2 - x^3 + x            name a result
  analyze $f --digits 30       use one by name, or by number as in $1
  intersect $f, y = 2x         part two arguments by a comma
  cancel 3                     stop a query; `cancel` alone stops all
In the window, rows are known by their names, as in roots f'(x), and each curve as $row1, $row2 and so on.
Commands: analyze, geometry, intersect, roots, factor, resultant, solve, groebner, family, implicit, envelope, dual,
offset, inflections, matrix, render. Add --help for the options of one.";

pub enum State {
    Waiting,
    Running(Job<Answer>),
    Finished(Result<Answer>),
}

pub struct Query {
    pub text: String,
    line: Line,
    /// The query that each of its references stands for.
    uses: BTreeMap<String, usize>,
    /// The text for each reference to a row, and what the rows define.
    row_texts: BTreeMap<String, String>,
    rows: RowNames,
    pub state: State,
}

#[derive(Default)]
pub struct Console {
    pub queries: Vec<Query>,
}

impl Query {
    pub fn outcome(&self) -> Option<&Result<Answer>> {
        if let State::Finished(outcome) = &self.state { Some(outcome) } else { None }
    }

    pub fn cancel(&mut self) {
        if self.outcome().is_none() {
            self.state = State::Finished(Err(acnode_compute::Error::Cancelled.into()));
        }
    }
}

/// The curve of the row that `$row2` or `$f` stands for.
fn row_text(name: &str, rows: &Rows) -> Option<String> {
    let numbered =
        name.strip_prefix("row").and_then(|number| rows.all().get(number.parse::<usize>().ok()?.checked_sub(1)?));
    let row = numbered.or_else(|| rows.all().iter().find(|row| row.name() == Some(name)))?;
    let Some(head) = &row.head else { return Some(row.text.clone()) };
    Some(match (&head.name, head.parameters.len()) {
        (name, 0) => name.clone(),
        (name, 1) => format!("y = {name}(x)"),
        (name, _) => format!("{name}(x, y)"),
    })
}

impl Console {
    fn find(&self, name: &str) -> Result<usize> {
        let by_number = name
            .parse()
            .ok()
            .filter(|number| (1..=self.queries.len()).contains(number))
            .map(|number: usize| number - 1);
        let by_name = self.queries.iter().rposition(|query| query.line.name.as_deref() == Some(name));
        by_number.or(by_name).ok_or_else(|| Error::Input(format!("no result is called {name:.64}")))
    }

    /// Takes one line. Its query starts at the next [`poll`](Self::poll).
    pub fn submit(&mut self, text: &str, rows: &Rows) {
        let (line, note) = (Line::new(text), |text: &str| {
            State::Finished(Ok(Answer { report: text.into(), value: None, curve: None }))
        });
        let of_row = |name: &str| Some((name.to_owned(), row_text(name, rows).filter(|_| self.find(name).is_err())?));
        let row_texts: BTreeMap<_, _> = line.references().into_iter().filter_map(of_row).collect();
        let uses: Result<BTreeMap<_, _>> = line
            .references()
            .into_iter()
            .filter(|name| !row_texts.contains_key(*name))
            .map(|name| self.find(name).map(|place| (name.into(), place)))
            .collect();
        let state = match (&uses, &text.split_whitespace().collect::<Vec<_>>()[..]) {
            (_, []) => return,
            (_, ["help", ..]) => note(HELP),
            (_, ["cancel"]) => {
                self.queries.iter_mut().for_each(Query::cancel);
                note("Nothing is running now.")
            }
            (_, ["cancel", name]) => match self.find(name.trim_start_matches('$')) {
                Ok(place) => {
                    self.queries[place].cancel();
                    note(&format!("Query {} is not running now.", place + 1))
                }
                Err(error) => State::Finished(Err(error)),
            },
            (_, ["cancel", ..]) => State::Finished(Err(Error::Input("cancel takes one query, or none for all".into()))),
            (Err(error), _) => State::Finished(Err(error.clone())),
            (Ok(_), _) => State::Waiting,
        };
        let (scope, sliders) = rows.names();
        let (uses, rows) = (uses.unwrap_or_default(), RowNames { scope, sliders });
        self.queries.push(Query { text: text.trim().into(), line, uses, row_texts, rows, state });
    }

    /// Takes in results, and starts the queries that no longer wait.
    pub fn poll(&mut self, jobs: &Jobs) {
        for place in 0..self.queries.len() {
            let query = &self.queries[place];
            let value = |(name, &used): (&String, &usize)| {
                let value = self.queries[used].outcome()?.as_ref().ok().and_then(|answer| answer.value.clone());
                Some(
                    value
                        .map(|value| (name.clone(), value))
                        .ok_or_else(|| Error::Input(format!("query {} has no result that can be used", used + 1))),
                )
            };
            let next = match &query.state {
                State::Running(job) => job.poll().map(State::Finished),
                State::Waiting => {
                    query.uses.iter().map(value).collect::<Option<Result<BTreeMap<_, _>>>>().map(|values| {
                        let rows = query.rows.clone();
                        match values.and_then(|values| {
                            query.line.words(&values.into_iter().chain(query.row_texts.clone()).collect())
                        }) {
                            Ok(words) => State::Running(jobs.start(move |context| answer(words, rows, context))),
                            Err(error) => State::Finished(Err(error)),
                        }
                    })
                }
                State::Finished(_) => None,
            };
            if let Some(next) = next {
                self.queries[place].state = next;
            }
        }
    }

    /// What an unfinished query is doing, and how far it is if that is known.
    pub fn activity(&self, query: &Query) -> Option<(String, f32)> {
        match &query.state {
            State::Waiting => {
                let open: Vec<usize> = query
                    .uses
                    .values()
                    .filter(|&&used| self.queries[used].outcome().is_none())
                    .map(|used| used + 1)
                    .collect();
                Some((format!("waiting for {}", crate::notation::list(&open)), 0.0))
            }
            State::Running(job) => {
                let Progress { stage, done, total, .. } = job.context.progress();
                Some((stage.name().into(), (done as f32 / total.max(1) as f32).min(1.0)))
            }
            State::Finished(_) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report(console: &mut Console, jobs: &Jobs, place: usize) -> Result<String> {
        loop {
            console.poll(jobs);
            match console.queries[place].outcome() {
                Some(outcome) => return outcome.clone().map(|answer| answer.report),
                None => std::thread::sleep(std::time::Duration::from_millis(2)),
            }
        }
    }

    #[test]
    fn a_quick_query_finishes_while_a_slow_one_runs_and_a_dependent_one_waits() {
        let (mut console, jobs) = (Console::default(), Jobs::new(Default::default(), 1, || {}));
        let lines = [
            "slow = resultant (x+2y+3)^150 + x y, (3x-y+1)^150 + x",
            "roots $slow",
            "r = resultant x^2 + y^2 = 2, x - y",
            "factor 3$r",
        ];
        lines.into_iter().for_each(|line| console.submit(line, &Rows::default()));
        assert_eq!(report(&mut console, &jobs, 3).unwrap(), "6*(y - 1)*(y + 1)");
        assert!(matches!(console.queries[0].state, State::Running(_)));
        assert_eq!(console.activity(&console.queries[1]).unwrap().0, "waiting for 1");
        console.submit("cancel slow", &Rows::default());
        assert!(report(&mut console, &jobs, 1).unwrap_err().to_string().contains("query 1 has no result"));
    }
}
