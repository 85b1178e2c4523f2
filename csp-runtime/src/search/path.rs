//! The path from the root: one frame for each open node.

use super::{Control, Engine};
use crate::shape::{Id, Int, Shape};
use crate::small::Divide;
use crate::tables::Branch;

/// How a node goes through the values of its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Mode {
    /// From the least up. What has been tried need not be stored: it is all up to the value last tried.
    Ascending = 0,
    Descending,
    /// As the strategy picks them.
    Picked,
    /// In the lower half of a split.
    Lower,
    Upper,
}

/// One node on the path from the root.
#[derive(Clone, Copy, Debug)]
pub struct Frame<X> {
    /// Of its variable among the branches.
    pub(super) position: X,
    pub(super) mode: Mode,
    /// Branches finished, and branches after the present one; both stop counting at 255.
    pub(super) finished: u8,
    pub(super) left: u8,
}

/// A frame with the variable that it decides.
type Node<X> = (Frame<X>, Branch<X>);

impl<X: Id> Frame<X> {
    /// What fills unused memory.
    pub const ZERO: Self = Frame { position: X::ZERO, mode: Mode::Ascending, finished: 0, left: 0 };

    /// The values of the present branch, if the node is a split.
    #[inline]
    pub(super) fn half<I: Int>(&self, split: Option<&[I; 3]>) -> Option<[I; 2]> {
        match (self.mode, *split?) {
            (Mode::Lower, [min, cut, _]) => Some([min, cut]),
            (Mode::Upper, [_, cut, max]) => Some([cut + I::ONE, max]),
            _ => None,
        }
    }
}

impl<X: Id> Control<X> {
    /// The share of the tree that lies behind, in units of 2⁻³¹, if each branch of a node were equally large.
    pub fn progress(&self, frames: &[Frame<X>]) -> u32 {
        let (mut behind, mut share) = (0, 1_u32 << 31);
        for frame in frames.iter().take(self.depth.index()) {
            share = share.divide(u32::from(frame.finished) + u32::from(frame.left) + 1);
            behind += share * u32::from(frame.finished);
        }
        behind
    }
}

impl<S: Shape> Engine<'_, S> {
    #[inline(always)]
    pub(super) fn top_index(&self) -> usize {
        self.control.depth.index().wrapping_sub(1)
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Option<Node<S::Id>> {
        let frame = *self.frames.get(self.top_index())?;
        Some((frame, *self.store.tables().branches.get(frame.position.index())?))
    }

    #[inline(always)]
    pub(super) fn update_top(&mut self, change: impl FnOnce(&mut Frame<S::Id>)) {
        let index = self.top_index();
        self.frames.get_mut(index).map_or_else(|| self.store.broken(()), change);
    }

    pub(super) fn path(&self) -> &[Frame<S::Id>] {
        self.frames.get(..self.control.depth.index()).unwrap_or_else(|| self.store.broken(&[]))
    }

    /// Splits off the branches left at the shallowest node that has any. Called with `keep` on one copy of a solver and
    /// without on the other, it leaves the two with disjoint trees.
    #[cfg(feature = "rayon")]
    pub(crate) fn divide(&mut self, keep: bool) {
        let Some(fork) = self.fork() else { return };
        if keep {
            self.frames.iter_mut().take(fork + 1).for_each(|frame| frame.left = 0);
        } else {
            (fork + 1..self.control.depth.index()).for_each(|_| self.pop());
            self.control.phase = super::Phase::Backtrack;
        }
    }

    /// The top node is left out, since its variable may not show what it has tried.
    #[cfg(feature = "rayon")]
    pub(crate) fn fork(&self) -> Option<usize> {
        self.path().split_last()?.1.iter().position(|frame| frame.left > 0)
    }
}
