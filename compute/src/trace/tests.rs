use fastrand::Rng;
use glam::DVec2;
use rug::Rational;

use super::*;
use crate::roots::distinct_roots;
use crate::sets::Set;
use crate::syntax::{Values, parse_number};
use crate::{Analysis, Context, Real};

const CURVES: [&str; 22] = [
    "y^2 + x^3 y + x^12 - 3x^6 + x = 1",
    "y^4 + (x^6 - 3x^2) y^2 + x^24 - 2x^4 = 1/3",
    "(x^2 + (y - 1)^2)^3 = x^3 - 3x (y - 1)^2 + x^2/9",
    "y = 64x^7 - 112x^5 + 56x^3 - 7x",
    "y (x^2 - 2)^2 (x + 3) = x^3 + 1",
    "32x^6 - 48x^4 + 18x^2 - 1 = 16y^5 - 20y^3 + 5y",
    "(x - 1)^20 + (2y - 1)^14 = 1",
    "x^3 (y^4 + 1) = (x^2 - 1)(y^2 - 1)",
    "((x - 1)^2 + y^2)^4 = (x - 1)^2 - y^3 + 1/50",
    "(x^2 + y^2 - 2)((x - 1)^2 + (y - 1/3)^2 - 1)(y - x^6 + x)(x y - 1)(x + 1)(y - 1)",
    "2x^4 - 3x^2y + y^4 - 2y^3 + y^2",
    "y^2 = x^3 - x^2",
    "(x^2 + y^2)^3 = 4x^2y^2",
    "(x^2 + y^2 - 1)^3 = x^2y^3",
    "y(1e8 (x - 0.3)^2 + 1) = 1",
    "x(1e9 (y^2 - 2)^2 + 1) = 1",
    "x(y^2 - 2)(x y - 1) = 1e-3 (y^2 - 2)",
    "(x^2 + y^2 - 1)^2 = 1e-60",
    "((x - 1)^2 + y^2 - 1e-12)(x^2 - 2)(x - y)",
    "x^2 y^2 - x^2 + y^4 + x y = 1",
    "((x - y^2)^2 + 1e-30)(x^2 + 3y^2 - 2) = 1e-40",
    "(y - x^2)^2 = x^5",
];

fn distance(drawing: &Drawing, point: DVec2) -> f64 {
    let segments = drawing.paths.iter().flat_map(|path| path.points.windows(2));
    let nearest = segments.map(|ends| {
        ends[0].lerp(
            ends[1],
            ((point - ends[0]).dot(ends[1] - ends[0]) / ends[0].distance_squared(ends[1]).max(1e-300)).clamp(0.0, 1.0),
        )
    });
    nearest
        .chain(drawing.dots.iter().map(|dot| dot.centre))
        .map(|other| other.distance(point))
        .fold(f64::INFINITY, f64::min)
}

/// The points of the curve on the pixel column (`axis` 0) or row (`axis` 1) at `at`, by exact root isolation.
fn crossings(analysis: &Analysis, view: &View, axis: usize, at: f64) -> Vec<DVec2> {
    let offset = Rational::from_f64(f64::from(at as f32)).unwrap() * &view.pixel_size()[axis];
    let fixed = if axis == 0 { offset + &view.x()[0] } else { &view.y()[1] - offset };
    let lines = analysis
        .polynomial()
        .factors()
        .iter()
        .map(|(factor, _)| if axis == 0 { factor.column(&fixed) } else { factor.row(&fixed) });
    let roots = lines.flat_map(|line| distinct_roots(line, &Context::default()).unwrap()).map(Real::root);
    let fixed = Real::from(fixed.clone());
    roots.map(|root| if axis == 0 { view.locate(&fixed, &root) } else { view.locate(&root, &fixed) }).collect()
}

