//! A view that shows each component of a curve, and its shape. This is taste, and nothing exact rests on it.

use std::collections::BTreeSet;

use rug::Rational;

use super::View;
use super::figure::Figure;
use super::landmarks::{Landmark, Place, approximate};
use super::subject::Subject;
use super::view::bits;
use crate::algebraic::Real;
use crate::curve::Analysis;
use crate::sets::Set;
use crate::{Context, Result, limits};

/// With fewer landmarks than this, an unbounded curve's shape lies between and beyond them.
const FEW: usize = 6;
/// The height of the view of a curve that has no size of its own.
const USUAL_SIZE: i32 = 6;
/// Inflection points are cheap up to this degree.
const INFLECTION_DEGREE: usize = 8;

/// The rectangle around some places.
struct Bounds {
    centre: Place,
    extent: [Rational; 2],
}

impl Bounds {
    fn of(places: &[Place]) -> Self {
        let [low, high] = [false, true].map(|greatest| {
            [0, 1].map(|axis| {
                let values = places.iter().map(|place| &place[axis]);
                if greatest { values.max() } else { values.min() }.cloned().unwrap_or_default()
            })
        });
        Self {
            centre: [0, 1].map(|axis| Rational::from(&low[axis] + &high[axis]) / 2),
            extent: [0, 1].map(|axis| Rational::from(&high[axis] - &low[axis])),
        }
    }

    fn size(&self) -> &Rational {
        (&self.extent[0]).max(&self.extent[1])
    }
}

fn distance(a: &Place, b: &Place) -> Rational {
    Rational::from(&a[0] - &b[0]).abs().max(Rational::from(&a[1] - &b[1]).abs())
}

/// Without the few landmarks that are far from all the others, unless a component would have none left.
fn without_outliers(landmarks: &[Landmark]) -> Vec<Landmark> {
    let places = approximate(landmarks);
    if places.len() < FEW {
        return landmarks.into();
    }
    let median = [0, 1].map(|axis| {
        let mut values: Vec<&Rational> = places.iter().map(|place| &place[axis]).collect();
        values.select_nth_unstable(places.len() / 2).1.clone()
    });
    let mut by_distance: Vec<(Rational, &Landmark)> =
        places.iter().map(|place| distance(place, &median)).zip(landmarks).collect();
    by_distance.sort_by(|a, b| a.0.cmp(&b.0));
    let (usual, mut shown) = (by_distance[places.len() * 2 / 3].0.clone() * 4, BTreeSet::new());
    by_distance.retain(|(distance, landmark)| {
        let is_first = landmark.component.is_some_and(|component| shown.insert(component));
        is_first || usual == 0 || *distance <= usual
    });
    by_distance.into_iter().map(|(_, landmark)| landmark.clone()).collect()
}

