//! A program written against version 0.1, which names all of its API. Later versions add to this file, and change nothing.

use std::cmp::Ordering;

use acnode_compute::glam::DVec2;
use acnode_compute::rug::Rational;
use acnode_compute::{
    Analysis, Backend, Branch, Context, CriticalPoint, Dot, Drawing, Eigenvalues, Element, End, Equation, Error, Event,
    Formula, InputError, Interrupt, Intersection, Matrix, Multivariate, Order, Path, Point, Polynomial, Progress, Real,
    Relation, Result, Singularity, Solutions, Stage, StartingPoint, Stripe, System, Tower, Values, View, limits,
};

fn texts<T: ToString>(items: &[T]) -> Vec<String> {
    items.iter().map(T::to_string).collect()
}

#[test]
fn contexts_and_errors() -> Result<()> {
    let context = Context::new(Backend::Cpu)?.next_job();
    let Progress { stage, done, total, .. } = context.progress();
    assert_eq!((stage, done, total, Backend::default()), (Stage::Factors, 0, 0, Backend::Auto));
    assert!(context.adapter().or(context.gpu_failure()).is_none() && !Stage::Images.name().is_empty());
    context.cancel();
    assert!(context.is_cancelled());

    let Err(Error::Input(error)) = "x + ?".parse::<Formula>() else { panic!("the text was read") };
    let InputError { message, span, hint, .. } = *error;
    assert_eq!((message.is_empty(), span, hint), (false, 4..5, None));
    assert!(matches!(Analysis::new(&"x = x".parse()?, &Context::default()), Err(Error::Invalid(_))));
    assert!(format!("x^{}", limits::CURVE_DEGREE + 1).parse::<Polynomial>().is_err());
    Ok(())
}

#[test]
fn formulas_and_polynomials() -> Result<()> {
    let (context, none, two) = (Context::default(), Values::new(), Values::from([("a".into(), Rational::from(2))]));
    let formula: Formula = "x^2 + y^2 = a".parse()?;
    assert_eq!(
        (formula.names(), formula.axes(&none), formula.parameters(&none)),
        (vec!["a", "x", "y"], ["x", "y"], vec!["a"])
    );
    let Equation { polynomial: circle, denominator, relation, is_closure, .. } = formula.equation(&two, &context)?;
    assert_eq!((denominator, relation, is_closure), (None, Relation::Equal, false));
    assert_eq!(circle, formula.polynomial(&["x", "y"], &two, &context)?);
    assert_eq!((circle.variables(), circle.degree(), circle.is_zero()), (vec!["x", "y"], 2, false));
    assert_eq!(circle.resultant(&"x".parse()?, "x", &context)?.to_string(), "y^2 - 2");
    assert_eq!("x^2 - y^2".parse::<Polynomial>()?.factored(&context)?.parts().1.len(), 2);

    let sphere: Multivariate = formula.multivariate(&["a", "x", "y"], &none, &context)?;
    assert_eq!((sphere.variables().len(), sphere.resultant(&sphere, "x", &context)?.to_string()), (3, "0".into()));
    let Event { value, certain, singular_points, at_infinity, branches_merge, fills_the_plane, .. } =
        &formula.family("a", &none, &context)?[0];
    assert_eq!((value.to_f64(), *certain, singular_points.len()), (0.0, true, 1));
    assert!(!(*at_infinity || *branches_merge || *fills_the_plane));
    assert_eq!("y = 2a x - a^2".parse::<Formula>()?.envelope("a", &none, &context)?.to_string(), "x^2 - y");
    assert_eq!((circle.dual(&context)?.degree(), circle.offset(&1.into(), &context)?.degree()), (2, 4));
    assert!(circle.inflection_points(&context)?.is_empty());
    Ok(())
}

#[test]
fn real_numbers() -> Result<()> {
    let context = Context::default();
    let Intersection { points, common, .. } = Intersection::new(&"y = x^2".parse()?, &"y = 2".parse()?, &context)?;
    let Point { x, y } = &points[1];
    assert_eq!(
        (x.to_decimal(3), x.compare(&2.into()), x.to_rational(64), common),
        ("1.41".into(), Ordering::Less, None, None)
    );
    assert_eq!((y.approximate(-10), Real::from(Rational::from(2)).to_f64()), (2.into(), 2.0));
    assert_eq!(Real::roots_of(&"x^3".parse()?, &context)?[0].1, 3);

    let tower = Tower::new(&context).adjoin(&[-2, 0, 1].map(Element::from))?.remove(0);
    let inverts = |case: &Tower| -> Result<bool, Interrupt> {
        let (root, inverse) = (case.root(0), case.inverse(&case.root(0))?.unwrap());
        case.is_zero(&(&case.mul(&root, &inverse) - &1.into()))
    };
    assert!(tower.for_one_root(inverts)?.1 && tower.for_all_roots(inverts)?[0].1);
    assert_eq!(tower.polynomial(0).to_string(), "a1^2 - 2");
    Ok(())
}

