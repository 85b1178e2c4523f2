//! The record of what each domain has lost, and why. It is kept only while a search learns from conflicts.

use core::cell::Cell;

use super::literal::{Literal, Test};

/// Why a domain lost values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Reason {
    Decision = 0,
    /// A bound moved on past values that were gone already.
    Holes,
    /// The `!=` constraints of this variable, which is fixed.
    NotEqual(u32),
    Propagator(u32),
    /// A learned clause.
    Clause(u32),
}

/// One loss.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub struct Entry {
    /// The literal that became false.
    pub(crate) lost: Literal,
    /// If a bound moved, where it stood before.
    pub(crate) before: i64,
    pub(crate) reason: Reason,
    /// How many decisions had been made.
    pub(crate) level: u32,
    /// The entry before it in its [chain](Literal::chain), counted from 1.
    previous: u32,
}

impl Entry {
    pub const ZERO: Self = Entry { lost: Literal::ZERO, before: 0, reason: Reason::Decision, level: 0, previous: 0 };
}

/// The scalars of a trail.
#[derive(Clone, Copy, Debug)]
pub struct Head {
    pub length: u32,
    pub level: u32,
    /// What the next entries get.
    pub reason: Reason,
    /// Whether a change was refused for want of room. The failure that this caused means nothing.
    pub is_full: bool,
}

impl Head {
    pub const ZERO: Self = Head { length: 0, level: 0, reason: Reason::Decision, is_full: false };
}

#[derive(Debug)]
pub struct Trail<'a> {
    pub head: Head,
    pub entries: &'a mut [Entry],
    /// By chain: its last entry, counted from 1.
    pub latest: &'a mut [u32],
    /// The effort of walking chains and the like, until somebody takes it.
    pub effort: Cell<u32>,
}

impl Trail<'_> {
    /// Whether a change may go ahead. One at the root is never undone, so it can do without its entries.
    #[inline(always)]
    pub fn admits_change(&mut self) -> bool {
        /// Both bounds move, and each then skips holes.
        const MOST_ENTRIES: usize = 4;
        self.head.is_full = self.head.level > 0 && self.head.length as usize + MOST_ENTRIES > self.entries.len();
        !self.head.is_full
    }

    #[inline]
    pub fn push(&mut self, lost: Literal, before: i64, reason: Reason) {
        if let (Some(entry), Some(latest)) =
            (self.entries.get_mut(self.head.length as usize), self.latest.get_mut(lost.chain()))
        {
            *entry = Entry { lost, before, reason, level: self.head.level, previous: *latest };
            self.head.length += 1;
            *latest = self.head.length;
        }
    }

    /// Records that bounds went from `old` to `asked`, and from there past holes to `new`.
    #[inline]
    pub fn push_bounds(&mut self, var: usize, old: [i64; 2], asked: [i64; 2], new: [i64; 2]) {
        for ([old_min, old_max], [min, max], reason) in [(old, asked, self.head.reason), (asked, new, Reason::Holes)] {
            if min > old_min {
                self.push(Literal::new(var, Test::AtMost, min - 1), old_min, reason);
            }
            if max < old_max {
                self.push(Literal::new(var, Test::AtLeast, max + 1), old_max, reason);
            }
        }
    }

    #[inline(always)]
    pub fn get(&self, index: u32) -> Option<Entry> {
        self.entries.get(..self.head.length as usize)?.get(index as usize).copied()
    }

    #[inline(always)]
    pub fn last(&self) -> Option<Entry> {
        self.get(self.head.length.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Entry> {
        let entry = self.last()?;
        *self.latest.get_mut(entry.lost.chain())? = entry.previous;
        self.head.length -= 1;
        Some(entry)
    }

    #[inline(always)]
    pub fn spend(&self, effort: u32) {
        self.effort.set(self.effort.get().wrapping_add(effort));
    }

    /// The entries of a chain with their indices, the latest first.
    #[inline(always)]
    pub fn chain(&self, chain: usize) -> impl Iterator<Item = (u32, &Entry)> {
        self.spend(4);
        let mut next = self.latest.get(chain).copied().unwrap_or(0);
        core::iter::from_fn(move || {
            let index = next.wrapping_sub(1);
            let entry = self.entries.get(index as usize)?;
            next = entry.previous;
            self.spend(3);
            Some((index, entry))
        })
    }

    /// Visits the entries that together made a literal false, each with the part of its loss that this took. What was lost
    /// at the root has none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn blame(&self, literal: Literal, mut visit: impl FnMut(u32, &Entry, i64)) {
        let (test, mut operand) = (literal.test(), literal.operand());
        for (index, entry) in self.chain(literal.chain()).filter(|(_, entry)| entry.lost.test() == test) {
            let (lost, before) = (entry.lost.operand(), entry.before);
            match test {
                Test::In if lost & operand != 0 => {
                    visit(index, entry, lost & operand);
                    operand &= !lost;
                    if operand == 0 {
                        return;
                    }
                }
                Test::AtMost if before <= operand => return visit(index, entry, operand),
                Test::AtLeast if before >= operand => return visit(index, entry, operand),
                Test::Is if lost == operand => return visit(index, entry, operand),
                _ => {}
            }
        }
    }
}
