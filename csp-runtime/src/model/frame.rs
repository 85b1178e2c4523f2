//! One open node of a search tree.

use crate::base::{Id, Int};

/// How a node goes through the values of its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Mode {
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
    pub(crate) position: X,
    pub(crate) mode: Mode,
    /// Branches finished, and branches after the present one; both stop counting at 255.
    pub(crate) finished: u8,
    pub(crate) left: u8,
}

/// How a node divides a wide domain: its least value, the last of its lower half, and its greatest.
pub(crate) type Split<I> = [I; 3];

impl<X: Id> Frame<X> {
    /// What fills unused memory.
    pub const ZERO: Self = Frame { position: X::ZERO, mode: Mode::Ascending, finished: 0, left: 0 };

    /// The values of the present branch, if the node is a split.
    #[inline]
    pub(crate) fn half<I: Int>(&self, split: Option<&Split<I>>) -> Option<[I; 2]> {
        match (self.mode, *split?) {
            (Mode::Lower, [min, cut, _]) => Some([min, cut]),
            (Mode::Upper, [_, cut, max]) => Some([cut + I::ONE, max]),
            _ => None,
        }
    }
}
