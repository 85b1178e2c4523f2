//! Which elements of varying arrays exist, under the givens that are loaded.
//!
//! One that does not is fixed to a *filler*, so that it multiplies no solution and most constraints need not know. Only the
//! lists of `!=` pass over it.

use super::outcome::Failure;
use super::shape::Shape;
use super::store::Store;
use super::tables::{Array, Branch, Cut, Varying};
use crate::base::{Id, Int, Word, bits, fill, slice};

/// How much of the state is in use: all that lies beyond is absent.
#[derive(Clone, Copy)]
pub struct Reach {
    pub words: usize,
    pub bounds: usize,
    /// Of [`Varying::positions`].
    pub positions: usize,
    /// Of the pairs of tasks.
    pub orders: usize,
}

const HEADER: usize = 4;

/// The words that hold a `Reach`, and then a bit for each variable that is absent. Lanes read the first 128 bits at once.
pub fn existence_length(variables: u32) -> u32 {
    HEADER as u32 + variables.max(128).div_ceil(32)
}

impl<S: Shape> Store<'_, S> {
    #[inline(always)]
    fn absences(&self) -> &[u32] {
        self.existence.get(HEADER..).filter(|_| S::VARYING).unwrap_or(&[])
    }

    #[inline(always)]
    pub(crate) fn is_absent(&self, var: S::Id) -> bool {
        self.absences().get(var.index() / 32).is_some_and(|word| word >> (var.index() % 32) & 1 != 0)
    }

    /// Whether there is a declared variable at this position, and it exists.
    #[inline(always)]
    pub(crate) fn exists(&self, position: usize) -> bool {
        self.tables().declared().get(position).is_some_and(|branch| !self.is_absent(branch.var))
    }

    /// The absent ones among the first variables.
    #[inline(always)]
    pub(crate) fn absent_lanes<Set: Word>(&self) -> Set {
        let words = self.absences().first_chunk::<4>().unwrap_or(&[0; 4]);
        Set::truncate(words.iter().rev().fold(0, |set, &word| set << 32 | u128::from(word)))
    }

    /// `None` in a model of fixed size.
    #[inline(always)]
    pub(crate) fn reach(&self) -> Option<Reach> {
        let [words, bounds, positions, orders] = *self.existence.first_chunk::<HEADER>().filter(|_| S::VARYING)?;
        Some(Reach {
            words: words as usize,
            bounds: bounds as usize,
            positions: positions as usize,
            orders: orders as usize,
        })
    }

    /// Works out what exists, once the lengths have their values.
    pub(crate) fn settle_existence(&mut self) -> Option<()> {
        let tables = self.domains.tables();
        let (Varying { cuts, positions, .. }, sizes) = (tables.varying, &tables.sizes);
        let Some((header, absent)) = self.existence.split_first_chunk_mut::<HEADER>() else { return Some(()) };
        fill(absent, 0);
        for &Cut { positions, length, stride } in cuts {
            let kept = self.domains.min(length).max(Int::ZERO).index().wrapping_mul(stride.index());
            let gone = slice(tables.branches, positions)?.get(kept..)?;
            gone.iter().for_each(|branch| bits::set(absent, branch.var.index(), true));
        }
        let reach = |first: S::Id, count: S::Id| {
            (0..count.index()).rfind(|index| !bits::contains(absent, first.index() + index)).map_or(0, |last| last + 1)
        };
        let exists = |position: &S::Id| {
            tables.branches.get(position.index()).is_some_and(|branch| !bits::contains(absent, branch.var.index()))
        };
        let positions = positions.iter().rposition(exists).map_or(0, |last| last + 1);
        let both_exist = |starts: &[S::Id; 2]| starts.iter().all(|start| !bits::contains(absent, start.index()));
        let orders = tables.orders.iter().rposition(both_exist).map_or(0, |last| last + 1);
        *header = [reach(Id::ZERO, sizes.live_words), reach(sizes.words, sizes.live_bounds), positions, orders]
            .map(|n| n as u32);
        Some(())
    }

    /// Takes initial domains to the range that the givens say, or to the filler.
    pub(super) fn confine(&mut self) -> Result<(), Failure> {
        let tables = self.tables();
        for &Array { positions, ends: [min, max], filler } in tables.varying.arrays {
            let (range, filler) = ([self.min(min), self.min(max)], self.min(filler));
            for &Branch { var, .. } in slice(tables.branches, positions).unwrap_or_else(|| self.broken(&[])) {
                if !self.is_absent(var) {
                    self.restrict(var, range)?;
                } else if !self.contains(var, filler) || self.domains.overwrite(var, filler).is_none() {
                    return Err(Failure);
                }
            }
        }
        Ok(())
    }
}