fn check(analysis: &Analysis, view: &View, context: &Context, rng: &mut Rng) -> usize {
    let drawing = analysis.draw(view, context).unwrap();
    let size = DVec2::from(view.size().map(f64::from));
    let visible = |point: &DVec2| point.cmpge(DVec2::ZERO).all() && point.cmple(size).all();
    let critical: Vec<_> = analysis.critical_points().iter().map(|point| view.locate(&point.x, &point.y)).collect();
    let lines = (0..2).flat_map(|axis| (0..=size[axis] as usize).step_by(3).map(move |at| (axis, at as f64)));
    let exact: Vec<_> = lines
        .flat_map(|(axis, at)| crossings(analysis, view, axis, at))
        .chain(critical.clone())
        .filter(visible)
        .collect();
    for &point in &exact {
        assert!(distance(&drawing, point) <= 0.5, "{point} of {} is not drawn in {view:?}", analysis.polynomial());
    }
    // A point of the curve in a square shows on the square's sides, or its component has a critical point inside.
    let drawn =
        drawing.paths.iter().flat_map(|path| path.points.windows(2)).map(|ends| ends[0].lerp(ends[1], rng.f64()));
    for point in drawn.chain(drawing.dots.iter().map(|dot| dot.centre)).filter(visible).step_by(3) {
        let sides = [(0, -0.45), (0, 0.45), (1, -0.45), (1, 0.45)]
            .into_iter()
            .flat_map(|(axis, side)| crossings(analysis, view, axis, point[axis] + side));
        let mut witnesses = sides.chain(critical.iter().copied());
        assert!(
            witnesses.any(|other| (other - point).abs().max_element() <= 0.46),
            "{point} is off {} in {view:?}",
            analysis.polynomial()
        );
    }
    exact.len()
}

/// A view at any depth near a critical point or a starting point, sometimes with unequal scales.
fn random_view(analysis: &Analysis, rng: &mut Rng) -> View {
    let starts = analysis.stripes().iter().flat_map(|stripe| &stripe.starting_points).map(|point| [&point.x, &point.y]);
    let centres: Vec<_> = analysis.critical_points().iter().map(|point| [&point.x, &point.y]).chain(starts).collect();
    let depth = [-1, 0, 0, 0, 1, 3, 9, 30, 100, 300, -300][rng.usize(..11)];
    let [x, y] = centres[rng.usize(..centres.len())].map(|centre| {
        let depth = if rng.u8(..8) == 0 { 2 * depth.min(50) } else { depth };
        let centre = centre.approximate(-4 * i64::from(depth.max(0)) - 8);
        [-1, 1].map(|side| parse_number(&format!("{}/7 * 1e{}", side * rng.i32(1..20), -depth)).unwrap() + &centre)
    });
    View::new(x, y, [rng.u32(1..150), rng.u32(1..150)]).unwrap()
}

fn agrees_with_exact_roots(context: &Context, views: usize) {
    let (mut rng, mut checked) = (Rng::with_seed(30), 0);
    for text in CURVES {
        let analysis = Analysis::new(&text.parse().unwrap(), context).unwrap();
        checked += check(&analysis, &analysis.frame([160, 120], context).unwrap(), context, &mut rng);
        for _ in 0..views {
            checked += check(&analysis, &random_view(&analysis, &mut rng), context, &mut rng);
        }
    }
    assert!(checked > 100 * views);
}

#[test]
fn the_cpu_agrees_with_exact_roots() {
    agrees_with_exact_roots(&Context::default(), 20);
}

#[cfg(feature = "gpu")]
#[test]
fn the_gpu_agrees_with_exact_roots() {
    let context = Context::new(crate::Backend::Gpu).unwrap();
    agrees_with_exact_roots(&context, 8);
    assert_eq!(context.gpu_failure(), None);
}

fn square(half: i32) -> View {
    View::new([-half, half].map(Rational::from), [-half, half].map(Rational::from), [200, 200]).unwrap()
}

#[test]
fn paths_run_straight_through_crossings() {
    let context = Context::default();
    let draw =
        |text: &str| Analysis::new(&text.parse().unwrap(), &context).unwrap().draw(&square(3), &context).unwrap();
    let closed = |drawing: Drawing| drawing.paths.iter().map(|path| path.closed).collect::<Vec<_>>();
    assert_eq!(closed(draw("(x^2 + y^2)^2 = 4(x^2 - y^2)")), [true]);
    assert_eq!(closed(draw("(x^2 + y^2 - 4)(x - y)")), [false, true]);
    assert_eq!(closed(draw("x y = 1")), [false, false]);
}

