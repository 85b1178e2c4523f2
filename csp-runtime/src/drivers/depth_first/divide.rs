//! Sharing a tree, and the best solution, between solvers.

use super::control::Phase;
use super::hidden::visible_depth;
use super::state::DepthFirst;
use crate::base::{Id, Int, bits, copy};
use crate::state::Shape;

/// Splits off the branches left at the shallowest node that has any. Called with `keep` on one copy of a solver and
/// without on the other, it leaves the two with disjoint trees.
#[inline]
pub fn divide<S: Shape>(search: &mut DepthFirst<'_, S>, keep: bool) {
    let Some(fork) = fork(search) else { return };
    if keep {
        search.frames.iter_mut().take(fork + 1).for_each(|frame| frame.left = 0);
    } else {
        (fork + 1..search.control.depth.index()).for_each(|_| search.pop());
        search.control.phase = Phase::Backtrack;
    }
}

/// The depth of the shallowest node with a branch left. The top node is left out, since its variable may not show what it has
/// tried, and so are those on hidden variables, whose branches may hold the same solution.
#[inline]
pub fn fork<S: Shape>(search: &DepthFirst<'_, S>) -> Option<usize> {
    search.path().split_last()?.1.iter().take(visible_depth(search)).position(|frame| frame.left > 0)
}

impl<S: Shape> DepthFirst<'_, S> {
    /// Puts the domains of another solver's solution into a slot, and prefers its orders of tasks.
    pub fn adopt(&mut self, slot: u8, words: &[S::Word], bounds: &[[S::Int; 2]]) {
        let tables = self.store.tables();
        let Some((saved, _)) = self.snapshots.slot(tables, slot) else { return self.store.broken(()) };
        copy(saved.words, words);
        copy(saved.bounds, bounds);
        for (pair, branch) in tables.branches.iter().skip(tables.declared().len()).enumerate() {
            let order = self.saved(slot, branch.var);
            bits::set(self.best_orders, pair, order == Int::ONE);
        }
    }
}
