//! The queue of AC-3: which constraints are still to be revised. It is a set of bits, so nothing is in it twice.

use crate::memory::fill;
use crate::shape::{Id, Shape};

/// Where the agenda stands; kept while the solver is paused.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<X> {
    /// The propagators of `group` that have their turn before any other.
    batch: u32,
    group: X,
    /// How many variables are on the stack.
    fixed: X,
    /// The first of `batch` stopped halfway, and goes on before anything else changes a domain.
    pub suspended: bool,
}

impl<X: Id> Cursor<X> {
    pub const START: Self = Cursor { batch: 0, group: X::ZERO, fixed: X::ZERO, suspended: false };
}

/// Work to do, in three ranks: the `!=` of newly fixed variables, the cheap propagators in turn, and a costly one
/// whenever nothing else is left.
#[derive(Debug)]
#[repr(C)]
pub struct Agenda<'a, S: Shape> {
    pub cursor: Cursor<S::Id>,
    /// One longer than it can get, so that pushing needs no branch.
    pub fixed: &'a mut [S::Id],
    pub pending: &'a mut [u32],
}

impl<S: Shape> Agenda<'_, S> {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.cursor = Cursor::START;
        if S::PROPAGATORS {
            fill(self.pending, 0);
        }
    }

    /// Schedules the first `count` propagators, and nothing else.
    pub fn fill(&mut self, mut count: usize) {
        self.cursor = Cursor::START;
        if S::PROPAGATORS {
            for word in &mut *self.pending {
                *word = if count < 32 { (1 << count) - 1 } else { u32::MAX };
                count = count.saturating_sub(32);
            }
        }
    }

    #[inline(always)]
    pub fn push_fixed(&mut self, var: S::Id, is_fixed: bool) {
        let length = self.cursor.fixed.index();
        if S::NEIGHBOURS || S::SHIFTS {
            debug_assert!(self.fixed.is_empty() || length < self.fixed.len());
            if let Some(top) = self.fixed.get_mut(length) {
                *top = var;
                self.cursor.fixed = Id::new(length + usize::from(is_fixed));
            }
        }
    }

    #[inline(always)]
    pub fn pop_fixed(&mut self) -> Option<S::Id> {
        if !(S::NEIGHBOURS || S::SHIFTS) || S::PROPAGATORS && self.cursor.suspended {
            return None;
        }
        let length = self.cursor.fixed.index().wrapping_sub(1);
        let var = *self.fixed.get(length)?;
        self.cursor.fixed = Id::new(length);
        Some(var)
    }

    #[inline(always)]
    pub fn wake(&mut self, group: usize, mask: u32) -> Option<()> {
        self.pending.get_mut(group).map(|pending| *pending |= mask)
    }

    /// The next propagator to run. It stays at the head until [`advance`](Self::advance).
    #[inline(always)]
    pub fn peek(&mut self, entailed: &[u32], cheap_groups: usize) -> Option<usize> {
        if !S::PROPAGATORS {
            return None;
        }
        if self.cursor.batch == 0 {
            let due =
                |group: usize| Some((group, self.pending.get(group)? & !entailed.get(group)?)).filter(|due| due.1 != 0);
            let next = (self.cursor.group.index() + 1).min(cheap_groups);
            let (group, batch) =
                (next..cheap_groups).find_map(due).or_else(|| (0..next).find_map(due)).or_else(|| {
                    let (group, batch) = (cheap_groups..self.pending.len()).find_map(due)?;
                    Some((group, batch & batch.wrapping_neg()))
                })?;
            (self.cursor.group, self.cursor.batch) = (Id::new(group), batch);
        }
        Some(self.cursor.group.index() * 32 + self.cursor.batch.trailing_zeros() as usize)
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.cursor.batch &= self.cursor.batch.wrapping_sub(1);
    }
}
