//! Undoing decisions. A ring holds a copy of the state at each of the deepest nodes; a node whose copy was overwritten
//! is recomputed from the root. So any depth fits in the memory that the compiler set aside.

use super::{Engine, Phase};
use crate::memory::copy;
use crate::shape::{Id, Shape};
use crate::state::{Domains, Outline, bits};
use crate::strategy::{Inference, Search};
use crate::tables::Tables;

/// The ring. Each slot of `words` holds one-word domains, then holes.
pub(super) struct Snapshots<'a, S: Shape> {
    pub words: &'a mut [S::Word],
    pub bounds: &'a mut [[S::Int; 2]],
    pub flags: &'a mut [u32],
}

impl<S: Shape> Snapshots<'_, S> {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn slot<'s>(&'s mut self, tables: &'s Tables<'s, S>, slot: u8) -> Option<(Domains<'s, S>, &'s mut [u32])> {
        #[inline(always)]
        fn part<T>(ring: &mut [T], length: usize, slot: u8) -> Option<&mut [T]> {
            ring.get_mut(usize::from(slot) * length..)?.get_mut(..length)
        }
        let sizes = &tables.sizes;
        let (live, holes) = (sizes.live_words.index(), if S::HOLES { sizes.holes.index() } else { 0 });
        let (words, holes) = part(self.words, live + holes, slot)?.split_at_mut_checked(live)?;
        let bounds = if S::BOUNDS { part(self.bounds, sizes.live_bounds.index(), slot)? } else { &mut [] };
        let flags = if S::PROPAGATORS { part(self.flags, sizes.flags.index(), slot)? } else { &mut [] };
        Some((Domains::new(tables, words, bounds, holes), flags))
    }
}

impl<S: Shape> Engine<'_, S> {
    /// Copies the state into the slot of the top node.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn save(&mut self) {
        let Some((saved, flags)) = self.snapshots.slot(self.store.tables(), self.control.slot) else {
            return self.store.broken(());
        };
        if !self.store.has_its_lengths() {
            return self.store.broken(());
        }
        copy(saved.words, self.store.words);
        copy(saved.holes, self.store.holes);
        copy(saved.bounds, self.store.bounds);
        copy(flags, self.store.flags);
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn restore(&mut self) {
        let Some((saved, flags)) = self.snapshots.slot(self.store.tables(), self.control.slot) else {
            return self.store.broken(());
        };
        if !self.store.has_its_lengths() {
            return self.store.broken(());
        }
        let domains = &mut self.store.domains;
        copy(domains.words, saved.words);
        copy(domains.holes, saved.holes);
        copy(domains.bounds, saved.bounds);
        copy(self.store.flags, flags);
        self.store.agenda.clear();
    }

    /// Gives a new node a slot, taking that of the shallowest if the ring is full.
    #[inline(always)]
    pub(super) fn push_snapshot(&mut self) {
        let (control, slots) = (&mut *self.control, self.store.tables().sizes.snapshots.index() as u8);
        control.slot = if control.slot + 1 < slots { control.slot + 1 } else { 0 };
        control.kept = slots.min(control.kept + 1);
        self.save();
    }

    #[inline(always)]
    pub(super) fn pop_snapshot(&mut self) {
        let (control, slots) = (&mut *self.control, self.store.tables().sizes.snapshots.index() as u8);
        control.slot = if control.slot > 0 { control.slot } else { slots }.wrapping_sub(1);
        control.kept = control.kept.saturating_sub(1);
    }

    /// Starts to recompute the top node. The decisions on the way to it are read off the present domains, which
    /// therefore go into its slot first.
    pub(super) fn rebuild<T: Search>(&mut self) {
        self.save();
        self.reset::<T>();
    }

    /// Repeats the decisions above the top node.
    pub(super) fn repeat_decisions<T: Search>(&mut self) -> Option<()> {
        let (saved, _) = self.snapshots.slot(self.store.tables(), self.control.slot)?;
        let (_, above) = self.frames.get(..self.control.depth.index())?.split_last()?;
        let branches = self.store.tables().branches;
        for (depth, frame) in above.iter().enumerate() {
            let var = branches.get(frame.position.index())?.0;
            let split = if S::SPLITS { frame.half(self.splits.get(depth)) } else { None };
            self.store.confine(var, split.map_or_else(|| saved.outline(var), Outline::Bounds)).ok()?;
            if !T::Inference::IS_FULL && split.is_none_or(|[min, max]| min == max) {
                bits::set(self.unassigned, var.index(), false);
            }
        }
        if !T::Inference::IS_FULL {
            self.store.wake_all();
        }
        Some(())
    }

    /// Finishes recomputing the top node.
    pub(super) fn replay<T: Search>(&mut self) -> Phase {
        let top = self.repeat_decisions::<T>().and_then(|()| self.top());
        let (Some((_, branch)), Some((saved, _))) = (top, self.snapshots.slot(self.store.tables(), self.control.slot))
        else {
            return self.store.broken(Phase::Broken);
        };
        let refuted = saved.outline(branch.0);
        self.refute::<T>(&refuted, true)
    }
}
