//! The roots in (0, 1) of a square-free polynomial, by subdivision and Descartes' rule.
//!
//! The search runs on doubles as long as their error bounds decide it. Cells where they do not are taken up again in
//! fixed point, from the nearest ancestor that has it, and handed back to doubles as soon as they are reached. A count
//! that survives several bisections means a cluster, into which Newton's steps jump with doubling stride. A cluster of
//! two is left to `pair`.

use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use rug::Float;
use serde::{Deserialize, Serialize};

use super::cell::{Cell, Variations};
use super::fixed::Fixed;
use super::floats::Floats;
use super::pair;
use crate::arith::dyadic;
use crate::poly::Poly;
use crate::{Context, Result, Stage};

/// From this degree a split takes long enough to be a task of its own.
pub const PARALLEL_DEGREE: usize = 100;
/// The bits that a new expansion gives to its ends, and the bits below which it is repeated.
const FRESH_BITS: i64 = 126;
const WORN_BITS: i64 = 50;

#[derive(Serialize, Deserialize)]
pub enum Found {
    Exact(Float),
    /// An open cell with one root, and perhaps a guess at its place in the cell with the bits to trust.
    Isolated(Cell, Option<(f64, i64)>),
}

#[derive(Clone, Default, Serialize, Deserialize)]
struct Node {
    cell: Cell,
    /// Which ends are roots. The coefficient there is zero and is left out.
    zero_ends: [bool; 2],
    /// The last count on the way here, and for how many levels it has held.
    count: usize,
    streak: u32,
    /// The levels that the next Newton step tries to skip, less 2.
    stride: u32,
    /// Whether `pair` has already failed here.
    is_no_pair: bool,
}

/// Nodes that doubles could not decide, all in `cell`, on which `fixed` is the expansion.
#[derive(Serialize, Deserialize)]
pub struct Task {
    cell: Cell,
    fixed: Option<Fixed>,
    goals: Vec<Node>,
}

/// The polynomial must not vanish at 0.
pub struct Search<'a> {
    poly: &'a Poly,
    derivative: OnceLock<Poly>,
    context: &'a Context,
    found: Mutex<Vec<Found>>,
}

pub fn unit_roots(poly: &Poly, context: &Context) -> Result<Vec<Found>> {
    let search = Search::new(poly, context);
    let mut tasks = search.start()?;
    while !tasks.is_empty() {
        tasks = search.run(tasks, 32)?;
    }
    Ok(search.finish())
}

impl<'a> Search<'a> {
    pub fn new(poly: &'a Poly, context: &'a Context) -> Self {
        Self { poly, derivative: OnceLock::new(), context, found: Mutex::default() }
    }

    /// Searches as far as doubles go, and returns the rest.
    pub fn start(&self) -> Result<Vec<Task>> {
        let root = Node { zero_ends: [false, self.poly.vanishes_at(rug::Rational::ONE)], ..Node::default() };
        let floats = self.context.task(Stage::Isolation, || {
            let numbers: Vec<_> = self.poly.iter().map(|c| c.to_f64_exp()).map(|(m, e)| (m, i64::from(e))).collect();
            let powers = Floats::common_scale(&numbers).0;
            Floats::from_powers(&powers, powers.iter().map(|c| c.abs()), 1)
        });
        Ok(self.plan(Cell::default(), None, self.visit(root, floats)?))
    }

