//! The queue of AC-3: which constraints are still to be revised. It is a set of bits, so nothing is in it twice.

use core::ops::Range;

use super::shape::Shape;
use super::tables::Sizes;
use crate::base::{Id, Word, fill, slice};

/// A long agenda is searched so many groups at a time.
const STRETCH: usize = 64;

/// Where the agenda stands; kept while the solver is paused.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<X> {
    /// The propagators of `group` that have their turn before any other.
    batch: u32,
    group: X,
    /// In the queue of fixed variables: the present round, the next variable, and the end. A round is all those that the
    /// round before has fixed.
    round: [X; 2],
    head: X,
    tail: X,
    /// How many of the propagators that run only at the root have yet to.
    once: X,
    /// The first of `batch` stopped halfway, and goes on before anything else changes a domain.
    suspended: bool,
}

impl<X: Id> Cursor<X> {
    pub const START: Self = Cursor {
        batch: 0,
        group: X::ZERO,
        round: [X::ZERO; 2],
        head: X::ZERO,
        tail: X::ZERO,
        once: X::ZERO,
        suspended: false,
    };
}

/// One step of AC-3.
#[derive(Clone, Copy, Debug)]
pub enum Revision {
    /// The `!=` constraints of the variables that are newly fixed.
    NotEqual,
    /// The propagator at this index.
    Propagator(usize),
}

/// Work to do, in three ranks: the `!=` of newly fixed variables, the cheap propagators, and the costly ones.
#[derive(Debug)]
#[repr(C)]
pub struct Agenda<'a, S: Shape> {
    pub cursor: Cursor<S::Id>,
    /// One longer than it can get, so that pushing needs no branch.
    pub fixed: &'a mut [S::Id],
    /// One bit for each propagator, in groups of 32. A tournament of the variables may follow.
    pub pending: &'a mut [u32],
    /// Only so many propagators, from the first, are taken off the agenda. The others wait on it.
    pub active: S::Id,
}

/// The bits of a group that stand for the first `count` propagators.
#[inline(always)]
fn below(count: usize, group: usize) -> u32 {
    let count = count.saturating_sub(32 * group);
    if count < 32 { (1 << count) - 1 } else { u32::MAX }
}

