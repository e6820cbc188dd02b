use fastrand::Rng;

use super::*;

fn matrix(text: &str) -> Result<Matrix> {
    Matrix::parse(text, &Values::new(), &Context::default())
}

#[test]
fn reads_each_notation_and_names_a_ragged_row() {
    let expected = matrix("1, -2\n1/2, x - 1").unwrap();
    let texts = [
        "# comment\r\n1;-2;\r\n0.5;x - 1;\r\n;;\r\n",
        "1\t-2\n.5\t\"x-1\"",
        " 1  -2\n 5e-1  x - 1\n",
        "A = [1 -2; 1/2 x-1];",
        "np.array([[ 1., -2.],\n  [0.5, x - 1]], dtype=object)",
        "[[ 1 -2]\n [1/2 x-1]]",
        "{{1, -2}, {1/2, -1 + x}}",
        "1, -2; 1/2, x - 1",
        "sep=;\n1;-2\n1/2;x-1",
    ];
    texts.into_iter().for_each(|text| assert_eq!(matrix(text), Ok(expected.clone()), "{text}"));
    for (text, cause) in [
        ("1, 2\n3\n4, 5", "row 2 has 1"),
        ("1,,2", "empty entry"),
        ("1,5;2\n3;4", "comma"),
        ("", "empty"),
        ("1, 2\n#N/A, 3", "spreadsheet"),
    ] {
        assert!(matrix(text).unwrap_err().to_string().contains(cause), "{text}");
    }
}

/// Adds multiples of rows to others. With `similar`, undoes each on the columns; otherwise stirs the columns freely.
fn stir(rows: &mut [Vec<Poly>], rng: &mut Rng, similar: bool) {
    for _ in 0..3 * rows.len() {
        let (i, j, c) = (
            rng.usize(..rows.len()),
            rng.usize(..rows.len()),
            Poly::constant(rng.i32(-2..3)).shifted_up(rng.usize(..if similar { 1 } else { 2 })),
        );
        if i != j {
            rows[j].clone().iter().zip(&mut rows[i]).for_each(|(other, entry)| *entry += &(other * &c));
            let (to, from) = if similar { (j, i) } else { (i, j) };
            for row in rows.iter_mut() {
                let change = &row[from] * &c;
                row[to] -= &change;
            }
        }
    }
}

#[test]
fn planted_jordan_forms_come_back_by_both_routes() {
    let (mut rng, context) = (Rng::with_seed(52), Context::default());
    let polys = [vec![-2, 0, 1], vec![1, 1], vec![1, 1, 1]]
        .map(|coefficients| Poly::new(coefficients.into_iter().map(Integer::from).collect()));
    for case in 0..25 {
        // The companion matrix of q^k has one block of size k for each root of q.
        let planted: Vec<(usize, usize)> = (0..rng.usize(1..5)).map(|_| (rng.usize(..3), rng.usize(1..3))).collect();
        let powers: Vec<Poly> =
            planted.iter().map(|&(q, k)| (1..k).fold(polys[q].clone(), |power, _| &power * &polys[q])).collect();
        let size: usize = powers.iter().map(Poly::degree).sum();
        let (mut rows, mut first) = (vec![vec![Poly::default(); size]; size], 0);
        for power in &powers {
            for i in 0..power.degree() {
                rows[first + i][first + power.degree() - 1] = Poly::constant(-power[i].clone());
                if i > 0 {
                    rows[first + i][first + i - 1] = Poly::constant(1);
                }
            }
            first += power.degree();
        }
        stir(&mut rows, &mut rng, true);
        let matrix = Matrix { rows, denominator: 1.into() };
        let product = powers.iter().fold(Poly::constant(1), |product, power| &product * power);
        assert_eq!(matrix.characteristic_polynomial(&context).unwrap(), monic(product.clone()), "case {case}");
        for (factor, times) in product.square_free_factors(&context).unwrap() {
            let integers = matrix.integers().unwrap();
            for (part, blocks) in [
                jordan::in_tower(&integers, &factor, &context),
                jordan::by_factors(&integers, &factor, times, &context),
            ]
            .into_iter()
            .flat_map(Result::unwrap)
            {
                for q in (0..3).filter(|&q| part.gcd(&polys[q], &context).unwrap()[0].degree() > 0) {
                    let mut expected: Vec<usize> =
                        planted.iter().filter(|block| block.0 == q).map(|block| block.1).collect();
                    expected.sort_by(|a, b| b.cmp(a));
                    assert_eq!(blocks, expected, "case {case}");
                }
            }
        }
    }
}

#[test]
fn planted_smith_forms_come_back() {
    let mut rng = Rng::with_seed(53);
    for case in 0..40 {
        let (size, mut diagonal) = (rng.usize(1..5), vec![Poly::constant(1)]);
        for place in 0..size {
            let factor = if place > 0 && rng.u8(..5) == 0 {
                Poly::default()
            } else {
                crate::random::poly(&mut rng, place % 3, 2)
            };
            diagonal.push(&diagonal[place] * &factor);
        }
        let mut rows: Vec<Vec<Poly>> = (0..size)
            .map(|i| {
                (0..size + case % 2).map(|j| if i == j { diagonal[i + 1].clone() } else { Poly::default() }).collect()
            })
            .collect();
        stir(&mut rows, &mut rng, false);
        let found = Matrix { rows, denominator: 3.into() }.invariant_factors(&Context::default()).unwrap();
        assert_eq!(found, diagonal.into_iter().skip(1).map(monic).collect::<Vec<_>>(), "case {case}");
    }
}

#[test]
fn fractions_scale_the_eigenvalues_and_curves_know_their_blocks() {
    let (context, none) = (Context::default(), Values::new());
    let found = matrix("1/2, 1/3\n0, 1/2").unwrap().jordan_form(&context).unwrap();
    assert_eq!((found[0].polynomial.to_string(), &found[0].blocks[..]), ("x - 1/2".into(), &[2][..]));
    for (text, expected) in
        [("eig [[x, 1], [x, -x]]", "-1,0:[2] 0,0:[2]"), ("eig([x^2/2 0; 0 1])", "-1.414,1:[1, 1] 1.414,1:[1, 1]")]
    {
        let formula: Formula = text.parse().unwrap();
        let curve = formula.equation(&none, &context).unwrap().polynomial;
        let meetings =
            Matrix::of_formula(&formula, &none, &context).unwrap().unwrap().meetings(&curve, &context).unwrap();
        let texts: Vec<_> = meetings
            .iter()
            .map(|(point, blocks)| format!("{},{}:{blocks:?}", point.x.to_decimal(4), point.y.to_decimal(4)))
            .collect();
        assert_eq!(texts.join(" "), expected);
    }
}
