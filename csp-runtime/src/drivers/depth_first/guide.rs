//! What another driver, or a warm start, can change about a depth-first search.

use super::state::DepthFirst;
use crate::propagation::Remedies;
use crate::state::{Failure, Shape, Store};

/// Each method may leave the matter to the strategy, which is what `()` does at no cost.
pub trait Guide<S: Shape> {
    const IS_ACTIVE: bool = true;
    /// Whether the same decisions must always propagate alike.
    const MUST_REPEAT: bool = false;
    /// What may be done where bounds creep.
    const REMEDIES: Remedies = Remedies::All;

    /// Whether to go on, asked before each choice of a variable and each backtrack.
    #[inline(always)]
    fn admits(&mut self, _search: &DepthFirst<'_, S>) -> bool {
        true
    }

    /// Is told of each run of a propagator.
    #[inline(always)]
    fn charge(&mut self, _store: &Store<'_, S>, _propagator: usize) {}

    /// The snapshot that stands for the root.
    #[inline(always)]
    fn root(&self) -> Option<u8> {
        None
    }

    /// Narrows the root, where no snapshot stands for it.
    #[inline(always)]
    fn restrict(&self, _search: &mut DepthFirst<'_, S>) -> Result<(), Failure> {
        Ok(())
    }

    /// The position of an open variable to branch on.
    #[inline(always)]
    fn variable(&mut self, _search: &DepthFirst<'_, S>) -> Option<usize> {
        None
    }

    /// Whether [`value`](Self::value) is to pick the values of a new node on this declared variable.
    #[inline(always)]
    fn picks(&self, _search: &DepthFirst<'_, S>, _position: usize) -> bool {
        false
    }

    /// The value to try next, or one near it.
    #[inline(always)]
    fn value(&mut self, _search: &DepthFirst<'_, S>, _position: usize) -> Option<i64> {
        None
    }

    /// Whether the first of two tasks goes first. `by_time` is what their windows suggest.
    #[inline(always)]
    fn order(&mut self, _by_time: bool) -> Option<bool> {
        None
    }
}

impl<S: Shape> Guide<S> for () {
    const IS_ACTIVE: bool = false;
}
