//! `z == items[index]`: arc consistent where the domains keep holes, and on the bounds otherwise.

use core::hint::select_unpredictable;

use super::support::constraint::{Propagate, constraint};
use super::support::equal::{are_disjoint, can_equal, cite_disjoint, make_equal};
use super::support::field::{Number, Numbers, OnAny, Var, Vars, View};
use super::support::inequality::Inequalities;
use super::support::needs::{Facts, Needs};
use crate::base::{Int, Word};
use crate::state::{Failure, Outcome, Past, Shape, Status, Store, windows};

/// Each window of the result costs a pass over the list, so a result wider than this is narrowed at its bounds only.
const MAX_SPAN: u32 = 1024;
/// Likewise the result of a list longer than this, whose index keeps no holes either.
const MAX_ITEMS: u32 = 1 << 17;

constraint! {
    /// `z` is the item at `index + offset`, or at the nearer end.
    ElementOfConstants { index: Var<OnAny>, z: Var<OnAny>, offset: Number, items: Numbers }
}

impl<S: Shape> Propagate<S> for ElementOfConstants<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let ElementOfConstants { index, z, offset, items } = self;
        Element { index, offset, items }.propagate(
            store,
            z,
            |store, item| store.contains(z, item).then_some([item, item]),
            |_, item, start| S::Word::ONE.shift(item - start),
        )?;
        Ok(Status::Fixpoint)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let ElementOfConstants { index, z, offset, items } = self;
        Element { index, offset, items }.cite_no_constant(past, z)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs { steps: 16 * facts.size(), ..facts.needs(facts.value_plus_number()) }
    }
}

constraint! {
    /// The same as [`ElementOfConstants`], for items that are variables.
    ElementOfVariables { index: Var<OnAny>, z: Var<OnAny>, offset: Number, items: Vars<OnAny> }
}

impl<S: Shape> Propagate<S> for ElementOfVariables<View<'_, S>> {
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let ElementOfVariables { index, z, offset, items } = self;
        let element = Element { index, offset, items };
        let [first, last] = element.positions(store);
        if first == last {
            let Some(&item) = items.get(first.index()) else { return store.malformed() };
            make_equal(store, z, item, Int::ZERO)?;
            return Status::Unsettled.or_entailed(store.value(z).is_some_and(|value| store.value(item) == Some(value)));
        }
        element.propagate(
            store,
            z,
            |store, item| can_equal(store, z, item, Int::ZERO).then(|| store.bounds(item)),
            |store, item, start| store.window(item, start),
        )?;
        Ok(Status::Unsettled)
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let ElementOfVariables { index, z, offset, items } = self;
        Element { index, offset, items }.cite_no_match(
            past,
            |_, _| false,
            |past, item| are_disjoint(past, z, item, Int::ZERO) && cite_disjoint(past, z, item, Int::ZERO),
        )
    }

    fn linearize(self, store: &Store<'_, S>, to: &mut Inequalities<'_, S>) {
        let ElementOfVariables { index, z, offset, items } = self;
        let [first, last] = Element { index, offset, items }.positions(store);
        if let (true, Some(&item)) = (first == last, items.get(first.index())) {
            to.same(z, item, Int::ZERO);
        }
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        Needs { steps: 16 * facts.size(), ..facts.needs(facts.value_plus_number()) }
    }
}

constraint! {
    /// `z`, which keeps no holes, is the item at the bit number of the one-word `index`.
    Cost { index: Var<OnAny>, z: Var<OnAny>, items: Numbers }
}

impl<S: Shape> Propagate<S> for Cost<View<'_, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn propagate(self, store: &mut Store<'_, S>) -> Outcome {
        let Cost { index, z, items } = self;
        let [min, max] = store.bounds(z);
        let (mut kept, mut least, mut most) = (S::Word::EMPTY, max, min);
        for bit in store.word(index).members() {
            let Some(&item) = items.get(bit as usize) else { return store.malformed() };
            let fits = (min <= item) & (item <= max);
            kept |= S::Word::ONE.up(bit) & Word::all_if(fits);
            least = least.min(select_unpredictable(fits, item, max));
            most = most.max(select_unpredictable(fits, item, min));
        }
        store.retain(index, kept)?;
        store.restrict(z, [least, most])?;
        Status::Fixpoint.or_entailed(kept.is_single())
    }

    fn explain(self, past: &mut Past<'_, '_, S>) -> bool {
        let Cost { index, z, items } = self;
        Element { index, offset: -past.now.base(index), items }.cite_no_constant(past, z)
    }

    fn needs(self, facts: &Facts<'_>) -> Needs {
        facts.needs(facts.value_plus_number())
    }
}