    pub fn finish(self) -> Vec<Found> {
        self.found.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn report(&self, found: Found) {
        self.found.lock().unwrap_or_else(PoisonError::into_inner).push(found);
    }

    fn places(&self, node: &Node) -> Range<usize> {
        usize::from(node.zero_ends[0])..self.poly.len() - usize::from(node.zero_ends[1])
    }

    fn is_root(&self, point: &Float) -> bool {
        self.poly.vanishes_at(&dyadic::to_rational(point))
    }

    /// The roots of high degree crowd the unit circle, so a steady count means little on cells wider than 1 / degree.
    fn is_cluster(&self, node: &Node) -> bool {
        node.streak >= 5 && node.cell.depth > self.poly.len().ilog2() + 4
    }

    fn is_close_pair(&self, node: &Node, floats: &Floats) -> bool {
        !node.is_no_pair && node.zero_ends == [false; 2] && floats.is_bowl(floats.sign(0)) && floats.nearly_touches()
    }

    /// Whether a Taylor expansion at the cell costs less than the splits that lead to it.
    fn is_direct(&self, cell: &Cell) -> bool {
        self.poly.len() < 32 || cell.depth > 2 * self.poly.len().ilog2() + 2
    }

    /// The same for a cell that shares no split with another, in nanoseconds as measured at degrees from 500 to 10,000.
    /// Term j of the expansion is about (degree / 2^depth)^j / j! of the largest coefficient, and is kept down to `bits`.
    fn is_direct_alone(&self, cell: &Cell, bits: i64) -> bool {
        let (length, depth, bits) = (self.poly.len() as f64, f64::from(cell.depth), bits as f64);
        let falls = (1..self.poly.len()).scan(0.0, |fall, j| {
            *fall += (j as f64 / length).log2() + depth;
            Some(*fall)
        });
        let terms = falls.take_while(|&fall| fall < bits).count() as f64;
        terms * (80.0 + bits / 20.0) < length * (4.0 + bits / 200.0 + depth * bits / 1000.0)
    }

    fn both<I: Send, T: Send>(&self, [a, b]: [I; 2], work: impl Fn(I) -> Result<Vec<T>> + Sync) -> Result<Vec<T>> {
        let (first, second) =
            if self.poly.len() > PARALLEL_DEGREE { rayon::join(|| work(a), || work(b)) } else { (work(a), work(b)) };
        Ok(first?.into_iter().chain(second?).collect())
    }

    /// Searches on doubles, and returns the nodes that are left.
    fn visit(&self, mut node: Node, floats: Floats) -> Result<Vec<Node>> {
        match floats.variations(self.places(&node)) {
            Some(Variations { most: 0, .. }) => Ok(Vec::new()),
            Some(Variations { most: 1, .. }) => {
                self.report(Found::Isolated(node.cell, floats.guess_root()));
                Ok(Vec::new())
            }
            Some(Variations { most: 2, .. }) if self.is_close_pair(&node, &floats) => {
                let derivative = self.derivative.get_or_init(|| self.poly.derivative());
                let isolate = || pair::isolate([self.poly, derivative], &node.cell, &floats, self.context);
                match self.context.task(Stage::Isolation, isolate)? {
                    Some(cells) => {
                        cells.into_iter().for_each(|(cell, guess)| self.report(Found::Isolated(cell, Some(guess))));
                        Ok(Vec::new())
                    }
                    None => self.split(Node { is_no_pair: true, ..node }, floats),
                }
            }
            Some(Variations { most, .. }) if !self.is_cluster(&node) => {
                node.note(most);
                self.split(node, floats)
            }
            _ => Ok(vec![node]),
        }
    }

    fn split(&self, node: Node, floats: Floats) -> Result<Vec<Node>> {
        self.context.check()?;
        let [left, right] = self.context.task(Stage::Isolation, || floats.halves());
        let mut children = [0, 1].map(|side| Node { cell: node.cell.part(1, side), ..node.clone() });
        let exact = (right.sign(0) == 0).then(|| children[1].cell.end(0)).filter(|middle| self.is_root(middle));
        (children[0].zero_ends[1], children[1].zero_ends[0]) = (exact.is_some(), exact.is_some());
        exact.into_iter().for_each(|middle| self.report(Found::Exact(middle)));
        let [first, second] = children;
        self.both([(first, left), (second, right)], |(node, floats)| self.visit(node, floats))
    }

    fn plan(&self, cell: Cell, fixed: Option<Fixed>, goals: Vec<Node>) -> Vec<Task> {
        let near = |goal: &Node| !self.is_direct(&goal.cell) || fixed.is_some() && goal.cell.depth <= cell.depth + 2;
        let (goals, far): (Vec<_>, Vec<_>) = goals.into_iter().partition(near);
        let alone = far.into_iter().map(|goal| Task { cell: goal.cell.clone(), fixed: None, goals: vec![goal] });
        alone.chain((!goals.is_empty()).then_some(Task { cell, fixed, goals })).collect()
    }

    /// Runs tasks and their successors to a depth that the stack can take, and returns the rest.
    pub fn run(&self, mut tasks: Vec<Task>, generations: u32) -> Result<Vec<Task>> {
        self.context.check()?;
        if tasks.len() > 1 {
            let later = tasks.split_off(tasks.len() / 2);
            return self.both([tasks, later], |tasks| self.run(tasks, generations));
        }
        match tasks.pop_if(|_| generations > 0) {
            Some(task) => self.run(self.step(task)?, generations - 1),
            None => Ok(tasks),
        }
    }

    fn step(&self, Task { cell, fixed, mut goals }: Task) -> Result<Vec<Task>> {
        if let Some(node) = goals.pop_if(|goal| goal.cell == cell) {
            return self.resolve(node, fixed);
        }
        self.context.task(Stage::Isolation, || {
            let mut fixed = fixed.map_or_else(|| self.expand(&cell, FRESH_BITS), Ok)?;
            fixed.truncate(FRESH_BITS);
            let (left, right) = goals.into_iter().partition(|goal| goal.cell.side_at(cell.depth) == 0);
            let halves = fixed.halves().into_iter().zip([left, right]).zip(0..);
            let wanted = halves.filter(|((_, goals), _): &((Fixed, Vec<Node>), u8)| !goals.is_empty());
            Ok(wanted
                .map(|((fixed, goals), side)| Task { cell: cell.part(1, side), fixed: Some(fixed), goals })
                .collect())
        })
    }

    /// An expansion whose unit lies `bits` below the values at the ends.
    fn expand(&self, cell: &Cell, bits: i64) -> Result<Fixed> {
        let expected = i64::from(self.poly.height()) - 2 * i64::from(cell.depth) - 128;
        let values = [0, 1].map(|side| self.poly.value_near(&cell.end(side), 1, expected).mid);
        let size = values.iter().filter(|value| !value.is_zero()).map(dyadic::bits).min().unwrap_or(expected);
        let unit = size - bits - 2 * i64::from(self.poly.len().ilog2() + 1);
        if self.is_direct(cell) || self.is_direct_alone(cell, i64::from(self.poly.height()) - unit) {
            return Fixed::expand(self.poly, cell, unit, self.context);
        }
        (0..cell.depth).try_fold(Fixed::expand(self.poly, &Cell::default(), unit, self.context)?, |fixed, depth| {
            let [left, right] = fixed.halves();
            self.context.check().map(|()| if cell.side_at(depth) == 0 { left } else { right })
        })
    }

    /// An expansion at `node` with ends that are accurate enough, and its count.
    fn sharpen(&self, node: &Node, mut fixed: Option<Fixed>) -> Result<(Fixed, Variations)> {
        let (places, extra) = (self.places(node), 2 * i64::from(node.stride));
        let mut bits = FRESH_BITS + extra;
        // Ends: with enough bits the expansion is exact.
        loop {
            if let Some(fixed) = fixed.filter(|fixed| fixed.end_accuracy(&places) >= WORN_BITS + extra)
                && let Some(count) = fixed.variations(places.clone())
            {
                return Ok((fixed, count));
            }
            fixed = Some(self.expand(&node.cell, bits)?);
            bits *= 2;
        }
    }

    fn resolve(&self, mut node: Node, fixed: Option<Fixed>) -> Result<Vec<Task>> {
        let (fixed, count) = self.context.task(Stage::Isolation, || self.sharpen(&node, fixed))?;
        if count.most == 1 {
            self.report(Found::Isolated(node.cell.clone(), fixed.floats().guess_root()));
        }
        if count.most <= 1 {
            return Ok(Vec::new());
        }
        node.note(count.most);
        if fixed.floats().most_roots() == Some(2) && self.is_close_pair(&node, &fixed.floats()) {
            let cell = node.cell.clone();
            let goals = self.visit(node, fixed.floats())?;
            return Ok(self.plan(cell, Some(fixed), goals));
        }
        if self.is_cluster(&node) {
            if let Some(task) = self.speculate(&node, &fixed)? {
                return Ok(vec![task]);
            }
            node.streak = if node.stride == 0 { 0 } else { node.streak };
            node.stride /= 4;
        }
        let cell = node.cell.clone();
        let goals = self.split(node, fixed.floats())?;
        Ok(self.plan(cell, Some(fixed), goals))
    }

    /// A cluster is a tree of one path, which leaves threads idle. So while one tries the full stride, another tries the
    /// shorter one that would follow a miss.
    fn speculate(&self, node: &Node, fixed: &Fixed) -> Result<Option<Task>> {
        let attempt =
            |stride| self.context.task(Stage::Isolation, || self.jump(&Node { stride, ..node.clone() }, fixed));
        if node.stride < 16 || self.poly.len() <= PARALLEL_DEGREE || rayon::current_num_threads() == 1 {
            return attempt(node.stride);
        }
        let (far, near) = rayon::join(|| attempt(node.stride), || attempt(node.stride / 4));
        Ok(far?.or(near?))
    }

    /// Descartes' count is subadditive, so a part that has the whole count leaves no root to the rest of the cell.
    fn jump(&self, node: &Node, fixed: &Fixed) -> Result<Option<Task>> {
        let levels = node.stride + 2;
        let Some(place) = fixed.locate_cluster(levels) else { return Ok(None) };
        let cell = node.cell.part(levels, place);
        let zero_ends = [0, 1].map(|side| self.is_root(&cell.end(side)));
        if (0..2).any(|side| zero_ends[side] && cell.end(side) != node.cell.end(side)) {
            return Ok(None);
        }
        let target = Node { cell: cell.clone(), zero_ends, stride: 2 * levels - 2, ..node.clone() };
        let (fixed, count) = self.sharpen(&target, None)?;
        Ok((count.least == node.count).then(|| Task { cell, fixed: Some(fixed), goals: vec![target] }))
    }
}

impl Node {
    fn note(&mut self, count: usize) {
        (self.streak, self.stride) = if count == self.count { (self.streak + 1, self.stride) } else { (0, 0) };
        self.count = count;
    }
}
