//! Disjoint sets of the numbers up to some count.

pub struct Partition {
    parents: Vec<usize>,
}

impl Partition {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// The least number in the set of `item`.
    pub fn first(&mut self, mut item: usize) -> usize {
        while self.parents[item] != item {
            self.parents[item] = self.parents[self.parents[item]];
            item = self.parents[item];
        }
        item
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let [a, b] = [a, b].map(|item| self.first(item));
        self.parents[a.max(b)] = a.min(b);
    }
}
