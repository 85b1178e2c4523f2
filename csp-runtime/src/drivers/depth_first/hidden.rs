//! Hidden variables. Where solutions are enumerated, search decides all others first, and leaves a node on a hidden variable
//! once there is a solution below it.

use super::state::DepthFirst;
use crate::base::{Id, bits};
use crate::state::Shape;

/// The branches that have to wait for the others. None has to while each solution must be better than the last.
#[derive(Clone, Copy)]
pub struct Hidden<'a>(&'a [u32]);

impl<'a> Hidden<'a> {
    pub const NONE: Self = Hidden(&[]);

    #[inline(always)]
    pub fn of<S: Shape>(search: &DepthFirst<'a, S>) -> Self {
        let enumerates = S::HIDDEN && !(search.control.optimizes && search.incumbent.is_some());
        if enumerates { Hidden(search.store.tables().hidden) } else { Self::NONE }
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    #[inline(always)]
    pub fn has<S: Shape>(self, position: usize) -> bool {
        S::HIDDEN && !self.is_empty() && bits::contains(self.0, position)
    }
}

/// How many nodes of the path lie above the first on a hidden variable. All solutions below that one look alike.
#[inline]
pub fn visible_depth<S: Shape>(search: &DepthFirst<'_, S>) -> usize {
    let hidden = Hidden::of(search);
    search.path().iter().take_while(|frame| !hidden.has::<S>(frame.position.index())).count()
}

/// Gives up the branches that could only repeat the solution just found.
#[inline(always)]
pub fn skip_lookalikes<S: Shape>(search: &mut DepthFirst<'_, S>) {
    if !Hidden::of(search).is_empty() {
        let (visible, depth) = (visible_depth(search), search.control.depth.index());
        search.frames.iter_mut().take(depth).skip(visible).for_each(|frame| frame.left = 0);
    }
}