impl<S: Shape> Agenda<'_, S> {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.cursor = Cursor::START;
        if S::PROPAGATORS {
            match &mut *self.pending {
                [only] => *only = 0,
                pending => fill(pending, 0),
            }
        }
    }

    /// Schedules every propagator, and nothing else.
    pub fn fill(&mut self, sizes: &Sizes<S::Id>) {
        self.cursor = Cursor { once: sizes.once, ..Cursor::START };
        if S::PROPAGATORS {
            self.pending.iter_mut().enumerate().for_each(|(group, word)| *word = below(sizes.watched.index(), group));
        }
    }

    /// The next revision, or `None` at the fixpoint. Propagators that are `entailed` are passed over.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pop(&mut self, entailed: &[u32], sizes: &Sizes<S::Id>) -> Option<Revision> {
        if S::ONCE && self.cursor.once != Id::ZERO {
            self.cursor.once = Id::new(self.cursor.once.index() - 1);
            Some(Revision::Propagator(sizes.watched.index() + self.cursor.once.index()))
        } else if self.has_fixed() {
            Some(Revision::NotEqual)
        } else if S::PROPAGATORS && (self.cursor.batch != 0 || self.refill(entailed, sizes).is_some()) {
            let Cursor { batch, group, .. } = self.cursor;
            let group = if Self::has_one_group(sizes) { 0 } else { group.index() };
            self.cursor.batch = batch.without_first();
            Some(Revision::Propagator(32 * group + batch.trailing_zeros() as usize))
        } else {
            self.forget_fixed();
            None
        }
    }

    /// Notes whether the propagator that was popped last has stopped halfway. If so, it is the next again.
    #[inline(always)]
    pub fn set_suspended(&mut self, index: usize, is_suspended: bool) {
        if S::SUSPENDS {
            self.cursor.suspended = is_suspended;
            self.cursor.batch |= u32::from(is_suspended) << (index % 32);
        }
    }

    /// Whether the propagator that is running goes on from where it stopped.
    #[inline(always)]
    pub fn is_resuming(&self) -> bool {
        S::SUSPENDS && self.cursor.suspended
    }

    /// Whether only whole runs of watched propagators are due, which their bits are enough to remember.
    #[inline(always)]
    pub fn is_at_rest(&self) -> bool {
        !(self.is_resuming() || self.has_fixed() || S::ONCE && self.cursor.once != Id::ZERO)
    }

    /// Lets a propagator wait for the next change that wakes it.
    #[inline(always)]
    pub fn dismiss(&mut self, index: usize) {
        if let Some(pending) = self.pending.get_mut(index / 32) {
            *pending &= !(1 << (index % 32));
        }
    }

    /// Known only where the tables are constants, and then it spares a search.
    #[inline(always)]
    fn has_one_group(sizes: &Sizes<S::Id>) -> bool {
        S::TABLES.is_some() && sizes.groups.index() == 1
    }

    #[inline(always)]
    pub fn push_fixed(&mut self, var: S::Id, is_fixed: bool) {
        let tail = self.cursor.tail.index();
        if S::NEIGHBOURS || S::SHIFTS {
            debug_assert!(self.fixed.is_empty() || tail < self.fixed.len());
            if let Some(slot) = self.fixed.get_mut(tail) {
                *slot = var;
                self.cursor.tail = Id::new(tail + usize::from(is_fixed));
            }
        }
    }

    #[inline(always)]
    fn has_fixed(&self) -> bool {
        (S::NEIGHBOURS || S::SHIFTS) && self.cursor.head != self.cursor.tail && !self.is_resuming()
    }

    #[inline(always)]
    pub fn pop_fixed(&mut self) -> Option<S::Id> {
        let cursor = &mut self.cursor;
        if S::WEIGHTS && cursor.head == cursor.round[1] {
            cursor.round = [cursor.head, cursor.tail];
        }
        let var = *self.fixed.get(cursor.head.index())?;
        cursor.head = Id::new(cursor.head.index() + 1);
        Some(var)
    }

    /// Empties the queue of fixed variables.
    #[inline(always)]
    pub fn take_fixed(&mut self) -> impl Iterator<Item = S::Id> {
        let queued = self.cursor.head.index()..self.cursor.tail.index();
        self.forget_fixed();
        self.fixed.get(queued).unwrap_or(&[]).iter().copied()
    }

    #[inline(always)]
    fn forget_fixed(&mut self) {
        (self.cursor.round, self.cursor.head, self.cursor.tail) = ([Id::ZERO; 2], Id::ZERO, Id::ZERO);
    }

    #[inline(always)]
    pub fn round(&self) -> &[S::Id] {
        slice(self.fixed, self.cursor.round).unwrap_or(&[])
    }

    #[inline(always)]
    pub fn set_round(&mut self, round: impl Iterator<Item = S::Id>) {
        let length = self.fixed.iter_mut().zip(round).map(|(slot, var)| *slot = var).fold(0, |length, ()| length + 1);
        self.cursor.round = [Id::ZERO, Id::new(length)];
    }

    /// The stretches of some groups in which any propagator is due. Passing over the others takes vector instructions.
    #[inline]
    fn stretches(&self, entailed: &[u32], groups: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let all = groups.clone().step_by(STRETCH).map(move |start| start..groups.end.min(start + STRETCH));
        all.filter(move |stretch| {
            let [pending, entailed] = [&*self.pending, entailed].map(|bits| bits.get(stretch.clone()).unwrap_or(&[]));
            pending.iter().zip(entailed).fold(0, |due, (pending, entailed)| due | pending & !entailed) != 0
        })
    }

    /// Takes the next batch from the active propagators. The cheap ones take turns, group by group.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill(&mut self, entailed: &[u32], sizes: &Sizes<S::Id>) -> Option<()> {
        let (cheap, active) = (sizes.cheap.index(), self.active.index());
        let due = |group: usize, count: usize| {
            let batch = self.pending.get(group)? & !entailed.get(group)?;
            (batch != 0 && batch & below(count, group) != 0).then(|| (group, batch & below(count, group)))
        };
        let (group, batch) = if Self::has_one_group(sizes) {
            due(0, cheap).or_else(|| due(0, active))?
        } else {
            let (groups, mut group) = (cheap.div_ceil(32), self.cursor.group.index());
            let turn = if S::TOURNAMENT && groups > STRETCH {
                let next = groups.min(group + 1);
                let mut candidates = self.stretches(entailed, next..groups).chain(self.stretches(entailed, 0..next));
                candidates.find_map(|mut stretch| stretch.find_map(|group| due(group, cheap)))
            } else {
                (0..groups).find_map(|_| {
                    group = if group + 1 < groups { group + 1 } else { 0 };
                    due(group, cheap)
                })
            };
            turn.or_else(|| (cheap / 32..active.div_ceil(32)).find_map(|group| due(group, active)))?
        };
        (self.cursor.group, self.cursor.batch) = (Id::new(group), batch);
        Some(())
    }
}
