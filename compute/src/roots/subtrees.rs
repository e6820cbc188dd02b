//! Root isolation on a cluster: a unit is a subtree of the search in one chart.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::chart::Chart;
use super::descartes::{Found, Search, Task};
use super::survey::Survey;
use crate::poly::Poly;
use crate::work::Work;
use crate::{Context, Result, Stage};

/// Nobody knows the size of a subtree beforehand. So one that has taken this long is given back as soon as it forks.
const SLICE: Duration = Duration::from_millis(10);

#[derive(Serialize, Deserialize)]
pub struct Subtrees {
    poly: Poly,
    charts: Vec<Chart>,
    #[serde(skip)]
    pulled_back: [OnceLock<Poly>; 4],
}

impl Subtrees {
    /// About the seconds of one split in fixed point, measured on resultants of degree 3,540 and 9,900.
    pub(super) fn split_seconds(poly: &Poly) -> f64 {
        (poly.len() as f64).powi(2) * 2e-9
    }

    /// The roots in (0, 1) of `poly` in each of at most four charts.
    pub(super) fn search(poly: &Poly, charts: &[Chart], context: &Context) -> Result<Vec<Survey>> {
        let work = Self { poly: poly.clone(), charts: charts.into(), pulled_back: Default::default() };
        let mut outputs = work.share((0..charts.len()).map(|chart| (chart, None)).collect(), context)?;
        outputs.sort_by_key(|output| output.0);
        let mut surveys: Vec<Survey> = outputs.iter_mut().filter_map(|output| output.1.take()).collect();
        outputs.into_iter().for_each(|(chart, _, found)| surveys[chart].found.extend(found));
        Ok(surveys)
    }
}

impl Work for Subtrees {
    /// A chart, and a part of its tree or else the whole.
    type Unit = (usize, Option<Task>);
    /// The chart, its survey if the unit was the whole tree, and the roots that the search found.
    type Output = (usize, Option<Survey>, Vec<Found>);
    const STAGE: Stage = Stage::Isolation;

    fn cost(&self, _: &Self::Unit) -> f64 {
        Self::split_seconds(&self.poly)
    }

    fn run(&self, (chart, task): Self::Unit, rest: &mut Vec<Self::Unit>, context: &Context) -> Result<Self::Output> {
        let start = Instant::now();
        let unit = self.pulled_back[chart].get_or_init(|| self.charts[chart].pull_back(&self.poly));
        let (search, survey) =
            (Search::new(unit, context), task.is_none().then(|| Survey::new(self.charts[chart], unit)));
        let mut tasks = if survey.as_ref().is_some_and(|survey| survey.needs_search) {
            search.start()?
        } else {
            Vec::from_iter(task)
        };
        // Tests have small trees, which must be sent all the same.
        let has_time = || start.elapsed() < SLICE && !cfg!(test);
        while tasks.len() == 1 || !tasks.is_empty() && has_time() {
            tasks = search.run(tasks, 1)?;
        }
        rest.extend(tasks.into_iter().map(|task| (chart, Some(task))));
        Ok((chart, survey, search.finish()))
    }
}
