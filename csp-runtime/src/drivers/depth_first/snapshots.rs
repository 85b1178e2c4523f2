//! Undoing decisions. A ring holds a copy of the state at each of the deepest nodes; a node whose copy was overwritten
//! is recomputed from the root. So any depth fits in the memory that the compiler set aside.

use crate::base::{Id, Int, Word, copy, hot};
use crate::state::{Domains, Shape, Store, Tables};

/// The ring. Each slot of `words` holds one-word domains, then holes.
pub struct Snapshots<'a, S: Shape> {
    pub words: &'a mut [S::Word],
    pub bounds: &'a mut [[S::Int; 2]],
    pub flags: &'a mut [u32],
}

impl<S: Shape> Snapshots<'_, S> {
    hot!(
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
    );

    /// The least value of a variable in a slot, unless slots leave it out.
    #[inline]
    pub fn min(&self, store: &Store<'_, S>, slot: u8, var: S::Id) -> Option<S::Int> {
        let (sizes, slot) = (&store.tables().sizes, usize::from(slot));
        let (words, bounds) = (sizes.live_words.index(), sizes.live_bounds.index());
        match var.index().checked_sub(sizes.words.index()) {
            _ if store.is_absent(var) => None,
            None if var.index() < words => {
                let word = self.words.get(slot * (words + sizes.holes.index()) + var.index())?;
                Some(store.base(var) + Int::from_u32(word.first()))
            }
            Some(index) if index < bounds => self.bounds.get(slot * bounds + index).map(|&[min, _]| min),
            _ => None,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn save(&mut self, store: &Store<'_, S>, slot: u8) {
        let Some((saved, flags)) = self.slot(store.tables(), slot) else {
            return store.broken(());
        };
        if !store.has_its_lengths() {
            return store.broken(());
        }
        let [words, bounds] = in_use(store);
        copy(first(saved.words, words), store.words);
        copy(saved.holes, store.holes);
        copy(first(saved.bounds, bounds), store.bounds);
        copy(flags, store.flags);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restore(&mut self, store: &mut Store<'_, S>, slot: u8) {
        let Some((saved, flags)) = self.slot(store.tables(), slot) else {
            return store.broken(());
        };
        if !store.has_its_lengths() {
            return store.broken(());
        }
        let ([words, bounds], domains) = (in_use(store), &mut store.domains);
        copy(domains.words, first(saved.words, words));
        copy(domains.holes, saved.holes);
        copy(domains.bounds, first(saved.bounds, bounds));
        copy(store.flags, flags);
        store.restore_agenda();
    }
}

/// How many words and bounds may have changed, where that is worth knowing: a short copy of constant length is the quickest.
#[inline(always)]
fn in_use<S: Shape>(store: &Store<'_, S>) -> [Option<usize>; 2] {
    const SHORT: usize = 128;
    let (sizes, reach) = (&store.tables().sizes, store.reach());
    [
        reach.filter(|_| sizes.live_words.index() > SHORT / size_of::<S::Word>()).map(|reach| reach.words),
        reach.filter(|_| sizes.live_bounds.index() > SHORT / size_of::<[S::Int; 2]>()).map(|reach| reach.bounds),
    ]
}

#[inline(always)]
fn first<T>(items: &mut [T], count: Option<usize>) -> &mut [T] {
    match count {
        Some(count) => items.get_mut(..count).unwrap_or(&mut []),
        None => items,
    }
}
