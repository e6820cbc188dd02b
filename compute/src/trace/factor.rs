//! All that is traced of one factor: its branches on the rows, and the corners at which they turn between rows.

use rayon::prelude::*;

use super::frame::{Frame, Place};
use super::runs::{self, Plan, Run};
use super::tables;
use crate::algebraic::partition_point;
use crate::curve::{Arrangement, Turn};
use crate::{Context, Result};

/// The points of a factor at a height where a branch can turn.
pub struct Corner {
    /// The stripe of the arrangement that it is in, or whose top it is.
    pub stripe: usize,
    pub rows_below: usize,
    pub v: f64,
    /// The u of each of the factor's branches that has a point here, by the number of the branch.
    pub points: Vec<(usize, f64)>,
}

/// Both lists ascend.
pub struct Traced {
    pub runs: Vec<Run>,
    pub corners: Vec<Corner>,
}

fn corners(
    arrangement: &Arrangement,
    number: usize,
    frame: &Frame,
    borders: &[Place],
    context: &Context,
) -> Result<Vec<Corner>> {
    let (factor, levels, own) =
        (&arrangement.topologies[number], &arrangement.swept.levels, &arrangement.swept.own_levels[number]);
    let [bottom, top] = frame.y.exact_edges();
    let turns = factor.turns(context)?;
    let turns = &turns[..turns.partition_point(|turn| turn.height.compare(&top).is_le())];
    let turns = &turns[turns.partition_point(|turn| turn.height.compare(&bottom).is_lt())..];
    // A row that lies exactly on a border is not traced, so the branches that pass it get their points here.
    let on_rows = (0..borders.len()).filter(|&level| borders[level].through > borders[level].below);
    let skipped: Vec<Turn> = on_rows.filter_map(|level| factor.border_as_turn(level)).collect();
    factor.lift_turns(turns.iter().chain(&skipped), context)?;

    let corner = |turn: &Turn| {
        let first = turn.position.stripe.checked_sub(1).map_or(0, |below| own[below] + 1);
        let last = own.get(turn.position.stripe).copied().unwrap_or(levels.len());
        let is_below = |level: &crate::curve::Level| Ok(level.height.compare_with(&turn.height, context)?.is_lt());
        Ok(Corner {
            stripe: if turn.position.on_border {
                last
            } else {
                first + partition_point(&levels[first..last], is_below)?
            },
            rows_below: frame.place(&turn.height).below,
            v: frame.y.locate(&turn.height),
            points: turn.points().iter().map(|(branch, x)| (*branch, frame.x.locate(x))).collect(),
        })
    };
    let mut corners = turns.iter().chain(&skipped).map(corner).collect::<Result<Vec<_>>>()?;
    corners.sort_by_key(|corner| corner.stripe);
    Ok(corners)
}

/// The runs of a factor, or the plan for them.
enum Progress<'a> {
    Done(Vec<Run>),
    Planned(Plan<'a>),
}

/// Up to this degree the GPU also takes the curves G(x) = H(y). Beyond it single precision proves few of their rows.
const GPU_BEFORE_TABLES: usize = 8;

/// Traces the factors that are `wanted`. `places` are those of all levels of the arrangement.
pub fn trace(
    arrangement: &Arrangement,
    wanted: impl Fn(usize) -> bool + Sync,
    frame: &Frame,
    places: &[Place],
    context: &Context,
) -> Result<Vec<Traced>> {
    #[cfg(feature = "gpu")]
    let gpu = context.devices().tracing_gpu();
    #[cfg(not(feature = "gpu"))]
    let gpu = None::<()>;
    let begin = |number: usize| {
        if !wanted(number) {
            return Ok((Progress::Done(Vec::new()), Vec::new()));
        }
        let factor = &*arrangement.topologies[number];
        let borders: Vec<Place> = arrangement.swept.own_levels[number].iter().map(|&level| places[level]).collect();
        let runs = || {
            let has_tables = gpu.is_none() || factor.poly.degree() > GPU_BEFORE_TABLES;
            if let Some(runs) = has_tables.then(|| tables::trace(factor, frame, &borders, context)).flatten() {
                return runs.map(Progress::Done);
            }
            match runs::plan(factor, frame, &borders, context)? {
                Some(plan) if gpu.is_some() && plan.local.width > 0 => Ok(Progress::Planned(plan)),
                plan => plan.map_or(Ok(Vec::new()), |plan| plan.finish(frame, context)).map(Progress::Done),
            }
        };
        let (runs, corners) = rayon::join(runs, || corners(arrangement, number, frame, &borders, context));
        Ok((runs?, corners?))
    };
    #[cfg_attr(not(feature = "gpu"), expect(unused_mut))]
    let mut begun: Vec<_> = (0..arrangement.topologies.len()).into_par_iter().map(begin).collect::<Result<_>>()?;
    #[cfg(feature = "gpu")]
    if let Some(gpu) = &gpu {
        let plans = begun
            .iter_mut()
            .filter_map(|(progress, _)| if let Progress::Planned(plan) = progress { Some(plan) } else { None });
        super::gpu::trace(gpu, &mut plans.collect::<Vec<_>>(), frame, context)?;
    }
    let finish = |(progress, corners)| match progress {
        Progress::Done(runs) => Ok(Traced { runs, corners }),
        Progress::Planned(plan) => Ok(Traced { runs: plan.finish(frame, context)?, corners }),
    };
    if gpu.is_some() { begun.into_par_iter().map(finish).collect() } else { begun.into_iter().map(finish).collect() }
}