#[test]
fn analyses_and_drawings() -> Result<()> {
    let context = Context::default();
    let analysis = Analysis::new(&"y^2 = x^3 - x^2".parse()?, &context)?;
    assert_eq!((analysis.polynomial().degree(), analysis.horizontal_lines().len(), analysis.components()), (3, 0, 2));
    let acnode @ CriticalPoint { x, y, singular, below, above, on_line, border, place, component, .. } =
        &analysis.critical_points()[0];
    assert_eq!(
        (acnode.is_isolated(), *singular, *on_line, [*below, *above, *border, *place]),
        (true, true, false, [0; 4])
    );
    let Stripe { from, to, starting_points, line_on_top, .. } = &analysis.stripes()[0];
    assert!(from.is_none() && to.is_some() && line_on_top.is_none());
    let StartingPoint { x: start, y: height, ends, component: branch, .. } = &starting_points[0];
    assert!(start.to_f64() > 1.0 && height.to_f64() < 0.0 && *ends == [End::Unbounded, End::Branch(0)]);
    let Singularity { multiplicity, milnor_number, tangents, symbol, name, minimal_polynomials, radicals, .. } =
        analysis.singularity(acnode, &context)?;
    assert_eq!((multiplicity, milnor_number, tangents.len(), symbol.as_deref()), (2, 1, 0, Some("A1")));
    assert!(!name.is_empty() && minimal_polynomials[0].degree() == 1 && radicals[0].as_deref() == Some("0"));

    let view = View::new(
        [(-1).into(), 3.into()],
        [(-2).into(), 2.into()],
        analysis.frame([4, 4], &context)?.size().map(|side| 100 * side),
    )?;
    assert!(view.x()[1] == 3 && view.y()[0] == -2 && view.pixel_size()[0] == Rational::from((1, 100)));
    let Drawing { paths, dots, branches, borders, .. } = analysis.draw(&view, &context)?;
    let (Path { points, closed, component: of_path, .. }, Dot { centre, component: of_dot, .. }) =
        (&paths[0], &dots[0]);
    assert_eq!((points.is_empty(), *closed, of_path, of_dot), (false, false, branch, component));
    assert!([*centre, view.locate(x, y)].iter().all(|pixel| pixel.distance(DVec2::new(100.0, 200.0)) < 0.1));
    let Branch { stripe, index, points, .. } = &branches[1];
    assert_eq!((*stripe, *index, points.is_empty(), borders.len()), (1, 0, false, 1));
    Ok(())
}

#[test]
fn systems_and_matrices() -> Result<()> {
    let (context, values) = (Context::default(), Values::new());
    let system = System::parse("x = y^2, y^2 = 4", &values, &context)?;
    assert_eq!((texts(system.variables()), system.cleared_a_denominator()), (texts(&["x", "y"]), false));
    for order in [Order::Grevlex, Order::Lex, Order::Eliminating(1)] {
        assert_eq!(system.groebner(order, &context)?.len(), 2);
    }
    let solutions @ Solutions { dimension, chains, count, .. } = &system.solve(&context)?;
    assert_eq!((*dimension, texts(&chains[0]), *count), (Some(0), texts(&["x - 4", "y^2 - 4"]), Some(2)));
    assert_eq!(solutions.real_solutions(5, &context)?, [["4", "-2"], ["4", "2"]]);
    assert_eq!(system.modulo(7)?.solve(&context)?.count, Some(2));

    let matrix = Matrix::parse("2, 1\n0, 2", &values, &context)?;
    assert_eq!(matrix.characteristic_polynomial(&context)?.to_string(), "x^2 - 4*x + 4");
    let Eigenvalues { polynomial, blocks, .. } = &matrix.jordan_form(&context)?[0];
    assert_eq!((polynomial.to_string(), &blocks[..]), ("x - 2".into(), &[2][..]));
    assert_eq!(texts(&matrix.invariant_factors(&context)?), ["1", "1"]);
    Ok(())
}
