//! The critical points and stripes of a set's border, without the cuts that only served to decide it.

use super::selection::Selection;
use crate::curve::{Analysis, Cell, CriticalPoint, End, Fan, Owner, Stripe};

/// Why a point is special.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointKind {
    /// The border is a whole algebraic curve around it, which is singular.
    Singular,
    /// It is a component of the set.
    Isolated,
    /// The border is smooth, with a horizontal tangent.
    Horizontal,
    /// One arc ends at it.
    End,
    /// It is not in the set, though an arc that leads to it is, or all around it.
    Missing,
    /// Arcs meet at it that do not simply continue each other.
    Joint,
}

impl PointKind {
    pub(super) fn of_curve(point: &CriticalPoint) -> Self {
        match (point.is_isolated(), point.singular) {
            (true, _) => Self::Isolated,
            (_, true) => Self::Singular,
            _ => Self::Horizontal,
        }
    }
}

/// A horizontal stretch of the border.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// The number of the stripe on whose upper border it lies.
    pub border: usize,
    /// The numbers of the critical points at its left and right end, where it has those.
    pub ends: [Option<usize>; 2],
    /// Whether it is in the set.
    pub is_inside: bool,
    /// The number of its component.
    pub component: usize,
}

/// What is known of a critical point besides its place.
#[derive(Clone, Debug)]
pub struct Vertex {
    pub kind: PointKind,
    /// Its number among the arrangement's critical points.
    pub number: usize,
    pub part: usize,
    /// The factors whose product is singular here and is all of the border nearby, if there are such.
    pub singular_factors: Vec<usize>,
}

#[derive(Debug, Default)]
pub struct Outline {
    pub points: Vec<CriticalPoint>,
    pub vertices: Vec<Vertex>,
    pub segments: Vec<Segment>,
    pub stripes: Vec<Stripe>,
    /// By border between stripes, its level in the arrangement.
    pub levels: Vec<usize>,
    /// By stripe, the one of the arrangement that has its starting points.
    pub samples: Vec<usize>,
}

/// A half-branch at a vertex.
struct Ray {
    edge: usize,
    factor: usize,
    /// For one that is not horizontal: whether it comes from above, and the factor's own number for it.
    own: Option<(usize, Owner)>,
}

struct Survey<'a> {
    analysis: &'a Analysis,
    selection: &'a Selection,
}

