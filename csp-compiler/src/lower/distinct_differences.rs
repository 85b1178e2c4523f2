//! `all_different` on the differences of small variables.

use alloc::vec::Vec;

use csp_runtime::internal::data::{DistanceSupports, DistinctDifferences};
use csp_runtime::internal::{MAX_DIFFERENCES, Op};

use super::Lowering;
use crate::collections::{Collect, Set};
use crate::dag::Node;
use crate::error::Result;
use crate::flat::{Constraint, Mask, VarId};
use crate::problem::Expr;

impl Lowering {
    /// False if the items are not all differences, or all absolute ones, of few enough values. They then get a helper each.
    pub(super) fn post_distinct_differences(&mut self, items: &[Expr]) -> Result<bool> {
        if !(3..=MAX_DIFFERENCES).contains(&items.len()) {
            return Ok(false);
        }
        let (is_absolute, mut pairs) = (items.iter().all(|item| self.op(item.value) == Op::Abs), Vec::new());
        for item in items {
            let Some(ends) = self.ends(if is_absolute { self.args(item.value)[0] } else { item.value })? else {
                return Ok(false);
            };
            pairs.push(ends);
        }
        let (ends, limit) = (pairs.concat(), MAX_DIFFERENCES as i128);
        let widest = ends.iter().map(|&var| self.bounds(var).span()).max().unwrap_or(0);
        // Helpers refute a pair that comes twice at once, and count signed differences where those are scarce.
        let are_apart = Set::from_iter(pairs.iter().map(|&[x, y]| (x.min(y), x.max(y)))).len() == pairs.len();
        if !are_apart || widest > limit || !is_absolute && pairs.len() as i128 > widest {
            return Ok(false);
        }
        let base = self.as_words_on_one_base(&ends);
        if base.is_none_or(|base| ends.iter().any(|&var| self.bounds(var).max - base >= limit)) {
            return Ok(false);
        }
        let (xs, ys) = pairs.iter().map(|&[x, y]| (x, y)).unzip();
        self.emit(DistinctDifferences { xs, ys, is_absolute }).map(|()| true)
    }

    /// `x` and `y`, if a node is `x - y`.
    fn ends(&mut self, node: Node) -> Result<Option<[VarId; 2]>> {
        let form = self.linearize(&[(node, 1)])?;
        let ends = form.as_difference().filter(|&(x, y)| form.constant == 0 && self.is_plain(x) && self.is_plain(y));
        Ok(ends.map(|(x, y)| [x, y].map(|end| self.leaf(end))))
    }

    /// Adds the reasoning about how many distances there are, where they are scarce.
    pub(super) fn count_distances(&mut self) -> Result<()> {
        let lists = self
            .flat
            .propagators
            .iter()
            .filter_map(|own| match &own.constraint {
                Constraint::DistinctDifferences(DistinctDifferences { xs, ys, is_absolute: true }) => {
                    Some((xs.clone(), ys.clone()))
                }
                _ => None,
            })
            .collect_vec();
        if lists.is_empty() {
            return Ok(());
        }
        let unequal = self.unequal_values();
        for (xs, ys) in lists {
            let pairs = xs.iter().zip(&ys).map(|(&x, &y)| (x, y));
            let farthest = pairs.clone().map(|(x, y)| (self.bounds(x) + -self.bounds(y)).magnitude()).max();
            let may_be_zero = pairs.clone().any(|(x, y)| !unequal(x, y).contains(&0));
            let distances: Mask = (2 << farthest.unwrap_or(0)) - 2 + Mask::from(may_be_zero);
            if 2 * (distances.count_ones() as usize) < 3 * xs.len() {
                self.emit(DistanceSupports { xs, ys, distances: [distances].into() })?;
            }
        }
        Ok(())
    }
}