impl Subject<'_> {
    /// Places that give a size to a curve with few landmarks: where it bends, and where it crosses the diagonals through
    /// them. A curve that has neither is shown where it crosses the axes.
    fn shape_places(&self, landmarks: &[Landmark], context: &Context) -> Result<Vec<Place>> {
        let mut places = approximate(landmarks);
        let bounds = Bounds::of(&places);
        let centre = match landmarks.first() {
            Some(only) if *bounds.size() == 0 => only.point.clone(),
            _ => bounds.centre.clone().map(Real::from),
        };
        let mut found = if landmarks.is_empty() { Vec::new() } else { self.diagonal_crossings(&centre, context)? };
        if (3..=INFLECTION_DEGREE).contains(&self.analysis.polynomial().degree()) {
            let points = self.analysis.polynomial().inflection_points(context)?.into_iter();
            found.extend(points.map(|point| [point.x, point.y].map(|value| value.approximate(-64))));
        }
        let nearest = found.iter().map(|place| distance(place, &bounds.centre)).filter(|distance| *distance > 0).min();
        let reach = if *bounds.size() > 0 { bounds.size().clone() * 2 } else { nearest.unwrap_or_default() * 8 };
        places
            .extend(found.into_iter().filter(|place| landmarks.is_empty() || distance(place, &bounds.centre) <= reach));
        if landmarks.is_empty() && *Bounds::of(&places).size() == 0 {
            let origin = Place::default();
            places.extend(self.crossings(&origin, [1, 0], context)?.into_iter().map(|x| [x, Rational::new()]));
            places.extend(self.crossings(&origin, [0, 1], context)?.into_iter().map(|y| [Rational::new(), y]));
        }
        Ok(places)
    }

    /// If the places are nearly on a row or a column: where the curve is just beyond their ends.
    fn widening_places(&self, places: &[Place], context: &Context) -> Result<Vec<Place>> {
        let Bounds { centre, extent } = Bounds::of(places);
        let Some(flat) = (0..2).find(|&axis| extent[axis].clone() * 1000 < extent[1 - axis]) else {
            return Ok(Vec::new());
        };
        let mut found = Vec::new();
        for side in [-1, 1] {
            let mut start = centre.clone();
            start[1 - flat] += extent[1 - flat].clone() * Rational::from((5 * side, 8));
            let crossings = self.crossings(&start, [[1, 0], [0, 1]][flat], context)?;
            for t in [crossings.iter().rfind(|t| **t < 0), crossings.iter().find(|t| **t > 0)].into_iter().flatten() {
                let mut place = centre.clone();
                place[flat] += t;
                found.push(place);
            }
        }
        Ok(found)
    }

    /// The view around some places. The axes have one scale unless that would flatten the picture.
    fn view_of(&self, places: &[Place], has_few_landmarks: bool, size: [u32; 2]) -> Result<View> {
        let (Bounds { centre, extent }, unbounded) = (Bounds::of(places), self.is_unbounded());
        let room = Rational::from(if unbounded { (if has_few_landmarks { 24 } else { 16 }, 10) } else { (13, 10) });
        let mut pixel = [0, 1].map(|axis| Rational::from(&extent[axis] * &room) / size[axis].max(1));
        let (smaller, larger) = (pixel[0].clone().min(pixel[1].clone()), pixel[0].clone().max(pixel[1].clone()));
        let usual = Rational::from((USUAL_SIZE, size[0].min(size[1]).max(1)));
        if larger == 0 || unbounded && has_few_landmarks && larger < usual && larger.clone() * 3 > usual {
            pixel = [usual.clone(), usual];
        } else if smaller == 0 || smaller * if unbounded { 6 } else { 25 } > larger {
            pixel = [(); 2].map(|()| larger.clone() * if places.len() < 3 && unbounded { 2 } else { 1 });
        }
        let [x, y] = [0, 1].map(|axis| {
            // Short numbers, so that the view is cheap to work with and to write down.
            let unit = (bits(&pixel[axis]) - 6).max(-i64::from(limits::VIEW_BITS) / 2) as isize;
            let snap = |value: &Rational| Rational::from(value >> unit).ceil() << unit;
            let (centre, half) = (snap(&centre[axis]), snap(&pixel[axis]) * size[axis].max(1) / 2);
            [Rational::from(&centre - &half), centre + half]
        });
        View::new(x, y, size)
    }

    fn components(&self) -> usize {
        self.cutout.map_or(self.analysis.components(), |cutout| cutout.selection.components)
    }

    /// The components that a view shows nothing of.
    fn hidden_components(&self, view: &View, context: &Context) -> Result<BTreeSet<usize>> {
        let (mut hidden, side): (BTreeSet<usize>, _) = ((0..self.components()).collect(), 64);
        let Figure { drawing, dashed, .. } =
            self.draw(&View::new(view.x().clone(), view.y().clone(), [side; 2])?, context)?;
        let is_inside = |point: glam::DVec2| point.min_element() > 2.0 && point.max_element() < f64::from(side) - 2.0;
        for path in drawing.paths.iter().chain(&dashed) {
            let mut points = path
                .points
                .windows(2)
                .flat_map(|ends| (0..=32).map(|step| ends[0].lerp(ends[1], f64::from(step) / 32.0)));
            if points.any(is_inside) {
                hidden.remove(&path.component);
            }
        }
        hidden.retain(|component| !drawing.dots.iter().any(|dot| dot.component == *component && is_inside(dot.centre)));
        Ok(hidden)
    }

    fn frame(&self, size: [u32; 2], context: &Context) -> Result<View> {
        let landmarks = without_outliers(&self.landmarks(context)?);
        let mut places = if self.is_unbounded() && landmarks.len() < FEW {
            self.shape_places(&landmarks, context)?
        } else {
            approximate(&landmarks)
        };
        if self.is_unbounded() {
            places.extend(self.widening_places(&places, context)?);
        }
        let view = self.view_of(&places, landmarks.len() < FEW, size)?;
        let marked: BTreeSet<usize> = landmarks.iter().filter_map(|landmark| landmark.component).collect();
        if marked.len() == self.components() {
            return Ok(view);
        }
        let (starts, centre) = (self.starting_landmarks(), Bounds::of(&places).centre);
        let start_places = approximate(&starts);
        for component in self.hidden_components(&view, context)? {
            let own = starts.iter().zip(&start_places).filter(|(start, _)| start.component == Some(component));
            let Some(place) = own.map(|(_, place)| place).min_by_key(|place| distance(place, &centre)) else {
                continue;
            };
            // The view grows along both axes, so that what it showed keeps its shape.
            let pixel = view.pixel_size();
            let offsets = [0, 1].map(|axis| Rational::from(&place[axis] - &centre[axis]).abs() / &pixel[axis]);
            let reach: Rational = offsets.into_iter().max().unwrap_or_default() / 2;
            places.extend([place.clone(), [0, 1].map(|axis| Rational::from(&reach * &pixel[axis]) + &centre[axis])]);
        }
        self.view_of(&places, landmarks.len() < FEW, size)
    }
}