impl Survey<'_> {
    fn rays(&self, level: usize, place: usize, fan: &Fan) -> Vec<Ray> {
        let (swept, subdivision) = (&self.analysis.arrangement.swept, &self.selection.subdivision);
        let mut rays = Vec::new();
        for (side, branches) in fan.branches.iter().enumerate() {
            for branch in branches.clone() {
                let (owner, edge) =
                    (swept.owners[level + side][branch], subdivision.part(Cell::Arc { stripe: level + side, branch }));
                rays.push(Ray { edge, factor: owner.factor, own: Some((side, owner)) });
            }
        }
        for gap in [place, place + 1].into_iter().filter(|_| !swept.lines[level].is_empty()) {
            let edge = subdivision.part(Cell::Segment { level, gap });
            rays.push(Ray { edge, factor: subdivision.parts[edge].factors[0], own: None });
        }
        rays
    }

    /// If the ray ends at a critical point of its own factor, whether that is singular.
    fn is_singular(&self, level: usize, ray: &Ray) -> Option<bool> {
        let (arrangement, (side, owner)) = (&self.analysis.arrangement, ray.own?);
        let own = &arrangement.topologies[ray.factor].levels
            [arrangement.swept.own_levels[ray.factor].binary_search(&level).ok()?];
        let fan = own.fans().find(|fan| fan.branches[side].contains(&owner.place))?;
        Some(own.vertices[fan.vertex?].singular)
    }

    /// The kind of a vertex on the border and its singular factors, unless the border simply passes through.
    fn classify(&self, level: usize, part: usize, rays: &[Ray]) -> Option<(PointKind, Vec<usize>)> {
        let Selection { is_inside, is_border, subdivision, .. } = self.selection;
        let drawn: Vec<&Ray> = rays.iter().filter(|ray| is_border[ray.edge]).collect();
        if !is_inside[part] && (drawn.is_empty() || drawn.iter().any(|ray| is_inside[ray.edge])) {
            return Some((PointKind::Missing, Vec::new()));
        }
        let mut factors: Vec<usize> = drawn.iter().map(|ray| ray.factor).collect();
        factors.sort_unstable();
        factors.dedup();
        let is_whole = rays.iter().all(|ray| is_border[ray.edge] || !factors.contains(&ray.factor));
        let is_uniform = drawn.iter().all(|ray| is_inside[ray.edge] == is_inside[part]);
        match drawn[..] {
            [] => {
                let mut alone = subdivision.parts[part].factors.clone();
                alone.retain(|factor| rays.iter().all(|ray| ray.factor != *factor));
                Some((PointKind::Isolated, if alone.len() == 1 { alone } else { Vec::new() }))
            }
            [_] => Some((PointKind::End, Vec::new())),
            _ if !is_whole => Some((PointKind::Joint, Vec::new())),
            [first, ..] => match self.is_singular(level, first) {
                singular if factors.len() > 1 || singular == Some(true) => Some((PointKind::Singular, factors)),
                _ if !is_uniform => Some((PointKind::Joint, Vec::new())),
                singular => singular.map(|_| (PointKind::Horizontal, Vec::new())),
            },
        }
    }

    /// Adds what is on one level. `first` is the number of its first critical point in the arrangement.
    fn level(&self, level: usize, first: usize, outline: &mut Outline) {
        let (selection, swept) = (self.selection, &self.analysis.arrangement.swept);
        let (this, border, counts) =
            (&swept.levels[level], outline.levels.len(), [outline.points.len(), outline.segments.len()]);
        let begin_segment = |gap: usize, from: Option<usize>| {
            let edge = selection.border_part(Cell::Segment { level, gap })?;
            Some(Segment {
                border,
                ends: [from, None],
                is_inside: selection.is_inside[edge],
                component: selection.component[edge],
            })
        };
        let (mut segment, mut shown_place) = (begin_segment(0, None), 0);
        for (place, fan) in this.fans().enumerate() {
            let Some(part) = selection.border_part(Cell::Point { level, place }) else { continue };
            let rays = if fan.vertex.is_some() { self.rays(level, place, &fan) } else { Vec::new() };
            let count = |side: Option<usize>| {
                rays.iter().filter(|ray| selection.is_border[ray.edge] && ray.own.map(|own| own.0) == side).count()
            };
            let special = fan.vertex.and_then(|vertex| Some((first + vertex, self.classify(level, part, &rays)?)));
            let Some((number, (kind, singular_factors))) = special else {
                shown_place += usize::from(count(None) == 0);
                continue;
            };
            let shown = Some(outline.points.len());
            outline.segments.extend(segment.map(|segment| Segment { ends: [segment.ends[0], shown], ..segment }));
            segment = begin_segment(place + 1, shown);
            outline.points.push(CriticalPoint {
                singular: !singular_factors.is_empty(),
                below: count(Some(0)),
                above: count(Some(1)),
                on_line: count(None) > 0,
                border,
                place: shown_place,
                component: selection.component[part],
                ..self.analysis.critical_points()[number].clone()
            });
            outline.vertices.push(Vertex { kind, number, part, singular_factors });
            shown_place += 1;
        }
        outline.segments.extend(segment);
        let escapes = |side: usize| {
            let (stripe, starts) = (level + side, &self.analysis.stripes()[level + side].starting_points);
            let mut branches = selection.branches(self.analysis, stripe).into_iter();
            branches.any(|own| matches!(starts[own.branch].ends[1 - side], End::Left | End::Right))
        };
        if counts != [outline.points.len(), outline.segments.len()] || escapes(0) || escapes(1) {
            outline.levels.push(level);
        }
    }

    /// What becomes of each branch of the border at the bottom (`side` 0) or top of one of the arrangement's stripes.
    fn ends(&self, stripe: usize, side: usize, outline: &Outline) -> Vec<End> {
        let ends_in = |stripe: usize, side: usize| -> Vec<(usize, End)> {
            let starts = &self.analysis.stripes()[stripe].starting_points;
            self.selection
                .branches(self.analysis, stripe)
                .iter()
                .map(|own| (own.branch, starts[own.branch].ends[side]))
                .collect()
        };
        let neighbour = (stripe + 2 * side).checked_sub(1).filter(|&other| other < self.analysis.stripes().len());
        let beyond = neighbour.map_or(Vec::new(), |other| ends_in(other, 1 - side));
        let renumbered = |(_, end): (usize, End)| match end {
            End::Point(point)
                if let Ok(shown) = outline.vertices.binary_search_by_key(&point, |vertex| vertex.number) =>
            {
                End::Point(shown)
            }
            End::Point(_) => {
                End::Branch(beyond.iter().position(|other| other.1 == end).expect("the border passes through"))
            }
            End::Branch(branch) => End::Branch(beyond.partition_point(|other| other.0 < branch)),
            other => other,
        };
        ends_in(stripe, side).into_iter().map(renumbered).collect()
    }

    /// Adds the stripe that is made of the arrangement's from `first` to `last`.
    fn stripe(&self, first: usize, last: usize, outline: &mut Outline) {
        let (all, middle) = (self.analysis.stripes(), first.midpoint(last));
        let ends = [self.ends(first, 0, outline), self.ends(last, 1, outline)];
        let mut stripe = all[middle].clone();
        (stripe.from, stripe.to, stripe.line_on_top) = (all[first].from.clone(), all[last].to.clone(), None);
        stripe.starting_points.clear();
        for (index, own) in self.selection.branches(self.analysis, middle).into_iter().enumerate() {
            let mut start = all[middle].starting_points[own.branch].clone();
            (start.ends, start.component) = ([ends[0][index], ends[1][index]], self.selection.component[own.edge]);
            stripe.starting_points.push(start);
        }
        outline.stripes.push(stripe);
        outline.samples.push(middle);
    }
}

impl Outline {
    pub fn new(analysis: &Analysis, selection: &Selection) -> Self {
        let (survey, levels) = (Survey { analysis, selection }, &analysis.arrangement.swept.levels);
        let (mut outline, mut first_point) = (Self::default(), 0);
        for (number, level) in levels.iter().enumerate() {
            survey.level(number, first_point, &mut outline);
            first_point += level.vertices.len();
        }
        let mut first = 0;
        for last in outline.levels.clone().into_iter().chain([levels.len()]) {
            survey.stripe(first, last, &mut outline);
            first = last + 1;
        }
        outline
    }

    /// The stripe that holds one of the arrangement's.
    pub fn stripe_of(&self, stripe: usize) -> usize {
        self.levels.partition_point(|&level| level < stripe)
    }
}