struct Element<'a, S: Shape, T> {
    index: S::Id,
    offset: S::Int,
    items: &'a [T],
}

impl<S: Shape, T: Copy> Element<'_, S, T> {
    fn last(&self) -> S::Int {
        S::Int::from_u32(self.items.len() as u32) - Int::ONE
    }

    #[inline(always)]
    fn positions(&self, store: &Store<'_, S>) -> [S::Int; 2] {
        store.bounds(self.index).map(|bound| (bound + self.offset).min(self.last()).max(Int::ZERO))
    }

    /// Visits the items that the index can pick.
    #[inline(always)]
    fn each(
        &self,
        store: &mut Store<'_, S>,
        mut visit: impl FnMut(&mut Store<'_, S>, S::Int, T) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let [mut position, last] = self.positions(store);
        loop {
            let Some(&item) = self.items.get(position.index()) else { return store.malformed() };
            visit(store, position, item)?;
            match store.next(self.index, position - self.offset + Int::ONE) {
                Some(next) if position < last => position = (next + self.offset).min(last),
                _ => return Ok(()),
            }
        }
    }

    /// Cites for each item that the index cannot pick it, or else by `differs` that it is not the result, which may fail.
    /// Nothing has to be cited for an item that the assumption `excludes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cite_no_match(
        &self,
        past: &mut Past<'_, '_, S>,
        excludes: impl Fn(&Past<'_, '_, S>, T) -> bool,
        differs: impl Fn(&mut Past<'_, '_, S>, T) -> bool,
    ) -> bool {
        let [first, last] = past.root_bounds(self.index).map(|bound| bound + self.offset);
        let items = self.items.iter().zip((0..).map(|position| S::Int::from_u32(position) - self.offset));
        first >= Int::ZERO
            && last <= self.last()
            && items.take(last.index() + 1).skip(first.index()).all(|(&item, value)| {
                if past.contains(self.index, value) {
                    return differs(past, item);
                } else if !excludes(past, item) {
                    past.cite_absent(self.index, value);
                }
                true
            })
    }

    /// `matching` gives the bounds of an item that can equal `z`, and `window` a word of its values.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn propagate(
        &self,
        store: &mut Store<'_, S>,
        z: S::Id,
        matching: impl Fn(&Store<'_, S>, T) -> Option<[S::Int; 2]>,
        window: impl Fn(&Store<'_, S>, T, S::Int) -> S::Word,
    ) -> Result<(), Failure> {
        let (mut hull, mut matches) = (None, None::<[S::Int; 2]>);
        let [index_min, index_max] = store.bounds(self.index);
        self.each(store, |store, position, item| {
            let Some([min, max]) = matching(store, item) else {
                return store.remove(self.index, position - self.offset);
            };
            hull = Some(hull.map_or([min, max], |[a, b]: [S::Int; 2]| [a.min(min), b.max(max)]));
            matches = Some([matches.map_or(position, |[first, _]| first), position]);
            Ok(())
        })?;
        // The two ends stand for all the indices beyond them too.
        let [first, last] = matches.ok_or(Failure)?;
        let min = if first == Int::ZERO { index_min } else { first - self.offset };
        let max = if last == self.last() { index_max } else { last - self.offset };
        store.restrict(self.index, [min, max])?;
        store.restrict(z, hull.ok_or(Failure)?)?;

        let [min, max] = store.bounds(z);
        let is_affordable = max - min < Int::from_u32(MAX_SPAN) && self.items.len() as u32 <= MAX_ITEMS;
        if min < max && store.keeps_holes(z) && is_affordable {
            for start in windows::<S>([min, max]) {
                let mut supported = S::Word::EMPTY;
                self.each(store, |store, _, item| {
                    supported |= window(store, item, start);
                    Ok(())
                })?;
                store.remove_window(z, start, !supported)?;
            }
        }
        Ok(())
    }
}

impl<S: Shape> Element<'_, S, S::Int> {
    fn cite_no_constant(&self, past: &mut Past<'_, '_, S>, z: S::Id) -> bool {
        let differs =
            |past: &mut Past<'_, '_, S>, item| (!past.contains(z, item)).then(|| past.cite_absent(z, item)).is_some();
        self.cite_no_match(past, |past, item| past.assumes_absent(z, item), differs)
    }
}
