//! The input modulo one prime, and the words that the kernels read of it.

/// The input modulo one prime.
pub struct Modulus {
    /// Odd, and below 2^31.
    pub prime: u32,
    /// The points are g^(j + 1) w^t.
    pub generator: u32,
    /// w, whose order is that of the grid.
    pub root: u32,
    /// The terms of the evaluated coefficients: by the power of x, and then by the power of y.
    pub terms: Vec<u32>,
}

impl Modulus {
    fn mul(&self, a: u32, b: u32) -> u32 {
        (u64::from(a) * u64::from(b) % u64::from(self.prime)) as u32
    }

    fn power(&self, base: u32, exponent: u32) -> u32 {
        let step =
            |power: u32, bit: u32| self.mul(self.mul(power, power), if exponent >> bit & 1 == 1 { base } else { 1 });
        (0..32).rev().fold(1, step)
    }

    fn invert(&self, value: u32) -> u32 {
        self.power(value, self.prime - 2)
    }

    fn powers(&self, ratio: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(1), move |&power| Some(self.mul(power, ratio)))
    }

    /// The prime, its inverse modulo R = 2^32, and R modulo it.
    fn constants(&self) -> [u32; 3] {
        let inverse = (0..4).fold(self.prime, |x, _| x.wrapping_mul(2u32.wrapping_sub(self.prime.wrapping_mul(x))));
        [self.prime, inverse, ((1u64 << 32) % u64::from(self.prime)) as u32]
    }

    /// For `subresultant.wgsl`.
    pub(super) fn words(&self) -> impl Iterator<Item = u32> {
        let [prime, inverse, r] = self.constants();
        [prime, inverse, self.mul(r, r), self.generator, self.root].into_iter().chain(self.terms.iter().copied())
    }

    /// Whether the points of so many cosets are distinct and not zero.
    pub fn has_grid(&self, order: usize, cosets: usize) -> bool {
        let ratio = self.power(self.generator, order as u32);
        ratio != 0 && self.powers(ratio).take(cosets).skip(1).all(|power| power != 1)
    }

    /// For `interpolation.wgsl`.
    pub(super) fn tables(&self, order: usize, cosets: usize) -> Vec<u32> {
        let constants @ [prime, _, r] = self.constants();
        let ratio = self.power(self.generator, order as u32);
        let [nodes, inverse_nodes] =
            [ratio, self.invert(ratio)].map(|ratio| self.powers(ratio).take(cosets).collect::<Vec<u32>>());
        let mut products = vec![1; cosets];
        (1..cosets).for_each(|k| products[k] = self.mul(products[k - 1], nodes[k] - 1));
        let mut reciprocals = vec![self.invert(products[cosets - 1]); cosets];
        (1..cosets).rev().for_each(|k| reciprocals[k - 1] = self.mul(reciprocals[k], nodes[k] - 1));

        let mut entries: Vec<u32> =
            [self.invert(self.generator)].into_iter().chain(self.powers(self.invert(self.root)).take(order)).collect();
        // (-1)^k q^(k(k - 1)/2), and q^(-k(k - 1)/2).
        let (mut rising, mut falling, share) = (1, 1, self.invert(order as u32));
        for k in 0..cosets {
            let factors = [
                [rising, reciprocals[k]],
                [share, reciprocals[k]],
                [falling, products[k]],
                [inverse_nodes[k], reciprocals[k]],
            ];
            entries.extend(factors.map(|[a, b]| self.mul(a, b)));
            (rising, falling) = (self.mul(rising, prime - nodes[k]), self.mul(falling, inverse_nodes[k]));
        }
        constants.into_iter().chain(entries.into_iter().map(|entry| self.mul(entry, r))).collect()
    }
}
