use fastrand::Rng;

use super::exact::{Sorted, reduce, s_polynomial, sorted, vanishes_on};
use super::monomials::Blocks;
use super::*;
use crate::poly::multi::lcm;
use crate::{Context, Values, random};

fn system(text: &str) -> System {
    System::parse(text, &Values::new(), &Context::default()).unwrap()
}

fn chains(system: &System) -> String {
    let chains = system.solve(&Context::default()).unwrap().chains;
    let mut texts: Vec<_> =
        chains.iter().map(|chain| chain.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")).collect();
    texts.sort();
    texts.join(" | ")
}

/// Buchberger's algorithm over the integers, with no criterion.
fn buchberger(mut basis: Vec<Sorted>, order: &Blocks) -> Vec<Sorted> {
    let mut pairs: Vec<_> = (0..basis.len()).flat_map(|i| (0..i).map(move |j| (i, j))).collect();
    let lcm_of =
        |basis: &[Sorted], (i, j): (usize, usize)| lcm(&basis[i].last().unwrap().0, &basis[j].last().unwrap().0);
    while let Some(place) =
        (0..pairs.len()).min_by(|&a, &b| order.compare(&lcm_of(&basis, pairs[a]), &lcm_of(&basis, pairs[b])))
    {
        let (i, j) = pairs.swap_remove(place);
        let rest = reduce(
            s_polynomial(&basis[i], &basis[j], &lcm_of(&basis, (i, j)), order),
            &basis,
            order,
            &Context::default(),
        )
        .unwrap();
        if !rest.is_empty() {
            pairs.extend((0..basis.len()).map(|k| (basis.len(), k)));
            basis.push(sorted(&rest.into_iter().collect::<crate::poly::Multi>().primitive(), order));
        }
    }
    basis
}

#[test]
fn lifted_bases_lie_in_the_ideal_that_buchberger_finds() {
    let (mut rng, context) = (Rng::with_seed(41), Context::default());
    for case in 0..90 {
        let polys: Vec<_> = (0..2 + case % 2).map(|_| random::multi(&mut rng, 3, 2, 4)).collect();
        let plain =
            buchberger(polys.iter().map(|poly| sorted(poly, &Blocks::grevlex(3))).collect(), &Blocks::grevlex(3));
        // The other inclusion, and that it is a basis, are checked before any result is returned.
        for poly in System::of(3, polys)
            .groebner([Order::Grevlex, Order::Lex, Order::Eliminating(1)][case % 3], &context)
            .unwrap()
        {
            assert!(
                reduce(sorted(&poly.poly, &Blocks::grevlex(3)), &plain, &Blocks::grevlex(3), &context)
                    .unwrap()
                    .is_empty(),
                "case {case}"
            );
        }
    }
}

#[test]
fn the_modular_certificate_agrees_with_the_plain_check() {
    let (mut rng, context, order) = (Rng::with_seed(45), Context::default(), Blocks::grevlex(4));
    let mut refuted = 0;
    for case in 0..60 {
        let mut polys: Vec<_> =
            (0..3 + case % 2).map(|_| random::multi(&mut rng, 4, 2 + case as u32 % 2, 3 + case % 5)).collect();
        polys[0].add_term(vec![0; 4], random::integer(&mut rng, [1, 300][case % 3 / 2]));
        let found = System::of(4, polys.clone()).groebner(Order::Grevlex, &context).unwrap();
        let mut basis: Vec<_> = found.into_iter().map(|poly| poly.poly).collect();
        assert!(certificate::is_basis_above(&basis, &polys, &order, &context).unwrap(), "case {case}");
        // An error that the first primes of the certificate cannot see.
        let hidden = crate::arith::PrimeSize::Wide
            .primes(0..8 * (case % 4))
            .into_iter()
            .map(|prime| rug::Integer::from(prime.value));
        let place = rng.usize(..basis.len());
        basis[place].add_term(vec![0; 4], hidden.product());
        let plain = exact::is_basis_above(&basis, &polys, &order, &context).unwrap();
        assert_eq!(certificate::is_basis_above(&basis, &polys, &order, &context).unwrap(), plain, "case {case}");
        refuted += usize::from(!plain);
    }
    assert!(refuted > 30);
}

#[test]
fn planted_solutions_come_back_once_each_whatever_their_multiplicity() {
    let (mut rng, context) = (Rng::with_seed(42), Context::default());
    for case in 0..60 {
        // A grid of points in the coordinates u = x + p y + q z, v = y + r z and z.
        let [p, q, r] = [(); 3].map(|()| rng.i32(-2..3));
        let grid = [(); 3].map(|()| (0..rng.usize(1..4)).map(|_| rng.i32(-2..3)).collect::<Vec<_>>());
        let forms = [format!("x + {p}y + {q}z"), format!("y + {r}z"), "z".into()];
        let [f, g, h] =
            [0, 1, 2].map(|k| grid[k].iter().map(|root| format!("({} - {root})", forms[k])).collect::<String>());
        let solutions = system(&format!("{f} + y {g}\n{g} - x {h}\n{h}")).solve(&context).unwrap();
        let mut planted = std::collections::BTreeSet::new();
        for (u, v, z) in grid[0]
            .iter()
            .flat_map(|u| grid[1].iter().flat_map(|v| grid[2].iter().map(move |z| (v, z))).map(move |(v, z)| (u, v, z)))
        {
            planted.insert([u - p * (v - r * z) - q * z, v - r * z, *z]);
        }
        assert_eq!((solutions.dimension, solutions.count), (Some(0), Some(planted.len())), "case {case}");
        let expected: Vec<_> = planted.iter().map(|point| point.map(|value| value.to_string()).to_vec()).collect();
        assert_eq!(solutions.real_solutions(20, &context).unwrap(), expected, "case {case}");
    }
}

#[test]
fn a_line_is_told_from_many_isolated_points() {
    let points = ["x^4 + y z - 2", "y^4 + x - 3z", "z^4 + x y + 1"];
    let products =
        points.iter().flat_map(|point| ["x - z", "y^2 - 1", "(y - 1)^2"].map(|line| format!("({point})({line})")));
    let found = system(&products.collect::<Vec<_>>().join("\n")).solve(&Context::default()).unwrap();
    let isolated = system(&points.join("\n")).solve(&Context::default()).unwrap();
    let (line, others) = found.chains.split_last().unwrap();
    assert_eq!(line.iter().map(ToString::to_string).collect::<Vec<_>>(), ["x - z", "y - 1"]);
    assert_eq!((others.len(), others[0].last(), isolated.count), (1, isolated.chains[0].last(), Some(64)));
}

#[test]
fn a_planted_plane_line_and_point_come_back_without_what_is_embedded() {
    let (mut rng, context) = (Rng::with_seed(43), Context::default());
    for case in 0..30 {
        let [p, q, r] = [(); 3].map(|()| rng.i32(-2..3));
        let (u, v, w) = (format!("(x + {p}y + {q}z)"), format!("(y + {r}z)"), "z");
        // The plane w = 0, a line across it, a point apart from both, and a point inside the plane.
        let parts = [
            vec![format!("{w}^{}", 1 + case % 2)],
            vec![u.clone(), format!("{v}^2")],
            vec![format!("({u} - 1)"), format!("({v} - 2)"), format!("({w} - 3)")],
            vec![format!("({u} - 5)"), v.clone(), w.into()],
        ];
        let products = parts.iter().fold(vec![String::from("1")], |products, part| {
            products.iter().flat_map(|a| part.iter().map(move |b| format!("{a}*{b}"))).collect()
        });
        let found = system(&products.join("\n")).solve(&context).unwrap();
        assert_eq!(found.chains.iter().map(Vec::len).collect::<Vec<_>>(), [3, 2, 1], "case {case}");
        for (chain, text) in
            found.chains.iter().rev().zip([w.into(), format!("{u} + 7{v}"), format!("{u} + 7{v} + 50{w} - 165")])
        {
            let witness = text
                .parse::<crate::Formula>()
                .unwrap()
                .multivariate(&["x", "y", "z"], &Values::new(), &context)
                .unwrap();
            assert!(
                vanishes_on(
                    &witness.poly,
                    &chain.iter().rev().map(|poly| poly.poly.clone()).collect::<Vec<_>>(),
                    &context
                )
                .unwrap(),
                "case {case}"
            );
        }
    }
}

#[test]
fn small_systems_in_each_notation_and_field() {
    assert_eq!(chains(&system("F := [x^2 + y^2 = 1,\n x\n - y, ];")), "x - y, 2*y^2 - 1");
    assert_eq!(chains(&system("# comment\nvariables: pi, ab\r\npi*ab -\n 1\r\nab = 1/2")), "pi - 2, 2*ab - 1");
    assert_eq!(chains(&system("x10 - x2, g = x2^2")), "g - x10^2, x2 - x10");
    assert_eq!(chains(&system("{x y, x y - 1}")), "");
    assert_eq!(chains(&system("x^2 + x y, y^2 + y").modulo(2).unwrap()), "x, y | x^2 + x, y + 1");
    assert_eq!(chains(&system("x z, y z").modulo(7).unwrap()), "x, y | z");
    assert!(system("x").modulo(9).is_err() && System::parse("x = 1,5", &Values::new(), &Context::default()).is_err());
    let towers = system("x^2 = y, y^2 = 2").solve(&Context::default()).unwrap();
    assert_eq!(
        towers.real_solutions(6, &Context::default()).unwrap(),
        [["-1.18921", "1.41421"], ["1.18921", "1.41421"]]
    );
}

#[test]
fn lanes_that_disagree_end_the_pass() {
    let (context, primes) = (Context::default(), crate::arith::PrimeSize::Wide.primes(0..8));
    let ring = ring::Ring::new(primes.clone().try_into().unwrap(), &context);
    let poly = [(vec![1], primes[3].value.into()), (vec![0], 1.into())].into_iter().collect();
    assert!(matches!(ideal::Ideal::new(1, &[modular::Modular::new(&poly, &ring)], &ring), Err(ring::Stop::Unlucky)));
}

#[test]
fn the_exact_check_tells_members_from_others_in_every_shape_of_chain() {
    for (chain, member, other) in [
        ("z^2 - 2, 2z y - 1, 3z x - z - 1", "8y^2 - 1 + 6x - 2 - z", "8y^2 + 1"),
        ("z^2 - 2, z y^2 - 1, y x - z", "x^2 - 2z", "x^2 - z"),
        ("z y - 1, x - y^2", "x z^2 - 1", "x z - 1"),
    ] {
        let read = |text: &str| {
            text.parse::<crate::Formula>()
                .unwrap()
                .multivariate(&["x", "y", "z"], &Values::new(), &Context::default())
                .unwrap()
                .poly
        };
        let chain: Vec<_> = chain.split(',').map(read).collect();
        assert_eq!(
            [member, other].map(|text| vanishes_on(&read(text), &chain, &Context::default()).unwrap()),
            [true, false]
        );
    }
}

#[test]
fn a_point_with_long_coordinates_is_found_beside_a_line() {
    let found = system("x(x-3^101), x(y+4^101), x z, y(x-3^101), y(y+4^101), y z").solve(&Context::default()).unwrap();
    assert_eq!(found.chains.iter().map(Vec::len).collect::<Vec<_>>(), [3, 2]);
}
