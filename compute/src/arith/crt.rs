//! Chinese remaindering over a product tree.

use rug::Integer;

use super::Prime;

/// Recovers integers from their residues modulo fixed primes.
pub struct Remainders {
    primes: Vec<Prime>,
    /// For each prime, the inverse of the product of the others.
    weights: Vec<u64>,
    tree: Node,
    half: Integer,
}

struct Node {
    product: Integer,
    count: usize,
    parts: Parts,
}

enum Parts {
    /// The node's product over each of its primes.
    Cofactors(Vec<Integer>),
    Halves(Box<[Node; 2]>),
}

impl Node {
    /// Up to here a plain sum of cofactors costs no more than the products of a tree.
    const LEAF: usize = 32;

    fn new(primes: &[Prime]) -> Self {
        let count = primes.len();
        if count <= Self::LEAF {
            let product = primes.iter().fold(Integer::from(1), |product, prime| product * prime.value);
            let cofactors = primes.iter().map(|prime| Integer::from(&product / prime.value)).collect();
            return Self { product, count, parts: Parts::Cofactors(cofactors) };
        }
        let halves = [Self::new(&primes[..count / 2]), Self::new(&primes[count / 2..])];
        Self {
            product: (&halves[0].product * &halves[1].product).into(),
            count,
            parts: Parts::Halves(Box::new(halves)),
        }
    }

    /// `outside` is the product of all other primes modulo this node's.
    fn weights(&self, primes: &[Prime], outside: Integer, weights: &mut Vec<u64>) {
        match &self.parts {
            Parts::Cofactors(cofactors) => weights.extend(primes.iter().zip(cofactors).map(|(prime, cofactor)| {
                let residues = prime.residues([&outside, cofactor]);
                prime.invert(prime.mul(residues[0], residues[1]))
            })),
            Parts::Halves(halves) => {
                let [left, right] = &**halves;
                left.weights(&primes[..left.count], Integer::from(&outside * &right.product) % &left.product, weights);
                right.weights(&primes[left.count..], outside * &left.product % &right.product, weights);
            }
        }
    }

    fn combine(&self, digits: &mut impl Iterator<Item = u64>) -> Integer {
        match &self.parts {
            Parts::Cofactors(cofactors) => {
                let mut sum = Integer::with_capacity(64 * (self.count + 2));
                cofactors.iter().zip(digits).for_each(|(cofactor, digit)| sum += cofactor * digit);
                sum
            }
            Parts::Halves(halves) => {
                let sum = halves[0].combine(digits) * &halves[1].product;
                sum + &halves[1].combine(digits) * &halves[0].product
            }
        }
    }
}

impl Remainders {
    pub fn new(primes: Vec<Prime>) -> Self {
        let tree = Node::new(&primes);
        let mut weights = Vec::with_capacity(primes.len());
        tree.weights(&primes, Integer::from(1), &mut weights);
        Self { primes, weights, half: Integer::from(&tree.product >> 1), tree }
    }

    /// About the seconds that one integer takes, measured with 32 to 256 primes.
    pub fn seconds(primes: usize) -> f64 {
        (primes + 8).pow(2) as f64 * 1e-9
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Integer {
        &self.tree.product
    }

    /// For each prime, the inverse of the product of the others.
    pub fn weights(&self) -> &[u64] {
        &self.weights
    }

    /// Integers of at most this many bits are recovered, with their sign.
    pub fn capacity(&self) -> u32 {
        self.half.significant_bits().saturating_sub(1)
    }

    /// The integer of least size with these residues, one for each prime.
    pub fn lift(&self, residues: impl Iterator<Item = u64>) -> Integer {
        let mut digits =
            residues.zip(&self.primes).zip(&self.weights).map(|((a, prime), &weight)| prime.mul(a, weight));
        let value = self.tree.combine(&mut digits) % &self.tree.product;
        if value > self.half { value - &self.tree.product } else { value }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::PrimeSize;

    #[test]
    fn recovers_integers_up_to_its_capacity() {
        let mut rng = fastrand::Rng::with_seed(2);
        for count in [1, 2, 32, 33, 150] {
            let primes = PrimeSize::Wide.primes(0..count);
            let remainders = Remainders::new(primes.clone());
            for _ in 0..10 {
                let value = crate::random::integer(&mut rng, remainders.capacity());
                assert_eq!(remainders.lift(primes.iter().map(|prime| prime.residues([&value])[0])), value);
            }
        }
    }
}
