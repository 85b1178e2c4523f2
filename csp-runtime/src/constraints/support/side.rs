//! Mirroring, which halves the code that reasons on bounds.

use crate::base::{Int, large, shared};
use crate::state::{Failure, Shape, Store};

/// A direction along the number line, so that a rule for lower bounds serves the upper ones too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Forward,
    /// Every value is negated.
    Mirrored,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Forward, Side::Mirrored];

    shared!(
        /// The bounds of `var + offset`, seen from this side.
        pub fn bounds<S: Shape>(self, store: &Store<'_, S>, var: S::Id, offset: S::Int) -> [S::Int; 2] {
            let [min, max] = store.bounds(var);
            if self == Side::Forward { [min + offset, max + offset] } else { [-(max + offset), -(min + offset)] }
        }
    );

    large!(
        /// Raises the lower bound of `var + offset`, seen from this side.
        pub fn raise<S: Shape>(
            self,
            store: &mut Store<'_, S>,
            var: S::Id,
            offset: S::Int,
            to: S::Int,
        ) -> Result<(), Failure> {
            if self == Side::Forward { store.set_min(var, to - offset) } else { store.set_max(var, -to - offset) }
        }
    );

    #[inline(always)]
    pub fn opposite(self) -> Side {
        if self == Side::Forward { Side::Mirrored } else { Side::Forward }
    }

    /// What to add to the start of a task before it is seen from this side. In the mirror, a task starts where it ends.
    #[inline(always)]
    pub fn task_offset<I: Int>(self, duration: I) -> I {
        if self == Side::Forward { I::ZERO } else { duration }
    }
}
