//! Stable sorting, by way of one sort of positions.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// Up to this length, insertion sort is quicker, and needs no allocation.
const SHORT: usize = 12;

pub trait Sort<T> {
    fn order_by(&mut self, compare: &dyn Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(&|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(&T::cmp);
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, compare: &dyn Fn(&T, &T) -> Ordering) {
        if self.len() <= SHORT {
            for mut at in 1..self.len() {
                while at > 0 && compare(&self[at - 1], &self[at]).is_gt() {
                    self.swap(at - 1, at);
                    at -= 1;
                }
            }
            return;
        }
        for [a, b] in swaps(self.len(), &|a, b| compare(&self[a], &self[b])) {
            self.swap(a, b);
        }
    }
}

/// The swaps that sort a list of this length.
fn swaps(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<[usize; 2]> {
    let (mut sources, mut swaps) = (Vec::from_iter(0..length), Vec::new());
    sources.sort_by(|&a, &b| compare(a, b));
    // Each cycle of the permutation carries its first item along to its end.
    for first in 0..length {
        let mut at = first;
        while sources[at] != first && sources[at] != at {
            let source = core::mem::replace(&mut sources[at], at);
            swaps.push([at, source]);
            at = source;
        }
        sources[at] = at;
    }
    swaps
}