impl Analysis {
    /// A view of `size` pixels that shows every component, and where the curve turns, crosses and ends. The axes have
    /// one scale unless that would flatten the picture.
    pub fn frame(&self, size: [u32; 2], context: &Context) -> Result<View> {
        Subject { analysis: self, cutout: None }.frame(size, context)
    }
}

impl Set {
    /// As [`Analysis::frame`], for the border.
    pub fn frame(&self, size: [u32; 2], context: &Context) -> Result<View> {
        Subject::of(self).frame(size, context)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_first_view_shows_each_component_at_the_scale_of_the_curve() {
        // With the least and the greatest height that the view may have.
        let cases = [
            ("y = 20/x", 15.0, 60.0),
            ("x y = 1e-12", 3e-6, 2e-5),
            ("y = (10 + x)/(x - 1)", 10.0, 40.0),
            ("y^2 = x^3 + 497x + 1768", 150.0, 1000.0),
            ("x^2 y^2 - 4x^3 - 4y^3 + 18x y = 27", 7.0, 60.0),
            ("x^2 = y^14 - 2(100y - 1)^2", 5.0, 15.0),
            ("y = x^2", 5.0, 7.0),
            ("y = sqrt(x)", 5.0, 7.0),
            ("x^2 + y^2 = 10^6 {x > 999}", 89.0, 200.0),
            ("(1, 2) or (101, 52)", 50.0, 120.0),
            ("y = x^2/1000", 1000.0, 8000.0),
            ("y = x + 1000", 1500.0, 6000.0),
            ("(x^2 - 2)^2 = (y^2 - 3)^3", 4.0, 15.0),
            ("(x - y)(x - y - 500)(x^2 + y^2 - 1)", 200.0, 3000.0),
        ];
        let context = Context::default();
        for (text, least, greatest) in cases {
            let set = Set::after(None, &text.parse().unwrap(), &Default::default(), &context).unwrap();
            let view = set.frame([800, 600], &context).unwrap();
            assert_eq!(Subject::of(&set).hidden_components(&view, &context).unwrap(), BTreeSet::new(), "{text}");
            let height = Rational::from(&view.y()[1] - &view.y()[0]).to_f64();
            assert!((least..greatest).contains(&height), "{text}: {height}");
        }
    }
}
