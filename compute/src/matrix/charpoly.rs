//! The characteristic polynomial from Krylov sequences modulo primes, lifted to a proved bound.

use rug::Integer;

use super::Matrix;
use crate::arith::field::{LANES, Words};
use crate::arith::{Magnitude, Prime, PrimeSize, Remainders};
use crate::poly::{Poly, Polynomial};
use crate::systems::ring::{Echelon, Ring, Step, Stop, ZERO};
use crate::{Context, Result, Stage};

/// The powers of the matrix on a vector span a block that is a companion matrix modulo the blocks before it. So the
/// characteristic polynomial is the product of the relations that end the blocks.
fn image(matrix: &[Vec<Integer>], ring: &Ring) -> Step<Vec<Words>> {
    let size = matrix.len();
    let mut negatives = ring.encode(&matrix.iter().flatten().collect::<Vec<_>>());
    ring.scale(&mut negatives, ring.minus_one);
    let (mut span, mut product) = (Echelon::default(), vec![ring.one]);
    for start in 0..size {
        let (mut vector, first) =
            ((0..size).map(|i| if i == start { ring.one } else { ZERO }).collect::<Vec<_>>(), span.rows.len());
        let relation = loop {
            let row = [&vector[..], &vec![ZERO; span.rows.len() - first], &[ring.one]].concat();
            if let Some(row) = span.insert(row, size, ring)? {
                break row[size..].to_vec();
            }
            let factors = std::mem::replace(&mut vector, vec![ZERO; size]);
            factors
                .into_iter()
                .zip(negatives.chunks(size))
                .for_each(|(factor, row)| ring.subtract(&mut vector, factor, row));
        };
        span.rows[first..].iter_mut().for_each(|row| row.1.truncate(size));
        let old = std::mem::replace(&mut product, vec![ZERO; span.rows.len() + 1]);
        relation
            .iter()
            .enumerate()
            .for_each(|(i, &c)| ring.subtract(&mut product[i..], ring.mul(c, ring.minus_one), &old));
        if span.rows.len() == size {
            break;
        }
    }
    ring.decode(&mut product);
    Ok(product)
}

/// det(x I - `matrix`). Its coefficients sum principal minors, so by Hadamard none exceeds the product of one plus the
/// length of each row.
pub fn charpoly(matrix: &[Vec<Integer>], context: &Context) -> Result<Poly> {
    let row_bits = |row: &Vec<Integer>| {
        let bits =
            row.iter().map(Magnitude::of_integer).map(|size| size * size).sum::<Magnitude>().log2().max(0.0) / 2.0;
        bits + (1.0 + (-bits).exp2()).log2()
    };
    let groups = ((matrix.iter().map(row_bits).sum::<f64>() + 4.0) / (49.9 * LANES as f64)).ceil() as usize;
    let (mut images, mut used): (Vec<([Prime; LANES], Vec<Words>)>, _) = (Vec::new(), 0);
    while images.len() < groups {
        let primes = PrimeSize::Wide.primes(used..used + (groups - images.len()) * LANES);
        used += primes.len();
        let found = context.map(Stage::Images, primes.as_chunks().0, |&primes, context| {
            match image(matrix, &Ring::new(primes, context)) {
                Ok(image) => Ok(Some((primes, image))),
                Err(Stop::Unlucky) => Ok(None),
                Err(Stop::Failed(error)) => Err(error),
            }
        })?;
        images.extend(found.into_iter().flatten());
    }
    let remainders = Remainders::new(images.iter().flat_map(|image| image.0).collect());
    Ok(Poly::new((0..=matrix.len()).map(|i| remainders.lift(images.iter().flat_map(|image| image.1[i]))).collect()))
}

impl Matrix {
    /// det(x I - A), for a square matrix of numbers.
    pub fn characteristic_polynomial(&self, context: &Context) -> Result<Polynomial> {
        Ok(self.unscaled(&charpoly(&self.integers()?, context)?))
    }
}