#[test]
fn regions_have_the_area_that_the_typed_sign_gives() {
    let (context, disc) = (Context::default(), std::f64::consts::PI);
    for (text, negative) in [
        ("x^2 + y^2 - 1", disc),
        ("(x^2 + y^2 - 1)^2", 0.0),
        ("(1 - x^2 - y^2) x^2", 16.0 - disc),
        ("y (x^2 + y^2 - 1)", 8.0),
        ("-1", 16.0),
        ("|x| + |y| - 1", 2.0),
        ("max(y, 0) - sqrt(1 - x^2) < 0 and -y", disc / 2.0),
    ] {
        let set = Set::after(None, &format!("{text} < 0").parse().unwrap(), &Values::new(), &context).unwrap();
        let regions = set.draw(&square(2), &context).unwrap().regions;
        let integral = |side: &[DVec2]| {
            let seen: Vec<_> = side.iter().map(|point| point.clamp(DVec2::ZERO, DVec2::splat(200.0))).collect();
            seen.windows(2).map(|pair| (pair[0].x + pair[1].x) / 2.0 * (pair[0].y - pair[1].y)).sum::<f64>()
        };
        let area: f64 = regions.iter().map(|region| integral(&region.right) - integral(&region.left)).sum();
        assert!((area / 2500.0 - negative).abs() < 0.02, "{text}: {}", area / 2500.0);
    }
}

#[test]
fn sampling_finds_a_circle_and_loses_its_square() {
    let segments = |text: &str| {
        crate::enclosure::sample(&text.parse().unwrap(), &Values::new(), &square(2), 4.0, &Context::default()).unwrap()
    };
    let circle = segments("x^2 + y^2 - 1");
    assert!(
        circle.len() > 50
            && circle.iter().flatten().all(|point| (point.distance(DVec2::splat(100.0)) - 50.0).abs() < 0.1)
    );
    assert!(segments("(x^2 + y^2 - 1)^2").is_empty() && segments("sqrt(1 - x^2 - y^2) = 0").is_empty());
    for half in ["y = sqrt(1 - x^2)", "x^2 + y^2 = 1 {y > 0}", "(cos t, sin t) {0 < t < π}"] {
        let points = segments(half).concat();
        assert!(
            points.len() > 40
                && points
                    .iter()
                    .all(|point| point.y < 103.0 && (point.distance(DVec2::splat(100.0)) - 50.0).abs() < 1.0),
            "{half}"
        );
    }
}

#[test]
fn a_branch_has_a_point_on_a_border_that_takes_the_place_of_a_row() {
    let (context, curve) = (Context::default(), "(y - (x + 350)^2)((y + 1/4)(300 - x) - (x + 400)/1000000)");
    let analysis = Analysis::new(&curve.parse().unwrap(), &context).unwrap();
    let view = View::new([-400, 400].map(Rational::from), [-300, 300].map(Rational::from), [800, 600]).unwrap();
    assert!(distance(&analysis.draw(&view, &context).unwrap(), DVec2::new(690.0, 300.2499)) < 0.33);
}

#[test]
fn a_set_has_solid_arcs_dashed_borders_and_hollow_marks() {
    // The paths, dots, dashed paths and holes, and the pixel of the first dot or hole.
    let cases = [
        ("y = (x^2 - 1)/(x - 1) - 1", [1, 0, 0, 1], Some([150.0, 50.0])),
        ("y = sgn(x)", [2, 1, 0, 2], Some([100.0, 100.0])),
        ("y = sqrt(x^3 - x^2)", [1, 1, 0, 0], Some([100.0, 100.0])),
        ("|x| + |y| = 1", [1, 0, 0, 0], None),
        ("y < sqrt(x)", [1, 0, 1, 1], Some([100.0, 100.0])),
        ("0 < x^2 + y^2 < 1", [0, 0, 1, 1], Some([100.0, 100.0])),
    ];
    for (text, counts, first) in cases {
        let set = Set::after(None, &text.parse().unwrap(), &Values::new(), &Context::default()).unwrap();
        let Figure { drawing, dashed, holes, .. } = set.draw(&square(2), &Context::default()).unwrap();
        assert_eq!([drawing.paths.len(), drawing.dots.len(), dashed.len(), holes.len()], counts, "{text}");
        assert_eq!(drawing.dots.iter().chain(&holes).next().map(|dot| dot.centre.round().to_array()), first, "{text}");
    }
}
