//! Disjoint sets of numbers, by union and find.

use alloc::vec::Vec;

use crate::collections::Collect;

pub struct Sets(Vec<usize>);

impl Sets {
    /// Each number below `count` by itself.
    pub fn new(count: usize) -> Self {
        Sets((0..count).collect_vec())
    }

    /// The least number of the same set.
    pub fn find(&mut self, mut number: usize) -> usize {
        while self.0[number] != number {
            self.0[number] = self.0[self.0[number]];
            number = self.0[number];
        }
        number
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}
